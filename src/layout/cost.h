/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a diagram costs: bad shapes, and travel from where the files were. The unit is one file's squareness.
 */

#pragma once

#include "layout/diagram.h"

/* A folder counts no more files than one in this many square pixels, since more would not be seen. */
#define ACRE_VISIBLE_AREA 8

/* The files that can be seen in a cell. */
typedef struct {
  /* One deviation to either side of the mean of their edges, in shares of the cell's bounds. A cell moves its
   * files about as far as it moves this box. */
  AcreBox span;
  double flatness, flatness_spread; /* the mean and deviation of acre_flatness() */
} AcreContents;

/* What one site stands to lose. */
typedef struct {
  double area; /* that its cell is to have */

  double shape; /* the cost of its whole squareness */
  double steps; /* of its steps, relative to a small file's */
  double dent;  /* of losing its whole bounds to notches */
  double flaw;  /* of being a sliver or ragged, relative to a small file's */

  double travel; /* of moving one side of `span` by one pixel; 0 for a newcomer */
  AcreBox span;  /* as in AcreContents */
  AcreBox was;   /* where `span` lay on the map */

  double stretch;             /* of a folder's proportions, which pass on to its files */
  double best_aspect, spread; /* the width over height that suits them, and how much they disagree */
  double notch;               /* of changing the notches of a folder, which pushes its files */
  double top_notch, bottom_notch;

  gboolean keeps_sides; /* it is large, and had a place */
  AcrePoint old_center, center;
} AcreCostWeights;

/* Starts zeroed. Sites are numbered heaviest first. */
typedef struct {
  ACRE_BUFFER (AcreCostWeights) sites;
  guint n_large; /* only sites below this number keep their sides */
  double swap;   /* the cost of two of them changing sides */
  double pixel;  /* a length too small to matter */

  /*< private >*/
  double map_area, files_per_pixel, travel;
} AcreCosts;

void acre_costs_clear (AcreCosts *self);

/* Sets the rates for a folder. The sites are set next. */
void
acre_costs_start (AcreCosts *self, guint n_sites, double folder_area, double map_area, double map_leaves);

/* A site with no place to keep. */
void acre_costs_set_site (AcreCosts *self, guint32 site, double area, guint32 n_leaves);

/* Gives a site a place to keep: its earlier cell, and the bounds that this has on today's map. `contents` is
 * NULL for a file. `known` is the share of the cell that is as it was, and `hold` scales the cost of travel.
 */
void acre_costs_set_origin (AcreCosts *self,
                            guint32 site,
                            guint32 n_leaves,
                            const AcreRegion *cell,
                            AcreBox bounds,
                            const AcreContents *contents,
                            double known,
                            double hold);

/* For a first layout: draws a site's files towards a corner. A change presses cells towards the walls, and
 * those that are there already move least. */
void
acre_costs_pull_to_corner (AcreCosts *self, guint32 site, guint32 n_leaves, guint n_sites, AcrePoint corner);

/* Notes where the large cells are. A diagram of a few cells is judged against those outside it. */
void acre_costs_note_centers (AcreCosts *self, const AcreDiagram *diagram);

double acre_cost_of_shape (const AcreCostWeights *weights, const AcreRegion *cell);
double acre_cost_of_travel (const AcreCostWeights *weights, const AcreRegion *cell);
/* Of the sides that a site has changed, by the noted centres. */
double acre_cost_of_swaps (const AcreCosts *self, guint32 site);
double acre_cost_of_diagram (const AcreCosts *self, const AcreDiagram *diagram);

/* How bad a shape is for a small file. Unlike a site's real cost, it does not depend on the view. */
double acre_plain_cost (const AcreRegion *cell);

static inline double
acre_cost_of_cell (const AcreCosts *self, const AcreRegion *cell)
{
  const AcreCostWeights *weights = &self->sites.at[cell->site];

  return acre_cost_of_shape (weights, cell) + acre_cost_of_travel (weights, cell);
}

static inline double
acre_count_visible_files (double area, guint32 n_leaves)
{
  return MAX (MIN (n_leaves, area / ACRE_VISIBLE_AREA), 1);
}

/* Close to the logarithm of width over height, faster, and never beyond ±2. */
static inline double
acre_flatness (double width, double height)
{
  return 2 * (width - height) / (width + height);
}

/* The box that takes these shares of the bounds. */
static inline AcreBox
acre_box_part (AcreBox bounds, AcreBox shares)
{
  double width = bounds.right - bounds.left, height = bounds.bottom - bounds.top;

  return (AcreBox){ bounds.left + shares.left * width, bounds.top + shares.top * height,
                    bounds.left + shares.right * width, bounds.top + shares.bottom * height };
}
