/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How full the file system of a folder is. */

#include "config.h"

#include "app/model/disk-space.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixmounts.h>
#include <glib/gi18n.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "compat/glib-names.h"
#include "system/free-space.h"
#include "system/root-set.h"
#include "system/sandbox.h"

static gboolean
is_top_of_volume (GFile *folder)
{
  g_autofree char *path = NULL;
  g_autoptr (GUnixMountEntry) mount = NULL;

  if (!g_file_is_native (folder))
    return !g_file_has_parent (folder, NULL);

  path = realpath (g_file_peek_path (folder), NULL);
  mount = path != NULL ? g_unix_mount_entry_at (path, NULL) : NULL;
  /* A bind mount shows only a part of its file system. So does a btrfs subvolume, but that counts as whole,
   * since few people mount the top level. */
  return mount != NULL &&
         (g_strcmp0 (g_unix_mount_entry_get_root_path (mount), "/") == 0 ||
          (g_str_equal (g_unix_mount_entry_get_fs_type (mount), "btrfs") && !acre_sandbox_is_active ()));
}

static void
read_inodes (AcreDiskSpace *space, const struct statvfs *status)
{
  space->inodes = status->f_files;
  space->free_inodes = status->f_favail;
}

static AcreDiskSpace
query_one (GFile *folder, GCancellable *cancellable)
{
  g_autoptr (GFileInfo) info =
      g_file_query_filesystem_info (folder,
                                    G_FILE_ATTRIBUTE_FILESYSTEM_SIZE "," G_FILE_ATTRIBUTE_FILESYSTEM_FREE
                                                                     "," G_FILE_ATTRIBUTE_FILESYSTEM_USED,
                                    cancellable, NULL);
  AcreDiskSpace space = { 0 };
  struct statvfs status;

  if (g_file_is_native (folder) && statvfs (g_file_peek_path (folder), &status) == 0)
    read_inodes (&space, &status);
  if (info != NULL) {
    space.size = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_SIZE);
    space.free = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_FREE);
    space.used = g_file_info_has_attribute (info, G_FILE_ATTRIBUTE_FILESYSTEM_USED)
                     ? g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_USED)
                     : space.size - MIN (space.free, space.size);
    space.whole = is_top_of_volume (folder);
  }
  return space;
}

/* Two names for the folder's disk. Folders with the same `pool` draw on the same free space, and those with
 * the same `usage` report the same used space. They differ for the datasets of one ZFS pool. */
typedef struct {
  char *pool, *usage;
} DiskKeys;

static DiskKeys
find_keys (GFile *folder, GCancellable *cancellable)
{
  g_autofree char *path = g_file_is_native (folder) ? realpath (g_file_peek_path (folder), NULL) : NULL;
  g_autoptr (GUnixMountEntry) mount = path != NULL ? g_unix_mount_entry_for (path, NULL) : NULL;
  const char *device = mount != NULL ? g_unix_mount_entry_get_device_path (mount) : "";
  g_autoptr (GFileInfo) info = NULL;
  const char *id;

  if (mount != NULL && g_str_equal (g_unix_mount_entry_get_fs_type (mount), "zfs"))
    return (DiskKeys){ g_strndup (device, strcspn (device, "/")), g_strdup (device) };
  /* Each btrfs subvolume has an ID of its own. */
  if (g_str_has_prefix (device, "/dev/"))
    return (DiskKeys){ g_strdup (device), g_strdup (device) };

  info =
      g_file_query_info (folder, G_FILE_ATTRIBUTE_ID_FILESYSTEM, G_FILE_QUERY_INFO_NONE, cancellable, NULL);
  id = info != NULL ? g_file_info_get_attribute_string (info, G_FILE_ATTRIBUTE_ID_FILESYSTEM) : NULL;
  return (DiskKeys){ g_strdup (id != NULL ? id : ""), g_strdup (id != NULL ? id : "") };
}

static double
free_share_of_inodes (const AcreDiskSpace *space)
{
  return space->inodes > 0 ? (double) space->free_inodes / (double) space->inodes : 2;
}

/* Spare inodes of one disk are of no use on another, so the sum has those of the disk with the fewest. */
static void
add_disk (AcreDiskSpace *sum, const AcreDiskSpace *disk, gboolean is_new_pool)
{
  sum->used += disk->used;
  sum->size += is_new_pool ? disk->size : disk->used;
  sum->free += is_new_pool ? disk->free : 0;
  sum->n_disks += is_new_pool;
  sum->has_full_disk |= acre_disk_space_is_nearly_full (disk);
  if (free_share_of_inodes (disk) < free_share_of_inodes (sum)) {
    sum->inodes = disk->inodes;
    sum->free_inodes = disk->free_inodes;
  }
}

static AcreDiskSpace
query_all (GFile *set, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (set);
  g_autoptr (GHashTable) pools = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) usages = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) wholes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  AcreDiskSpace sum = { 0 };

  for (guint i = 0; i < roots->len && !g_cancellable_is_cancelled (cancellable); i++) {
    AcreDiskSpace disk = query_one (roots->pdata[i], cancellable);
    DiskKeys keys;
    gboolean is_new_pool;

    if (disk.size == 0)
      continue;
    keys = find_keys (roots->pdata[i], cancellable);
    if (disk.whole)
      g_hash_table_add (wholes, g_strdup (keys.usage));
    is_new_pool = g_hash_table_add (pools, keys.pool);
    if (g_hash_table_add (usages, keys.usage))
      add_disk (&sum, &disk, is_new_pool);
  }
  sum.whole = g_hash_table_size (wholes) == g_hash_table_size (usages);
  return sum;
}

AcreDiskSpace
acre_disk_space_query (GFile *folder, GCancellable *cancellable)
{
  return acre_is_root_set (folder) ? query_all (folder, cancellable) : query_one (folder, cancellable);
}

static void
query_in_thread (GTask *task, gpointer folder, gpointer data, GCancellable *cancellable)
{
  AcreDiskSpace space = acre_disk_space_query (folder, cancellable);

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

static gboolean
is_nearly_out_of_blocks (const AcreDiskSpace *space)
{
  return space->used > ACRE_NEARLY_FULL * (space->used + space->free);
}

static gboolean
is_nearly_out_of_inodes (const AcreDiskSpace *space)
{
  return space->free_inodes < (1 - ACRE_NEARLY_FULL) * space->inodes;
}

gboolean
acre_disk_space_is_nearly_full (const AcreDiskSpace *space)
{
  return space->has_full_disk || is_nearly_out_of_blocks (space) || is_nearly_out_of_inodes (space);
}

char *
acre_disk_space_describe_inodes (const AcreDiskSpace *space)
{
  guint n_free = MIN (space->free_inodes, G_MAXUINT);

  if (!is_nearly_out_of_inodes (space) || (n_free > 0 && is_nearly_out_of_blocks (space)))
    return NULL;
  if (n_free == 0)
    return g_strdup (_ ("No room for more files"));
  return g_strdup_printf (ngettext ("Room for %'u more file", "Room for %'u more files", n_free), n_free);
}

/* FALSE if the file system has no size to tell. */
static gboolean
query_local (const char *folder, AcreDiskSpace *space)
{
  struct statvfs status;

  if (statvfs (folder, &status) != 0 || status.f_blocks == 0)
    return FALSE;
  *space = (AcreDiskSpace){ .size = (guint64) status.f_blocks * status.f_frsize,
                            .used = (guint64) (status.f_blocks - status.f_bfree) * status.f_frsize,
                            .free = (guint64) status.f_bavail * status.f_frsize };
  read_inodes (space, &status);
  return TRUE;
}

/* A quota shows only on an attempt to allocate. The file is unnamed, so closing it deletes it. */
gboolean
acre_disk_can_store (const char *folder, guint64 bytes)
{
  g_autofree char *existing = acre_dup_existing_folder (folder);
  AcreDiskSpace space;
  int fd, failure;

  if (query_local (existing, &space) && (space.free < bytes || (space.inodes > 0 && space.free_inodes == 0)))
    return FALSE;
  fd = open (existing, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
  failure = fd < 0 || fallocate (fd, 0, 0, (off_t) bytes) != 0 ? errno : 0;
  if (fd >= 0)
    close (fd);
  return failure != ENOSPC && failure != EDQUOT;
}
