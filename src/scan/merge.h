/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Merges the workers' chunks into the tree, and reports the changes to the observer. */

#pragma once

#include "scan/size-checks.h"

typedef struct {
  AcreTree *tree;
  /* Folder → the job that most recently began to list it. Shared by all scans of the tree. */
  GHashTable *active_listings;
  const AcreObserver *observer; /* or NULL */
  gpointer observer_data;
  gboolean is_refresh; /* a refresh, not a scan */
  gboolean exclusive;  /* nothing else has added to the tree since the scan began */
  AcreSizeChecks *size_checks;
} AcreMerge;

GHashTable *acre_merge_new_active_listings (void);

void acre_merge_chunk (const AcreMerge *merge, AcreChunk *chunk);
/* After a series of chunks. */
void acre_merge_finish (const AcreMerge *merge);

/* Sparse files can have lengths that no 64 bits can add up. Estimates or drops the sizes that would make the
 * tree's totals wrap if `entry` replaced `node`, which may be ACRE_NO_NODE. */
void acre_merge_limit_sizes (AcreTree *tree, AcreNode node, AcreEntry *entry);
