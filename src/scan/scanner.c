/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts and ends scans and refreshes. Everything here runs in the tree store's thread. */

#include "scan/scanner.h"

#include "scan/merge.h"
#include "scan/walk.h"
#include "system/debug.h"
#include "system/name-text.h"
#include "system/sandbox.h"

/* How long entries may wait in a partly filled batch. Shorter shows a slow disk's entries sooner, and wakes
 * the main loop more often. */
#define FLUSH_INTERVAL_MS 40

struct _AcreScanner {
  GObject parent_instance;

  AcreTreeStore *store;
  GFile *root;
  const AcreReader *reader;
  AcreExcludes *excludes;
  gboolean cross_mounts;
  guint read_ahead;

  guint64 root_device; /* recorded by the last scan of the root */
  guint64 root_inode;
  guint64 root_found_at; /* `latest_run` when that scan opened the root */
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
           self->reader == &acre_local_reader ? "local" : "gio", self->cross_mounts);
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
  if (run->is_refresh && run->number <= run->scanner->root_found_at)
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
record_root (Run *run, const AcreObserver *observer)
{
  AcreScanner *self = run->scanner;
  const AcreScanContext *context = acre_walk_get_context (run->walk);

  run->records_root = FALSE;
  self->root_device = context->root_device;
  self->root_inode = context->root_inode;
  self->root_found_at = self->latest_run;
  if (observer != NULL)
    observer->root_scanned (self->observer_data,
                            self->reader == &acre_local_reader ? context->real_root : NULL);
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
      run->started_exclusive && run->number == self->latest_run && self->observer.reads.instance == NULL;
  const AcreMerge merge = { tree,     self->active_listings, observer, self->observer_data, run->is_refresh,
                            exclusive };

  if (run->records_root)
    record_root (run, observer);
  if (observer != NULL)
    observer->will_merge (self->observer_data, tree);

  for (AcreChunk *chunk = chunks; chunk != NULL; chunk = chunk->next) {
    const AcreFolderJob *job = chunk->job;

    acre_merge_chunk (&merge, chunk);
    if (chunk->last && job->handle == acre_tree_handle (tree, ACRE_ROOT) && chunk->first &&
        chunk->n_records == 0)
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
new_run (AcreScanner *self, GTask *task, gboolean records_root)
{
  Run *run = g_new (Run, 1);
  AcreScanContext context = {
    .reader = self->reader,
    .root = g_object_ref (self->root),
    .location = acre_scan_location (self->root),
    .excludes = acre_excludes_ref (self->excludes),
    .cross_mounts = self->cross_mounts,
    .hooks = self->observer.reads,
    .cancellable = g_cancellable_new (),
    .root_device = records_root ? 0 : self->root_device,
    .root_inode = records_root ? 0 : self->root_inode,
  };

  if (context.hooks.instance != NULL)
    g_object_ref (context.hooks.instance);
  *run = (Run){
    .scanner = self,
    .task = task,
    .number = ++self->latest_run,
    .start_time = g_get_monotonic_time (),
    .queue = acre_batch_queue_new (&context.hooks, self->read_ahead, self->store, on_batch, run),
    .flush_source = g_timeout_source_new (FLUSH_INTERVAL_MS),
    .started_exclusive = g_queue_is_empty (&self->runs),
    .records_root = records_root,
  };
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
  g_autofree char *path = acre_tree_dup_relative_path (tree, request->folder);
  AcreFolderJob *job = acre_walk_add_start (run->walk, path);

  job->handle = acre_tree_handle (tree, request->folder);
  job->scope = request->scope;
  job->recursive = request->scope == ACRE_SCOPE_SUBTREE;
  job->names = g_strdupv ((GStrv) request->names);
  if (run->is_refresh && request->folder != ACRE_ROOT)
    job->identity = acre_tree_identity (tree, request->folder);
  return job;
}

static void
mark_root_unread (AcreTree *tree, gpointer data)
{
  acre_tree_set_unread (tree, ACRE_ROOT, TRUE);
}

void
acre_scanner_scan_async (AcreScanner *self,
                         AcreHandle folder,
                         GCancellable *cancellable,
                         GAsyncReadyCallback callback,
                         gpointer user_data)
{
  const AcreTree *tree;
  AcreNode node;
  Run *run;

  g_return_if_fail (ACRE_IS_SCANNER (self));

  tree = acre_tree_store_get_tree (self->store);
  node = acre_tree_resolve (tree, folder);
  run = new_run (self, g_task_new (self, cancellable, callback, user_data), node == ACRE_ROOT);
  g_task_set_source_tag (run->task, acre_scanner_scan_async);
  log_start (run, node, node != ACRE_NO_NODE);

  if (node == ACRE_ROOT) {
    run->root_time = g_get_real_time () / G_USEC_PER_SEC;
    acre_tree_store_edit (self->store, mark_root_unread, NULL, NULL);
    add_start (run, &(AcreRequest){ ACRE_ROOT, ACRE_SCOPE_SUBTREE });
  } else if (node != ACRE_NO_NODE) {
    /* Read it as an entry of its parent: it may be gone, or now be a file, a mount or excluded. */
    const char *names[] = { acre_tree_name (tree, node), NULL };

    add_start (run, &(AcreRequest){ acre_tree_parent (tree, node), ACRE_SCOPE_NAMES, names })->recursive =
        TRUE;
  }
  acre_walk_start (run->walk);
}

void
acre_scanner_refresh_async (AcreScanner *self,
                            const AcreRequest *requests,
                            guint n_requests,
                            GCancellable *cancellable,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  Run *run;

  g_return_if_fail (ACRE_IS_SCANNER (self));

  run = new_run (self, g_task_new (self, cancellable, callback, user_data), FALSE);
  g_task_set_source_tag (run->task, acre_scanner_refresh_async);
  run->is_refresh = TRUE;
  log_start (run, n_requests > 0 ? requests[0].folder : ACRE_NO_NODE, n_requests);
  for (guint i = 0; i < n_requests; i++)
    add_start (run, &requests[i]);
  acre_walk_start (run->walk);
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
  g_clear_pointer (&self->excludes, acre_excludes_unref);
  g_clear_object (&self->root);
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
}

char *
acre_scan_location (GFile *root)
{
  g_return_val_if_fail (G_IS_FILE (root), NULL);

  return g_file_is_native (root) ? acre_sandbox_dup_host_path (g_file_peek_path (root))
                                 : g_file_get_uri (root);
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
  self->root = g_object_ref (root);
  self->reader = options->backend == ACRE_BACKEND_AUTO && g_file_is_native (root) ? &acre_local_reader
                                                                                  : &acre_gio_reader;
  acre_scanner_set_options (self, options);
  return self;
}

void
acre_scanner_set_options (AcreScanner *self, const AcreScanOptions *options)
{
  g_return_if_fail (ACRE_IS_SCANNER (self));
  g_return_if_fail (options != NULL);

  g_clear_pointer (&self->excludes, acre_excludes_unref);
  self->excludes = acre_excludes_new (options->excludes);
  self->cross_mounts = options->cross_mounts;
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
