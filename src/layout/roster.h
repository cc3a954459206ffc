/* The children of one branch as the layout sees them: ranked by weight, with the small ones merged. */

#pragma once

#include "layout/buffer.h"
#include "layout/layout.h"
#include "layout/order.h"
#include "layout/squarify.h"

/* The name of the sibling that stands for the merged ones. No real name hashes to it. */
#define ACRE_MERGED_NAME 0

typedef struct _AcreBranch AcreBranch;

typedef struct {
  guint64 name; /* from acre_name_hash */
  guint64 key, weight;
  guint32 n_leaves, stamp;
  AcreBranch *inside; /* what is remembered of its children, or NULL */
  float settled_loss; /* how bad its shape was when it was last mended */
  gboolean is_branch;
} AcreSibling;

typedef struct {
  guint64 total;
  guint64 largest_merged, smallest_own; /* any threshold between these two gives the same roster */
  guint32 n_children, n_merged;
  guint32 n_shown; /* the children with a cell of their own, and one for the merged */
} AcreCensus;

/* Starts zeroed. */
typedef struct {
  AcreCensus census;
  ACRE_BUFFER (AcreSibling) shown; /* heaviest first, whatever the order of the source */

  /*< private >*/
  GArray *items;
  ACRE_BUFFER (AcreRank) ranks;
  ACRE_BUFFER (guint64) names;
} AcreRoster;

/* Stored in files, so it must never change. */
guint64 acre_name_hash (const char *name);

void acre_roster_clear (AcreRoster *self);
/* Merges the children that have less than `min_share` of the total. */
void acre_roster_read (AcreRoster *self, const AcreHierarchy *hierarchy, guint64 key, double min_share);
gboolean acre_roster_find_branch (
    AcreRoster *self, const AcreHierarchy *hierarchy, guint64 key, const char *name, AcreItem *found);

/* Whether the same children would be merged at this other share. */
gboolean acre_census_holds_at (const AcreCensus *census, double min_share);

/* Lists the shown siblings that have weight, and returns their number. They are the first ones. */
guint acre_census_list_guests (const AcreCensus *census, const AcreSibling *shown, AcreGuest *guests);

/* Children that all weigh nothing still have to tile their branch, so they share it equally. */
static inline double
acre_census_weight (const AcreCensus *census, const AcreSibling *sibling)
{
  return census->total > 0 ? (double) sibling->weight : 1;
}
