/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The method of Wang, Lin and Seah as published: Algorithms 1 and 2, round the shared sweep. */

#pragma once

#include "layout/layout.h"
#include "layout/squarify.h"
#include "layout/sweep.h"

/* Starts zeroed. */
typedef struct {
  ACRE_BUFFER (AcreSite) sites, best_sites;
  ACRE_BUFFER (double) weights;
  ACRE_BUFFER (AcreBox) boxes;
  ACRE_BUFFER (AcreMass) masses; /* of the cells in the last diagram */
  guint n_sites;
  AcreStaircase parent;
} AcrePaper;

void acre_paper_clear (AcrePaper *self);

/* Places the sites. They come heaviest first, and are numbered from 0 in that order. The
 * parent's steps must outlive the iterations. */
void acre_paper_start (AcrePaper *self,
                       const AcreStaircase *parent,
                       const AcreWeightedSite *weighted,
                       guint n,
                       AcreInit init,
                       guint32 seed);

/* Computes the diagram of the sites, and returns its area error. */
double acre_paper_sweep (AcrePaper *self, AcreSweep *sweep);

/* Algorithm 2, on the diagram that the sweep holds. */
void acre_paper_adapt (AcrePaper *self, const AcreSweep *sweep);

/* Algorithm 1. Leaves the best diagram in the sweep, and returns the number of iterations. */
guint acre_paper_converge (AcrePaper *self, AcreSweep *sweep, GCancellable *cancellable);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcrePaper, acre_paper_clear)
