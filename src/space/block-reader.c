/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts a file's extents into its own bytes and shared runs, and finds out how many files may hold each. */

#include "space/block-reader.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "space/btrfs.h"
#include "space/xfs.h"
#include "system/mounts.h"

/* A compressed extent of btrfs takes at least 4 KiB, and holds at most 128 KiB. With their starts multiplied
 * by this, such extents do not overlap at their full length. */
#define MAX_COMPRESSION 32

#define OPEN_FLAGS (O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)

typedef struct {
  guint64 start;
  guint32 n_holders;
} Count;

typedef struct {
  guint32 area;
  gboolean is_whole; /* its top is a root of the scan */
  gboolean synced;
  guint64 last_snapshot; /* when it was synced */
  GHashTable *counts;    /* set of Count, for the shared extents that have been met */
} Disk;

struct _AcreBlockDisks {
  GMutex lock; /* guards all below it */
  GPtrArray *disks;
};

struct _AcreBlockReader {
  AcreBlockDisks *disks;
  AcreBlockReading reading;
  GArray *runs;
  gboolean saw_delayed;

  /* For the device that was read last. Both are NULL if it shares nothing. */
  guint64 device;
  AcreExtentReader *extents;
  Disk *disk;
  AcreBtrfsSearch *search; /* only for root on btrfs, when reading all files */
};

static void
disk_free (gpointer data)
{
  Disk *disk = data;

  g_hash_table_unref (disk->counts);
  g_free (disk);
}

AcreBlockDisks *
acre_block_disks_new (void)
{
  AcreBlockDisks *disks = g_new (AcreBlockDisks, 1);

  g_mutex_init (&disks->lock);
  disks->disks = g_ptr_array_new_with_free_func (disk_free);
  return disks;
}

void
acre_block_disks_free (AcreBlockDisks *disks)
{
  g_mutex_clear (&disks->lock);
  g_ptr_array_unref (disks->disks);
  g_free (disks);
}

/* Each subvolume of btrfs has a device number of its own, so there the disk goes by its UUID. */
static guint32
area_of (int fd)
{
  guint64 uuid[2];
  struct stat status = { 0 };

  if (acre_btrfs_read_uuid (fd, uuid))
    return acre_identity (uuid[0], uuid[1], 0) << ACRE_AREA_FLAG_BITS | ACRE_AREA_WHOLE_EXTENTS;
  return acre_identity (fstat (fd, &status) == 0 ? status.st_dev : 0, 0, 0) << ACRE_AREA_FLAG_BITS;
}

static Disk *
ensure_disk (AcreBlockDisks *disks, int fd)
{
  guint32 area = area_of (fd);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&disks->lock);
  Disk *disk;

  for (guint i = 0; i < disks->disks->len; i++) {
    disk = g_ptr_array_index (disks->disks, i);
    if (disk->area == area)
      return disk;
  }
  disk = g_new (Disk, 1);
  *disk = (Disk){ area, .counts = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL) };
  g_ptr_array_add (disks->disks, disk);
  return disk;
}

/* Not so for a subvolume or a folder that is mounted by itself. In the mount table, the first field is the
 * mount's ID and the fourth is the folder that it shows. */
static gboolean
is_top_of_disk (int fd)
{
  g_autofree char *table = acre_mount_table_read ();
  g_autofree char *pattern = NULL;
  struct statx status;

  if (table == NULL || statx (fd, "", AT_EMPTY_PATH, STATX_MNT_ID, &status) != 0 ||
      (status.stx_mask & STATX_MNT_ID) == 0 || (status.stx_attributes & STATX_ATTR_MOUNT_ROOT) == 0)
    return FALSE;
  pattern = g_strdup_printf ("^%" G_GUINT64_FORMAT " \\S+ \\S+ / ", (guint64) status.stx_mnt_id);
  return g_regex_match_simple (pattern, table, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

gboolean
acre_block_disks_add_root (AcreBlockDisks *disks, const char *path)
{
  struct stat status;
  gboolean is_plain = stat (path, &status) == 0 && (S_ISDIR (status.st_mode) || S_ISREG (status.st_mode));
  int fd = is_plain ? open (path, OPEN_FLAGS) : -1;
  gboolean can_share;

  if (fd < 0)
    return FALSE;
  can_share = acre_is_btrfs (fd) || acre_xfs_can_share (fd);
  if (can_share && is_top_of_disk (fd))
    ensure_disk (disks, fd)->is_whole = TRUE;
  close (fd);
  return can_share;
}

gboolean
acre_any_mount_may_share (void)
{
  g_autofree char *table = acre_mount_table_read ();

  return table != NULL && (strstr (table, " - btrfs ") != NULL || strstr (table, " - xfs ") != NULL);
}

AcreBlockReader *
acre_block_reader_new (AcreBlockDisks *disks, AcreBlockReading reading)
{
  AcreBlockReader *reader = g_new (AcreBlockReader, 1);

  *reader = (AcreBlockReader){ disks, reading, g_array_new (FALSE, FALSE, sizeof (AcreRun)),
                               .device = G_MAXUINT64 };
  return reader;
}

void
acre_block_reader_free (AcreBlockReader *reader)
{
  g_clear_pointer (&reader->extents, acre_extent_reader_free);
  g_array_unref (reader->runs);
  g_free (reader->search);
  g_free (reader);
}

/* Other readers wait for the sync too. */
static void
switch_device (AcreBlockReader *reader, int folder, guint64 device)
{
  g_clear_pointer (&reader->extents, acre_extent_reader_free);
  g_clear_pointer (&reader->search, g_free);
  reader->device = device;
  reader->extents = acre_extent_reader_new (folder);
  reader->disk = reader->extents != NULL ? ensure_disk (reader->disks, folder) : NULL;
  if (reader->disk == NULL || reader->reading != ACRE_READ_ALL_FILES)
    return;

  if (acre_extent_reader_is_privileged (reader->extents))
    reader->search = acre_btrfs_search_new (folder);
  g_mutex_lock (&reader->disks->lock);
  if (!reader->disk->synced) {
    syncfs (folder);
    reader->disk->last_snapshot =
        reader->search != NULL ? acre_btrfs_read_last_snapshot (reader->search, folder) : G_MAXUINT64;
  }
  reader->disk->synced = TRUE;
  g_mutex_unlock (&reader->disks->lock);
}

/* Asking costs more than reading a file's extents does, and blocks that only one file of the scan has are
 * known to be held elsewhere without it. */
static guint32
count_when_met_again (AcreBlockReader *reader, int file, guint64 start)
{
  Count *count;
  guint32 n_holders;

  g_mutex_lock (&reader->disks->lock);
  count = g_hash_table_lookup (reader->disk->counts, &start);
  if (count == NULL)
    g_hash_table_add (reader->disk->counts, g_memdup2 (&(Count){ start }, sizeof (Count)));
  g_mutex_unlock (&reader->disks->lock);
  if (count == NULL)
    return ACRE_HOLDERS_UNKNOWN;

  n_holders = g_atomic_int_get (&count->n_holders);
  if (n_holders == ACRE_HOLDERS_UNKNOWN) {
    gboolean is_pair = reader->search != NULL && acre_btrfs_has_two_references (reader->search, file, start,
                                                                                reader->disk->last_snapshot);

    n_holders = is_pair ? 2 : acre_btrfs_count_holders (file, start);
    g_atomic_int_set (&count->n_holders, n_holders);
  }
  return n_holders;
}

static guint32
count_holders (AcreBlockReader *reader, int file, guint64 start)
{
  if (reader->disk->is_whole)
    return ACRE_HOLDERS_IN_SCAN;
  if (!acre_extent_reader_is_privileged (reader->extents))
    return ACRE_HOLDERS_UNKNOWN;
  return reader->reading == ACRE_READ_ALL_FILES ? count_when_met_again (reader, file, start)
                                                : acre_btrfs_count_holders (file, start);
}

static void
add_extent (AcreBlockReader *reader, int file, const AcreExtent *extent, AcreBlocks *blocks)
{
  AcreRun run = { extent->start, extent->bytes, reader->disk->area };

  reader->saw_delayed |= (extent->flags & ACRE_EXTENT_DELAYED) != 0;
  if ((extent->flags & ACRE_EXTENT_ESTIMATED) != 0) {
    blocks->flags |= ACRE_BLOCKS_UNCOMPRESSED;
    run.start *= MAX_COMPRESSION;
    run.area |= ACRE_AREA_UNCOMPRESSED;
  }
  if ((extent->flags & ACRE_EXTENT_SHARED) == 0 || extent->bytes == 0) {
    blocks->own_bytes += extent->bytes;
    return;
  }
  run.n_holders = count_holders (reader, file, extent->start);
  g_array_append_val (reader->runs, run);
}

static gboolean
read_file (AcreBlockReader *reader, int file, AcreBlocks *blocks)
{
  const GArray *extents;
  struct stat status;

  if (fstat (file, &status) != 0 || !S_ISREG (status.st_mode))
    return FALSE;
  extents = acre_extent_reader_read (reader->extents, file, status.st_ino, status.st_size);
  if (extents == NULL)
    return FALSE;

  g_array_set_size (reader->runs, 0);
  blocks->own_bytes =
      acre_extent_reader_get_overhead (reader->extents, extents, (guint64) status.st_blocks * 512);
  for (guint i = 0; i < extents->len; i++)
    add_extent (reader, file, &g_array_index (extents, AcreExtent, i), blocks);
  blocks->n_runs = reader->runs->len;
  blocks->runs = (gconstpointer) reader->runs->data;
  return TRUE;
}

gboolean
acre_block_reader_read (AcreBlockReader *reader,
                        int folder,
                        guint64 device,
                        const char *name,
                        const AcreEntry *entry,
                        AcreBlocks *blocks)
{
  int file;

  if (device != reader->device)
    switch_device (reader, folder, device);
  *blocks = (AcreBlocks){ 0 };
  reader->saw_delayed = FALSE;
  if (reader->disk == NULL)
    return FALSE;
  /* btrfs reports a block for a link, which lies in its metadata. */
  if (entry->kind != ACRE_KIND_FILE)
    return (reader->disk->area & ACRE_AREA_WHOLE_EXTENTS) != 0;

  file = openat (folder, name, OPEN_FLAGS | O_NOFOLLOW);
  if (file < 0 && errno == ENOENT)
    return FALSE;
  if (file < 0 || !read_file (reader, file, blocks))
    *blocks = (AcreBlocks){ entry->bytes, ACRE_BLOCKS_UNREADABLE };
  if (file >= 0)
    close (file);
  return TRUE;
}

gboolean
acre_block_reader_saw_delayed (const AcreBlockReader *reader)
{
  return reader->saw_delayed;
}
