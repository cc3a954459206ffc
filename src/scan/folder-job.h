/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The job of reading one folder, and the chunks that carry its entries from the workers to the tree.
 *
 * A start job is one that the scan was asked for. All other jobs are for subfolders that a worker has
 * found. */

#pragma once

#include "scan/observer.h"
#include "system/mounts.h"

typedef struct _AcreFolderJob AcreFolderJob;

/* The sums of a folder's entries, each as the file system reported it. */
typedef struct {
  guint64 bytes;
  guint64 apparent_bytes;
  guint64 n_entries;
} AcreContents;

/* What a job needs only where the file system may mislead. */
typedef struct {
  gint loop;        /* atomic: an AcreLoop */
  char *chain;      /* atomic: the path to the end of a real chain of equal folders below, or NULL */
  gint has_unfound; /* atomic: it lists a name that cannot be found */

  /* For the worker that lists the folder. */
  gboolean exists;      /* although opening it finds nothing */
  GHashTable *withheld; /* names that GIO has not listed so far, or NULL */
  guint64 n_listed;
  char *kept_name;
  guint n_name_repeats;

  AcreContents contents; /* only for the tree store's thread */
} AcreJobChecks;

struct _AcreFolderJob {
  gatomicrefcount refs;

  /* Set before any worker sees the job. */
  AcreFolderJob *parent; /* NULL for the root, which is opened but never listed */
  AcreReadScope scope;
  gboolean recursive;
  gboolean is_start;
  guint32 identity; /* the folder must have this identity; 0 accepts any */
  GStrv names;      /* for ACRE_SCOPE_NAMES */

  guint64 position; /* on its disk, in any unit that keeps the order; 0 until the reader has located it */

  /* Set by the worker that opens the folder. */
  AcreEntry entry; /* the folder's own */
  const AcreMountNode *mount_node;
  gboolean remote;
  gboolean opened;
  GHashTable *listed; /* all its names, if `names` may be other spellings of them; or NULL */
  gpointer token;
  AcreJobChecks *checks; /* or NULL */
  int error;             /* why it could not be opened, or listed to its end */

  /* Owned by the reader. */
  int fd;
  gboolean is_anchor; /* `fd` stays open, to open the folders below */
  gint search_denied; /* atomic: it can be listed, but lacks search permission */
  guint n_lists;
  gint64 list_time; /* of the first getdents64() call, in seconds since the epoch */
  GFile *file;
  GFileEnumerator *enumerator;

  /* Under the queue's lock. */
  guint n_chunks; /* that are still to come */
  gboolean delivered;

  gint n_users; /* atomic: 1 until it has been read, plus 1 for each unfinished child job */

  /* Only for the tree store's thread. */
  AcreHandle handle;
  gboolean is_only_source; /* all children of the node come from this job, without duplicates */

  char name[]; /* for a start job, its whole path from the root, which may be empty */
};

typedef struct {
  AcreEntry entry;
  AcreFolderJob *job; /* owned: the job that reads this subfolder, or NULL */
  guint32 name;       /* offset into the names */
  guint8 has_kind : 1;
  guint8 measured : 1;
  guint8 gone : 1;
  guint8 is_mount : 1;
  guint8 has_label : 1;      /* a display name follows the name; an empty one stands for none */
  guint8 may_tag_folder : 1; /* as a cache, which its parent's read did not find it to be */
  guint8 is_checked : 1;     /* a folder that comes from a job with checks */
  guint8 in_doubt : 1;       /* it is gone, and may still be listed */
} AcreRecord;

/* Where a worker collects the next chunk. */
typedef struct {
  AcreRecord *records;
  guint n_records, capacity;
  GString *names;
  gboolean distinct; /* the job cannot have listed any name twice so far */
} AcreScanListing;

typedef struct _AcreChunk AcreChunk;

/* A single allocation, with the names after the records. */
struct _AcreChunk {
  AcreChunk *next;
  AcreFolderJob *job;
  const char *names;
  guint n_records;
  guint first : 1; /* among those of its job */
  guint last : 1;
  guint distinct : 1;
  AcreRecord records[];
};

AcreFolderJob *acre_folder_job_new (AcreFolderJob *parent, const char *name);
AcreFolderJob *acre_folder_job_ref (AcreFolderJob *job);
void acre_folder_job_unref (AcreFolderJob *job);

/* How many jobs exist in the process. */
guint acre_folder_job_count_all (void);

/* The path from an ancestor, or from the root if that is NULL, down to the job. */
char *acre_folder_job_dup_path (const AcreFolderJob *job, const AcreFolderJob *ancestor);
GFile *acre_folder_job_dup_file (const AcreFolderJob *job, GFile *root);

/* Whether the entry, or a folder on the way to it, was removed or replaced by something else. */
gboolean acre_errno_means_gone (int number);

/* Whether the job failed because the folder was no longer at its path. */
gboolean acre_folder_job_is_missing (const AcreFolderJob *job);

/* The record is valid until the next call. */
AcreRecord *acre_scan_listing_add (AcreScanListing *listing, const char *name);
void acre_scan_listing_clear (AcreScanListing *listing);

/* Orders the records by inode number, which is the order of their inodes on most disks. */
void acre_scan_listing_sort (AcreScanListing *listing);

/* The bytes that the records from `start` on need as a chunk, padded so that the next chunk is aligned. */
gsize acre_chunk_size (const AcreScanListing *listing, guint start);
/* Moves those records out of the listing. */
void acre_chunk_init (AcreChunk *chunk, AcreFolderJob *job, AcreScanListing *listing, guint start);
void acre_chunk_clear (AcreChunk *chunk);
