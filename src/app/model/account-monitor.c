/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides when to count a disk's files, when the scan's totals will do, and when to read df again. */

#include "app/model/account-monitor.h"

#include "app/model/disk-space.h"
#include "space/measure.h"

/* The least time between two refreshes. One reads /proc, which takes tens of milliseconds. */
#define REFRESH_SECONDS 2

/* While the account is not shown, a change of less than one part in so many is not worth a refresh. */
#define CHANGE_DIVISOR 1000

typedef enum {
  JOB_QUERY,
  JOB_COUNT,
  JOB_REFRESH,
} JobKind;

typedef struct {
  JobKind kind;
  GFile *root;
  AcreAccount *account; /* to refresh; then the result */
  guint64 least_change; /* in the free space, for a refresh to go ahead */
  gboolean is_whole, is_unchanged;
  gint n_files; /* atomic */
} Job;

struct _AcreAccountMonitor {
  GObject parent_instance;

  GFile *root;
  AcreTreeStore *store;
  AcreAccount *account;
  GError *error;
  gboolean is_whole, is_fixed, is_closed, is_shown;
  gboolean is_scanned, is_plain;
  gboolean is_complete;
  gboolean wants_count, wants_refresh;
  guint64 tree_bytes; /* at the last refresh */

  GTask *task; /* the one that is running, whose data is a Job */
  guint timer;
};

G_DEFINE_FINAL_TYPE (AcreAccountMonitor, acre_account_monitor, G_TYPE_OBJECT)

static guint changed_signal;

static void advance (AcreAccountMonitor *self);

static guint64
distance (guint64 a, guint64 b)
{
  return MAX (a, b) - MIN (a, b);
}

/* In a worker */

static void
job_free (gpointer data)
{
  Job *job = data;

  g_object_unref (job->root);
  g_clear_pointer (&job->account, acre_account_unref);
  g_free (job);
}

static void
on_progress (guint64 n_files, guint64 bytes, gpointer data)
{
  g_atomic_int_set (&((Job *) data)->n_files, MIN (n_files, G_MAXINT));
}

static void
run_job (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  GError *error = NULL;
  AcreDiskSpace space = { 0 };

  if (job->kind == JOB_COUNT)
    job->account = acre_account_measure (g_file_peek_path (job->root), on_progress, job, cancellable, &error);
  else
    space = acre_disk_space_query (job->root, cancellable);

  if (job->kind == JOB_QUERY) {
    job->is_whole = space.whole;
    job->account = acre_account_query (job->root, cancellable, &error);
  } else if (job->kind == JOB_REFRESH) {
    job->is_unchanged = distance (space.free, job->account->available) < job->least_change;
    if (!job->is_unchanged)
      acre_account_refresh (job->account, job->root, cancellable, &error);
  }

  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
}

/* On the main thread */

static guint64
get_tree_bytes (AcreAccountMonitor *self)
{
  return self->store != NULL ? acre_tree_totals (acre_tree_store_get_tree (self->store), ACRE_ROOT).bytes : 0;
}

/* Whether the scan has, or will have, all the files that a count could find. */
static gboolean
uses_tree (AcreAccountMonitor *self)
{
  AcreAccountFlags flags = self->account->flags;

  return self->store != NULL && ((flags & ACRE_ACCOUNT_REMOTE) != 0 ||
                                 (self->is_whole && self->is_scanned && self->is_plain &&
                                  (flags & (ACRE_ACCOUNT_SHARES | ACRE_ACCOUNT_PRIVILEGED)) == 0));
}

static gint64
get_leftover (const AcreAccount *account)
{
  return account->parts[ACRE_PART_UNREADABLE].bytes + account->parts[ACRE_PART_UNKNOWN].bytes;
}

/* Between two counts, a change that nothing else explains is taken to be in the files. */
static void
charge_to_files (AcreAccount *account, const AcreAccount *before)
{
  AcrePart *files = &account->parts[ACRE_PART_FILES];

  files->bytes = MAX (files->bytes + get_leftover (account) - get_leftover (before), 0);
  acre_account_balance (account);
}

static void
take_result (AcreAccountMonitor *self, Job *job)
{
  g_autoptr (AcreAccount) before = self->account;

  self->account = g_steal_pointer (&job->account);
  self->tree_bytes = get_tree_bytes (self);
  if (job->kind == JOB_QUERY)
    self->is_whole = job->is_whole;

  if (job->kind != JOB_COUNT && uses_tree (self)) {
    acre_account_take_tree (self->account, acre_tree_store_get_tree (self->store));
    self->is_complete = self->is_scanned;
  } else if (job->kind == JOB_COUNT || (self->account->flags & ACRE_ACCOUNT_REMOTE) != 0) {
    self->is_complete = TRUE;
  } else if (self->is_complete) {
    charge_to_files (self->account, before);
  }
}

static void
on_job_done (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreAccountMonitor) self = user_data;
  Job *job = g_task_get_task_data (G_TASK (result));

  if (G_TASK (result) != self->task)
    return;
  g_clear_object (&self->task);
  g_clear_error (&self->error);
  if (g_task_propagate_boolean (G_TASK (result), &self->error) && !job->is_unchanged)
    take_result (self, job);
  advance (self);
  if (!job->is_unchanged)
    g_signal_emit (self, changed_signal, 0);
}

/* The task has no source object, since a thread that hangs on a dead mount would keep that alive. */
static void
start_job (AcreAccountMonitor *self, JobKind kind)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Job *job = g_new0 (Job, 1);

  *job = (Job){ kind, g_object_ref (self->root) };
  if (kind == JOB_REFRESH) {
    guint64 least = (self->account->size - self->account->available) / CHANGE_DIVISOR;

    job->account = acre_account_copy (self->account);
    if (!self->is_shown && self->is_complete && distance (get_tree_bytes (self), self->tree_bytes) < least)
      job->least_change = least;
  }
  self->wants_refresh = FALSE;
  self->task = g_task_new (NULL, cancellable, on_job_done, g_object_ref (self));
  g_task_set_task_data (self->task, job, job_free);
  g_task_set_return_on_cancel (self->task, TRUE);
  g_task_run_in_thread (self->task, run_job);
}

static void
cancel_job (AcreAccountMonitor *self)
{
  g_autoptr (GTask) task = g_steal_pointer (&self->task);

  if (task != NULL)
    g_cancellable_cancel (g_task_get_cancellable (task));
}

static void
on_timer (gpointer user_data)
{
  AcreAccountMonitor *self = user_data;

  self->timer = 0;
  self->wants_refresh = TRUE;
  advance (self);
}

static void
refresh_soon (AcreAccountMonitor *self)
{
  if (self->timer == 0 && !self->is_closed && (self->is_shown || (self->is_whole && self->is_complete)))
    self->timer = g_timeout_add_once (REFRESH_SECONDS * 1000, on_timer, self);
}

/* Excluded folders are not read unless the user asks for the account. */
static gboolean
may_count (AcreAccountMonitor *self)
{
  return g_file_is_native (self->root) && !uses_tree (self) &&
         (self->is_shown || (self->is_whole && self->is_scanned && self->is_plain));
}

/* Starts whatever is due. No event tells that a program has closed a deleted file, so that is polled. */
static void
advance (AcreAccountMonitor *self)
{
  const AcreAccount *account = self->account;

  if (self->task != NULL || self->is_fixed || self->is_closed || self->error != NULL)
    return;
  if (account == NULL) {
    start_job (self, JOB_QUERY);
  } else if (self->wants_count && may_count (self)) {
    self->wants_count = FALSE;
    start_job (self, JOB_COUNT);
  } else if (self->wants_refresh) {
    start_job (self, JOB_REFRESH);
  } else if (self->is_shown || (guint64) account->parts[ACRE_PART_DELETED_OPEN].bytes >
                                   (account->size - account->available) / CHANGE_DIVISOR) {
    refresh_soon (self);
  }
}

static void
restart (AcreAccountMonitor *self)
{
  g_clear_error (&self->error);
  self->wants_count = self->wants_refresh = TRUE;
  advance (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
on_space_queried (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreAccountMonitor) self = user_data;
  AcreDiskSpace space;

  if (acre_disk_space_query_finish (result, &space) && space.whole)
    restart (self);
}

void
acre_account_monitor_set_scanned (AcreAccountMonitor *self, gboolean is_plain)
{
  self->is_scanned = TRUE;
  self->is_plain = is_plain;
  if (self->is_whole || self->is_shown)
    restart (self);
  else if (self->store != NULL)
    acre_disk_space_query_async (self->root, NULL, on_space_queried, g_object_ref (self));
}

void
acre_account_monitor_set_shown (AcreAccountMonitor *self, gboolean shown)
{
  guint64 n_files;

  self->is_shown = shown;
  if (shown && !acre_account_monitor_get_progress (self, &n_files))
    restart (self);
  else if (!shown && !self->is_whole)
    cancel_job (self);
}

void
acre_account_monitor_close (AcreAccountMonitor *self)
{
  self->is_closed = TRUE;
  cancel_job (self);
  g_clear_handle_id (&self->timer, g_source_remove);
}

static void
acre_account_monitor_finalize (GObject *object)
{
  AcreAccountMonitor *self = ACRE_ACCOUNT_MONITOR (object);

  acre_account_monitor_close (self);
  g_clear_object (&self->root);
  g_clear_object (&self->store);
  g_clear_pointer (&self->account, acre_account_unref);
  g_clear_error (&self->error);

  G_OBJECT_CLASS (acre_account_monitor_parent_class)->finalize (object);
}

static void
acre_account_monitor_class_init (AcreAccountMonitorClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_account_monitor_finalize;

  changed_signal = g_signal_new ("changed", ACRE_TYPE_ACCOUNT_MONITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
acre_account_monitor_init (AcreAccountMonitor *self)
{
}

AcreAccountMonitor *
acre_account_monitor_new (GFile *root, AcreTreeStore *store)
{
  AcreAccountMonitor *self = g_object_new (ACRE_TYPE_ACCOUNT_MONITOR, NULL);

  self->root = g_object_ref (root);
  if (g_set_object (&self->store, store))
    g_signal_connect_object (store, "changed", G_CALLBACK (refresh_soon), self, G_CONNECT_SWAPPED);
  return self;
}

AcreAccountMonitor *
acre_account_monitor_new_fixed (GFile *root, AcreAccount *account)
{
  AcreAccountMonitor *self = acre_account_monitor_new (root, NULL);

  self->account = acre_account_ref (account);
  self->is_fixed = self->is_whole = self->is_complete = TRUE;
  return self;
}

const AcreAccount *
acre_account_monitor_get_account (AcreAccountMonitor *self)
{
  return self->error == NULL ? self->account : NULL;
}

const GError *
acre_account_monitor_get_error (AcreAccountMonitor *self)
{
  return self->error;
}

gboolean
acre_account_monitor_is_complete (AcreAccountMonitor *self)
{
  return self->is_complete;
}

gboolean
acre_account_monitor_is_whole (AcreAccountMonitor *self)
{
  return self->is_whole;
}

gboolean
acre_account_monitor_is_fixed (AcreAccountMonitor *self)
{
  return self->is_fixed;
}

gboolean
acre_account_monitor_get_progress (AcreAccountMonitor *self, guint64 *n_files)
{
  Job *job = self->task != NULL ? g_task_get_task_data (self->task) : NULL;

  *n_files = job != NULL ? g_atomic_int_get (&job->n_files) : 0;
  return job != NULL && job->kind == JOB_COUNT;
}
