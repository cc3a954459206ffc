/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One update of one branch: from an earlier set of sites to the cells for today's weights and outline. */

#pragma once

#include "layout/branch.h"
#include "layout/optimize.h"

/* A change under this distance is none that anybody would want undone, or shapes adapted to. */
#define ACRE_SMALL_CHANGE 1e-3

/* How far an update may go. */
typedef enum {
  ACRE_UPDATE_FIT,     /* get the areas right, and move nothing else */
  ACRE_UPDATE_RESTORE, /* and search around newcomers */
  ACRE_UPDATE_IMPROVE, /* and around all sites whose cost rose */
  ACRE_UPDATE_RESHAPE, /* search everywhere, and measure travel within the outline */
} AcreUpdateKind;

/* Starts zeroed. Site i below n_sites is the branch's child i. The removed site j of the source is
 * n_sites + j. */
typedef struct {
  /* For each run. */
  double map_width, map_height;
  double n_leaves; /* in the whole map */
  double effort;   /* 1 for a map that is kept */

  /* For each branch. */
  const AcreBranch *branch;
  ACRE_BUFFER (AcreWeightedSite) weights;
  guint n_sites;
  double total;
  AcreDiagram diagram; /* the caller sets its outline */

  /*< private >*/
  const AcreSiteSet *source;
  AcreUpdateKind kind;
  double unchanged; /* the share of the branch that belongs to the same child as before */
  AcreOptimizer optimizer;
  AcreDiagram old, other;
  ACRE_BUFFER (guint32) origins; /* by site: its index in the source, or ACRE_NO_SITE */
  ACRE_BUFFER (guint32) heirs;   /* by index in the source: the site that has its place */
  ACRE_BUFFER (AcreBox) places;  /* by site: where it was, in the new outline; NAN on the left if nowhere */
  ACRE_BUFFER (guint32) indices; /* by site: that of its cell, or ACRE_NO_SITE */
  ACRE_BUFFER (AcreWeightedSite) unmerged;
  ACRE_BUFFER (float) settled;
  ACRE_BUFFER (guint32) troubled, resized;
} AcreUpdate;

void acre_update_clear (AcreUpdate *self);

/* Both return new sites, for which the caller sets `threshold`. */
AcreSiteSet *acre_update_start (AcreUpdate *self);

AcreSiteSet *acre_update_from (AcreUpdate *self, const AcreSiteSet *source, AcreUpdateKind kind);

/* The share of the branch that the set gave to the same children as today's weights do. */
double acre_update_measure_unchanged (const AcreUpdate *self, const AcreSiteSet *set);

/*< private >*/

/* arrivals.c: puts newcomers in the places of removed sites, before the carry. */
void acre_update_choose_heirs (AcreUpdate *self);
/* Takes the removed sites out of the diagram, and puts in those that it lacks. Returns FALSE if it cannot. */
gboolean acre_update_add_and_remove (AcreUpdate *self);

/* Whether a site is large enough to have its places tried in full. */
gboolean acre_update_is_large (const AcreUpdate *self, guint32 site);
/* The work that the search may spend on one site; 0 if too little to be of use. */
double acre_update_work_per_site (const AcreUpdate *self);

/* dense-start.c: replaces a squarified start with one that has the dense sites last, if that costs less. */
void acre_update_try_dense_last (AcreUpdate *self);

/* improve.c: searches around the troubled sites, and notes their costs as settled. */
void acre_update_improve (AcreUpdate *self);
