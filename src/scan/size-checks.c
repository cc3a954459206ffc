/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Corrects the sizes that a network or FUSE file system reports, where they cannot be true. */

#include "scan/size-checks.h"

#include <sys/statvfs.h>

#include "scan/folder-probe.h"

#define KIB G_GUINT64_CONSTANT (1024)
#define MIB (KIB * KIB)
#define BLOCK 512
#define PAGE (4 * KIB)

/* A file can have more blocks than its length needs, through preallocation or a large stripe. An excess up
 * to the first limit is believed, one up to the second only if the disk could hold it. */
#define USUAL_EXCESS (KIB * MIB)
#define MAX_EXCESS (MIB * MIB)
#define EXCESS_FACTOR 16

/* The most that an entry adds to the length of its folder, and the most that an empty folder commonly has. */
#define LENGTH_PER_ENTRY 512
#define EMPTY_FOLDER_LENGTH (64 * KIB)

typedef enum {
  HAS_BLOCKS = 1 << 0,
  LACKS_BLOCKS = 1 << 1,
  SUMS_LENGTHS = 1 << 2, /* a folder's length includes its contents */
  SUMS_BLOCKS = 1 << 3,
} Traits;

struct _AcreSizeChecks {
  GMutex lock;
  GHashTable *devices; /* guint64 → Traits */
};

AcreSizeChecks *
acre_size_checks_new (void)
{
  AcreSizeChecks *checks = g_atomic_rc_box_new0 (AcreSizeChecks);

  g_mutex_init (&checks->lock);
  checks->devices = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  return checks;
}

AcreSizeChecks *
acre_size_checks_ref (AcreSizeChecks *checks)
{
  return g_atomic_rc_box_acquire (checks);
}

static void
checks_clear (gpointer data)
{
  AcreSizeChecks *checks = data;

  g_hash_table_unref (checks->devices);
  g_mutex_clear (&checks->lock);
}

void
acre_size_checks_unref (AcreSizeChecks *checks)
{
  g_atomic_rc_box_release_full (checks, checks_clear);
}

/* Returns all of the device's traits. */
static Traits
add_traits (AcreSizeChecks *checks, guint64 device, Traits added)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&checks->lock);
  Traits known = GPOINTER_TO_UINT (g_hash_table_lookup (checks->devices, &device));

  if ((known | added) != known)
    g_hash_table_insert (checks->devices, g_memdup2 (&device, sizeof device),
                         GUINT_TO_POINTER (known | added));
  return known | added;
}

/* 0 if it is not known. */
static guint64
get_capacity (GFile *folder)
{
  struct statvfs status;

  return g_file_is_native (folder) && statvfs (g_file_peek_path (folder), &status) == 0
             ? (guint64) status.f_blocks * status.f_frsize
             : 0;
}

/* Whether the server has put the length where the number of blocks belongs. A small file in a large cluster
 * can look so too, but clusters are powers of two. */
static gboolean
counts_bytes_as_blocks (const AcreEntry *entry)
{
  guint64 length = entry->apparent_bytes;

  return entry->bytes / BLOCK == length &&
         (length > 4 * KIB || (length > BLOCK && (length & (length - 1)) != 0));
}

static gboolean
has_absurd_blocks (GFile *root, const AcreFolderJob *job, const AcreEntry *entry)
{
  g_autoptr (GFile) folder = NULL;

  if (entry->bytes / EXCESS_FACTOR <= entry->apparent_bytes)
    return FALSE;
  if (counts_bytes_as_blocks (entry))
    return TRUE;
  if (entry->bytes <= USUAL_EXCESS || entry->bytes > MAX_EXCESS)
    return entry->bytes > MAX_EXCESS;
  folder = acre_folder_job_dup_file (job, root);
  return entry->bytes > get_capacity (folder);
}

/* A file without blocks is sparse, unless no file on its device has any. The search starts at the highest
 * folder of the scan on that device too, in case this folder holds only sparse files. */
static gboolean
device_lacks_blocks (
    AcreSizeChecks *checks, GFile *root, const AcreFolderJob *job, guint64 device, GCancellable *cancellable)
{
  Traits traits = add_traits (checks, device, 0);

  if ((traits & (HAS_BLOCKS | LACKS_BLOCKS)) == 0) {
    const AcreFolderJob *top_job = job;
    g_autoptr (GFile) folder = acre_folder_job_dup_file (job, root);
    g_autoptr (GFile) top = NULL;
    gboolean found;

    while (top_job->parent != NULL && top_job->parent->entry.device == device)
      top_job = top_job->parent;
    top = acre_folder_job_dup_file (top_job, root);
    found = acre_probe_finds_blocks (folder, device, cancellable) ||
            (!g_file_equal (top, folder) && acre_probe_finds_blocks (top, device, cancellable));
    if (!g_cancellable_is_cancelled (cancellable))
      traits = add_traits (checks, device, found ? HAS_BLOCKS : LACKS_BLOCKS);
  }
  return (traits & HAS_BLOCKS) == 0;
}

void
acre_size_checks_correct_entry (AcreSizeChecks *checks,
                                GFile *root,
                                const AcreFolderJob *job,
                                AcreEntry *entry,
                                GCancellable *cancellable)
{
  gboolean is_file = entry->kind == ACRE_KIND_FILE && entry->estimate == ACRE_ESTIMATE_NONE;

  if (has_absurd_blocks (root, job, entry) ||
      (is_file && entry->bytes <= ACRE_TOKEN_BYTES && entry->apparent_bytes > entry->bytes &&
       device_lacks_blocks (checks, root, job, entry->device, cancellable)))
    acre_entry_estimate (entry, ACRE_ESTIMATE_USAGE);
  else if (is_file && entry->bytes > ACRE_TOKEN_BYTES)
    add_traits (checks, entry->device, HAS_BLOCKS);

  /* A pool of disks passes on the inode numbers of each. Links to one file agree in all these too, so they
   * go into the half of the device number that Linux leaves unused. */
  if (entry->n_links > 1)
    entry->device ^=
        (guint64) (acre_identity (entry->apparent_bytes, (guint64) entry->mtime << 32 | entry->mtime_us,
                                  (guint64) entry->owner << 32 | entry->n_links) >>
                   1)
        << 32;
}

/* A real folder's size is whole blocks, or small for the number of its entries. So a match with the contents
 * proves something only if it is neither. */
static gboolean
is_surely_sum (guint64 own, guint64 sum, const AcreContents *contents)
{
  return own == sum && own % BLOCK != 0 && own > LENGTH_PER_ENTRY * (contents->n_entries + 1);
}

static gboolean
is_likely_sum (guint64 own, guint64 sum, const AcreContents *contents)
{
  guint64 plausible = EMPTY_FOLDER_LENGTH + LENGTH_PER_ENTRY * contents->n_entries;
  /* A sum that is rounded once falls short of the contents, which are rounded one by one. */
  guint64 slack = own >= sum ? EMPTY_FOLDER_LENGTH : PAGE * contents->n_entries;

  return MAX (own, sum) - MIN (own, sum) <= MIN (sum / 8, slack) && own > plausible;
}

static void
drop_sums (AcreEntry *folder, Traits traits)
{
  if (folder->bytes / BLOCK == folder->apparent_bytes && folder->apparent_bytes > BLOCK)
    folder->bytes = folder->apparent_bytes;
  /* No folder's list of names takes as much as MAX_EXCESS. */
  if ((traits & SUMS_LENGTHS) != 0 || folder->apparent_bytes > MAX_EXCESS)
    folder->apparent_bytes = 0;
  if ((traits & SUMS_BLOCKS) != 0 || folder->bytes > MAX_EXCESS)
    folder->bytes = 0;
}

void
acre_size_checks_correct_listed_folder (AcreSizeChecks *checks,
                                        AcreEntry *folder,
                                        const AcreContents *contents)
{
  guint64 length = folder->apparent_bytes;
  guint64 plausible = EMPTY_FOLDER_LENGTH + LENGTH_PER_ENTRY * contents->n_entries;
  /* The blocks may be worked out from the length. */
  Traits both = SUMS_LENGTHS | (folder->bytes >= length ? SUMS_BLOCKS : 0);
  Traits sure = 0, likely = 0;

  /* A folder is never sparse. This also holds where the sums lag behind, as on CephFS. */
  if (is_surely_sum (length, contents->apparent_bytes, contents) ||
      (length > plausible && length - plausible > folder->bytes))
    sure = both;
  /* A match of any size counts if the folder has no blocks to hold such a length. */
  if (is_likely_sum (length, contents->apparent_bytes, contents) ||
      (length == contents->apparent_bytes && folder->bytes == 0))
    likely = both;
  if (is_likely_sum (folder->bytes, contents->bytes, contents) ||
      folder->bytes > MAX (USUAL_EXCESS, plausible))
    likely |= SUMS_BLOCKS;
  drop_sums (folder, add_traits (checks, folder->device, sure) | likely);
}

void
acre_size_checks_correct_folder (AcreSizeChecks *checks, AcreEntry *folder)
{
  drop_sums (folder, add_traits (checks, folder->device, 0));
}
