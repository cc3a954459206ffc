/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs functions on pooled threads, and says when the system allows no further one. */

#include "system/threads.h"

#include <signal.h>

#define SIGNAL_STACK_BYTES (64 * 1024)

/* Threads that wait for more work, and for how long. Each keeps its stack and caches meanwhile. */
#define MAX_IDLE 3
#define IDLE_US (15 * G_TIME_SPAN_SECOND)

#define PROBE_TRUST_US (250 * G_TIME_SPAN_MILLISECOND)

typedef struct {
  AcreThreadFunc func;
  gpointer data;
} Work;

static GMutex pool_lock;
static GCond has_work;
static GQueue handed_over; /* of Work, at most one for each idle thread */
static guint n_idle;

void
acre_call_with_signal_stack (AcreThreadFunc func, gpointer data)
{
  char stack[SIGNAL_STACK_BYTES];
  stack_t before;

  sigaltstack (&(stack_t){ .ss_sp = stack, .ss_size = sizeof stack }, &before);
  func (data);
  sigaltstack (&before, NULL);
}

/* NULL if the thread is to end. */
static Work *
wait_for_work (void)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_lock);
  gint64 deadline = g_get_monotonic_time () + IDLE_US;

  if (n_idle - handed_over.length >= MAX_IDLE)
    return NULL;
  n_idle++;
  while (g_queue_is_empty (&handed_over) && g_cond_wait_until (&has_work, &pool_lock, deadline))
    ;
  n_idle--;
  return g_queue_pop_head (&handed_over);
}

static void
run_all (gpointer first)
{
  for (Work *work = first; work != NULL; work = wait_for_work ()) {
    work->func (work->data);
    g_free (work);
  }
}

static gpointer
run_thread (gpointer first)
{
  acre_call_with_signal_stack (run_all, first);
  return NULL;
}

static gboolean
hand_over (Work *work)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_lock);

  if (handed_over.length == n_idle)
    return FALSE;
  g_queue_push_tail (&handed_over, work);
  g_cond_signal (&has_work);
  return TRUE;
}

gboolean
acre_try_run_in_thread (AcreThreadFunc func, gpointer data)
{
  Work *work = g_memdup2 (&(Work){ func, data }, sizeof (Work));
  GThread *thread;

  if (hand_over (work))
    return TRUE;
  thread = g_thread_try_new ("worker", run_thread, work, NULL);
  if (thread == NULL) {
    g_free (work);
    return FALSE;
  }
  g_thread_unref (thread);
  return TRUE;
}

static gpointer
wait_for_lock (gpointer lock)
{
  g_mutex_lock (lock);
  g_mutex_unlock (lock);
  return NULL;
}

/* A first task needs GLib's own worker, and with a newer GLib one that starts the others. */
static gboolean
can_start_task_threads (void)
{
  GThread *threads[3];
  GMutex lock;
  gsize n = 0;

  g_mutex_init (&lock);
  g_mutex_lock (&lock);
  while (n < G_N_ELEMENTS (threads) &&
         (threads[n] = g_thread_try_new ("probe", wait_for_lock, &lock, NULL)) != NULL)
    n++;
  g_mutex_unlock (&lock);
  for (gsize i = 0; i < n; i++)
    g_thread_join (threads[i]);
  g_mutex_clear (&lock);
  return n == G_N_ELEMENTS (threads);
}

/* The probe costs three threads. Those that GLib started after the last one are still there for a while. */
static gboolean
has_task_threads (void)
{
  static GMutex lock;
  static gint64 trusted_until;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);

  if (g_get_monotonic_time () < trusted_until)
    return TRUE;
  if (!can_start_task_threads ())
    return FALSE;
  trusted_until = g_get_monotonic_time () + PROBE_TRUST_US;
  return TRUE;
}

static void
call_task (gpointer task)
{
  const GTaskThreadFunc *func = g_object_get_data (task, "thread-func");

  (*func) (task, g_task_get_source_object (task), g_task_get_task_data (task), g_task_get_cancellable (task));
}

static void
run_task (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  acre_call_with_signal_stack (call_task, task);
}

void
acre_task_run_in_thread (GTask *task, GTaskThreadFunc func)
{
  g_object_set_data_full (G_OBJECT (task), "thread-func", g_memdup2 (&func, sizeof func), g_free);
  if (has_task_threads ()) {
    g_task_run_in_thread (task, run_task);
    return;
  }
  g_task_set_return_on_cancel (task, FALSE);
  call_task (task);
}
