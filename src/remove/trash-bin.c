/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens a Trash folder for putting items in. It chooses as GLib does, so that the desktop shows what is
 * there. */

#include "remove/trash-bin.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixmounts.h>
#include <sys/stat.h>
#include <unistd.h>

#include "compat/glib-names.h"
#include "remove/trash-folders.h"
#include "system/mounts.h"
#include "system/sandbox.h"

static AcreTrashBin *
bin_new (const char *path, const char *top, int error)
{
  AcreTrashBin *bin = g_new (AcreTrashBin, 1);

  *bin = (AcreTrashBin){ g_strdup (path), g_strdup (top), -1, -1, error };
  return bin;
}

static int
open_part (AcreTrashBin *bin, const char *name, gboolean create)
{
  g_autofree char *path = g_build_filename (bin->path, name, NULL);
  int fd = -1;

  if (bin->error != 0)
    return -1;
  if (!create || mkdir (path, 0700) == 0 || errno == EEXIST)
    fd = open (path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (fd < 0)
    bin->error = errno;
  return fd;
}

static AcreTrashBin *
open_parts (AcreTrashBin *bin, gboolean create)
{
  bin->files = open_part (bin, "files", create);
  bin->info = open_part (bin, "info", create);
  return bin;
}

AcreTrashBin *
acre_trash_bin_open_existing (const char *path, const char *top)
{
  return open_parts (bin_new (path, top, 0), FALSE);
}

AcreTrashBin *
acre_trash_bin_open_home (void)
{
  g_autofree char *path = acre_trash_dup_home_folder ();

  return open_parts (bin_new (path, NULL, g_mkdir_with_parents (path, 0700) == 0 ? 0 : errno), TRUE);
}

static gboolean
has_option (const char *options, const char *option)
{
  g_auto (GStrv) all = g_strsplit (options != NULL ? options : "", ",", -1);

  return g_strv_contains ((const char *const *) all, option);
}

/* The desktop does not look for a Trash on tmpfs, bind mounts or the system's own partitions. */
static gboolean
desktop_shows_trash (const char *top)
{
  g_autoptr (GUnixMountEntry) mount = g_unix_mount_entry_at (top, NULL);
  g_autoptr (GUnixMountPoint) in_fstab = g_unix_mount_point_at (top, NULL);
  const char *const options[] = { mount != NULL ? g_unix_mount_entry_get_options (mount) : NULL,
                                  in_fstab != NULL ? g_unix_mount_point_get_options (in_fstab) : NULL };

  if (mount == NULL || has_option (options[0], "x-gvfs-notrash") || has_option (options[1], "x-gvfs-notrash"))
    return FALSE;
  return has_option (options[0], "x-gvfs-trash") || has_option (options[1], "x-gvfs-trash") ||
         !g_unix_mount_entry_is_system_internal (mount);
}

AcreTrashBin *
acre_trash_bin_open_on_disk (const char *top)
{
  AcreDiskTrash which = ACRE_DISK_TRASH_SHARED;
  g_autofree char *path = NULL;
  int failure;

  if (!desktop_shows_trash (top))
    return bin_new (NULL, top, ENOTSUP);

  failure = acre_trash_check_disk_folder (top, which, TRUE);
  if (failure != 0) {
    which = ACRE_DISK_TRASH_OWN;
    failure = acre_trash_check_disk_folder (top, which, TRUE);
  }
  path = acre_trash_dup_disk_folder (top, which);
  return open_parts (bin_new (path, top, failure == EACCES || failure == EPERM ? ENOTSUP : failure), TRUE);
}

void
acre_trash_bin_free (AcreTrashBin *bin)
{
  if (bin->files >= 0)
    close (bin->files);
  if (bin->info >= 0)
    close (bin->info);
  g_free (bin->path);
  g_free (bin->top);
  g_free (bin);
}

guint64
acre_trash_bin_get_home_device (void)
{
  g_autofree char *path = acre_trash_dup_home_folder ();
  struct stat status = { 0 };
  char *slash;

  while (stat (*path != '\0' ? path : "/", &status) != 0 && (slash = strrchr (path, '/')) != NULL)
    *slash = '\0';
  return status.st_dev;
}

char *
acre_trash_bin_dup_origin (const AcreTrashBin *bin, const char *path)
{
  const char *below = bin->top != NULL ? acre_path_below (path, bin->top) : NULL;

  return below != NULL && *below != '\0' ? g_strdup (below + 1) : acre_sandbox_dup_host_path (path);
}
