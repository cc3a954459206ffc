/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Questions about a tree: which entries match a search, which type a file is, and what could not be read.
 * Those that take a cancellable only read the tree, suit a worker, and return NULL when cancelled. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Broad types, told by the name alone: reading contents would be far too slow. */
typedef enum {
  ACRE_FILE_TYPE_OTHER,
  ACRE_FILE_TYPE_VIDEO,
  ACRE_FILE_TYPE_AUDIO,
  ACRE_FILE_TYPE_IMAGE,
  ACRE_FILE_TYPE_DOCUMENT,
  ACRE_FILE_TYPE_ARCHIVE, /* also packages and disk images */
  ACRE_FILE_TYPE_CODE,
  ACRE_FILE_TYPE_PROGRAM, /* also libraries and object files */
  ACRE_FILE_TYPE_DATA,    /* databases, logs, fonts, models */
  ACRE_N_FILE_TYPES,
} AcreFileType;

AcreFileType acre_file_type_of (const char *name);
/* Translated, as in "Videos". */
const char *acre_file_type_title (AcreFileType type);

/* Includes the terminator. A longer suffix is not an extension. */
#define ACRE_EXTENSION_SIZE 16

/* In lower case and without the dot; empty if there is none. Numbers are passed over: libz.so.1 has "so". */
void acre_file_extension_of (const char *name, char extension[ACRE_EXTENSION_SIZE]);
AcreFileType acre_file_type_of_extension (const char *extension);

typedef struct {
  char extension[ACRE_EXTENSION_SIZE];
  AcreFileType type;
  guint32 files;
  guint64 size;
} AcreExtensionTotal;

/* An AcreExtensionTotal for each extension among the files below the folder, largest first. */
GArray *acre_tree_total_by_extension (const AcreTree *tree,
                                      AcreNode folder,
                                      AcreMetric metric,
                                      GCancellable *cancellable);

/* The first `max_listed` unreadable entries in the order of their paths, as AcreNode. */
GArray *acre_tree_list_unreadable (const AcreTree *tree, guint max_listed, GCancellable *cancellable);

/* An entry matches if it meets every condition, so a zeroed query finds the largest files. A folder can match
 * only where there is a text and neither a type nor an extension; its time is the newest in or below it. */
typedef struct {
  const char *text;      /* see query/name-pattern.h; NULL or empty for any name */
  const char *extension; /* as from acre_file_extension_of(); NULL for any */
  guint types;           /* a bit for each wanted AcreFileType; 0 for any */
  guint64 min_size;
  guint32 modified_since; /* 0 sets no limit; an entry of unknown time meets neither limit */
  guint32 modified_before;
  AcreMetric metric; /* of `min_size`, the ranking and the total */
} AcreQuery;

/* The result of a search. Immutable and atomically counted; it may be asked about any node of a tree that has
 * changed since. */
typedef struct _AcreMatches AcreMatches;

typedef enum {
  ACRE_MATCH_NONE,
  ACRE_MATCH_BELOW, /* a folder with a match somewhere below it */
  ACRE_MATCH_SELF,
} AcreMatch;

/* Searches below the folder, and ranks the `max_ranked` largest matches. */
AcreMatches *acre_tree_search (const AcreTree *tree,
                               AcreNode folder,
                               const AcreQuery *query,
                               guint max_ranked,
                               GCancellable *cancellable);

/* Matches that are just these nodes, to highlight them. They have no size or ranking. */
AcreMatches *acre_matches_new (const AcreTree *tree, const GArray *nodes);

AcreMatches *acre_matches_ref (AcreMatches *matches);
void acre_matches_unref (AcreMatches *matches);
AcreMatch acre_matches_get (const AcreMatches *matches, AcreNode node);
guint32 acre_matches_count (const AcreMatches *matches);
/* The size of all matches together, in which a match inside a matching folder counts once. */
guint64 acre_matches_size (const AcreMatches *matches);
/* Largest first, and equal sizes in a stable order. Borrowed; nodes of the tree as it was searched. */
const AcreNode *acre_matches_ranked (const AcreMatches *matches, guint *n_ranked);
/* Whether both mark the same nodes. */
gboolean acre_matches_equal (const AcreMatches *a, const AcreMatches *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreMatches, acre_matches_unref)
