/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies a local file or folder with all that is in it. */

#include "remove/copy-tree.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "remove/removal-private.h"

#define COPY_FLAGS (G_FILE_COPY_NOFOLLOW_SYMLINKS | G_FILE_COPY_ALL_METADATA)

typedef struct {
  const char *source, *destination;
  GPtrArray *paths;   /* relative to both; each folder comes before its contents */
  GHashTable *linked; /* "device inode" → the first copy of a file that has several names */
  GCancellable *cancellable;
} Copier;

/* Checks the result of a system call that returns 0 for success. */
static gboolean
succeeded (int result, GError **error)
{
  int number = errno;

  if (result != 0)
    g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (number), g_strerror (number));
  return result == 0;
}

static gboolean
copy_folder (Copier *copier, const char *relative, const char *from, const char *to, GError **error)
{
  g_autoptr (GDir) folder = g_dir_open (from, 0, error);
  const char *name;

  if (folder == NULL)
    return FALSE;
  for (errno = 0; (name = g_dir_read_name (folder)) != NULL; errno = 0)
    g_ptr_array_add (copier->paths, g_build_filename (relative, name, NULL));
  return succeeded (errno, error) && succeeded (mkdir (to, 0700), error);
}

static gboolean
copy_file (Copier *copier, const char *from, const char *to, const AcreEntry *entry, GError **error)
{
  /* On a pool of disks, different files can have one inode number. */
  g_autofree char *key =
      g_strdup_printf ("%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT " %u.%u",
                       entry->device, entry->inode, entry->apparent_bytes, entry->mtime, entry->mtime_us);
  const char *first = entry->n_links > 1 ? g_hash_table_lookup (copier->linked, key) : NULL;
  g_autoptr (GFile) source = g_file_new_for_path (from);
  g_autoptr (GFile) destination = g_file_new_for_path (to);
  struct stat status;

  if (first != NULL)
    return succeeded (link (first, to), error);
  if (entry->n_links > 1)
    g_hash_table_insert (copier->linked, g_steal_pointer (&key), g_strdup (to));
  if (entry->kind == ACRE_KIND_SPECIAL)
    return succeeded (lstat (from, &status), error) &&
           succeeded (mknod (to, status.st_mode, status.st_rdev), error);
  return g_file_copy (source, destination, COPY_FLAGS, copier->cancellable, NULL, NULL, error);
}

/* g_file_copy() sets the times of regular files only. As with its other attributes, a failure is ignored. */
static void
copy_times (const char *from, const char *to)
{
  struct stat status;

  if (lstat (from, &status) == 0)
    utimensat (AT_FDCWD, to, (struct timespec[]){ status.st_atim, status.st_mtim }, AT_SYMLINK_NOFOLLOW);
}

static gboolean
copy_entry (Copier *copier, const char *relative, GError **error)
{
  g_autofree char *from = g_build_filename (copier->source, relative, NULL);
  g_autofree char *to = g_build_filename (copier->destination, relative, NULL);
  AcreFileStatus found;

  errno = acre_stat_at (AT_FDCWD, 0, from, &found);
  if (!succeeded (errno, error) || g_cancellable_set_error_if_cancelled (copier->cancellable, error))
    return FALSE;
  if (found.is_mount) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_BUSY, acre_reason_mount ());
    return FALSE;
  }
  if (found.entry.kind == ACRE_KIND_FOLDER)
    return copy_folder (copier, relative, from, to, error);
  if (!copy_file (copier, from, to, &found.entry, error))
    return FALSE;
  if (found.entry.kind != ACRE_KIND_FILE)
    copy_times (from, to);
  return TRUE;
}

/* A folder gets its mode and time last, since filling it needs write permission and changes the time. */
static void
copy_folder_attributes (const Copier *copier, const char *relative)
{
  g_autoptr (GFile) from = g_file_new_build_filename (copier->source, relative, NULL);
  g_autoptr (GFile) to = g_file_new_build_filename (copier->destination, relative, NULL);

  if (g_file_query_file_type (from, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, NULL) == G_FILE_TYPE_DIRECTORY)
    g_file_copy_attributes (from, to, COPY_FLAGS, NULL, NULL);
}

static gboolean
sync_disk_of (const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  int fd = open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  gboolean synced = succeeded (fd >= 0 ? syncfs (fd) : fd, error);

  if (fd >= 0)
    close (fd);
  return synced;
}

gboolean
acre_copy_tree (const char *source, const char *destination, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) linked = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  Copier copier = { source, destination, paths, linked, cancellable };

  g_ptr_array_add (paths, g_strdup (""));
  for (guint i = 0; i < paths->len; i++)
    if (!copy_entry (&copier, paths->pdata[i], error))
      return FALSE;
  for (guint i = paths->len; i-- > 0;)
    copy_folder_attributes (&copier, paths->pdata[i]);
  return sync_disk_of (destination, error);
}
