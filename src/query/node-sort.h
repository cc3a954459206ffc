/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts nodes by a number and then by name, fast enough to do for a large folder at each live update.
 *
 * Names go as in a file manager: ignoring case and accents, and with numbers by their value. */

#pragma once

#include "tree/tree.h"

typedef struct {
  guint64 rank; /* lower comes first; the sort overwrites it */
  AcreNode node;
  guint32 key; /* private */
} AcreRankedNode;

void acre_sort_nodes (const AcreTree *tree, AcreRankedNode *nodes, guint32 n_nodes);
