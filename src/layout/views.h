/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sites of the whole map, and those of the branches that were last zoomed into. A zoomed branch has sites
 * of its own, so that its cells can get square in the window and the outer map stays as it is. */

#pragma once

#include "layout/branch.h"

/* More give back the same map after more zooms elsewhere, and take memory. */
#define ACRE_MAX_ZOOMS 8

typedef struct {
  guint64 path; /* a hash of the names that lead to it */
  AcreBranch *branch;
  double tuned_aspect;
} AcreZoom;

/* Starts zeroed. */
typedef struct {
  AcreBranch *root;
  double tuned_aspect; /* of the viewport that the map was last made square for, or 0 */

  /*< private >*/
  AcreZoom zooms[ACRE_MAX_ZOOMS]; /* the last used first */
  guint n_zooms;
  gboolean is_zoomed; /* in the last run */
} AcreViews;

/* Takes the sites of the whole map, or NULL, and drops all others. */
void acre_views_reset (AcreViews *self, AcreBranch *root, double tuned_aspect);

/* The sites for a viewport of these proportions. `path` has the items below the root, down to the one that
 * fills the map. */
AcreBranch *acre_views_open (AcreViews *self, const AcreItem *path, guint n_items, double aspect);
