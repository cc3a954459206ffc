/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cuts the shared runs of a tree into segments that do not overlap, so that a file has all of a segment or
 * none of it. */

#pragma once

#include "tree/actual.h"

typedef struct {
  guint64 start, bytes;
  guint32 area;
  guint32 n_files : 31; /* in the tree, that have it */
  guint32 is_open : 1;  /* something outside the tree may have it too */
} AcreSegment;

/* An array of AcreSegment, by area and start, with no files counted. The tree has actual sizes. */
GArray *acre_segments_cut (const AcreTree *tree);

/* The indexes of the segments that overlap the run are from `first` up to the result, which is left out. */
guint acre_segments_find (const GArray *segments, const AcreRun *run, guint *first);
