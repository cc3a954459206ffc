/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes do with a limit on memory, threads or descriptors, and ends with one line and status 2 when that
 * fails. GLib and the libraries that draw would abort, or use a null pointer. */

#include "config.h"

#include "cli/resource-limits.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cli/commands.h"

/* In place of the usual 8 MiB. Nothing recurses on depth. */
#define THREAD_STACK_BYTES (512 * 1024)

#define SIGNAL_STACK_BYTES (64 * 1024)

/* A crash with less than this left is put down to the limit. */
#define SPARE_BYTES (4 * 1024 * 1024)

/* Whole lines, made while there is memory. */
static char *no_memory_line, *no_thread_line, *no_descriptor_line;

/* Safe in a signal handler. Only the first thread to get here prints. */
static G_NORETURN void
give_up (const char *line)
{
  static gint is_ending;

  while (!g_atomic_int_compare_and_exchange (&is_ending, FALSE, TRUE))
    pause ();
  while (write (STDERR_FILENO, line, strlen (line)) < 0 && errno == EINTR)
    ;
  _exit (ACRE_EXIT_FAILED);
}

static void
on_glib_error (const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
  if (strstr (message, "failed to allocate") != NULL)
    give_up (no_memory_line);
  if (strstr (message, "creating thread") != NULL)
    give_up (no_thread_line);
  if (strstr (message, "Creating pipes") != NULL)
    give_up (no_descriptor_line);
  g_log_default_handler (domain, level, message, data);
}

/* Any other crash takes its course. */
static void
on_crash (int number)
{
  if (errno == ENOMEM ||
      mmap (NULL, SPARE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED)
    give_up (no_memory_line);
  fflush (stderr); /* NOLINT(bugprone-signal-handler): the process is about to end */
  signal (number, SIG_DFL);
  raise (number);
}

static void
catch_crashes (void)
{
  static char stack[SIGNAL_STACK_BYTES];
  static char last_words[BUFSIZ];
  const int numbers[] = { SIGABRT, SIGBUS, SIGSEGV, SIGTRAP };

  /* What a library prints before it aborts stays in the buffer. */
  setvbuf (stderr, last_words, _IOFBF, sizeof last_words);
  /* The main thread's stack also grows into the address space. */
  sigaltstack (&(stack_t){ .ss_sp = stack, .ss_size = sizeof stack }, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    sigaction (numbers[i], &(struct sigaction){ .sa_handler = on_crash, .sa_flags = SA_ONSTACK }, NULL);
}

/* Each thread would reserve 64 MiB for a malloc arena, and 8 MiB for its stack. */
static void
reserve_less (void)
{
  pthread_attr_t attributes;

  mallopt (M_ARENA_MAX, 1);
  pthread_attr_init (&attributes);
  pthread_attr_setstacksize (&attributes, THREAD_STACK_BYTES);
  pthread_setattr_default_np (&attributes);
  pthread_attr_destroy (&attributes);
}

static gboolean
is_limited (int resource)
{
  struct rlimit limit;

  return getrlimit (resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static char *
make_line (const char *message)
{
  g_autofree char *converted = g_locale_from_utf8 (message, -1, NULL, NULL, NULL);

  return g_strdup_printf ("acreage-cli: %s\n", converted != NULL ? converted : message);
}

static void
do_nothing (gpointer data, gpointer user_data)
{
}

/* In newer GLib the first pool starts a thread that all pools share, and GTask aborts if it cannot. */
static void
prepare_thread_pools (void)
{
  g_autoptr (GError) error = NULL;
  GThreadPool *pool = g_thread_pool_new (do_nothing, NULL, 1, FALSE, &error);

  if (pool == NULL)
    give_up (no_thread_line);
  g_thread_pool_free (pool, TRUE, FALSE);
}

void
acre_limits_init (void)
{
  no_memory_line = make_line (_ ("There is not enough memory"));
  no_thread_line = make_line (_ ("The system allows no further thread"));
  no_descriptor_line = make_line (g_strerror (EMFILE));
  g_log_set_handler ("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL | G_LOG_FLAG_RECURSION, on_glib_error,
                     NULL);
  if (is_limited (RLIMIT_AS) || is_limited (RLIMIT_DATA)) {
    reserve_less ();
    catch_crashes ();
  }
  prepare_thread_pools ();
}
