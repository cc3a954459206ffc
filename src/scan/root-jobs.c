/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Splits a scan or a refresh of a combined tree into runs that each read within one root.
 *
 * The roots of one file system are scanned one after another, outermost first, so that the tree can tell
 * which of them are covered. A root that fails is marked with the reason, like any unreadable entry. Only if
 * all fail is that an error. */

#include "scan/root-jobs.h"

#include "scan/merge.h"
#include "text/text.h"
#include "tree/roots.h"

/* The most file systems that are scanned at once. Each has its own workers. */
#define MAX_LANES 8

/* One scan or refresh. Each step that is under way holds a reference, and the last one ends the job. */
typedef struct {
  AcreRootGroup *group; /* the task holds its scanner */
  GTask *task;
  guint64 number;
  gboolean is_refresh;
  gint64 start_time;   /* of a scan of the top, or 0 */
  GPtrArray *surveyed; /* of AcreGroupRoot */
  GError *error;
  guint n_steps;
} Job;

/* Roots that are read in turn. */
typedef struct {
  Job *job;
  GQueue roots;
} Lane;

/* A run of the scanner. */
typedef struct {
  Job *job;
  AcreGroupRoot *root;
  Lane *lane; /* goes on afterwards; or NULL */
  gboolean is_of_root;
} Step;

/* The end of a job */

static gboolean
is_cancelled (const Job *job)
{
  return g_cancellable_is_cancelled (g_task_get_cancellable (job->task));
}

static Job *
hold (Job *job)
{
  job->n_steps++;
  return job;
}

/* The failure of the first root, if the tree has no root that can be read. */
static const GError *
find_total_failure (const AcreRootGroup *group)
{
  const GError *first = NULL;

  for (guint i = 0; i < group->roots->len; i++) {
    const AcreGroupRoot *root = group->roots->pdata[i];

    if (root->failure == NULL &&
        (!root->was_placed || acre_root_group_find_node (group, root) != ACRE_NO_NODE))
      return NULL;
    first = first != NULL ? first : root->failure;
  }
  return first;
}

static void
complete (gpointer data)
{
  g_autofree Job *job = data;
  g_autoptr (GTask) task = job->task;
  g_autoptr (GError) own = job->error;
  const GError *total = find_total_failure (job->group), *error = total != NULL ? total : own;

  g_ptr_array_unref (job->surveyed);
  if (error != NULL)
    g_task_return_error (task, g_error_copy (error));
  else
    g_task_return_boolean (task, TRUE);
}

static void
conclude (AcreTree *tree, gpointer data)
{
  Job *job = data;

  acre_root_group_remove_extra_nodes (job->group, tree);
  if (job->start_time != 0 && !is_cancelled (job)) {
    acre_tree_set_unread (tree, ACRE_ROOT, FALSE);
    acre_tree_set_time (tree, job->start_time);
  }
  acre_tree_store_after_commit (job->group->store, complete, job);
}

/* Never from inside an edit. */
static void
release (gpointer data)
{
  Job *job = data;

  if (--job->n_steps > 0)
    return;
  if (!is_cancelled (job) && (job->start_time != 0 || acre_root_group_has_extra_nodes (job->group)))
    acre_tree_store_edit (job->group->store, conclude, job, NULL);
  else
    complete (job);
}

/* Runs */

static void advance (AcreTree *tree, gpointer data);

static void
end_step (gpointer data)
{
  g_autofree Step *step = data;

  if (step->lane != NULL)
    acre_tree_store_edit (step->job->group->store, advance, step->lane, NULL);
  release (step->job);
}

static void
mark_failed_step (AcreTree *tree, gpointer data)
{
  Step *step = data;

  if (step->root->failure != NULL)
    acre_root_group_put_failure (step->job->group, tree, step->root,
                                 acre_errno_of_error (step->root->failure));
  acre_tree_store_after_commit (step->job->group->store, end_step, step);
}

static void
on_run_ended (GObject *scanner, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  Step *step = user_data;

  if (acre_scanner_scan_finish (ACRE_SCANNER (scanner), result, &error) || is_cancelled (step->job)) {
    end_step (step);
  } else if (step->is_of_root || acre_error_means_root_is_lost (error)) {
    g_clear_error (&step->root->failure);
    step->root->failure = g_steal_pointer (&error);
    acre_tree_store_edit (step->job->group->store, mark_failed_step, step, NULL);
  } else {
    if (step->job->error == NULL)
      step->job->error = g_steal_pointer (&error);
    end_step (step);
  }
}

static GTask *
new_step (Step step)
{
  hold (step.job);
  return g_task_new (step.job->group->scanner, g_task_get_cancellable (step.job->task), on_run_ended,
                     g_memdup2 (&step, sizeof step));
}

static void
refresh_in_root (Job *job, AcreGroupRoot *root, const AcreRequest *requests, guint n_requests)
{
  acre_scanner_start_refresh (job->group->scanner, &root->scan, requests, n_requests,
                              new_step ((Step){ job, root }));
}

/* Lanes */

/* Tells the observer of a root that is no folder, as a run does of the entries that it reads. */
static void
report_file (const Job *job, const AcreGroupRoot *root, AcreNode node, const AcreEntry *before)
{
  AcreEntry now = acre_tree_entry (job->group->tree, node);
  gpointer data;
  const AcreObserver *observer = acre_scanner_get_observer (job->group->scanner, &data);

  if (observer == NULL)
    return;
  if (!job->is_refresh)
    observer->file_root_scanned (data, node, root->status.real_path);
  else if (now.bytes != before->bytes || now.apparent_bytes != before->apparent_bytes ||
           now.mtime != before->mtime)
    observer->touched (data, node, (gint64) (now.bytes - before->bytes));
}

/* Brings the root's node in line with its status. Returns whether it is a folder that has to be scanned. */
static gboolean
place_root (const Job *job, AcreTree *tree, AcreGroupRoot *root)
{
  AcreEntry entry = root->status.entry;
  AcreNode node = acre_root_group_find_node (job->group, root);
  const AcreEntry before = node != ACRE_NO_NODE ? acre_tree_entry (tree, node) : (AcreEntry){ 0 };

  root->was_placed = TRUE;
  g_clear_error (&root->failure);
  if (entry.error != 0) {
    root->failure = acre_scan_describe_root_failure (root->scan.location, g_io_error_from_errno (entry.error),
                                                     acre_text_from_errno (entry.error));
    acre_root_group_put_failure (job->group, tree, root, entry.error);
    return FALSE;
  }
  if (acre_root_group_covers (job->group, root)) {
    if (node != ACRE_NO_NODE)
      acre_tree_remove (tree, node);
    return FALSE;
  }

  acre_merge_limit_sizes (tree, node, &entry);
  node = acre_root_group_put_entry (job->group, tree, root, &entry);
  if (entry.kind == ACRE_KIND_FOLDER)
    acre_tree_set_unread (tree, node, TRUE);
  else
    report_file (job, root, node, &before);
  return entry.kind == ACRE_KIND_FOLDER;
}

/* Scans the lane's first root, or ends the lane. */
static void
continue_lane (gpointer data)
{
  Lane *lane = data;
  Job *job = lane->job;
  AcreGroupRoot *root = g_queue_pop_head (&lane->roots);

  if (root != NULL && !is_cancelled (job)) {
    acre_scanner_start_scan (job->group->scanner, &root->scan, acre_root_group_find_node (job->group, root),
                             new_step ((Step){ job, root, lane, TRUE }));
    return;
  }
  g_queue_clear (&lane->roots);
  g_free (lane);
  release (job);
}

static void
advance (AcreTree *tree, gpointer data)
{
  Lane *lane = data;

  while (lane->roots.head != NULL && !is_cancelled (lane->job) &&
         !place_root (lane->job, tree, lane->roots.head->data))
    g_queue_pop_head (&lane->roots);
  acre_tree_store_after_commit (lane->job->group->store, continue_lane, lane);
}

static gboolean
share_file_system (const AcreGroupRoot *a, const AcreGroupRoot *b)
{
  const char *first = a->status.position, *second = b->status.position;

  return first != NULL && second != NULL && strcspn (first, "/") == strcspn (second, "/") &&
         strncmp (first, second, strcspn (first, "/")) == 0;
}

static void
start_lanes (Job *job, GPtrArray *roots)
{
  Lane *lanes[MAX_LANES] = { NULL };

  g_ptr_array_sort (roots, acre_group_roots_compare);
  for (guint i = 0, lane = 0; i < roots->len; i++) {
    if (i > 0 && !share_file_system (roots->pdata[i - 1], roots->pdata[i]))
      lane = (lane + 1) % MAX_LANES;
    if (lanes[lane] == NULL)
      lanes[lane] = g_memdup2 (&(Lane){ hold (job) }, sizeof (Lane));
    g_queue_push_tail (&lanes[lane]->roots, roots->pdata[i]);
  }
  for (guint i = 0; i < MAX_LANES && lanes[i] != NULL; i++)
    acre_tree_store_edit (job->group->store, advance, lanes[i], NULL);
}

/* The survey */

/* A refresh measures a file again. Of a folder it only asks whether it is still the one that was scanned: a
 * run decides that, since it alone is ordered against scans. */
static void
apply_status (Job *job, AcreGroupRoot *root, AcreRootStatus *status, GPtrArray *to_place)
{
  AcreNode node = acre_root_group_find_node (job->group, root);

  if (job->is_refresh && node != ACRE_NO_NODE && acre_tree_is_folder (job->group->tree, node)) {
    if (root->failure == NULL && (status->entry.error != 0 || status->entry.device != root->scan.device ||
                                  status->entry.inode != root->scan.inode))
      refresh_in_root (job, root, NULL, 0);
    return;
  }
  if (root->surveyed_by < job->number) {
    AcreRootStatus older = root->status;

    root->status = *status;
    root->surveyed_by = job->number;
    *status = older;
  }
  g_ptr_array_add (to_place, root);
}

static void
on_surveyed (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GArray) statuses = acre_survey_roots_finish (result);
  g_autoptr (GPtrArray) to_place = g_ptr_array_new ();
  Job *job = user_data;

  for (guint i = 0; statuses != NULL && i < statuses->len; i++)
    apply_status (job, job->surveyed->pdata[i], &g_array_index (statuses, AcreRootStatus, i), to_place);
  if (to_place->len > 0)
    acre_root_group_index_positions (job->group);
  start_lanes (job, to_place);
  release (job);
}

/* Jobs */

static Job *
job_new (AcreRootGroup *group, GTask *task, gboolean is_refresh)
{
  const Job job = { group, task, ++group->latest_job, is_refresh, .surveyed = g_ptr_array_new () };

  return hold (g_memdup2 (&job, sizeof job));
}

/* Hands over the reference of job_new(). */
static void
launch (Job *job)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < job->surveyed->len; i++)
    g_ptr_array_add (files, g_object_ref (((AcreGroupRoot *) job->surveyed->pdata[i])->scan.file));
  if (files->len > 0)
    acre_survey_roots_async (job->group->scanner, g_steal_pointer (&files),
                             g_task_get_cancellable (job->task), on_surveyed, job);
  else if (job->n_steps > 1)
    release (job);
  else /* The caller may be inside an edit, where the task must not complete. */
    acre_tree_store_edit (job->group->store, conclude, job, NULL);
}

static void
mark_top_unread (AcreTree *tree, gpointer data)
{
  acre_tree_set_unread (tree, ACRE_ROOT, TRUE);
}

void
acre_root_group_scan (AcreRootGroup *group, AcreNode node, GTask *task)
{
  Job *job = job_new (group, task, FALSE);
  AcreGroupRoot *root = node != ACRE_NO_NODE ? acre_root_group_find_root (group, node) : NULL;

  if (node == ACRE_ROOT) {
    job->start_time = g_get_real_time () / G_USEC_PER_SEC;
    acre_tree_store_edit (group->store, mark_top_unread, NULL, NULL);
    g_ptr_array_extend (job->surveyed, group->roots, NULL, NULL);
  } else if (root != NULL && acre_tree_is_root (group->tree, node)) {
    g_ptr_array_add (job->surveyed, root);
  } else if (root != NULL) {
    acre_scanner_start_scan (group->scanner, &root->scan, node, new_step ((Step){ job, root }));
  }
  launch (job);
}

/* `batches` maps a AcreGroupRoot to its requests, an array of AcreRequest. */
static void
add_request (const AcreRootGroup *group, GHashTable *batches, AcreRequest request)
{
  AcreGroupRoot *root = acre_root_group_find_root (group, request.folder);
  GArray *batch = g_hash_table_lookup (batches, root);

  if (root == NULL || root->failure != NULL)
    return;
  if (batch == NULL) {
    batch = g_array_new (FALSE, FALSE, sizeof (AcreRequest));
    g_hash_table_insert (batches, root, batch);
  }
  g_array_append_val (batch, request);
}

static void
add_root_request (Job *job, GHashTable *batches, AcreNode node, AcreReadScope scope)
{
  AcreGroupRoot *root = node != ACRE_NO_NODE ? acre_root_group_find_root (job->group, node) : NULL;

  if (root != NULL && scope == ACRE_SCOPE_SUBTREE && acre_tree_is_folder (job->group->tree, node))
    add_request (job->group, batches, (AcreRequest){ node, ACRE_SCOPE_SUBTREE });
  else if (root != NULL)
    g_ptr_array_add (job->surveyed, root);
}

/* A request for the top is one for the roots that it names, or for all if it names none. */
static void
add_top_request (Job *job, GHashTable *batches, const AcreRequest *request)
{
  const AcreTree *tree = job->group->tree;
  guint32 n_nodes;
  const AcreNode *nodes = acre_tree_children (tree, ACRE_ROOT, &n_nodes);

  if (request->scope == ACRE_SCOPE_NAMES && request->names != NULL && request->names[0] != NULL) {
    for (const char *const *name = request->names; *name != NULL; name++)
      add_root_request (job, batches, acre_tree_find_child (tree, ACRE_ROOT, *name), request->scope);
  } else {
    for (guint32 i = 0; i < n_nodes; i++)
      add_root_request (job, batches, nodes[i], request->scope);
  }
}

void
acre_root_group_refresh (AcreRootGroup *group, const AcreRequest *requests, guint n_requests, GTask *task)
{
  g_autoptr (GHashTable) batches = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  Job *job = job_new (group, task, TRUE);
  GHashTableIter iter;
  GArray *batch;
  AcreGroupRoot *root;

  if (n_requests == 0)
    add_top_request (job, batches, &(AcreRequest){ ACRE_ROOT, ACRE_SCOPE_NAMES });
  for (guint i = 0; i < n_requests; i++) {
    if (requests[i].folder == ACRE_ROOT)
      add_top_request (job, batches, &requests[i]);
    else
      add_request (group, batches, requests[i]);
  }

  g_hash_table_iter_init (&iter, batches);
  while (g_hash_table_iter_next (&iter, (gpointer *) &root, (gpointer *) &batch))
    refresh_in_root (job, root, (const AcreRequest *) batch->data, batch->len);
  launch (job);
}
