/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes a search for duplicates through its steps, on a copy of the tree and in workers. */

#include "app/model/duplicate-finder.h"

#include "cleanup/duplicates.h"

#define POLL_MS 300

/* Shared with a worker, which may outlast the finder. */
typedef struct {
  AcreTree *tree;
  AcreDuplicateSearch *search; /* set by the first worker */
  gboolean read_remote;
} Job;

struct _AcreDuplicateFinder {
  GObject parent_instance;

  AcreViewState *state;
  AcreFinderPhase phase;
  GPtrArray *finds;
  guint n_left_out;

  Job *job;
  GCancellable *cancellable;
  guint poll_source; /* set while files are compared */
};

G_DEFINE_FINAL_TYPE (AcreDuplicateFinder, acre_duplicate_finder, G_TYPE_OBJECT)

static guint changed_signal;

static void
job_clear (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->search, acre_duplicate_search_free);
  acre_tree_free (job->tree);
}

static void
job_unref (gpointer job)
{
  g_atomic_rc_box_release_full (job, job_clear);
}

static void
set_phase (AcreDuplicateFinder *self, AcreFinderPhase phase)
{
  self->phase = phase;
  g_signal_emit (self, changed_signal, 0);
}

static void
end_job (AcreDuplicateFinder *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_handle_id (&self->poll_source, g_source_remove);
  g_clear_pointer (&self->job, job_unref);
}

/* The callbacks look at the cancellable first, since the finder may be gone once that is cancelled. */
static void
run_in_worker (AcreDuplicateFinder *self, GTaskThreadFunc work, GAsyncReadyCallback callback)
{
  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, callback, self);

  g_task_set_task_data (task, g_atomic_rc_box_acquire (self->job), job_unref);
  g_task_run_in_thread (task, work);
}

static void
tell_basket (AcreDuplicateFinder *self, const GPtrArray *groups)
{
  acre_basket_add_copies (acre_view_state_get_basket (self->state), groups);
}

/* Comparing */

static void
collect (AcreDuplicateFinder *self)
{
  g_autoptr (GPtrArray) news = acre_copies_list_new ();

  acre_duplicate_search_collect (self->job->search, self->finds->len, news);
  if (news->len == 0)
    return;
  tell_basket (self, news);
  g_ptr_array_extend_and_steal (self->finds, g_steal_pointer (&news));
  acre_copies_list_sort (self->finds);
}

static gboolean
on_poll (gpointer self)
{
  collect (self);
  g_signal_emit (self, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static void
compare (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Job *job = data;

  g_task_return_boolean (task, acre_duplicate_search_run (job->search, job->read_remote, cancellable));
}

static void
on_compared (GObject *source, GAsyncResult *result, gpointer user_data)
{
  AcreDuplicateFinder *self = user_data;
  const AcreDuplicateSearch *search;

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;
  search = self->job->search;
  collect (self);
  tell_basket (self, acre_duplicate_search_get_small_files (search));
  tell_basket (self, acre_duplicate_search_get_folders (search));
  g_ptr_array_set_size (self->finds, 0);
  acre_copies_list_extend (self->finds, acre_duplicate_search_get_finds (search));
  self->n_left_out += acre_duplicate_search_get_unread (search)->len;
  end_job (self);
  set_phase (self, ACRE_FINDER_DONE);
}

void
acre_duplicate_finder_proceed (AcreDuplicateFinder *self, gboolean read_remote)
{
  guint64 bytes;

  g_return_if_fail (self->job != NULL && self->poll_source == 0);

  self->job->read_remote = read_remote;
  self->n_left_out = read_remote ? 0 : acre_duplicate_finder_count_remote (self, &bytes);
  self->poll_source = g_timeout_add (POLL_MS, on_poll, self);
  run_in_worker (self, compare, on_compared);
  set_phase (self, ACRE_FINDER_RUNNING);
}

/* Planning */

static void
plan (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const AcreDuplicateOptions options = { ACRE_MIN_DUPLICATE_BYTES, .only_personal = TRUE };
  Job *job = data;

  job->search = acre_duplicate_search_new (job->tree, &options, cancellable);
  g_task_return_boolean (task, TRUE);
}

static void
on_planned (GObject *source, GAsyncResult *result, gpointer self)
{
  guint64 bytes;

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;
  if (acre_duplicate_finder_count_remote (self, &bytes) > 0)
    set_phase (self, ACRE_FINDER_ASKING);
  else
    acre_duplicate_finder_proceed (self, FALSE);
}

static void
on_copied (GObject *store, GAsyncResult *result, gpointer user_data)
{
  AcreTree *tree = acre_tree_store_copy_finish (ACRE_TREE_STORE (store), result);
  AcreDuplicateFinder *self = user_data;

  if (tree == NULL)
    return;
  self->job = g_atomic_rc_box_new0 (Job);
  self->job->tree = tree;
  run_in_worker (self, plan, on_planned);
}

static void
forget (AcreDuplicateFinder *self)
{
  end_job (self);
  g_ptr_array_set_size (self->finds, 0);
  self->n_left_out = 0;
  acre_basket_retire_copies (acre_view_state_get_basket (self->state));
}

void
acre_duplicate_finder_start (AcreDuplicateFinder *self)
{
  forget (self);
  self->cancellable = g_cancellable_new ();
  acre_tree_store_copy_async (acre_view_state_get_tree_store (self->state), self->cancellable, on_copied,
                              self);
  set_phase (self, ACRE_FINDER_RUNNING);
}

void
acre_duplicate_finder_stop (AcreDuplicateFinder *self)
{
  if (self->poll_source != 0)
    collect (self);
  end_job (self);
  set_phase (self, self->finds->len > 0 ? ACRE_FINDER_STOPPED : ACRE_FINDER_IDLE);
}

void
acre_duplicate_finder_clear (AcreDuplicateFinder *self)
{
  forget (self);
  set_phase (self, ACRE_FINDER_IDLE);
}

void
acre_duplicate_finder_set_shared (AcreDuplicateFinder *self, const AcreCopies *find)
{
  AcreCopies *shared;
  guint position;

  if (!g_ptr_array_find (self->finds, find, &position))
    return;
  shared = acre_copies_dup_shared (find);
  acre_copies_unref (self->finds->pdata[position]);
  self->finds->pdata[position] = shared;
  g_signal_emit (self, changed_signal, 0);
}

/* Reading */

guint
acre_duplicate_finder_count_remote (AcreDuplicateFinder *self, guint64 *bytes)
{
  return acre_duplicate_search_count_remote (self->job->search, bytes);
}

AcreFinderPhase
acre_duplicate_finder_get_phase (AcreDuplicateFinder *self)
{
  return self->phase;
}

double
acre_duplicate_finder_get_progress (AcreDuplicateFinder *self)
{
  return self->poll_source != 0 ? acre_duplicate_search_get_progress (self->job->search) : 0;
}

const GPtrArray *
acre_duplicate_finder_get_finds (AcreDuplicateFinder *self)
{
  return self->finds;
}

guint
acre_duplicate_finder_count_left_out (AcreDuplicateFinder *self)
{
  return self->n_left_out;
}

/* The object */

static void
acre_duplicate_finder_finalize (GObject *object)
{
  AcreDuplicateFinder *self = ACRE_DUPLICATE_FINDER (object);

  end_job (self);
  g_ptr_array_unref (self->finds);
  g_object_unref (self->state);

  G_OBJECT_CLASS (acre_duplicate_finder_parent_class)->finalize (object);
}

static void
acre_duplicate_finder_class_init (AcreDuplicateFinderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_duplicate_finder_finalize;

  changed_signal = g_signal_new ("changed", ACRE_TYPE_DUPLICATE_FINDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
acre_duplicate_finder_init (AcreDuplicateFinder *self)
{
  self->finds = acre_copies_list_new ();
}

AcreDuplicateFinder *
acre_duplicate_finder_new (AcreViewState *state)
{
  AcreDuplicateFinder *self = g_object_new (ACRE_TYPE_DUPLICATE_FINDER, NULL);

  self->state = g_object_ref (state);
  return self;
}
