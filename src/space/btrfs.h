/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What btrfs tells of its subvolumes, extents and metadata. A `folder` is any folder on it, opened for
 * reading. */

#pragma once

#include "space/extents.h"

/* The inode number of a subvolume's top folder. */
#define ACRE_BTRFS_TOP_INODE 256

gboolean acre_is_btrfs (int folder);

/* Of the file system that a folder or file is on. FALSE if that is not btrfs. */
gboolean acre_btrfs_read_uuid (int fd, guint64 uuid[2]);

/* In the units of df, so with each copy of the metadata that is beyond those kept of data. Metadata that
 * shares its block groups with data cannot be told from it, and is left out. */
void acre_btrfs_read_overhead (int folder, guint64 *metadata_bytes, guint64 *reserved_bytes);

typedef struct {
  guint64 id;
  gboolean is_snapshot;
} AcreSubvolume;

/* The subvolume that holds the folder. */
gboolean acre_btrfs_find_subvolume (int folder, AcreSubvolume *subvolume);

/* The rest reads the file system's trees, which takes CAP_SYS_ADMIN. */

/* A buffer for searches, to be freed with g_free(). NULL without the privilege. */
typedef struct _AcreBtrfsSearch AcreBtrfsSearch;
AcreBtrfsSearch *acre_btrfs_search_new (int folder);

/* Gets the whole extent on disk, and the offset in its file at which it is used. ACRE_EXTENT_SHARED is never
 * set. Returns FALSE to stop. */
typedef gboolean (*AcreBtrfsExtentFunc) (const AcreExtent *extent, guint64 offset, gpointer data);

/* In the order of the offsets. These two return FALSE on failure, with errno set. `end` is where the data
 * ends in a file that likely has one extent, and else 0. */
gboolean acre_btrfs_read_file (
    AcreBtrfsSearch *search, int file, guint64 inode, guint64 end, AcreBtrfsExtentFunc func, gpointer data);
/* The extents of all files in it. It need not be mounted. */
gboolean acre_btrfs_read_subvolume (
    AcreBtrfsSearch *search, int folder, guint64 id, AcreBtrfsExtentFunc func, gpointer data);

/* How many files, in all subvolumes, have any part of the extent that starts there. 0 if that cannot be told.
 */
guint32 acre_btrfs_count_holders (int fd, guint64 start);

/* The transaction in which the latest snapshot of any subvolume was made. */
guint64 acre_btrfs_read_last_snapshot (AcreBtrfsSearch *search, int folder);
/* A far quicker answer than counting, for an extent with one clone on a disk that has just been synced. FALSE
 * says nothing. */
gboolean
acre_btrfs_has_two_references (AcreBtrfsSearch *search, int fd, guint64 start, guint64 last_snapshot);

/* An AcreSubvolume for each that has not been deleted, the newest first. */
GArray *acre_btrfs_list_subvolumes (AcreBtrfsSearch *search, int folder);

/* From the top of the file system, as "btrfs subvolume list" gives it. The top's own is "<FS_TREE>". */
char *acre_btrfs_dup_subvolume_path (AcreBtrfsSearch *search, int folder, guint64 id);
