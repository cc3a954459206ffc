/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a search for duplicates for the window, and tells the basket of each group before anyone can see it.
 *
 * Signals:
 *   changed ()   anything that a getter below returns */

#pragma once

#include "app/model/view-state.h"

/* Smaller files would fill the list and save next to nothing. */
#define ACRE_MIN_DUPLICATE_BYTES 10000

typedef enum {
  ACRE_FINDER_IDLE,
  ACRE_FINDER_RUNNING,
  ACRE_FINDER_ASKING, /* it waits to be told whether to read remote files */
  ACRE_FINDER_STOPPED,
  ACRE_FINDER_DONE,
} AcreFinderPhase;

#define ACRE_TYPE_DUPLICATE_FINDER (acre_duplicate_finder_get_type ())
G_DECLARE_FINAL_TYPE (AcreDuplicateFinder, acre_duplicate_finder, ACRE, DUPLICATE_FINDER, GObject)

AcreDuplicateFinder *acre_duplicate_finder_new (AcreViewState *state);

void acre_duplicate_finder_start (AcreDuplicateFinder *self);
/* In ACRE_FINDER_ASKING. */
guint acre_duplicate_finder_count_remote (AcreDuplicateFinder *self, guint64 *bytes);
void acre_duplicate_finder_proceed (AcreDuplicateFinder *self, gboolean read_remote);
/* Keeps what has been found. */
void acre_duplicate_finder_stop (AcreDuplicateFinder *self);
void acre_duplicate_finder_clear (AcreDuplicateFinder *self);

AcreFinderPhase acre_duplicate_finder_get_phase (AcreDuplicateFinder *self);
double acre_duplicate_finder_get_progress (AcreDuplicateFinder *self);
/* A list of copies, largest saving first. Equal folders take the place of their files at the end. */
const GPtrArray *acre_duplicate_finder_get_finds (AcreDuplicateFinder *self);
/* How many files were unreadable, or remote and not read. */
guint acre_duplicate_finder_count_left_out (AcreDuplicateFinder *self);

/* Marks a find as one whose copies now share their blocks. */
void acre_duplicate_finder_set_shared (AcreDuplicateFinder *self, const AcreCopies *find);
