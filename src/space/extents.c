/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a file's extents. FIEMAP tells which are shared, and btrfs's own tree how large they are on disk. */

#include "space/extents.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fiemap.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "space/btrfs.h"
#include "space/xfs.h"

/* Extents in one call. */
#define BATCH 256

struct _AcreExtentReader {
  gboolean is_btrfs;
  AcreBtrfsSearch *search; /* NULL without the privilege */
  struct fiemap *request;
  GArray *mapped; /* struct fiemap_extent, by offset in the file */
  GArray *extents;
  guint next_mapped; /* the first that does not end before the item being read */
};

AcreExtentReader *
acre_extent_reader_new (int folder)
{
  gboolean is_btrfs = acre_is_btrfs (folder);
  AcreExtentReader *reader;

  if (!is_btrfs && !acre_xfs_can_share (folder))
    return NULL;
  reader = g_new0 (AcreExtentReader, 1);
  reader->is_btrfs = is_btrfs;
  reader->search = is_btrfs ? acre_btrfs_search_new (folder) : NULL;
  reader->request = g_malloc0 (sizeof (struct fiemap) + BATCH * sizeof (struct fiemap_extent));
  reader->mapped = g_array_new (FALSE, FALSE, sizeof (struct fiemap_extent));
  reader->extents = g_array_new (FALSE, FALSE, sizeof (AcreExtent));
  return reader;
}

void
acre_extent_reader_free (AcreExtentReader *reader)
{
  g_free (reader->search);
  g_free (reader->request);
  g_array_unref (reader->mapped);
  g_array_unref (reader->extents);
  g_free (reader);
}

gboolean
acre_extent_reader_is_privileged (const AcreExtentReader *reader)
{
  return reader->search != NULL;
}

static gboolean
map_file (AcreExtentReader *reader, int file)
{
  struct fiemap *request = reader->request;

  g_array_set_size (reader->mapped, 0);
  for (guint64 offset = 0;;) {
    const struct fiemap_extent *last;

    *request = (struct fiemap){ .fm_start = offset,
                                .fm_length = FIEMAP_MAX_OFFSET - offset,
                                .fm_extent_count = BATCH };
    if (ioctl (file, FS_IOC_FIEMAP, request) != 0)
      return FALSE;
    if (request->fm_mapped_extents == 0)
      return TRUE;
    g_array_append_vals (reader->mapped, request->fm_extents, request->fm_mapped_extents);
    last = &request->fm_extents[request->fm_mapped_extents - 1];
    if ((last->fe_flags & FIEMAP_EXTENT_LAST) != 0)
      return TRUE;
    offset = last->fe_logical + last->fe_length;
  }
}

static AcreExtent
extent_from_mapping (const struct fiemap_extent *mapped, guint64 file_length)
{
  AcreExtent extent = { mapped->fe_physical, mapped->fe_length, 0 };

  if ((mapped->fe_flags & FIEMAP_EXTENT_ENCODED) != 0)
    extent.flags |= ACRE_EXTENT_COMPRESSED | ACRE_EXTENT_ESTIMATED;
  if ((mapped->fe_flags & FIEMAP_EXTENT_DATA_INLINE) != 0)
    return (AcreExtent){ 0, MIN (extent.bytes, file_length), extent.flags | ACRE_EXTENT_INLINE };
  if ((mapped->fe_flags & FIEMAP_EXTENT_DELALLOC) != 0)
    return (AcreExtent){ 0, extent.bytes, ACRE_EXTENT_DELAYED };
  if ((mapped->fe_flags & FIEMAP_EXTENT_SHARED) != 0)
    extent.flags |= ACRE_EXTENT_SHARED;
  return extent;
}

/* An extent that FIEMAP did not show is being rewritten. Calling it shared is the safe side: it then counts
 * once, and is not promised as freed. */
static gboolean
add_from_tree (const AcreExtent *found, guint64 offset, gpointer data)
{
  AcreExtentReader *reader = data;
  const struct fiemap_extent *mapped = (gconstpointer) reader->mapped->data;
  AcreExtent extent = *found;
  guint i = reader->next_mapped;

  while (i < reader->mapped->len && mapped[i].fe_logical + mapped[i].fe_length <= offset)
    i++;
  reader->next_mapped = i;
  if ((extent.flags & ACRE_EXTENT_INLINE) == 0 &&
      (i == reader->mapped->len || mapped[i].fe_logical > offset ||
       (mapped[i].fe_flags & FIEMAP_EXTENT_SHARED) != 0))
    extent.flags |= ACRE_EXTENT_SHARED;
  g_array_append_val (reader->extents, extent);
  return TRUE;
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const AcreExtent *first = a, *second = b;

  return (first->start > second->start) - (first->start < second->start);
}

/* A write into the middle of an extent leaves the file with two references to it. */
static void
drop_repeats (GArray *extents)
{
  AcreExtent *all = (gpointer) extents->data;
  guint n_kept = 0;

  if (extents->len < 2)
    return;
  g_array_sort (extents, compare_starts);
  for (guint i = 0; i < extents->len; i++) {
    if (n_kept > 0 && all[i].start != 0 && all[i].start == all[n_kept - 1].start)
      all[n_kept - 1].flags |= all[i].flags;
    else
      all[n_kept++] = all[i];
  }
  g_array_set_size (extents, n_kept);
}

const GArray *
acre_extent_reader_read (AcreExtentReader *reader, int file, guint64 inode, guint64 length)
{
  struct fiemap_extent only = { 0 };
  gboolean needs_tree;

  g_array_set_size (reader->extents, 0);
  if (!map_file (reader, file))
    return NULL;

  /* FIEMAP tells all about data that is inline and not compressed. */
  if (reader->mapped->len == 1)
    only = g_array_index (reader->mapped, struct fiemap_extent, 0);
  needs_tree =
      reader->search != NULL &&
      (only.fe_flags & (FIEMAP_EXTENT_DATA_INLINE | FIEMAP_EXTENT_ENCODED)) != FIEMAP_EXTENT_DATA_INLINE;
  for (guint i = 0; i < reader->mapped->len; i++) {
    AcreExtent extent =
        extent_from_mapping (&g_array_index (reader->mapped, struct fiemap_extent, i), length);

    if (!needs_tree || (extent.flags & ACRE_EXTENT_DELAYED) != 0)
      g_array_append_val (reader->extents, extent);
  }
  if (!needs_tree)
    return reader->extents;

  reader->next_mapped = 0;
  if (!acre_btrfs_read_file (reader->search, file, inode, only.fe_logical + only.fe_length, add_from_tree,
                             reader))
    return NULL;
  drop_repeats (reader->extents);
  return reader->extents;
}

const GArray *
acre_extent_reader_read_at (AcreExtentReader *reader, int folder, const char *name, guint64 inode)
{
  int file = openat (folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  const GArray *extents = NULL;
  struct stat status;
  int failure = ESTALE;

  if (file < 0)
    return NULL;
  if (fstat (file, &status) == 0 && S_ISREG (status.st_mode) && status.st_ino == inode) {
    extents = acre_extent_reader_read (reader, file, inode, status.st_size);
    failure = errno;
  }
  close (file);
  errno = failure;
  return extents;
}

guint64
acre_extent_reader_get_overhead (const AcreExtentReader *reader, const GArray *extents, guint64 bytes)
{
  if (reader->is_btrfs)
    return 0;
  for (guint i = 0; i < extents->len; i++)
    bytes -= MIN (bytes, g_array_index (extents, AcreExtent, i).bytes);
  return bytes;
}
