/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The default method for one branch: from its remembered sites to the cells that the sweep draws. */

#pragma once

#include "layout/sweep.h"
#include "layout/update.h"

/* Starts zeroed. The caller sets `run` and the first members of `update` for each run. */
typedef struct {
  AcreUpdate update;
  guint32 run; /* counts up */
  AcreLayoutCounts counts;
  ACRE_BUFFER (AcreSite) sites; /* of the last branch, by child */
} AcreVoronoi;

void acre_voronoi_clear (AcreVoronoi *self);

/* Brings the branch up to date with `list`, which is NULL if its children are as they were, and with its new
 * shape. Then sweeps a site for each shown child. Sites change places only if weights changed in the branch
 * or around it. */
void acre_voronoi_divide (AcreVoronoi *self,
                          AcreBranch *branch,
                          const AcreChildList *list,
                          const AcreStaircase *shape,
                          double min_share,
                          AcreSweep *sweep);
