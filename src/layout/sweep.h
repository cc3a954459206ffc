/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sweepline and skyline (Algorithms 3 and 4 of Wang, Lin and Seah): sites in, cells out. */

#pragma once

#include "layout/buffer.h"
#include "layout/order.h"
#include "layout/skyline.h"

typedef struct {
  AcrePoint at;
  /* The site widened by its two weights, half a width and half a height. Edges are kept instead of weights
   * so that sites which touch share a number, and rounding opens no crack between them. */
  AcreBox reach;
  double area; /* what ACRE_SWEEP_POUR gives the cell */
} AcreSite;

typedef enum {
  /* As published: a site closes at the line of Algorithm 3. Sites must lie inside the parent. */
  ACRE_SWEEP_BISECT,
  /* A site closes where its cell has exactly its area. Sites may lie anywhere, and their areas must add up
   * to the parent's. */
  ACRE_SWEEP_POUR,
} AcreSweepRule;

typedef struct {
  guint32 first_step, n_steps;
  double right, bottom;
} AcreSweptCell;

typedef struct {
  double y;
  guint32 site;
} AcreOpenSite;

/* Starts zeroed, and holds the cells of its last run. */
typedef struct {
  guint64 n_pairs;      /* pairs of a new and an open site, over all runs */
  guint64 n_neighbours; /* those of them that a line was drawn between */

  /*< private >*/
  ACRE_BUFFER (AcreSweptCell) cells;
  ACRE_BUFFER (AcreStep) cell_steps;
  ACRE_BUFFER (AcreStep) skyline_steps;
  ACRE_BUFFER (AcreRank) order;
  ACRE_BUFFER (AcreOpenSite) open;
} AcreSweep;

void acre_sweep_clear (AcreSweep *self);

/* Whatever the sites, their cells tile the parent. A site that gets no room has a cell of one point. */
void acre_sweep_run (
    AcreSweep *self, AcreSweepRule rule, const AcreStaircase *parent, const AcreSite *sites, guint n_sites);

static inline AcreStaircase
acre_sweep_cell (const AcreSweep *self, guint site)
{
  const AcreSweptCell *cell = &self->cells.at[site];

  return (AcreStaircase){ self->cell_steps.at + cell->first_step, cell->n_steps, cell->right, cell->bottom };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreSweep, acre_sweep_clear)
