/* How full the file system of a folder is. */

#include "app/disk-space.h"

#include <gio/gunixmounts.h>

#include "scan/sandbox.h"

static gboolean
is_top_of_volume (GFile *folder)
{
  g_autofree char *path = NULL;
  g_autoptr (GUnixMountEntry) mount = NULL;

  if (!g_file_is_native (folder))
    return !g_file_has_parent (folder, NULL);

  path = realpath (g_file_peek_path (folder), NULL);
  mount = path != NULL ? g_unix_mount_at (path, NULL) : NULL;
  /* A bind mount shows only a part. A btrfs subvolume does too, but is all that most people mount. */
  return mount != NULL &&
         (g_strcmp0 (g_unix_mount_get_root_path (mount), "/") == 0 ||
          (g_str_equal (g_unix_mount_get_fs_type (mount), "btrfs") && !acre_sandbox_is_active ()));
}

static void
query_in_thread (GTask *task, gpointer folder, gpointer data, GCancellable *cancellable)
{
  g_autoptr (GFileInfo) info =
      g_file_query_filesystem_info (folder,
                                    G_FILE_ATTRIBUTE_FILESYSTEM_SIZE "," G_FILE_ATTRIBUTE_FILESYSTEM_FREE
                                                                     "," G_FILE_ATTRIBUTE_FILESYSTEM_USED,
                                    cancellable, NULL);
  AcreDiskSpace space = { 0 };

  if (info != NULL) {
    space.size = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_SIZE);
    space.free = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_FREE);
    space.used = g_file_info_has_attribute (info, G_FILE_ATTRIBUTE_FILESYSTEM_USED)
                     ? g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_USED)
                     : space.size - MIN (space.free, space.size);
    space.whole = is_top_of_volume (folder);
  }
  g_task_return_pointer (task, g_memdup2 (&space, sizeof space), g_free);
}

void
acre_disk_space_query_async (GFile *folder,
                             GCancellable *cancellable,
                             GAsyncReadyCallback callback,
                             gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (folder, cancellable, callback, user_data);

  g_task_set_return_on_cancel (task, TRUE);
  g_task_run_in_thread (task, query_in_thread);
}

gboolean
acre_disk_space_query_finish (GAsyncResult *result, AcreDiskSpace *space)
{
  g_autofree AcreDiskSpace *found = g_task_propagate_pointer (G_TASK (result), NULL);

  if (found == NULL || found->size == 0)
    return FALSE;
  *space = *found;
  return TRUE;
}
