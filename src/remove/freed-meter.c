/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures what a deletion gives back, by statfs(), and finds out what holds the rest.
 *
 * Other programs write and delete meanwhile. So the free space is read often and only its rises are added up,
 * and the sum is capped by what the deleted files could have given. */

#include "remove/freed-meter.h"

#include <fcntl.h>
#include <linux/btrfs.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "scan/open-files.h"

/* The free space is read around each file of this size, and after so many smaller ones. Reading more often
 * hides less behind other writers, and costs a system call each time. */
#define LARGE_FILE_BYTES (1024 * 1024)
#define FILES_PER_SAMPLE 64

/* A shortfall up to this much, plus this share of the expected bytes, is the file system's own bookkeeping.
 */
#define TOLERATED_BYTES (64 * 1024)
#define TOLERATED_DIVISOR 100

/* After a shortfall: how long to sample other programs' writes, and how long a file system that frees late
 * may go without progress, and may take in all. Longer is more accurate, and delays the result. */
#define POLL_INTERVAL (10 * G_TIME_SPAN_MILLISECOND)
#define WRITER_WAIT (100 * G_TIME_SPAN_MILLISECOND)
#define LATE_WAIT (2 * G_TIME_SPAN_SECOND)
#define MAX_WAIT (10 * G_TIME_SPAN_SECOND)

/* Other writers are not steady, so they may have hidden this many times what their mean rate suggests. */
#define WRITER_MARGIN 4

#define EXFAT_MAGIC 0x2011BAB0

typedef struct {
  int fd;
  guint64 id;
  guint32 type;
  guint64 free, available; /* at the last reading */
  gboolean was_full;
} Disk;

/* A file whose last name was deleted. */
typedef struct {
  guint64 inode;
  guint64 bytes;
  guint32 identity;
  guint32 name_hash;
} Unlinked;

struct _AcreFreedMeter {
  GArray *disks;
  guint n_unsampled;
  gint64 sampled_at;
  GTimeSpan deleting_time;  /* between readings that had a deletion between them */
  guint64 gained, lost;     /* the sums of the rises and of the falls in free space */
  guint64 gained_available; /* the same without root's reserve */
  guint64 released;         /* the bytes of entries that have no name left */
  GArray *unlinked;         /* Unlinked */
  GHashTable *linked;       /* a set of AcreEntry: files that have lost a name and keep another */
  GArray *holders;
  AcreFreed result;
};

static guint
file_hash (gconstpointer data)
{
  const AcreEntry *entry = data;

  return acre_identity (entry->device, entry->inode, 0);
}

static gboolean
file_equal (gconstpointer a, gconstpointer b)
{
  const AcreEntry *first = a, *second = b;

  return first->device == second->device && first->inode == second->inode;
}

static void
disk_clear (gpointer data)
{
  close (((Disk *) data)->fd);
}

static void
holder_clear (gpointer data)
{
  AcreHolder *holder = data;

  g_free (holder->process);
  g_free (holder->path);
}

AcreFreedMeter *
acre_freed_meter_new (void)
{
  AcreFreedMeter *meter = g_new0 (AcreFreedMeter, 1);

  meter->disks = g_array_new (FALSE, FALSE, sizeof (Disk));
  g_array_set_clear_func (meter->disks, disk_clear);
  meter->unlinked = g_array_new (FALSE, FALSE, sizeof (Unlinked));
  meter->linked = g_hash_table_new_full (file_hash, file_equal, g_free, NULL);
  meter->holders = g_array_new (FALSE, FALSE, sizeof (AcreHolder));
  g_array_set_clear_func (meter->holders, holder_clear);
  meter->result.measured = TRUE;
  return meter;
}

void
acre_freed_meter_free (AcreFreedMeter *meter)
{
  g_array_unref (meter->disks);
  g_array_unref (meter->unlinked);
  g_hash_table_unref (meter->linked);
  g_array_unref (meter->holders);
  g_free (meter);
}

static guint64
excess (guint64 a, guint64 b)
{
  return a > b ? a - b : 0;
}

static void
read_disk (Disk *disk, const struct statfs *status)
{
  disk->free = (guint64) status->f_bfree * status->f_frsize;
  disk->available = (guint64) status->f_bavail * status->f_frsize;
  disk->was_full |= disk->available == 0;
}

static void
sample (AcreFreedMeter *meter)
{
  gint64 now;

  for (guint i = 0; i < meter->disks->len; i++) {
    Disk *disk = &g_array_index (meter->disks, Disk, i), before = *disk;
    struct statfs status;

    if (fstatfs (disk->fd, &status) != 0)
      continue;
    read_disk (disk, &status);
    meter->gained += excess (disk->free, before.free);
    meter->lost += excess (before.free, disk->free);
    meter->gained_available += excess (disk->available, before.available);
  }
  now = g_get_monotonic_time ();
  if (meter->n_unsampled > 0)
    meter->deleting_time += now - meter->sampled_at;
  meter->sampled_at = now;
  meter->n_unsampled = 0;
}

void
acre_freed_meter_set_disk (AcreFreedMeter *meter, int folder)
{
  struct statfs status;
  struct stat own;
  Disk disk;

  if (fstatfs (folder, &status) != 0 || status.f_blocks == 0 || fstat (folder, &own) != 0) {
    meter->result.measured = FALSE;
    return;
  }
  /* Each btrfs subvolume has a device number of its own. */
  disk = (Disk){ .type = status.f_type };
  disk.id = disk.type == BTRFS_SUPER_MAGIC ? status.f_blocks : own.st_dev;
  for (guint i = 0; i < meter->disks->len; i++)
    if (g_array_index (meter->disks, Disk, i).id == disk.id &&
        g_array_index (meter->disks, Disk, i).type == disk.type)
      return;

  disk.fd = openat (folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (disk.fd < 0) {
    meter->result.measured = FALSE;
    return;
  }
  read_disk (&disk, &status);
  g_array_append_val (meter->disks, disk);
  sample (meter);
}

void
acre_freed_meter_prepare (AcreFreedMeter *meter, const AcreEntry *entry)
{
  if (entry->bytes >= LARGE_FILE_BYTES)
    sample (meter);
}

void
acre_freed_meter_count (AcreFreedMeter *meter, const char *name, const AcreEntry *entry)
{
  gboolean is_folder = entry->kind == ACRE_KIND_FOLDER;

  if (!is_folder && entry->n_links > 1) {
    g_hash_table_add (meter->linked, g_memdup2 (entry, sizeof *entry));
    return;
  }
  meter->released += entry->bytes;
  if (!is_folder && entry->bytes > 0 && entry->identity != 0) {
    Unlinked file = { entry->inode, entry->bytes, entry->identity, g_str_hash (name) };

    g_array_append_val (meter->unlinked, file);
  }
  g_hash_table_remove (meter->linked, entry);
  if (++meter->n_unsampled == FILES_PER_SAMPLE || entry->bytes >= LARGE_FILE_BYTES)
    sample (meter);
}

/* Files that are still open */

static int
compare_inodes (gconstpointer a, gconstpointer b)
{
  const Unlinked *first = a, *second = b;

  return (first->inode > second->inode) - (first->inode < second->inode);
}

/* An inode number may have been used again, or be on another disk. */
static gboolean
is_held_as (const Unlinked *file, const AcreOpenFile *held)
{
  const char *slash = strrchr (held->path, '/');

  if (held->identity != 0)
    return file->identity == held->identity;
  return slash != NULL && file->name_hash == g_str_hash (slash + 1);
}

static const Unlinked *
find_unlinked (const GArray *sorted, const AcreOpenFile *held)
{
  const Unlinked key = { held->inode }, *first = (const Unlinked *) sorted->data, *end = first + sorted->len;
  const Unlinked *file = bsearch (&key, first, sorted->len, sizeof key, compare_inodes);

  while (file != NULL && file > first && file[-1].inode == key.inode)
    file--;
  for (; file != NULL && file < end && file->inode == key.inode; file++)
    if (is_held_as (file, held))
      return file;
  return NULL;
}

/* The files of one process come one after another. `largest` is the size of the last holder's `path`. */
static void
add_to_holder (GArray *holders, const AcreOpenFile *held, guint64 bytes, guint64 *largest)
{
  AcreHolder *holder;

  if (holders->len == 0 || g_array_index (holders, AcreHolder, holders->len - 1).pid != held->pid) {
    AcreHolder added = { held->pid, g_strdup (held->process) };

    g_array_append_val (holders, added);
    *largest = 0;
  }
  holder = &g_array_index (holders, AcreHolder, holders->len - 1);
  holder->bytes += bytes;
  holder->n_files++;
  if (bytes > *largest) {
    *largest = bytes;
    g_free (holder->path);
    holder->path = g_strdup (held->path);
  }
}

static int
compare_holders (gconstpointer a, gconstpointer b)
{
  const AcreHolder *first = a, *second = b;

  return (first->bytes < second->bytes) - (first->bytes > second->bytes);
}

static void
find_holders (AcreFreedMeter *meter)
{
  g_autoptr (GArray) all_held = acre_open_files_list_deleted ();
  g_autoptr (GHashTable) counted = g_hash_table_new (NULL, NULL);
  guint64 largest = 0;

  if (all_held->len > 0)
    g_array_sort (meter->unlinked, compare_inodes);
  for (guint i = 0; i < all_held->len; i++) {
    const AcreOpenFile *held = &g_array_index (all_held, AcreOpenFile, i);
    const Unlinked *file = find_unlinked (meter->unlinked, held);

    if (file == NULL)
      continue;
    add_to_holder (meter->holders, held, file->bytes, &largest);
    if (g_hash_table_add (counted, (gpointer) file))
      meter->result.open_bytes += file->bytes;
  }
  g_array_sort (meter->holders, compare_holders);
  meter->result.holders = (AcreHolder *) meter->holders->data;
  meter->result.n_holders = meter->holders->len;
}

/* Space that is missing */

/* Returns whether any disk frees late. btrfs does so at its next commit, which this starts. */
static gboolean
start_deferred_freeing (const AcreFreedMeter *meter)
{
  gboolean late = FALSE;

  for (guint i = 0; i < meter->disks->len; i++) {
    const Disk *disk = &g_array_index (meter->disks, Disk, i);

    if (disk->type == BTRFS_SUPER_MAGIC)
      ioctl (disk->fd, BTRFS_IOC_START_SYNC, NULL);
    late |= disk->type != EXT4_SUPER_MAGIC && disk->type != TMPFS_MAGIC && disk->type != MSDOS_SUPER_MAGIC &&
            disk->type != EXFAT_MAGIC;
  }
  return late;
}

/* Waits for the rises to scope `goal`. Returns whether they did, allowing for what other writers have hidden.
 */
static gboolean
wait_for_space (AcreFreedMeter *meter, guint64 goal, GCancellable *cancellable)
{
  gboolean late = start_deferred_freeing (meter);
  gint64 start = g_get_monotonic_time (), progress_at = start;
  guint64 lost_before = meter->lost, gained_at_progress = meter->gained;
  double hidden;

  do {
    g_usleep (POLL_INTERVAL);
    sample (meter);
    if (late && meter->gained >= gained_at_progress + LARGE_FILE_BYTES) {
      progress_at = meter->sampled_at;
      gained_at_progress = meter->gained;
    }
  } while (meter->gained < goal && !g_cancellable_is_cancelled (cancellable) &&
           meter->sampled_at < MIN (progress_at + (late ? LATE_WAIT : WRITER_WAIT), start + MAX_WAIT));

  hidden = (double) (meter->lost - lost_before) / (meter->sampled_at - start) *
           (meter->deleting_time + (late ? POLL_INTERVAL : 0)) * WRITER_MARGIN;
  meter->result.may_follow = late && meter->gained + hidden < goal;
  return meter->gained + hidden >= goal;
}

static gboolean
any_was_full (const AcreFreedMeter *meter)
{
  for (guint i = 0; i < meter->disks->len; i++)
    if (g_array_index (meter->disks, Disk, i).was_full)
      return TRUE;
  return FALSE;
}

static void
measure (AcreFreedMeter *meter, GCancellable *cancellable)
{
  AcreFreed *result = &meter->result;
  guint64 expected = result->bytes, tolerance = TOLERATED_BYTES + expected / TOLERATED_DIVISOR;
  guint64 goal = excess (expected, tolerance), reserved;

  if (meter->gained < goal && !wait_for_space (meter, goal, cancellable)) {
    result->bytes = meter->gained;
    result->unexplained_bytes = expected - meter->gained;
  }
  reserved = MIN (excess (meter->gained, meter->gained_available), result->bytes);
  if (any_was_full (meter) && reserved > tolerance)
    result->reserved_bytes = reserved;
}

void
acre_freed_meter_finish (AcreFreedMeter *meter, GCancellable *cancellable)
{
  AcreFreed *result = &meter->result;
  GHashTableIter iter;
  const AcreEntry *entry;

  sample (meter);
  g_hash_table_iter_init (&iter, meter->linked);
  while (g_hash_table_iter_next (&iter, (gpointer *) &entry, NULL))
    result->linked_bytes += entry->bytes;
  result->deleted_bytes = meter->released + result->linked_bytes;

  if (meter->unlinked->len > 0)
    find_holders (meter);
  result->bytes = meter->released - result->open_bytes;
  result->measured &= meter->disks->len > 0;
  if (result->measured)
    measure (meter, cancellable);

  /* An open descriptor would keep the disk from being ejected. */
  g_array_set_size (meter->disks, 0);
}

const AcreFreed *
acre_freed_meter_get_result (const AcreFreedMeter *meter)
{
  return &meter->result;
}
