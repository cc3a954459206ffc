/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lays squarified rows into a staircase. */

#include "layout/start.h"

/* A strip thinner than this, as short side over long side, takes a corner instead. Higher gives squarer cells
 * and more corners. */
#define THIN_STRIP 0.35
/* How far varied rows stray: in their direction, their length and the strips that they accept. */
#define DIRECTION_SPREAD 1
#define LENGTH_SPREAD 0.6
#define THIN_SPREAD 0.7
/* So many sites after a row, or fewer, are few enough to go into a corner of one cell. */
#define FEW 3

static inline void
split_or_stack (AcreRegion whole, AcreSide side, double share, AcreRegion *part, AcreRegion *rest)
{
  if (!acre_region_split (&whole, side, share, part, rest))
    acre_region_split (&whole, ACRE_SIDE_TOP, share, part, rest);
}

static void
add_row (AcreDiagram *diagram,
         AcreRegion region,
         AcreSide side,
         const AcreWeightedSite *sites,
         guint n,
         double total)
{
  for (guint i = 0; i < n; i++) {
    AcreRegion *cell = acre_diagram_append (diagram);

    if (i + 1 < n)
      split_or_stack (region, side, sites[i].weight / total, cell, &region);
    else
      *cell = region;
    cell->site = sites[i].site;
    total -= sites[i].weight;
  }
}

/* A factor about 1. */
static inline double
vary (AcreRandom *random, double spread)
{
  double factor = random != NULL ? 1 + spread * acre_random_unit (random) : 1;

  return random != NULL && acre_random_below (random, 2) ? 1 / factor : factor;
}

void
acre_start_squarified (
    AcreDiagram *diagram, AcreRegion region, const AcreWeightedSite *sites, guint n, AcreRowStyle style)
{
  AcreSide beside = style.ends_left ? ACRE_SIDE_RIGHT : ACRE_SIDE_LEFT;
  AcreSide stacked = style.ends_top ? ACRE_SIDE_BOTTOM : ACRE_SIDE_TOP;
  AcreSide corner = style.ends_top ? ACRE_SIDE_TOP_LEFT : ACRE_SIDE_BOTTOM_LEFT;
  double total = 0;

  for (guint i = n; i-- > 0;)
    total += sites[i].weight;
  while (n > 0) {
    double height = acre_region_height (&region), aspect = acre_region_area (&region) / (height * height);
    gboolean is_column = aspect * vary (style.random, DIRECTION_SPREAD) > 1;
    double square = is_column ? total / aspect : total * aspect;
    double thin = THIN_STRIP * vary (style.random, THIN_SPREAD) * total * MIN (aspect, 1 / aspect);
    AcreSquarifyRow row = acre_squarify_row (sites, n, total, square * vary (style.random, LENGTH_SPREAD));
    AcreRegion taken = region, whole = region;

    if (row.n > 1 && row.n < n && n - row.n <= FEW && row.rest < thin)
      row = (AcreSquarifyRow){ 1, sites[0].weight, row.rest + (row.weight - sites[0].weight) };
    if (row.n < n && !(row.n == 1 && row.rest < thin &&
                       acre_region_split (&whole, corner, row.rest / total, &region, &taken)))
      split_or_stack (whole, is_column ? beside : stacked, row.weight / total, &taken, &region);
    add_row (diagram, taken, is_column ? stacked : beside, sites, row.n, row.weight);
    total = row.rest;
    sites += row.n;
    n -= row.n;
  }
}
