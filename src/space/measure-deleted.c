/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts the files of a disk that have been deleted and are still open. */

#include "space/measure-private.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scan/open-files.h"

/* Without a set, all blocks that are shared are taken to belong to some other file. With one, even those that
 * are not may have been counted, with a subvolume that was read from its tree. */
static guint64
count_extents (const AcreMeasurement *measurement, const GArray *extents)
{
  guint64 bytes = 0;

  for (guint i = 0; i < extents->len; i++) {
    AcreExtent extent = g_array_index (extents, AcreExtent, i);
    gboolean shared = (extent.flags & ACRE_EXTENT_SHARED) != 0;

    extent.flags |= ACRE_EXTENT_SHARED;
    if ((extent.flags & ACRE_EXTENT_ESTIMATED) != 0)
      measurement->account->flags |= ACRE_ACCOUNT_COMPRESSED;
    if (measurement->extents != NULL)
      bytes += acre_extent_set_add (measurement->extents, &extent);
    else if (!shared)
      bytes += extent.bytes;
  }
  return bytes;
}

/* The process may have reused the descriptor, so the file is opened for reading only through one of our own.
 */
static guint64
measure_file (const AcreMeasurement *measurement, int held, const struct stat *status)
{
  g_autofree char *link = g_strdup_printf ("/proc/self/fd/%d", held);
  int file = measurement->reader != NULL ? open (link, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
  guint64 bytes = (guint64) status->st_blocks * 512;
  const GArray *extents;

  if (file < 0)
    return bytes;
  extents = acre_extent_reader_read (measurement->reader, file, status->st_ino, status->st_size);
  close (file);
  if (extents == NULL)
    return bytes;
  return count_extents (measurement, extents) +
         acre_extent_reader_get_overhead (measurement->reader, extents, bytes);
}

/* `indexes` has for each "device inode" its index among the items. */
static void
add_file (const AcreMeasurement *measurement, const AcreOpenFile *file, int held, GHashTable *indexes)
{
  AcrePart *part = &measurement->account->parts[ACRE_PART_DELETED_OPEN];
  g_autofree char *key = NULL;
  gpointer index = NULL;
  struct stat status;
  AcrePartItem *item;

  if (fstat (held, &status) != 0 || !S_ISREG (status.st_mode) || status.st_nlink > 0 || status.st_blocks == 0)
    return;
  key = g_strdup_printf ("%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT, (guint64) status.st_dev,
                         (guint64) status.st_ino);
  if (!g_hash_table_lookup_extended (indexes, key, NULL, &index)) {
    acre_part_add (part, file->path, measure_file (measurement, held, &status));
    index = GUINT_TO_POINTER (part->items->len - 1);
    g_hash_table_insert (indexes, g_steal_pointer (&key), index);
  }

  item = &g_array_index (part->items, AcrePartItem, GPOINTER_TO_UINT (index));
  if (item->processes == NULL ||
      g_array_index (item->processes, AcreProcess, item->processes->len - 1).pid != file->pid)
    acre_part_item_add_process (item, file->pid, file->process);
}

void
acre_measure_deleted_files (const AcreMeasurement *measurement)
{
  g_autoptr (GArray) files = acre_open_files_list_deleted ();
  g_autoptr (GHashTable) indexes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const AcreOpenFile *foreign = NULL;

  for (guint i = 0; i < files->len; i++) {
    const AcreOpenFile *file = &g_array_index (files, AcreOpenFile, i);
    int held;

    /* A browser has hundreds of shared memory files, all on one device. */
    if (foreign != NULL && foreign->pid == file->pid && foreign->device == file->device)
      continue;
    if (!acre_disk_holds (measurement->disk, file->pid, file->link)) {
      foreign = file->identity != 0 ? file : foreign;
      continue;
    }
    held = open (file->link, O_PATH | O_CLOEXEC);
    if (held < 0)
      continue;
    add_file (measurement, file, held, indexes);
    close (held);
  }
}
