/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a file system's mounts in the mount table. */

#include "config.h"

#include "space/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "space/btrfs.h"
#include "system/name-text.h"

static int
compare_mounts (gconstpointer a, gconstpointer b)
{
  const AcreMount *first = *(AcreMount *const *) a, *second = *(AcreMount *const *) b;
  int by_source = (int) strlen (first->source) - (int) strlen (second->source);

  return by_source != 0 ? by_source : (int) strlen (first->path) - (int) strlen (second->path);
}

static gboolean
shows_top (const AcreMount *mount)
{
  struct stat status;

  return g_str_equal (mount->source, "/") ||
         (g_str_equal (mount->type, "btrfs") && stat (mount->path, &status) == 0 &&
          status.st_ino == ACRE_BTRFS_TOP_INODE);
}

/* Of two mounts of the same folder, the one that was asked about goes first. */
static void
list_tops (AcreDisk *disk, const AcreMounts *mounts)
{
  g_autoptr (GPtrArray) visible = acre_mounts_list_visible (mounts);
  g_autoptr (GStrvBuilder) tops = g_strv_builder_new ();
  const AcreMount *holder = acre_mounts_get_holder (mounts);

  disk->partial = TRUE;
  g_ptr_array_sort (visible, compare_mounts);
  for (guint i = 0; i < visible->len; i++) {
    const AcreMount *mount = visible->pdata[i];

    if (!g_str_equal (mount->device, holder->device) ||
        (mount != holder && g_str_equal (mount->source, holder->source)))
      continue;
    g_strv_builder_add (tops, mount->path);
    disk->partial &= !shows_top (mount);
  }
  disk->tops = g_strv_builder_end (tops);
}

static void
find_mounts (AcreDisk *disk, const char *real_path, dev_t device)
{
  g_autoptr (AcreMounts) mounts = acre_mounts_new (disk->table, real_path, FALSE);
  const AcreMount *holder = acre_mounts_get_holder (mounts);

  if (holder != NULL) {
    disk->mount = g_strdup (holder->path);
    disk->type = g_strdup (holder->type);
    disk->device = g_strdup (holder->device);
    list_tops (disk, mounts);
    return;
  }
  /* The table of a chroot has no line for its root. */
  disk->mount = g_strdup ("/");
  disk->type = g_strdup ("");
  disk->device = g_strdup_printf ("%u:%u", major (device), minor (device));
  disk->tops = g_strsplit ("/", ":", -1);
  disk->partial = TRUE;
}

static int
open_any (const char *mount, const char *path)
{
  int fd = open (mount, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

  if (fd < 0)
    fd = open (path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  return fd >= 0 ? fd : open (path, O_PATH | O_CLOEXEC);
}

AcreDisk *
acre_disk_open (const char *path, GError **error)
{
  g_autoptr (AcreDisk) disk = g_new0 (AcreDisk, 1);
  g_autofree char *real = realpath (path, NULL);
  g_autofree char *name = NULL;
  struct stat status;
  int failure;

  disk->fd = -1;
  if (real != NULL && stat (real, &status) == 0) {
    disk->table = acre_mount_table_read ();
    find_mounts (disk, real, status.st_dev);
    disk->fd = open_any (disk->mount, real);
  }
  if (disk->fd >= 0)
    return g_steal_pointer (&disk);

  failure = errno;
  name = acre_text_from_name (path);
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (failure), _ ("Cannot read “%s”: %s"), name,
               g_strerror (failure));
  return NULL;
}

void
acre_disk_free (AcreDisk *disk)
{
  if (disk->fd >= 0)
    close (disk->fd);
  g_free (disk->mount);
  g_free (disk->type);
  g_free (disk->device);
  g_strfreev (disk->tops);
  g_free (disk->table);
  g_free (disk);
}

/* An overlay answers statfs() for the file system that it writes to, but with an ID of its own. */
static gboolean
has_same_size (const AcreDisk *disk, const char *link)
{
  struct statfs own, other;

  return fstatfs (disk->fd, &own) == 0 && statfs (link, &other) == 0 && own.f_blocks == other.f_blocks &&
         own.f_bsize == other.f_bsize &&
         ABS ((gint64) (own.f_bfree - other.f_bfree)) <= (gint64) (own.f_blocks / 1000);
}

/* A btrfs subvolume and an overlay give device numbers of their own, so for these the process's mount table
 * decides. No other file system is asked, since it could hang. */
gboolean
acre_disk_holds (const AcreDisk *disk, int pid, const char *link)
{
  g_autofree char *device = NULL, *id = NULL, *path = NULL, *table = NULL;
  g_autoptr (GPtrArray) mounts = NULL;
  struct statx status;

  if (statx (AT_FDCWD, link, AT_STATX_DONT_SYNC, STATX_MNT_ID, &status) != 0)
    return FALSE;
  device = g_strdup_printf ("%u:%u", status.stx_dev_major, status.stx_dev_minor);
  if (g_str_equal (device, disk->device))
    return TRUE;

  path = g_strdup_printf ("/proc/%d/mountinfo", pid);
  if (status.stx_dev_major != 0 || (status.stx_mask & STATX_MNT_ID) == 0 ||
      !g_file_get_contents (path, &table, NULL, NULL))
    return FALSE;
  id = g_strdup_printf ("%" G_GUINT64_FORMAT, (guint64) status.stx_mnt_id);
  mounts = acre_mount_table_parse (table);
  for (guint i = 0; i < mounts->len; i++) {
    const AcreMount *mount = mounts->pdata[i];

    if (g_str_equal (mount->id, id))
      return g_str_equal (mount->device, disk->device) ||
             (g_str_equal (mount->type, "overlay") && has_same_size (disk, link));
  }
  return FALSE;
}
