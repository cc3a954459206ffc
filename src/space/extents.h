/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where on its disk a file's data lies, on file systems that can share or compress it. */

#pragma once

#include <glib.h>

typedef enum {
  ACRE_EXTENT_SHARED = 1 << 0, /* another file or a snapshot has it too */
  ACRE_EXTENT_COMPRESSED = 1 << 1,
  /* It is compressed, and `bytes` is its length before that, so it may seem to overlap its neighbours. */
  ACRE_EXTENT_ESTIMATED = 1 << 2,
  ACRE_EXTENT_INLINE = 1 << 3,  /* stored in the file system's metadata; `start` is 0 */
  ACRE_EXTENT_DELAYED = 1 << 4, /* not written yet; `start` is 0 */
} AcreExtentFlags;

typedef struct {
  guint64 start; /* on the disk, in bytes */
  guint64 bytes; /* on the disk */
  AcreExtentFlags flags;
} AcreExtent;

/* For one file system, and one thread at a time. */
typedef struct _AcreExtentReader AcreExtentReader;

/* `folder` is any folder of the file system, opened for reading. NULL if no two files there can share blocks
 * and none is compressed, or if it does not tell: then st_blocks is all there is to know. */
AcreExtentReader *acre_extent_reader_new (int folder);
void acre_extent_reader_free (AcreExtentReader *reader);

/* Whether it is btrfs, and this process may read its trees. Extents then have their compressed size. One of
 * which the file uses only a part is given whole, once, since btrfs keeps all of it. */
gboolean acre_extent_reader_is_privileged (const AcreExtentReader *reader);

/* An array of AcreExtent in no particular order, valid until the next call. NULL on failure, with errno set.
 * `file` is a regular file, opened for reading, of which the caller knows the inode number and length. */
const GArray *acre_extent_reader_read (AcreExtentReader *reader, int file, guint64 inode, guint64 length);

/* The same for a name in a folder. Fails if that is not the regular file with this inode number. */
const GArray *
acre_extent_reader_read_at (AcreExtentReader *reader, int folder, const char *name, guint64 inode);

/* What a file takes outside its extents, given st_blocks in bytes: on XFS the blocks that list the extents,
 * and those held ready for rewriting shared ones. Always 0 on btrfs. */
guint64
acre_extent_reader_get_overhead (const AcreExtentReader *reader, const GArray *extents, guint64 bytes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreExtentReader, acre_extent_reader_free)
