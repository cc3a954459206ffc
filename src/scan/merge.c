/* Puts the chunks that workers have read into the tree, and tells an observer what came of it. */

#include "scan/merge.h"

#include <errno.h>

GHashTable *
acre_merge_new_listers (void)
{
  return g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) acre_visit_unref);
}

static void
report (const AcreMerge *merge, AcreNode node, gint64 growth)
{
  if (merge->live && merge->observer != NULL)
    merge->observer->touched (merge->observer_data, node, growth);
}

static void
doubt (const AcreMerge *merge, AcreNode node)
{
  if (merge->observer != NULL)
    merge->observer->doubted (merge->observer_data, node);
}

static gint64
bytes_of (const AcreMerge *merge, AcreNode node)
{
  if (merge->live && acre_tree_is_folder (merge->tree, node))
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
  report (merge, folder, -bytes);
}

static void
end_listing (const AcreMerge *merge, AcreNode folder)
{
  guint32 n_children = count_children (merge->tree, folder);
  gint64 bytes = bytes_of (merge, folder);

  acre_tree_end_listing (merge->tree, folder);
  if (count_children (merge->tree, folder) < n_children)
    report (merge, folder, bytes_of (merge, folder) - bytes);
}

/* A failure can come from a state of the folder, or of one above it, that has passed by now. */
static void
set_folder_error (const AcreMerge *merge, AcreNode folder, int error)
{
  if (error != 0 && acre_tree_error (merge->tree, folder) == 0)
    doubt (merge, folder);
  acre_tree_set_error (merge->tree, folder, MIN (error, ACRE_ERRNO_UNKNOWN));
}

static void
empty_folder (const AcreMerge *merge, AcreNode folder)
{
  acre_tree_begin_listing (merge->tree, folder);
  end_listing (merge, folder);
}

/* A refresh that loses its server says nothing about the files. The next round of polling asks again. */
static gboolean
is_outage (const AcreMerge *merge, int error)
{
  return merge->live && (error == ENOTCONN || error == ECONNABORTED || error == ETIMEDOUT ||
                         error == EHOSTDOWN || error == EHOSTUNREACH || error == ACRE_ERRNO_UNKNOWN);
}

static gboolean
is_enterable (const AcreEntry *entry)
{
  return entry->skip == ACRE_SKIP_NONE && entry->error == 0;
}

/* Whether a folder can be read, and once it has been its own size too, are for its own visit to say. */
static void
update_folder (const AcreMerge *merge, AcreNode node, const AcreRecord *record)
{
  AcreEntry known = acre_tree_entry (merge->tree, node);
  AcreEntry entry = record->entry;
  gboolean same = known.identity == entry.identity && known.skip == entry.skip;

  if (!is_enterable (&entry)) {
    acre_tree_update (merge->tree, node, &entry);
    empty_folder (merge, node);
    return;
  }

  entry.error = same ? known.error : 0;
  acre_tree_update (merge->tree, node, same && known.error == 0 ? &known : &entry);
  if (!same || !merge->live)
    acre_tree_set_unread (merge->tree, node, TRUE);
  if (record->visit == NULL && (!same || known.error != 0) && merge->observer != NULL)
    merge->observer->wants_read (merge->observer_data, node, ACRE_REACH_SUBTREE);
}

static AcreNode
add_folder (const AcreMerge *merge, AcreNode parent, const char *name, const AcreRecord *record)
{
  AcreNode node = acre_tree_add (merge->tree, parent, name, &record->entry);

  if (is_enterable (&record->entry)) {
    acre_tree_set_unread (merge->tree, node, TRUE);
    if (record->visit == NULL && merge->observer != NULL)
      merge->observer->wants_read (merge->observer_data, node, ACRE_REACH_SUBTREE);
  }
  return node;
}

static gboolean
differs (const AcreEntry *a, const AcreEntry *b)
{
  return a->bytes != b->bytes || a->apparent_bytes != b->apparent_bytes || a->mtime != b->mtime;
}

/* Reads of one folder reach the tree in a safe order, but two links to a file can be in any two folders. So
 * whenever they disagree, the older one may have come last, and the file is looked at once more. */
static void
follow_up_link (
    const AcreMerge *merge, AcreNode node, const AcreEntry *entry, const AcreEntry *known, gboolean joins)
{
  guint32 n_listed;

  acre_tree_links (merge->tree, node, &n_listed);
  if (n_listed > 1 && differs (known, entry))
    doubt (merge, node);
  if (joins)
    merge->observer->linked (merge->observer_data, node, merge->live);
}

/* `node` may be ACRE_NO_NODE. Returns the growth, which `quiet` leaves to the caller to report. */
static gint64
put_observed_file (const AcreMerge *merge,
                   AcreNode folder,
                   AcreNode node,
                   const char *name,
                   const AcreEntry *entry,
                   gboolean quiet)
{
  gboolean measured = entry->skip == ACRE_SKIP_NONE, linked = measured && entry->n_links > 1;
  AcreNode twin = linked ? acre_tree_find_inode (merge->tree, entry->device, entry->inode) : ACRE_NO_NODE;
  AcreEntry own = node != ACRE_NO_NODE ? acre_tree_entry (merge->tree, node) : (AcreEntry){ 0 };
  AcreEntry known = twin != ACRE_NO_NODE ? acre_tree_entry (merge->tree, twin) : own;
  gint64 growth = (measured ? entry->bytes : 0) - known.bytes;
  gboolean is_new = node == ACRE_NO_NODE;

  if (is_new)
    node = acre_tree_add (merge->tree, folder, name, entry);
  else
    acre_tree_update (merge->tree, node, entry);

  if (linked)
    follow_up_link (merge, node, entry, &known, own.n_links < 2 || own.identity != entry->identity);
  if (!quiet && measured && (is_new || differs (&known, entry)))
    report (merge, node, growth);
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

  if (node != ACRE_NO_NODE && is_outage (merge, record->entry.error)) {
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
    if (merge->observer != NULL && (merge->live || record->entry.n_links > 1))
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
      report (merge, node, growth);
  }
  if (record->visit != NULL)
    record->visit->handle = acre_tree_handle (merge->tree, node);
  return growth;
}

static gboolean
is_overtaken (const AcreMerge *merge, const AcreVisit *visit, const char *name)
{
  return merge->live && merge->observer != NULL && visit->reach == ACRE_REACH_NAMES &&
         visit->ticket != NULL && merge->observer->is_overtaken (merge->observer_data, visit->ticket, name);
}

/* A file can be removed or replaced under another spelling, and then no event has the name in the tree. */
static void
remove_unlisted (const AcreMerge *merge, AcreNode folder, const AcreVisit *visit)
{
  g_autoptr (GArray) unlisted = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  guint32 n_children;
  const AcreNode *children = acre_tree_children (merge->tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    const char *name = acre_tree_name (merge->tree, children[i]);

    if (!g_hash_table_contains (visit->listed, name) && !is_overtaken (merge, visit, name))
      g_array_append_val (unlisted, children[i]);
  }
  for (guint i = 0; i < unlisted->len; i++)
    remove_node (merge, g_array_index (unlisted, AcreNode, i));
}

static void
put_records (const AcreMerge *merge, AcreNode folder, const AcreChunk *chunk)
{
  AcreVisit *visit = chunk->visit;
  gboolean all_new =
      chunk->distinct && (count_children (merge->tree, folder) == 0 || (visit->sole_source && merge->alone));
  /* The contents of a folder that has just arrived are one piece of news. */
  gboolean quiet = acre_tree_is_unread (merge->tree, folder) && visit->reach != ACRE_REACH_NAMES;
  gint64 growth = 0;

  visit->sole_source = all_new;
  for (guint i = 0; i < chunk->n_records; i++) {
    const char *name = chunk->names + chunk->records[i].name;
    AcreNode node = all_new ? ACRE_NO_NODE : acre_tree_find_child (merge->tree, folder, name);

    if (!is_overtaken (merge, visit, name))
      growth += put_record (merge, folder, node, name, &chunk->records[i], quiet);
  }
  if (quiet && growth != 0)
    report (merge, folder, growth);
}

static void
update_own_entry (const AcreMerge *merge, AcreNode folder, const AcreVisit *visit)
{
  AcreEntry entry = visit->entry;

  entry.error = acre_tree_error (merge->tree, folder);
  acre_tree_update (merge->tree, folder, &entry);
}

/* The tree has one mark for entries that a listing has not met yet. Of two listings that overlap, only the
 * one that set the marks last may remove what still has them. */
static void
merge_listing (const AcreMerge *merge, AcreNode folder, const AcreChunk *chunk)
{
  AcreVisit *visit = chunk->visit;
  gpointer key = GUINT_TO_POINTER (folder);

  if (chunk->first) {
    update_own_entry (merge, folder, visit);
    acre_tree_begin_listing (merge->tree, folder);
    if (!chunk->last)
      g_hash_table_insert (merge->listers, key, acre_visit_ref (visit));
    if (merge->observer != NULL && visit->ticket != NULL)
      merge->observer->listed (merge->observer_data, visit->ticket, folder);
  }

  put_records (merge, folder, chunk);

  if (chunk->last && (chunk->first || g_hash_table_lookup (merge->listers, key) == visit)) {
    if (!chunk->first)
      g_hash_table_remove (merge->listers, key);
    end_listing (merge, folder);
    set_folder_error (merge, folder, visit->error);
  }
}

/* An observer may yet learn where the folder went. */
static void
merge_miss (const AcreMerge *merge, AcreNode folder, const AcreVisit *visit)
{
  if (merge->observer != NULL) {
    doubt (merge, folder);
    merge->observer->wants_read (merge->observer_data, folder,
                                 visit->descends ? ACRE_REACH_SUBTREE : ACRE_REACH_FOLDER);
  } else if (folder != ACRE_ROOT) {
    acre_tree_remove (merge->tree, folder);
  }
}

void
acre_merge_chunk (const AcreMerge *merge, AcreChunk *chunk)
{
  const AcreVisit *visit = chunk->visit;
  AcreNode folder = acre_tree_resolve (merge->tree, visit->handle);

  /* Since the visit began, the folder was removed, left out or replaced. */
  if (folder == ACRE_NO_NODE || acre_tree_skip (merge->tree, folder) != ACRE_SKIP_NONE ||
      (visit->identity != 0 && visit->identity != acre_tree_identity (merge->tree, folder)))
    return;

  if (chunk->last && is_outage (merge, visit->error) && !acre_tree_is_unread (merge->tree, folder))
    return;

  if (acre_visit_missed (visit)) {
    merge_miss (merge, folder, visit);
  } else if (!visit->opened || g_atomic_int_get (&visit->barred)) {
    empty_folder (merge, folder);
    set_folder_error (merge, folder, visit->opened ? EACCES : visit->error);
  } else if (visit->reach != ACRE_REACH_NAMES) {
    merge_listing (merge, folder, chunk);
  } else {
    if (folder == ACRE_ROOT || visit->entry.identity == acre_tree_identity (merge->tree, folder))
      update_own_entry (merge, folder, visit);
    if (chunk->first && visit->listed != NULL)
      remove_unlisted (merge, folder, visit);
    put_records (merge, folder, chunk);
  }
}

/* The other links to a file hear neither of a write through one that has gone, nor of its going. */
void
acre_merge_finish (const AcreMerge *merge)
{
  g_autoptr (GArray) links = acre_tree_take_bereft_links (merge->tree);

  for (guint i = 0; i < links->len; i++)
    doubt (merge, g_array_index (links, AcreNode, i));
}
