/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A search for equal files and equal folders in a tree of real files. */

#pragma once

#include <gio/gio.h>

#include "cleanup/copies.h"

typedef struct {
  guint64 min_size; /* of a file or a folder's contents. Empty files are never listed. */
  /* Lists nothing that is in a Trash, a repository's own folder, a store or a regenerable folder. Those
   * copies are a program's, and are not to be removed one by one. */
  gboolean only_personal;
} AcreDuplicateOptions;

typedef struct {
  AcreNode node;
  int error; /* an errno value */
} AcreUnreadFile;

typedef struct _AcreDuplicateSearch AcreDuplicateSearch;

/* Picks the files to compare, and opens none of them. The tree must last, unchanged, as long as the search.
 * Blocks. */
AcreDuplicateSearch *acre_duplicate_search_new (const AcreTree *tree,
                                                const AcreDuplicateOptions *options,
                                                GCancellable *cancellable);
void acre_duplicate_search_free (AcreDuplicateSearch *search);

/* How many of those files are on a server or a cloud drive, and how long they are together. */
guint acre_duplicate_search_count_remote (const AcreDuplicateSearch *search, guint64 *bytes);

/* Call once. Blocks, and returns FALSE if cancelled. Without `read_remote`, those files are left out. */
gboolean
acre_duplicate_search_run (AcreDuplicateSearch *search, gboolean read_remote, GCancellable *cancellable);

/* From any thread, while it runs too */

/* From 0 to 1. */
double acre_duplicate_search_get_progress (AcreDuplicateSearch *search);
/* Appends to a list of copies the groups of files found so far, past the first `n_known`. */
void acre_duplicate_search_collect (AcreDuplicateSearch *search, guint n_known, GPtrArray *list);

/* After a complete run. The lists are borrowed, and have the largest saving first. */

const GPtrArray *acre_duplicate_search_get_files (const AcreDuplicateSearch *search);
/* Leaves out those that only follow from their parents' being equal. */
const GPtrArray *acre_duplicate_search_get_folders (const AcreDuplicateSearch *search);
/* What to show a person: those folders, and the files that do not only follow from them. */
const GPtrArray *acre_duplicate_search_get_finds (const AcreDuplicateSearch *search);
/* The groups of files under the minimum size that were compared because they lie in equal folders. */
const GPtrArray *acre_duplicate_search_get_small_files (const AcreDuplicateSearch *search);
/* What keeping one of each would free, with nothing counted twice. */
guint64 acre_duplicate_search_get_saving (const AcreDuplicateSearch *search);
/* Of AcreUnreadFile. A file that went or changed meanwhile is not among them. */
const GArray *acre_duplicate_search_get_unread (const AcreDuplicateSearch *search);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreDuplicateSearch, acre_duplicate_search_free)
