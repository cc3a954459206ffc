/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists folders through admin://. The scanner takes such a location for a remote one, where it knows no
 * mounts and no hard links; here the host's own device numbers and mount table can be used. */

#include "space/admin-gvfs.h"

#include "scan/entries.h"
#include "space/btrfs.h"
#include "system/mounts.h"

#define SCHEME "admin"

typedef struct {
  AcreNode node;
  GFile *file;
  guint64 device;
  const AcreMountNode *mounts;
} Folder;

typedef struct {
  AcreTree *tree;
  GArray *pending; /* of Folder */
  GCancellable *cancellable;
  guint64 n_files, bytes;
} Walk;

gboolean
acre_admin_gvfs_is_available (void)
{
  const char *const *schemes = g_vfs_get_supported_uri_schemes (g_vfs_get_default ());

  return schemes != NULL && g_strv_contains (schemes, SCHEME);
}

static GFile *
file_for_path (const char *path)
{
  g_autofree char *escaped = g_uri_escape_string (path, "/", FALSE);
  g_autofree char *uri = g_strconcat (SCHEME "://", escaped, NULL);

  return g_file_new_for_uri (uri);
}

/* Mounting */

static void
store_result (GObject *source, GAsyncResult *result, gpointer slot)
{
  *(GAsyncResult **) slot = g_object_ref (result);
}

static gboolean
mount (GFile *file, GCancellable *cancellable, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  g_file_mount_enclosing_volume (file, G_MOUNT_MOUNT_NONE, NULL, cancellable, store_result, &result);
  while (result == NULL)
    g_main_context_iteration (g_main_context_get_thread_default (), TRUE);
  return g_file_mount_enclosing_volume_finish (file, result, error);
}

/* Walking */

static void
folder_clear (gpointer data)
{
  g_clear_object (&((Folder *) data)->file);
}

/* The device number tells of a mount where the table does not, as when the path leads through a link. A btrfs
 * subvolume has its own too. */
static AcreSkip
find_skip (const Folder *parent, const AcreEntry *entry, const AcreMountNode *mounts)
{
  if (mounts != NULL && mounts->is_mount)
    return mounts->skip == ACRE_SKIP_VIRTUAL ? ACRE_SKIP_VIRTUAL : ACRE_SKIP_MOUNT;
  return entry->kind == ACRE_KIND_FOLDER && entry->device != parent->device &&
                 entry->inode != ACRE_BTRFS_TOP_INODE
             ? ACRE_SKIP_MOUNT
             : ACRE_SKIP_NONE;
}

static void
add_child (Walk *walk, const Folder *parent, GFileInfo *info)
{
  const char *name = g_file_info_get_attribute_byte_string (info, G_FILE_ATTRIBUTE_STANDARD_NAME);
  AcreEntry entry = acre_entry_from_info (info, TRUE);
  Folder folder = { .device = entry.device };
  AcreSkip skip;

  if (name == NULL || !acre_name_is_plain (name) ||
      acre_tree_find_child (walk->tree, parent->node, name) != ACRE_NO_NODE)
    return;
  folder.mounts = acre_mount_node_child (parent->mounts, name);
  skip = find_skip (parent, &entry, folder.mounts);
  if (skip != ACRE_SKIP_NONE)
    entry = (AcreEntry){ .kind = entry.kind, .skip = skip, .owner = ACRE_NO_OWNER };
  folder.node = acre_tree_add (walk->tree, parent->node, name, &entry);
  walk->n_files += entry.kind != ACRE_KIND_FOLDER;
  walk->bytes += entry.bytes;
  if (entry.kind == ACRE_KIND_FOLDER && skip == ACRE_SKIP_NONE) {
    folder.file = g_file_get_child (parent->file, name);
    g_array_append_val (walk->pending, folder);
  }
}

static gboolean
list_folder (Walk *walk, const Folder *folder, GError **error)
{
  g_autoptr (GFileEnumerator) children = g_file_enumerate_children (
      folder->file, ACRE_ENTRY_ATTRIBUTES, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, walk->cancellable, error);
  GFileInfo *info;

  while (children != NULL && g_file_enumerator_iterate (children, &info, NULL, walk->cancellable, error)) {
    if (info == NULL)
      return TRUE;
    add_child (walk, folder, info);
  }
  return FALSE;
}

/* A denial means that polkit's authorization has run out and was not renewed. Going on would
 * ask again for each folder. */
static gboolean
walk_next (Walk *walk, GError **error)
{
  Folder folder = g_array_index (walk->pending, Folder, walk->pending->len - 1);
  g_autoptr (GFile) held = g_object_ref (folder.file);
  g_autoptr (GError) reason = NULL;

  g_array_set_size (walk->pending, walk->pending->len - 1);
  if (!list_folder (walk, &folder, &reason)) {
    if (folder.node == ACRE_ROOT || g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_CANCELLED) ||
        g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED)) {
      g_propagate_error (error, g_steal_pointer (&reason));
      return FALSE;
    }
    acre_tree_set_error (walk->tree, folder.node, ACRE_ERRNO_UNKNOWN);
  }
  acre_tree_set_unread (walk->tree, folder.node, FALSE);
  return TRUE;
}

/* The backend runs on the host, so its own table is the host's. */
static AcreMounts *
read_mounts (const char *path, GCancellable *cancellable)
{
  g_autoptr (GFile) file = file_for_path (ACRE_MOUNT_TABLE);
  g_autofree char *table = NULL;

  g_file_load_contents (file, cancellable, &table, NULL, NULL, NULL);
  return acre_mounts_new (table != NULL ? table : "", path, FALSE);
}

static AcreTree *
read_tree (GFile *root,
           const char *path,
           AcreMeasureProgressFunc progress,
           gpointer data,
           GCancellable *cancellable,
           GError **error)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (root, ACRE_ENTRY_ATTRIBUTES, G_FILE_QUERY_INFO_NONE, cancellable, error);
  g_autoptr (AcreMounts) mounts = info != NULL ? read_mounts (path, cancellable) : NULL;
  g_autoptr (GArray) pending = g_array_new (FALSE, FALSE, sizeof (Folder));
  g_autoptr (AcreTree) tree = acre_tree_new (path);
  Walk walk = { tree, pending, cancellable };
  AcreEntry entry;

  if (info == NULL)
    return NULL;
  entry = acre_entry_from_info (info, TRUE);
  entry.kind = ACRE_KIND_FOLDER;
  acre_tree_update (tree, ACRE_ROOT, &entry);
  acre_tree_set_time (tree, g_get_real_time () / G_USEC_PER_SEC);
  g_array_set_clear_func (pending, folder_clear);
  g_array_append_vals (
      pending, &(Folder){ ACRE_ROOT, g_object_ref (root), entry.device, acre_mounts_get_root (mounts) }, 1);
  while (pending->len > 0) {
    if (!walk_next (&walk, error))
      return NULL;
    if (progress != NULL)
      progress (walk.n_files, walk.bytes, data);
  }
  acre_tree_commit (tree);
  return g_steal_pointer (&tree);
}

AcreAdminScan *
acre_admin_gvfs_run (const char *path,
                     AcreMeasureProgressFunc progress,
                     gpointer data,
                     GCancellable *cancellable,
                     GError **error)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GMainContextPusher) pusher = g_main_context_pusher_new (context);
  g_autoptr (AcreAdminScan) scan = g_new0 (AcreAdminScan, 1);
  g_autoptr (GFile) root = file_for_path (path);
  g_autoptr (GError) reason = NULL;

  if (!mount (root, cancellable, &reason) &&
      !g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_ALREADY_MOUNTED)) {
    g_propagate_error (error, g_steal_pointer (&reason));
    return NULL;
  }
  scan->tree = read_tree (root, path, progress, data, cancellable, error);
  return scan->tree != NULL ? g_steal_pointer (&scan) : NULL;
}
