/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The children of one branch as the layout sees them: ranked by weight, with the small ones merged. */

#pragma once

#include "layout/buffer.h"
#include "layout/layout.h"
#include "layout/order.h"
#include "layout/squarify.h"

/* The name of the child that stands for the merged ones. No real name hashes to it. */
#define ACRE_MERGED_NAME 0

typedef struct _AcreBranch AcreBranch;

typedef struct {
  guint64 name; /* from acre_name_hash */
  guint64 key, weight;
  guint32 n_leaves, stamp;
  AcreBranch *inside; /* what is remembered of its children, or NULL */
  gboolean is_branch;
} AcreChild;

typedef struct {
  guint64 total;
  guint64 largest_merged, smallest_own; /* any threshold between these two gives the same list */
  guint32 n_children, n_merged;
  guint32 n_shown; /* the children with a cell of their own, and one for the merged */
} AcreChildStats;

/* Starts zeroed. */
typedef struct {
  AcreChildStats stats;
  ACRE_BUFFER (AcreChild) shown; /* heaviest first, whatever the order of the source */

  /*< private >*/
  GArray *items;
  ACRE_BUFFER (AcreRank) ranks;
  ACRE_BUFFER (guint64) names;
} AcreChildList;

/* Stored in files, so it must never change. */
guint64 acre_name_hash (const char *name);

void acre_child_list_clear (AcreChildList *self);
/* Merges the children that have less than `min_share` of the total. */
void acre_child_list_read (AcreChildList *self,
                           const AcreHierarchy *hierarchy,
                           const AcreChild *parent,
                           double min_share);
gboolean acre_child_list_find_branch (
    AcreChildList *self, const AcreHierarchy *hierarchy, guint64 key, const char *name, AcreItem *found);

/* Whether the same children would be merged at this other share. */
gboolean acre_child_stats_hold_at (const AcreChildStats *stats, double min_share);

/* Lists the shown children that have weight, and returns their number. They are the first ones. */
guint
acre_child_stats_list_sites (const AcreChildStats *stats, const AcreChild *shown, AcreWeightedSite *sites);

/* Children that all weigh nothing still have to tile their branch, so they share it equally. */
static inline double
acre_child_stats_weight (const AcreChildStats *stats, const AcreChild *child)
{
  return stats->total > 0 ? (double) child->weight : 1;
}
