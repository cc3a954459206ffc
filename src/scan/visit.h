/* One reading of one folder, and the chunks in which its entries travel from the workers to the tree. */

#pragma once

#include "scan/observer.h"
#include "system/mounts.h"

typedef struct _AcreVisit AcreVisit;

struct _AcreVisit {
  gatomicrefcount refs;

  /* Set before any worker sees the visit. */
  AcreVisit *parent; /* NULL for the root, which is opened but never listed */
  AcreReach reach;
  gboolean descends;
  gboolean is_start;
  guint32 identity; /* of the folder that is meant, or 0 for whichever has the name */
  GStrv names;      /* for ACRE_REACH_NAMES */

  /* Set by the worker that opens the folder. */
  AcreEntry entry; /* the folder's own */
  const AcreMountPlace *place;
  gboolean remote;
  gboolean opened;
  GHashTable *listed; /* all its names, if `names` may be other spellings of them; or NULL */
  gpointer ticket;
  int error; /* why it could not be opened, or listed to its end */

  /* The reader's. */
  int fd;
  gboolean anchors; /* `fd` stays open for the folders below */
  gint barred;      /* atomic: it has names, but may not be entered to measure them */
  guint n_lists;
  gint64 list_time; /* of the first, in seconds since the epoch */
  GFile *file;
  GFileEnumerator *enumerator;

  /* Under the outbox's lock. */
  guint n_chunks; /* that are still to come */
  gboolean delivered;

  gint n_users; /* atomic: 1 while it is read, plus the visits below that have users */

  /* The tree store's thread's. */
  AcreHandle handle;
  gboolean sole_source; /* the folder holds nothing but distinct names from this visit */

  char name[]; /* of a start: its whole path from the root, which may be empty */
};

typedef struct {
  AcreEntry entry;
  AcreVisit *visit; /* owned: the visit that enters this folder, or NULL */
  guint32 name;     /* offset into the names */
  guint8 has_kind : 1;
  guint8 measured : 1;
  guint8 gone : 1;
  guint8 is_mount : 1;
} AcreRecord;

/* Where a worker collects the next chunk. */
typedef struct {
  AcreRecord *records;
  guint n_records, capacity;
  GString *names;
  gboolean distinct; /* no name can have come twice in this visit so far */
} AcreScanListing;

typedef struct _AcreChunk AcreChunk;

/* One piece of memory, with the names after the records. */
struct _AcreChunk {
  AcreChunk *next;
  AcreVisit *visit;
  const char *names;
  guint n_records;
  guint first : 1; /* among those of its visit */
  guint last : 1;
  guint distinct : 1;
  AcreRecord records[];
};

AcreVisit *acre_visit_new (AcreVisit *parent, const char *name);
AcreVisit *acre_visit_ref (AcreVisit *visit);
void acre_visit_unref (AcreVisit *visit);

/* The path from an ancestor, or from the root if that is NULL, down to the visit. */
char *acre_visit_dup_path (const AcreVisit *visit, const AcreVisit *ancestor);

/* Whether the entry, or a folder on the way to it, was removed or replaced by something else. */
gboolean acre_errno_means_gone (int number);

/* Whether the folder was not where the visit looked for it. */
gboolean acre_visit_missed (const AcreVisit *visit);

/* The record is valid until the next call. */
AcreRecord *acre_scan_listing_add (AcreScanListing *listing, const char *name);
void acre_scan_listing_clear (AcreScanListing *listing);

/* The room that the records from `start` on take as a chunk. It keeps a chunk that follows aligned. */
gsize acre_chunk_size (const AcreScanListing *listing, guint start);
/* Moves those records out of the listing. */
void acre_chunk_init (AcreChunk *chunk, AcreVisit *visit, AcreScanListing *listing, guint start);
void acre_chunk_clear (AcreChunk *chunk);
