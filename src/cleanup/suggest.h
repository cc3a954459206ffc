/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds what a place can do without: folders that can be made again, the stores of programs, and large files
 * that have lain unused. It reads a few small files, runs nothing, and changes nothing. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

typedef enum {
  ACRE_SUGGESTION_REGENERABLE,
  ACRE_SUGGESTION_STORE,
  ACRE_SUGGESTION_REVIEW,
  ACRE_N_SUGGESTION_CATEGORIES,
} AcreSuggestionCategory;

/* The texts are translated and plain, and all but `evidence` static. */
typedef struct {
  AcreHandle handle;
  AcreSuggestionCategory category;
  const char *kind; /* for programs, as in "cargo" */
  const char *title;
  char *evidence;
  const char *comes_back; /* of a store: what its command does */
  const char *command;    /* of a store, or NULL */
  guint64 bytes;
  guint64 reclaimable_bytes; /* without the files that have hard links elsewhere */
  gboolean is_unreadable;    /* a store, so its size is unknown */
  guint32 time;              /* of the last change in it, or the last use of a file; 0 is unknown */
} AcreSuggestion;

/* An array of AcreSuggestion, largest first, of which none lies in another or in a Trash. NULL if cancelled.
 * The tree must be of real files. It blocks on the disk, so give it a copy of a tree that is live. On a
 * server nothing is called regenerable. */
GArray *acre_suggest (const AcreTree *tree, GCancellable *cancellable);

/* The `bytes` of those of one category. */
guint64 acre_suggestions_sum (const GArray *suggestions, AcreSuggestionCategory category);

/* suggestion-text.c */

const char *acre_suggestion_category_title (AcreSuggestionCategory category);
/* Its size, or a dash for a store that cannot be read. */
char *acre_suggestion_dup_size (const AcreSuggestion *suggestion);
/* "3 months old", or NULL if the time is unknown. */
char *acre_suggestion_dup_age (const AcreSuggestion *suggestion);
/* A sentence on how much hard links keep in use, or NULL if that is little. */
char *acre_suggestion_dup_links_note (const AcreSuggestion *suggestion);

/* Whether the folder is named and placed as a Trash is. */
gboolean acre_looks_like_trash (const AcreTree *tree, AcreNode folder);
