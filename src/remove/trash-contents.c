/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and measures the Trash folders of a disk, in a worker. */

#include "remove/trash-contents.h"

#include <unistd.h>

#include "query/reclaim.h"
#include "remove/removal-private.h"
#include "remove/trash-folders.h"
#include "scan/scanner.h"
#include "system/threads.h"

static void
store_result (GObject *source, GAsyncResult *result, gpointer slot)
{
  *(GAsyncResult **) slot = g_object_ref (result);
}

/* A copy of the finished tree. A folder that cannot be read is marked in it. */
static AcreTree *
scan_folder (const char *path, GCancellable *cancellable)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GMainContextPusher) pusher = g_main_context_pusher_new (context);
  g_autoptr (GFile) root = g_file_new_for_path (path);
  g_autoptr (AcreTreeStore) store = acre_tree_store_new (acre_tree_new (path));
  g_autoptr (AcreScanner) scanner = acre_scanner_new (store, root, &(AcreScanOptions){ 0 });
  const AcreTree *tree = acre_tree_store_get_tree (store);
  g_autoptr (GAsyncResult) result = NULL;

  acre_scanner_scan_async (scanner, acre_tree_handle (tree, ACRE_ROOT), cancellable, store_result, &result);
  while (result == NULL)
    g_main_context_iteration (context, TRUE);
  acre_scanner_scan_finish (scanner, result, NULL);
  return acre_tree_copy (tree);
}

static const AcreNode *
children_of (const AcreTree *tree, const char *name, guint32 *n_children)
{
  AcreNode folder = acre_tree_find_child (tree, ACRE_ROOT, name);

  *n_children = 0;
  return folder != ACRE_NO_NODE ? acre_tree_children (tree, folder, n_children) : NULL;
}

static void
add_handle (GArray *handles, const AcreTree *tree, AcreNode node)
{
  AcreHandle handle = acre_tree_handle (tree, node);

  g_array_append_val (handles, handle);
}

static void
add_children (GArray *handles, const AcreTree *tree, const char *folder)
{
  guint32 n_children;
  const AcreNode *children = children_of (tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++)
    add_handle (handles, tree, children[i]);
}

/* Returns the bytes of the records that have an item. */
static guint64
add_orphaned_records (GArray *handles, const AcreTree *tree)
{
  guint32 n_records;
  const AcreNode *records = children_of (tree, "info", &n_records);
  guint64 bytes = 0;

  for (guint32 i = 0; i < n_records; i++) {
    g_autofree char *path = g_build_filename ("files", acre_tree_name (tree, records[i]), NULL);
    gboolean is_record = g_str_has_suffix (path, ACRE_TRASH_RECORD_SUFFIX);

    if (is_record)
      path[strlen (path) - strlen (ACRE_TRASH_RECORD_SUFFIX)] = '\0';
    if (is_record && acre_tree_find_path (tree, path) != ACRE_NO_NODE)
      bytes += acre_tree_totals (tree, records[i]).bytes;
    else if (is_record)
      add_handle (handles, tree, records[i]);
  }
  return bytes;
}

static AcreTargets *
targets_of (const AcreTree *tree, const GArray *handles)
{
  return acre_targets_new_removable (tree, NULL, (const AcreHandle *) handles->data, handles->len);
}

static void
add_reclaim (AcreTrashContents *contents, const AcreTree *tree, const GArray *handles)
{
  AcreReclaim reclaim =
      acre_tree_measure_reclaim (tree, (const AcreHandle *) handles->data, handles->len, NULL);

  contents->bytes += reclaim.bytes;
  contents->linked_bytes += reclaim.linked_bytes;
}

/* Adds an AcreTargets to each list, and their sizes to `contents`. */
static void
classify_entries (AcreTrashContents *contents, const AcreTree *tree, GPtrArray *items, GPtrArray *leftovers)
{
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  AcreNode sizes = acre_tree_find_child (tree, ACRE_ROOT, "directorysizes");
  AcreTargets *trashed;

  add_children (handles, tree, "files");
  trashed = targets_of (tree, handles);
  trashed->incomplete |=
      acre_tree_totals (tree, ACRE_ROOT).errors > 0 || acre_tree_is_unread (tree, ACRE_ROOT);
  g_ptr_array_add (items, trashed);
  add_reclaim (contents, tree, handles);

  g_array_set_size (handles, 0);
  add_children (handles, tree, "expunged");
  contents->bytes += add_orphaned_records (handles, tree);
  if (sizes != ACRE_NO_NODE && !acre_tree_is_folder (tree, sizes))
    add_handle (handles, tree, sizes);
  g_ptr_array_add (leftovers, targets_of (tree, handles));
  add_reclaim (contents, tree, handles);
}

/* A relative origin starts at the top of the disk. */
static char *
dup_whole_origin (const char *origin, const AcreTarget *item)
{
  g_autofree char *top = g_strconcat ("/", item->folder, NULL);
  char *end = g_strrstr (top, "/.Trash");

  if (end != NULL)
    end[1] = '\0';
  return g_canonicalize_filename (origin, end != NULL ? top : "/");
}

static void
read_records (AcreTrashContents *contents, GCancellable *cancellable)
{
  contents->origins = g_new0 (char *, contents->items->n_items + 1);
  contents->stamps = g_new0 (AcreRecordStamp, contents->items->n_items + 1);
  for (guint i = 0; i < contents->items->n_items && !g_cancellable_is_cancelled (cancellable); i++) {
    const AcreTarget *item = &contents->items->items[i];
    int info = acre_open_sibling_folder (contents->items, item, "info");
    g_autofree char *origin = NULL;

    if (info < 0)
      continue;
    origin = acre_trash_record_read (info, item->name, &contents->stamps[i]);
    if (origin != NULL)
      contents->origins[i] = dup_whole_origin (origin, item);
    close (info);
  }
}

static void
read_in_thread (GTask *task, gpointer source, gpointer location, GCancellable *cancellable)
{
  AcreTrashContents *contents = g_atomic_rc_box_new0 (AcreTrashContents);
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_targets_unref);
  g_autoptr (GPtrArray) leftovers = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_targets_unref);

  contents->folders = acre_trash_list_folders (location);
  contents->trees = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_tree_free);
  for (gsize i = 0; contents->folders[i] != NULL; i++) {
    AcreTree *tree = scan_folder (contents->folders[i], cancellable);

    g_ptr_array_add (contents->trees, tree);
    classify_entries (contents, tree, items, leftovers);
  }
  contents->items = acre_targets_join (items);
  contents->leftovers = acre_targets_join (leftovers);
  read_records (contents, cancellable);
  g_task_return_pointer (task, contents, (GDestroyNotify) acre_trash_contents_unref);
}

void
acre_trash_contents_read_async (GFile *location,
                                GCancellable *cancellable,
                                GAsyncReadyCallback callback,
                                gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);

  g_task_set_task_data (task, g_object_ref (location), g_object_unref);
  g_task_set_return_on_cancel (task, TRUE);
  acre_task_run_in_thread (task, read_in_thread);
}

AcreTrashContents *
acre_trash_contents_read_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}

/* An entry of the tree that was shown, and the one of the same path in the tree that was read later. */
typedef struct {
  AcreNode before, now;
} Pair;

/* Some file systems give an unchanged file a new identity. A folder is judged by what it holds. */
static gboolean
is_replaced (AcreEntry before, AcreEntry now)
{
  return before.kind != now.kind ||
         (now.kind != ACRE_KIND_FOLDER && before.identity != now.identity &&
          (before.mtime != now.mtime || before.apparent_bytes != now.apparent_bytes));
}

static gboolean
has_gained (const AcreTree *before, const AcreTree *now, Pair top)
{
  g_autoptr (GArray) pending = g_array_new (FALSE, FALSE, sizeof (Pair));

  g_array_append_val (pending, top);
  while (pending->len > 0) {
    Pair folder = g_array_index (pending, Pair, --pending->len);
    guint32 n_children;
    const AcreNode *children = acre_tree_children (now, folder.now, &n_children);

    for (guint32 i = 0; i < n_children; i++) {
      Pair child = { acre_tree_find_child (before, folder.before, acre_tree_name (now, children[i])),
                     children[i] };

      if (child.before == ACRE_NO_NODE ||
          is_replaced (acre_tree_entry (before, child.before), acre_tree_entry (now, child.now)))
        return TRUE;
      if (acre_tree_is_folder (now, child.now))
        g_array_append_val (pending, child);
    }
  }
  return FALSE;
}

static void
add_gains (GHashTable *paths, const AcreTree *before, GCancellable *cancellable)
{
  g_autoptr (AcreTree) now = NULL;
  guint32 n_items;
  const AcreNode *items = children_of (before, "files", &n_items);

  for (guint32 i = 0; i < n_items; i++) {
    g_autofree char *relative = g_build_filename ("files", acre_tree_name (before, items[i]), NULL);
    AcreNode node;

    if (!acre_tree_is_folder (before, items[i]))
      continue;
    if (now == NULL)
      now = scan_folder (acre_tree_location (before), cancellable);
    node = acre_tree_find_path (now, relative);
    if (node != ACRE_NO_NODE && has_gained (before, now, (Pair){ items[i], node }))
      g_hash_table_add (paths, g_build_filename (acre_tree_location (before), relative, NULL));
  }
}

GHashTable *
acre_trash_contents_find_gains (const AcreTrashContents *contents, GCancellable *cancellable)
{
  GHashTable *paths = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < contents->trees->len; i++)
    add_gains (paths, contents->trees->pdata[i], cancellable);
  return paths;
}

gboolean
acre_trash_contents_is_empty (const AcreTrashContents *contents)
{
  return contents->items->n_items == 0 && contents->leftovers->n_items == 0;
}

AcreTrashContents *
acre_trash_contents_ref (AcreTrashContents *contents)
{
  return g_atomic_rc_box_acquire (contents);
}

static void
contents_clear (gpointer data)
{
  AcreTrashContents *contents = data;

  for (guint i = 0; i < contents->items->n_items; i++)
    g_free (contents->origins[i]);
  g_free (contents->origins);
  g_free (contents->stamps);
  g_strfreev (contents->folders);
  g_ptr_array_unref (contents->trees);
  acre_targets_unref (contents->items);
  acre_targets_unref (contents->leftovers);
}

void
acre_trash_contents_unref (AcreTrashContents *contents)
{
  g_atomic_rc_box_release_full (contents, contents_clear);
}
