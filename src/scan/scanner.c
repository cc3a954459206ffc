/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts and ends scans and refreshes. Everything here runs in the tree store's thread. */

#include "scan/scanner.h"

#include "scan/merge.h"
#include "scan/root-jobs.h"
#include "scan/walk.h"
#include "system/debug.h"
#include "system/name-text.h"
#include "system/root-set.h"
#include "tree/roots.h"

/* How long entries may wait in a partly filled batch. Shorter shows a slow disk's entries sooner, and wakes
 * the main loop more often. */
#define FLUSH_INTERVAL_MS 40

struct _AcreScanner {
  GObject parent_instance;

  AcreTreeStore *store;
  AcreScanRoot root;    /* unless there is a group */
  AcreRootGroup *group; /* of a combined tree, or NULL */
  AcreExcludes *excludes;
  gboolean exclude_caches;
  AcreRepeats *repeats;
  AcreSizeChecks *size_checks;
  gboolean cross_mounts;
  guint read_ahead;

  AcreHandle current_folder;
  GHashTable *active_listings;

  GQueue runs; /* oldest first */
  guint64 latest_run;

  AcreObserver observer; /* set if `reads.instance` is not NULL */
  gpointer observer_data;
};

/* One scan or refresh. */
typedef struct {
  AcreScanner *scanner; /* the task holds it */
  AcreScanRoot *root;
  AcreHandle root_handle; /* for a scan of the root */
  GTask *task;
  guint64 number;
  gint64 start_time; /* monotonic */
  AcreBatchQueue *queue;
  AcreWalk *walk;
  GSource *flush_source;
  gboolean is_refresh;
  gboolean started_exclusive;
  gboolean records_root; /* will record the root's device and inode from its first batch */
  gint64 root_time;      /* when a scan of the root began, or 0 */
  int root_error;
  GError *error; /* the result, once the run has stopped */
} Run;

G_DEFINE_FINAL_TYPE (AcreScanner, acre_scanner, G_TYPE_OBJECT)

/* `folder` is the first of `n_folders`, or ACRE_NO_NODE. */
static void
log_start (const Run *run, AcreNode folder, guint n_folders)
{
  const AcreScanner *self = run->scanner;
  const AcreTree *tree = acre_tree_store_get_tree (self->store);
  g_autofree char *path = NULL, *name = NULL;

  if (!ACRE_DEBUG_ENABLED ())
    return;
  path = acre_tree_dup_path (tree, folder != ACRE_NO_NODE ? folder : ACRE_ROOT);
  name = acre_text_from_name (path);
  g_debug ("%s %" G_GUINT64_FORMAT " started at '%s': folders=%u reader=%s cross-mounts=%d",
           run->is_refresh ? "Refresh" : "Scan", run->number, name, n_folders,
           run->root->reader == &acre_local_reader ? "local" : "gio", self->cross_mounts);
}

static void
log_end (const Run *run)
{
  g_autofree char *result = NULL;
  AcreTotals totals;

  if (!ACRE_DEBUG_ENABLED ())
    return;
  result = acre_text_from_name (run->error != NULL ? run->error->message : "done");
  totals = acre_tree_totals (acre_tree_store_get_tree (run->scanner->store), ACRE_ROOT);
  g_debug ("%s %" G_GUINT64_FORMAT " ended after %" G_GINT64_FORMAT
           " ms: %s; tree has files=%u folders=%u errors=%u",
           run->is_refresh ? "Refresh" : "Scan", run->number,
           (g_get_monotonic_time () - run->start_time) / G_TIME_SPAN_MILLISECOND, result, totals.files,
           totals.folders, totals.errors);
}

/* Stops the run's workers and timer. The task is still to be completed by complete_run(). */
static void
stop_run (Run *run)
{
  AcreScanner *self = run->scanner;

  acre_walk_stop (run->walk);
  acre_batch_queue_unref (run->queue);
  g_source_destroy (run->flush_source);
  g_source_unref (run->flush_source);
  g_queue_remove (&self->runs, run);
  run->root->n_runs--;
  if (g_queue_is_empty (&self->runs))
    g_hash_table_remove_all (self->active_listings);
}

/* Calls the caller's callback, so never from inside an edit. Frees the run. */
static void
complete_run (gpointer data)
{
  g_autofree Run *run = data;
  g_autoptr (GTask) task = run->task;

  /* An error is obsolete if a scan has opened the root since this refresh started, which can happen after the
   * refresh's last edit. The task reports a cancellation by itself. */
  if (run->is_refresh && run->number <= run->root->found_at)
    g_clear_error (&run->error);
  log_end (run);
  if (run->error != NULL)
    g_task_return_error (task, run->error);
  else
    g_task_return_boolean (task, TRUE);
}

static gboolean
set_error_if_cancelled (Run *run)
{
  return g_cancellable_set_error_if_cancelled (g_task_get_cancellable (run->task), &run->error);
}

static gboolean
on_flush (gpointer data)
{
  Run *run = data;

  if (set_error_if_cancelled (run)) {
    stop_run (run);
    complete_run (run);
  } else {
    acre_batch_queue_flush (run->queue);
  }
  return G_SOURCE_CONTINUE;
}

static void
record_root (Run *run, const AcreTree *tree, const AcreObserver *observer)
{
  AcreScanner *self = run->scanner;
  const AcreScanContext *context = acre_walk_get_context (run->walk);
  AcreNode node = acre_tree_resolve (tree, run->root_handle);

  run->records_root = FALSE;
  run->root->device = context->root_device;
  run->root->inode = context->root_inode;
  run->root->found_at = self->latest_run;
  if (observer != NULL && node != ACRE_NO_NODE)
    observer->root_scanned (self->observer_data, node,
                            run->root->reader == &acre_local_reader ? context->real_root : NULL);
}

static void
merge_chunks (Run *run, AcreTree *tree, AcreChunk *chunks)
{
  AcreScanner *self = run->scanner;
  /* A run that started before the observer was set has no read tokens from it. */
  GObject *instance = acre_walk_get_context (run->walk)->hooks.instance;
  const AcreObserver *observer =
      instance != NULL && instance == self->observer.reads.instance ? &self->observer : NULL;
  gboolean exclusive =
      run->started_exclusive && run->number == run->root->latest_run && self->observer.reads.instance == NULL;
  const AcreMerge merge = { tree,      self->active_listings, observer, self->observer_data, run->is_refresh,
                            exclusive, self->size_checks };

  if (run->records_root)
    record_root (run, tree, observer);
  if (observer != NULL)
    observer->will_merge (self->observer_data, tree);

  for (AcreChunk *chunk = chunks; chunk != NULL; chunk = chunk->next) {
    const AcreFolderJob *job = chunk->job;

    acre_merge_chunk (&merge, chunk);
    if (chunk->last && job->is_start && *job->name == '\0' && chunk->first && chunk->n_records == 0)
      run->root_error = job->error;
    if (!run->is_refresh && job->handle != ACRE_NO_HANDLE)
      self->current_folder = job->handle;
  }
  acre_merge_finish (&merge);
}

static void
apply_final_batch (Run *run, AcreTree *tree, AcreBatch *batch)
{
  run->error = g_steal_pointer (&batch->error);
  if (run->error == NULL && run->root_error != 0)
    run->error = acre_scan_context_root_error (acre_walk_get_context (run->walk), run->root_error);
  if (run->error == NULL && run->root_time != 0)
    acre_tree_set_time (tree, run->root_time);
}

static void
on_batch (AcreTree *tree, AcreBatch *batch, gpointer data)
{
  Run *run = data;

  if (!set_error_if_cancelled (run)) {
    if (batch->chunks != NULL)
      merge_chunks (run, tree, batch->chunks);
    if (!batch->is_final)
      return;
    apply_final_batch (run, tree, batch);
  }
  stop_run (run);
  acre_tree_store_after_commit (run->scanner->store, complete_run, run);
}

/* Takes the task. */
static Run *
new_run (AcreScanner *self, AcreScanRoot *root, GTask *task, gboolean records_root)
{
  Run *run = g_new (Run, 1);
  AcreScanContext context = {
    .reader = root->reader,
    .root = g_object_ref (root->file),
    .location = g_strdup (root->location),
    .all_roots =
        self->group != NULL && self->cross_mounts ? acre_root_group_dup_real_paths (self->group) : NULL,
    .excludes = acre_excludes_ref (self->excludes),
    .exclude_caches = self->exclude_caches,
    .repeats = acre_repeats_ref (self->repeats),
    .size_checks = acre_size_checks_ref (self->size_checks),
    .cross_mounts = self->cross_mounts,
    .hooks = self->observer.reads,
    .cancellable = g_cancellable_new (),
    .root_device = records_root ? 0 : root->device,
    .root_inode = records_root ? 0 : root->inode,
  };

  if (context.hooks.instance != NULL)
    g_object_ref (context.hooks.instance);
  *run = (Run){
    .scanner = self,
    .root = root,
    .task = task,
    .number = ++self->latest_run,
    .start_time = g_get_monotonic_time (),
    .queue = acre_batch_queue_new (&context.hooks, self->read_ahead, self->store, on_batch, run),
    .flush_source = g_timeout_source_new (FLUSH_INTERVAL_MS),
    .started_exclusive = root->n_runs == 0,
    .records_root = records_root,
  };
  root->n_runs++;
  root->latest_run = run->number;
  run->walk = acre_walk_new (&context, run->queue);
  g_queue_push_tail (&self->runs, run);

  if (g_task_get_cancellable (task) != NULL) {
    g_autoptr (GSource) cancelled = g_cancellable_source_new (g_task_get_cancellable (task));

    g_source_set_dummy_callback (cancelled);
    g_source_add_child_source (run->flush_source, cancelled);
  }
  g_source_set_static_name (run->flush_source, "AcreScanner");
  g_source_set_callback (run->flush_source, on_flush, run, NULL);
  g_source_attach (run->flush_source, g_task_get_context (task));
  return run;
}

static AcreFolderJob *
add_start (Run *run, const AcreRequest *request)
{
  const AcreTree *tree = acre_tree_store_get_tree (run->scanner->store);
  g_autofree char *path = acre_tree_dup_path_in_root (tree, request->folder);
  AcreFolderJob *job = acre_walk_add_start (run->walk, path);

  job->handle = acre_tree_handle (tree, request->folder);
  job->scope = request->scope;
  job->recursive = request->scope == ACRE_SCOPE_SUBTREE;
  job->names = g_strdupv ((GStrv) request->names);
  if (run->is_refresh && !acre_tree_is_root (tree, request->folder))
    job->identity = acre_tree_identity (tree, request->folder);
  return job;
}

static void
mark_root_unread (AcreTree *tree, gpointer data)
{
  acre_tree_set_unread (tree, ACRE_ROOT, TRUE);
}

void
acre_scanner_start_scan (AcreScanner *self, AcreScanRoot *root, AcreNode node, GTask *task)
{
  const AcreTree *tree = acre_tree_store_get_tree (self->store);
  gboolean of_root = node != ACRE_NO_NODE && acre_tree_is_root (tree, node);
  Run *run = new_run (self, root, task, of_root);

  log_start (run, node, node != ACRE_NO_NODE);
  if (node == ACRE_ROOT) {
    run->root_time = g_get_real_time () / G_USEC_PER_SEC;
    acre_tree_store_edit (self->store, mark_root_unread, NULL, NULL);
  }
  if (of_root) {
    run->root_handle = add_start (run, &(AcreRequest){ node, ACRE_SCOPE_SUBTREE })->handle;
  } else if (node != ACRE_NO_NODE) {
    /* Read it as an entry of its parent: it may be gone, or now be a file, a mount or excluded. */
    const char *names[] = { acre_tree_name (tree, node), NULL };

    add_start (run, &(AcreRequest){ acre_tree_parent (tree, node), ACRE_SCOPE_NAMES, names })->recursive =
        TRUE;
  }
  acre_walk_start (run->walk);
}

void
acre_scanner_start_refresh (
    AcreScanner *self, AcreScanRoot *root, const AcreRequest *requests, guint n_requests, GTask *task)
{
  Run *run = new_run (self, root, task, FALSE);

  run->is_refresh = TRUE;
  log_start (run, n_requests > 0 ? requests[0].folder : ACRE_NO_NODE, n_requests);
  for (guint i = 0; i < n_requests; i++)
    add_start (run, &requests[i]);
  acre_walk_start (run->walk);
}

void
acre_scanner_scan_async (AcreScanner *self,
                         AcreHandle folder,
                         GCancellable *cancellable,
                         GAsyncReadyCallback callback,
                         gpointer user_data)
{
  AcreNode node;
  GTask *task;

  g_return_if_fail (ACRE_IS_SCANNER (self));

  node = acre_tree_resolve (acre_tree_store_get_tree (self->store), folder);
  task = g_task_new (self, cancellable, callback, user_data);
  g_task_set_source_tag (task, acre_scanner_scan_async);
  if (self->group != NULL)
    acre_root_group_scan (self->group, node, task);
  else
    acre_scanner_start_scan (self, &self->root, node, task);
}

void
acre_scanner_refresh_async (AcreScanner *self,
                            const AcreRequest *requests,
                            guint n_requests,
                            GCancellable *cancellable,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  GTask *task;

  g_return_if_fail (ACRE_IS_SCANNER (self));

  task = g_task_new (self, cancellable, callback, user_data);
  g_task_set_source_tag (task, acre_scanner_refresh_async);
  if (self->group != NULL)
    acre_root_group_refresh (self->group, requests, n_requests, task);
  else
    acre_scanner_start_refresh (self, &self->root, requests, n_requests, task);
}

gboolean
acre_scanner_scan_finish (AcreScanner *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}

static void
acre_scanner_finalize (GObject *object)
{
  AcreScanner *self = ACRE_SCANNER (object);

  g_hash_table_unref (self->active_listings);
  g_clear_pointer (&self->repeats, acre_repeats_unref);
  acre_size_checks_unref (self->size_checks);
  g_clear_pointer (&self->excludes, acre_excludes_unref);
  g_clear_pointer (&self->group, acre_root_group_free);
  acre_scan_root_clear (&self->root);
  g_clear_object (&self->store);

  G_OBJECT_CLASS (acre_scanner_parent_class)->finalize (object);
}

static void
acre_scanner_class_init (AcreScannerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_scanner_finalize;
}

static void
acre_scanner_init (AcreScanner *self)
{
  self->active_listings = acre_merge_new_active_listings ();
  self->size_checks = acre_size_checks_new ();
}

char *
acre_scan_location (GFile *root)
{
  g_return_val_if_fail (G_IS_FILE (root), NULL);

  return acre_root_dup_location (root);
}

AcreTree *
acre_scan_new_tree (GFile *root)
{
  g_autofree char *location = acre_scan_location (root);
  AcreTree *tree = acre_tree_new (location);

  if (acre_is_root_set (root))
    acre_tree_set_combined (tree);
  return tree;
}

AcreScanner *
acre_scanner_new (AcreTreeStore *store, GFile *root, const AcreScanOptions *options)
{
  AcreScanner *self;

  g_return_val_if_fail (ACRE_IS_TREE_STORE (store), NULL);
  g_return_val_if_fail (G_IS_FILE (root), NULL);
  g_return_val_if_fail (options != NULL, NULL);

  self = g_object_new (ACRE_TYPE_SCANNER, NULL);
  self->store = g_object_ref (store);
  if (acre_tree_is_combined (acre_tree_store_get_tree (store)))
    self->group = acre_root_group_new (self, root, options->backend);
  else
    acre_scan_root_init (&self->root, root, options->backend);
  acre_scanner_set_options (self, options);
  return self;
}

void
acre_scanner_set_options (AcreScanner *self, const AcreScanOptions *options)
{
  g_return_if_fail (ACRE_IS_SCANNER (self));
  g_return_if_fail (options != NULL);

  g_clear_pointer (&self->excludes, acre_excludes_unref);
  self->excludes = acre_excludes_new (options->excludes, options->working_folder);
  self->exclude_caches = options->exclude_caches;
  self->cross_mounts = options->cross_mounts;
  /* The path at which a folder was counted may be left out now. */
  g_clear_pointer (&self->repeats, acre_repeats_unref);
  self->repeats = acre_repeats_new ();
}

void
acre_scanner_set_read_ahead (AcreScanner *self, guint n_entries)
{
  g_return_if_fail (ACRE_IS_SCANNER (self));

  self->read_ahead = n_entries;
}

AcreHandle
acre_scanner_get_current_folder (AcreScanner *self)
{
  g_return_val_if_fail (ACRE_IS_SCANNER (self), ACRE_NO_HANDLE);

  return self->current_folder;
}

void
acre_scanner_set_observer (AcreScanner *self, const AcreObserver *observer, gpointer data)
{
  g_return_if_fail (ACRE_IS_SCANNER (self));
  g_return_if_fail (observer == NULL || self->observer.reads.instance == NULL);

  self->observer = observer != NULL ? *observer : (AcreObserver){ 0 };
  self->observer_data = data;
}

const AcreObserver *
acre_scanner_get_observer (AcreScanner *self, gpointer *data)
{
  *data = self->observer_data;
  return self->observer.reads.instance != NULL ? &self->observer : NULL;
}

gboolean
acre_scanner_crosses_mounts (AcreScanner *self)
{
  return self->cross_mounts;
}

AcreRepeats *
acre_scanner_get_repeats (AcreScanner *self)
{
  return self->repeats;
}

AcreSizeChecks *
acre_scanner_get_size_checks (AcreScanner *self)
{
  return self->size_checks;
}

AcreTreeStore *
acre_scanner_get_tree_store (AcreScanner *self)
{
  return self->store;
}

gboolean
acre_scanner_excludes_paths (AcreScanner *self)
{
  return acre_excludes_use_paths (self->excludes);
}

guint64
acre_scanner_get_latest_run (AcreScanner *self)
{
  return self->latest_run;
}

gboolean
acre_scanner_has_finished_run (AcreScanner *self, guint64 number)
{
  const Run *oldest = g_queue_peek_head (&self->runs);

  return oldest == NULL || oldest->number > number;
}
