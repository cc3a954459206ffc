/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Merges the workers' chunks into the tree, and reports the changes to the observer. */

#include "scan/merge.h"

#include <errno.h>

#include "scan/loops.h"
#include "system/debug.h"
#include "text/text.h"
#include "tree/remote-nodes.h"
#include "tree/roots.h"

/* Totals stay below the limit of a signed number, with room left for all sizes under the second number. */
#define MAX_TOTAL (G_MAXINT64 - (G_GUINT64_CONSTANT (1) << 58))
#define HUGE_SIZE (G_GUINT64_CONSTANT (1) << 36)

GHashTable *
acre_merge_new_active_listings (void)
{
  return g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) acre_folder_job_unref);
}

static void
report_touched (const AcreMerge *merge, AcreNode node, gint64 growth)
{
  if (merge->is_refresh && merge->observer != NULL)
    merge->observer->touched (merge->observer_data, node, growth);
}

static void
invalidate (const AcreMerge *merge, AcreNode node)
{
  if (merge->observer != NULL)
    merge->observer->invalidated (merge->observer_data, node);
}

static gint64
bytes_of (const AcreMerge *merge, AcreNode node)
{
  if (merge->is_refresh && acre_tree_is_folder (merge->tree, node))
    acre_tree_commit (merge->tree);
  return acre_tree_size (merge->tree, node, ACRE_METRIC_BYTES);
}

static guint32
count_children (const AcreTree *tree, AcreNode folder)
{
  guint32 n_children;

  acre_tree_children (tree, folder, &n_children);
  return n_children;
}

static void
remove_node (const AcreMerge *merge, AcreNode node)
{
  AcreNode folder = acre_tree_parent (merge->tree, node);
  gint64 bytes = bytes_of (merge, node);

  acre_tree_remove (merge->tree, node);
  report_touched (merge, folder, -bytes);
}

static void
end_listing (const AcreMerge *merge, AcreNode folder)
{
  guint32 n_children = count_children (merge->tree, folder);
  gint64 bytes = bytes_of (merge, folder);

  acre_tree_end_listing (merge->tree, folder);
  if (count_children (merge->tree, folder) < n_children)
    report_touched (merge, folder, bytes_of (merge, folder) - bytes);
}

static void
log_unreadable (const AcreTree *tree, AcreNode folder, int error)
{
  g_autofree char *path = acre_tree_dup_path (tree, folder);
  g_autofree char *name = acre_text_from_name (path);

  g_debug ("Cannot read '%s': %s", name, acre_text_from_errno (MIN (error, ACRE_ERRNO_UNKNOWN)));
}

/* A new error may already be out of date, if the folder or an ancestor has changed since, so it is checked
 * again. */
static void
set_folder_error (const AcreMerge *merge, AcreNode folder, int error)
{
  if (error != 0 && acre_tree_error (merge->tree, folder) == 0) {
    invalidate (merge, folder);
    if (ACRE_DEBUG_ENABLED ())
      log_unreadable (merge->tree, folder, error);
  }
  acre_tree_set_error (merge->tree, folder, MIN (error, ACRE_ERRNO_UNKNOWN));
}

static void
empty_folder (const AcreMerge *merge, AcreNode folder)
{
  acre_tree_begin_listing (merge->tree, folder);
  end_listing (merge, folder);
}

/* A refresh that loses its connection leaves the tree unchanged. The next round of polling tries again. */
static gboolean
is_connection_error (const AcreMerge *merge, int error)
{
  return merge->is_refresh && (error == ENOTCONN || error == ECONNABORTED || error == ETIMEDOUT ||
                               error == EHOSTDOWN || error == EHOSTUNREACH || error == ACRE_ERRNO_UNKNOWN);
}

static gboolean
is_enterable (const AcreEntry *entry)
{
  return entry->skip == ACRE_SKIP_NONE && entry->error == 0;
}

/* Applies the parent's record of a subfolder. It does not overwrite the error or size of a known folder,
 * which come from that folder's own job. */
static void
update_folder (const AcreMerge *merge, AcreNode node, const AcreRecord *record)
{
  AcreEntry known = acre_tree_entry (merge->tree, node);
  AcreEntry entry = record->entry;
  /* A file system that misleads can give a folder a new identity at any time. */
  gboolean same_time = record->is_checked && known.mtime == entry.mtime;
  gboolean same = (known.identity == entry.identity || same_time) && known.skip == entry.skip;

  if (!is_enterable (&entry)) {
    acre_tree_update (merge->tree, node, &entry);
    empty_folder (merge, node);
    return;
  }

  /* Only the folder's own job finds a loop, and it is not run again while nothing changes. */
  if (known.skip == ACRE_SKIP_REPEAT && known.identity == 0 && same_time && record->job == NULL) {
    acre_tree_update (merge->tree, node, &known);
    return;
  }

  known.identity = entry.identity;
  entry.error = same ? known.error : 0;
  acre_tree_update (merge->tree, node, same && known.error == 0 ? &known : &entry);
  if (!same || !merge->is_refresh)
    acre_tree_set_unread (merge->tree, node, TRUE);
  if (record->job == NULL && (!same || known.error != 0) && merge->observer != NULL)
    merge->observer->needs_read (merge->observer_data, node, ACRE_SCOPE_SUBTREE);
}

static AcreNode
add_folder (const AcreMerge *merge, AcreNode parent, const char *name, const AcreRecord *record)
{
  AcreNode node = acre_tree_add (merge->tree, parent, name, &record->entry);

  if (is_enterable (&record->entry)) {
    acre_tree_set_unread (merge->tree, node, TRUE);
    if (record->job == NULL && merge->observer != NULL)
      merge->observer->needs_read (merge->observer_data, node, ACRE_SCOPE_SUBTREE);
  }
  return node;
}

static gboolean
differs (const AcreEntry *a, const AcreEntry *b)
{
  return a->bytes != b->bytes || a->apparent_bytes != b->apparent_bytes || a->mtime != b->mtime;
}

/* Reads of one folder are merged in order, but two links to a file can be in different folders. If their
 * sizes differ, the older read may have been merged last, so the file is measured again. */
static void
follow_up_link (
    const AcreMerge *merge, AcreNode node, const AcreEntry *entry, const AcreEntry *known, gboolean joins)
{
  guint32 n_listed;

  acre_tree_links (merge->tree, node, &n_listed);
  if (n_listed > 1 && differs (known, entry))
    invalidate (merge, node);
  if (joins)
    merge->observer->linked (merge->observer_data, node, merge->is_refresh);
}

/* `node` may be ACRE_NO_NODE. Returns the growth; with `quiet`, the caller reports it. */
static gint64
put_observed_file (const AcreMerge *merge,
                   AcreNode folder,
                   AcreNode node,
                   const char *name,
                   const AcreEntry *entry,
                   gboolean quiet)
{
  gboolean measured = entry->skip == ACRE_SKIP_NONE, linked = measured && entry->n_links > 1;
  AcreNode other_link =
      linked ? acre_tree_find_inode (merge->tree, entry->device, entry->inode) : ACRE_NO_NODE;
  AcreEntry own = node != ACRE_NO_NODE ? acre_tree_entry (merge->tree, node) : (AcreEntry){ 0 };
  AcreEntry known = other_link != ACRE_NO_NODE ? acre_tree_entry (merge->tree, other_link) : own;
  gint64 growth = (measured ? entry->bytes : 0) - known.bytes;
  gboolean is_new = node == ACRE_NO_NODE;

  if (is_new)
    node = acre_tree_add (merge->tree, folder, name, entry);
  else
    acre_tree_update (merge->tree, node, entry);

  if (linked)
    follow_up_link (merge, node, entry, &known, own.n_links < 2 || own.identity != entry->identity);
  if (!quiet && measured && (is_new || differs (&known, entry)))
    report_touched (merge, node, growth);
  return growth;
}

/* `node` is the child of that name, or ACRE_NO_NODE. Returns the growth. */
static gint64
put_record (const AcreMerge *merge,
            AcreNode folder,
            AcreNode node,
            const char *name,
            const AcreRecord *record,
            gboolean quiet)
{
  gboolean is_folder = record->entry.kind == ACRE_KIND_FOLDER;
  gint64 growth = 0;

  if (node != ACRE_NO_NODE && is_connection_error (merge, record->entry.error)) {
    AcreEntry known = acre_tree_entry (merge->tree, node);

    acre_tree_update (merge->tree, node, &known);
    return 0;
  }
  if (node != ACRE_NO_NODE && (record->gone || acre_tree_is_folder (merge->tree, node) != is_folder)) {
    remove_node (merge, node);
    node = ACRE_NO_NODE;
  }
  if (record->gone)
    return 0;

  if (!is_folder) {
    if (merge->observer != NULL && (merge->is_refresh || record->entry.n_links > 1))
      return put_observed_file (merge, folder, node, name, &record->entry, quiet);
    if (node != ACRE_NO_NODE)
      acre_tree_update (merge->tree, node, &record->entry);
    else
      acre_tree_add (merge->tree, folder, name, &record->entry);
    return 0;
  }

  if (node != ACRE_NO_NODE) {
    update_folder (merge, node, record);
  } else {
    node = add_folder (merge, folder, name, record);
    growth = record->entry.skip == ACRE_SKIP_NONE ? record->entry.bytes : 0;
    if (!quiet)
      report_touched (merge, node, growth);
  }
  if (record->job != NULL)
    record->job->handle = acre_tree_handle (merge->tree, node);
  return growth;
}

static gboolean
was_renamed (const AcreMerge *merge, const AcreFolderJob *job, const char *name)
{
  return merge->is_refresh && merge->observer != NULL && job->scope == ACRE_SCOPE_NAMES &&
         job->token != NULL && merge->observer->was_renamed (merge->observer_data, job->token, name);
}

/* A file can be removed or replaced under another spelling, and then no event has the name in the tree. */
static void
remove_unlisted (const AcreMerge *merge, AcreNode folder, const AcreFolderJob *job)
{
  g_autoptr (GArray) unlisted = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  guint32 n_children;
  const AcreNode *children = acre_tree_children (merge->tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    const char *name = acre_tree_name (merge->tree, children[i]);

    if (!g_hash_table_contains (job->listed, name) && !was_renamed (merge, job, name))
      g_array_append_val (unlisted, children[i]);
  }
  for (guint i = 0; i < unlisted->len; i++)
    remove_node (merge, g_array_index (unlisted, AcreNode, i));
}

static void
keep_totals_in_range (AcreTree *tree, AcreNode node, AcreEntry *entry)
{
  AcreTotals others;

  acre_tree_commit (tree);
  others = acre_tree_totals (tree, ACRE_ROOT);
  if (entry->n_links > 1 && acre_tree_find_inode (tree, entry->device, entry->inode) != ACRE_NO_NODE)
    node = acre_tree_find_inode (tree, entry->device, entry->inode);
  if (node != ACRE_NO_NODE) {
    AcreEntry known = acre_tree_entry (tree, node);

    others.bytes -= known.bytes;
    others.apparent_bytes -= known.apparent_bytes;
  }

  if (entry->bytes > MAX_TOTAL - MIN (others.bytes, MAX_TOTAL))
    acre_entry_estimate (entry, ACRE_ESTIMATE_USAGE);
  else if (entry->apparent_bytes > MAX_TOTAL - MIN (others.apparent_bytes, MAX_TOTAL))
    acre_entry_estimate (entry, ACRE_ESTIMATE_LENGTH);
  if (entry->bytes > MAX_TOTAL - MIN (others.bytes, MAX_TOTAL) ||
      entry->apparent_bytes > MAX_TOTAL - MIN (others.apparent_bytes, MAX_TOTAL)) {
    entry->bytes = entry->apparent_bytes = 0;
    entry->estimate = ACRE_ESTIMATE_NONE;
    entry->error = EOVERFLOW;
  }
}

void
acre_merge_limit_sizes (AcreTree *tree, AcreNode node, AcreEntry *entry)
{
  if (MAX (entry->bytes, entry->apparent_bytes) >= HUGE_SIZE)
    keep_totals_in_range (tree, node, entry);
}

static void
correct_record (const AcreMerge *merge, const AcreFolderJob *job, AcreNode node, AcreRecord *record)
{
  if (job->checks != NULL && record->entry.kind == ACRE_KIND_FOLDER) {
    record->is_checked = TRUE;
    acre_size_checks_correct_folder (merge->size_checks, &record->entry);
  }
  acre_merge_limit_sizes (merge->tree, node, &record->entry);
}

static void
put_label (const AcreMerge *merge, AcreNode folder, const char *name)
{
  AcreNode node = acre_tree_find_child (merge->tree, folder, name);
  const char *label = name + strlen (name) + 1;

  if (node != ACRE_NO_NODE)
    acre_tree_set_label (merge->tree, node, *label != '\0' ? label : NULL);
}

static void
put_records (const AcreMerge *merge, AcreNode folder, AcreChunk *chunk)
{
  AcreFolderJob *job = chunk->job;
  gboolean all_new = chunk->distinct &&
                     (count_children (merge->tree, folder) == 0 || (job->is_only_source && merge->exclusive));
  /* The contents of a new folder are reported as one change of that folder. */
  gboolean quiet = acre_tree_is_unread (merge->tree, folder) && job->scope != ACRE_SCOPE_NAMES;
  gint64 growth = 0;

  job->is_only_source = all_new;
  for (guint i = 0; i < chunk->n_records; i++) {
    const char *name = chunk->names + chunk->records[i].name;
    AcreNode node = all_new ? ACRE_NO_NODE : acre_tree_find_child (merge->tree, folder, name);

    correct_record (merge, job, node, &chunk->records[i]);
    if (!was_renamed (merge, job, name))
      growth += put_record (merge, folder, node, name, &chunk->records[i], quiet);
    if (chunk->records[i].has_label)
      put_label (merge, folder, name);
    if (chunk->records[i].may_tag_folder && !acre_tree_is_root (merge->tree, folder))
      invalidate (merge, folder);
  }
  if (quiet && growth != 0)
    report_touched (merge, folder, growth);
}

/* Where a folder's size may include its contents, only a whole listing can tell. Until then it stays. */
static void
update_own_entry (const AcreMerge *merge, AcreNode folder, const AcreFolderJob *job, gboolean is_listed)
{
  AcreEntry entry = job->entry;

  if (job->checks != NULL && is_listed) {
    acre_size_checks_correct_listed_folder (merge->size_checks, &entry, &job->checks->contents);
  } else if (job->checks != NULL) {
    entry.bytes = acre_tree_own_size (merge->tree, folder, ACRE_METRIC_BYTES);
    entry.apparent_bytes = acre_tree_own_size (merge->tree, folder, ACRE_METRIC_APPARENT_BYTES);
  }
  entry.error = acre_tree_error (merge->tree, folder);
  acre_tree_update (merge->tree, folder, &entry);
}

static void
add_contents (AcreContents *contents, const AcreChunk *chunk)
{
  for (guint i = 0; i < chunk->n_records; i++) {
    contents->bytes += chunk->records[i].entry.bytes;
    contents->apparent_bytes += chunk->records[i].entry.apparent_bytes;
  }
  contents->n_entries += chunk->n_records;
}

/* The tree has a single flag for entries that a listing has not yet seen. When two listings of a folder
 * overlap, only the later one may remove the entries that are still flagged. */
static void
merge_listing (const AcreMerge *merge, AcreNode folder, AcreChunk *chunk)
{
  AcreFolderJob *job = chunk->job;
  gpointer key = GUINT_TO_POINTER (folder);

  if (job->checks != NULL)
    add_contents (&job->checks->contents, chunk);
  if (chunk->first || (chunk->last && job->checks != NULL))
    update_own_entry (merge, folder, job, chunk->last);
  if (chunk->first) {
    acre_tree_begin_listing (merge->tree, folder);
    if (!chunk->last)
      g_hash_table_insert (merge->active_listings, key, acre_folder_job_ref (job));
    if (merge->observer != NULL && job->token != NULL)
      merge->observer->listed (merge->observer_data, job->token, folder);
  }

  put_records (merge, folder, chunk);

  if (chunk->last && (chunk->first || g_hash_table_lookup (merge->active_listings, key) == job)) {
    if (!chunk->first)
      g_hash_table_remove (merge->active_listings, key);
    end_listing (merge, folder);
    set_folder_error (merge, folder, job->error);
  }
}

/* The folder was not at its path. With an observer the node stays for now, since a rename event may still
 * move it. */
static void
merge_missing_folder (const AcreMerge *merge, AcreNode folder, const AcreFolderJob *job)
{
  if (merge->observer != NULL) {
    invalidate (merge, folder);
    merge->observer->needs_read (merge->observer_data, folder,
                                 job->recursive ? ACRE_SCOPE_SUBTREE : ACRE_SCOPE_FOLDER);
  } else if (!acre_tree_is_root (merge->tree, folder)) {
    acre_tree_remove (merge->tree, folder);
  }
}

/* A loop gets no identity, which tells it from a repeat that the parent's job has found. */
static void
merge_loop (const AcreMerge *merge, AcreNode folder, AcreLoop loop)
{
  AcreEntry entry = acre_tree_entry (merge->tree, folder);

  empty_folder (merge, folder);
  entry.identity = 0;
  entry.skip = loop == ACRE_LOOP_FOUND ? ACRE_SKIP_REPEAT : ACRE_SKIP_NONE;
  entry.error = loop == ACRE_LOOP_FOUND ? 0 : ELOOP;
  acre_tree_update (merge->tree, folder, &entry);
}

void
acre_merge_chunk (const AcreMerge *merge, AcreChunk *chunk)
{
  const AcreFolderJob *job = chunk->job;
  AcreNode folder = acre_tree_resolve (merge->tree, job->handle);

  /* Since the job began, the folder was removed, skipped or replaced. */
  if (folder == ACRE_NO_NODE || acre_tree_skip (merge->tree, folder) != ACRE_SKIP_NONE ||
      (job->identity != 0 && job->identity != acre_tree_identity (merge->tree, folder)))
    return;

  if (chunk->last && is_connection_error (merge, job->error) && !acre_tree_is_unread (merge->tree, folder))
    return;

  if (acre_folder_job_is_missing (job)) {
    merge_missing_folder (merge, folder, job);
  } else if (job->checks != NULL && g_atomic_int_get (&job->checks->loop) != ACRE_LOOP_NONE) {
    merge_loop (merge, folder, g_atomic_int_get (&job->checks->loop));
  } else if (!job->opened || g_atomic_int_get (&job->search_denied)) {
    empty_folder (merge, folder);
    set_folder_error (merge, folder, job->opened ? EACCES : job->error);
  } else if (job->scope != ACRE_SCOPE_NAMES) {
    merge_listing (merge, folder, chunk);
  } else {
    if (acre_tree_is_root (merge->tree, folder) ||
        job->entry.identity == acre_tree_identity (merge->tree, folder))
      update_own_entry (merge, folder, job, FALSE);
    if (chunk->first && job->listed != NULL)
      remove_unlisted (merge, folder, job);
    put_records (merge, folder, chunk);
  }
}

/* When a hard link is removed, the file's other names get no event, neither for that nor for earlier writes
 * through it. So they are measured again. */
void
acre_merge_finish (const AcreMerge *merge)
{
  g_autoptr (GArray) links = acre_tree_take_remaining_links (merge->tree);

  for (guint i = 0; i < links->len; i++)
    invalidate (merge, g_array_index (links, AcreNode, i));
}
