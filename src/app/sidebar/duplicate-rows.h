/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the finds of a search for duplicates into rows, as far as they still hold in the tree. */

#pragma once

#include "app/rows/entry-list.h"
#include "cleanup/copies.h"

/* An array of the AcreHandle of the copies that are still there, outside the Trash and, of files, unchanged.
 */
GArray *acre_copies_dup_present (const AcreCopies *find, const AcreTree *tree);

typedef struct {
  GArray *rows; /* for each find a heading, and then its copies */
  guint n_finds, n_listed;
  guint64 saving; /* of all finds */
} AcreDuplicateRows;

/* Leaves out the finds that have fewer than two copies left. */
AcreDuplicateRows acre_duplicate_rows_make (const GPtrArray *finds, const AcreTree *tree);
