/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The ioctls of XFS. Its headers come only with xfsprogs, so the few members that are needed are declared
 * here. */

#include "space/xfs.h"

#include <linux/fsmap.h>
#include <linux/magic.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>

/* Records of the disk's map in one call. */
#define BATCH 1024

/* struct xfs_fsop_geom */
typedef struct {
  guint32 before_inode_size[6];
  guint32 inode_size;
  guint32 before_flags[16];
  guint32 flags;
  guint64 rest[20];
} Geometry;

/* struct xfs_fsop_counts */
typedef struct {
  guint64 before_inodes[3];
  guint64 allocated_inodes;
} Counts;

G_STATIC_ASSERT (sizeof (Geometry) == 256);

#define GET_GEOMETRY _IOR ('X', 126, Geometry)
#define GET_COUNTS _IOR ('X', 113, Counts)
#define HAS_REFLINK (1 << 20)

/* Owners in the map. df leaves the log out of the disk's size, and blocks that are held ready for a rewrite
 * count towards their file. */
#define OWNER_LOG FMR_OWNER ('X', 2)
#define OWNER_COW FMR_OWNER ('X', 7)

typedef struct {
  guint64 free, metadata;
} Sums;

static gboolean
read_geometry (int folder, Geometry *geometry)
{
  struct statfs status;

  return fstatfs (folder, &status) == 0 && status.f_type == XFS_SUPER_MAGIC &&
         ioctl (folder, GET_GEOMETRY, geometry) == 0;
}

gboolean
acre_xfs_can_share (int folder)
{
  Geometry geometry = { 0 };

  return read_geometry (folder, &geometry) && (geometry.flags & HAS_REFLINK) != 0;
}

/* Only root, on a disk with reverse maps, is told the owners of used blocks. */
static void
add_record (Sums *sums, const struct fsmap *record)
{
  if ((record->fmr_flags & FMR_OF_SPECIAL_OWNER) == 0)
    return;
  if (record->fmr_owner == FMR_OWN_FREE)
    sums->free += record->fmr_length;
  else if (record->fmr_owner != FMR_OWN_UNKNOWN && record->fmr_owner != OWNER_LOG &&
           record->fmr_owner != OWNER_COW)
    sums->metadata += record->fmr_length;
}

static gboolean
sum_map (int folder, Sums *sums, GCancellable *cancellable)
{
  g_autofree struct fsmap_head *request = g_malloc0 (fsmap_sizeof (BATCH));

  request->fmh_count = BATCH;
  request->fmh_keys[1] = (struct fsmap){ .fmr_device = G_MAXUINT32,
                                         .fmr_flags = G_MAXUINT32,
                                         .fmr_physical = G_MAXUINT64,
                                         .fmr_owner = G_MAXUINT64,
                                         .fmr_offset = G_MAXUINT64 };
  while (!g_cancellable_is_cancelled (cancellable) && ioctl (folder, FS_IOC_GETFSMAP, request) == 0) {
    for (guint32 i = 0; i < request->fmh_entries; i++)
      add_record (sums, &request->fmh_recs[i]);
    if (request->fmh_entries == 0 ||
        (request->fmh_recs[request->fmh_entries - 1].fmr_flags & FMR_OF_LAST) != 0)
      return TRUE;
    fsmap_advance (request);
  }
  return FALSE;
}

void
acre_xfs_read_overhead (int folder,
                        guint64 *metadata_bytes,
                        guint64 *reserved_bytes,
                        GCancellable *cancellable)
{
  Geometry geometry = { 0 };
  Counts counts = { 0 };
  Sums sums = { 0 };
  struct statfs status;

  *metadata_bytes = *reserved_bytes = 0;
  if (!read_geometry (folder, &geometry))
    return;
  if (ioctl (folder, GET_COUNTS, &counts) == 0)
    *metadata_bytes = counts.allocated_inodes * geometry.inode_size;
  if (sum_map (folder, &sums, cancellable) && fstatfs (folder, &status) == 0) {
    *metadata_bytes = MAX (*metadata_bytes, sums.metadata);
    *reserved_bytes = sums.free - MIN (sums.free, (guint64) status.f_bfree * status.f_frsize);
  }
}
