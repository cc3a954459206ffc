/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Weighs each site, and sums the costs of cells. */

#include "layout/cost.h"

/* The squareness that a file gives up so as not to cross the whole map. The main trade of the layout. */
#define TRAVEL_COST 14
/* At 0 travel is measured against the map, so small folders rearrange freely; at 1 against the folder. */
#define LOCAL_TRAVEL 0.1
/* What the distance from the corner costs in a first layout, against travel. */
#define CORNER_PULL 0.28
/* A single file is pulled by its number of siblings over this. A few files gain more from good shapes. */
#define CROWD 500
/* What each pair of corners past four costs. Lower gives more notches. */
#define STEP_COST 0.06
/* What a thin arm or a shallow step costs. */
#define RAGGED_COST 0.6
/* An arm or a step is ragged below these proportions. Higher is tidier, and allows fewer notches. */
#define STOUT 0.3
/* How much more a step costs that is under half of that, and so looks like a fault. */
#define SHALLOW_COST 2
/* Squareness alone would give up one cell as a hairline to improve two others. So below this squareness its
 * length has a cost too. */
#define SLIVER 0.33
#define SLIVER_COST 2

/* The eye follows large cells. The map's area counts this much beside its files. */
#define AREA_WEIGHT 0.4
/* How much more that is for a sliver or a thin arm. At 1 a new download would be a strip across the map. */
#define AREA_FLAW 5

/* A folder's own shape counts as its number of files to this power, since many files can fill any shape. */
#define FOLDER_SHAPE 0.4
/* Moving a folder moves all its files, so its shape has to count for a share of them, or a large one would
 * keep any hook for good. These are the shares for its squareness, its notches and its flaws. */
#define FOLDER_SQUARE 0.02
#define FOLDER_DENT 0.3
#define FOLDER_FLAW 0.1
/* The share of its files' squareness that a stretched folder is expected to lose, and the power of their
 * number by which that falls, as many files can rearrange. */
#define STRETCH_COST 0.4
#define STRETCH_DECAY 0.15
/* What is left of a folder's own shape once those of its files are known. */
#define OWN_KNOWN 0.7
/* How far a new notch pushes a folder's files, though its bounds stay: in sides, for one of its whole area.
 */
#define NOTCH_PUSH 3

/* Cells from this share of the map are those that people remember. They keep their sides. */
#define LANDMARK 0.015
/* What two of them pay for changing sides, as a share of the map's files. */
#define SWAP_COST 0.06
/* The cost starts once their distance has shrunk to this share, so that they stay clear of the line. */
#define SWAP_MARGIN 0.1
/* At most this many cells of a folder can be landmarks. */
#define MAX_LARGE 68

static const AcreBox whole_span = { 0, 0, 1, 1 };
/* The span of many files that lie evenly: a half, less and plus the root of a twelfth. */
static const AcreBox even_span = { 0.21, 0.21, 0.79, 0.79 };

void
acre_costs_clear (AcreCosts *self)
{
  g_free (self->sites.at);
  *self = (AcreCosts){ 0 };
}

void
acre_costs_start (AcreCosts *self, guint n_sites, double folder_area, double map_area, double map_leaves)
{
  acre_buffer_reserve (self->sites, n_sites);
  self->n_large = 0;
  self->map_area = map_area;
  self->pixel = sqrt (map_area) / 1500;
  self->files_per_pixel = MIN (map_leaves / map_area, 1.0 / ACRE_VISIBLE_AREA);
  self->swap = SWAP_COST * self->files_per_pixel * map_area;
  self->travel = TRAVEL_COST / (4 * sqrt (map_area) * pow (folder_area / map_area, LOCAL_TRAVEL / 2));
}

void
acre_costs_set_site (AcreCosts *self, guint32 site, double area, guint32 n_leaves)
{
  double files = acre_count_visible_files (area, n_leaves), seen = AREA_WEIGHT * self->files_per_pixel * area;
  double own = files > 1 ? pow (files, FOLDER_SHAPE) : 1, inside = (files + seen) * (1 - 1 / files);

  self->sites.at[site] = (AcreCostWeights){ .area = area,
                                            .shape = own + seen / own + FOLDER_SQUARE * inside,
                                            .steps = 1 + seen / own,
                                            .dent = FOLDER_DENT * inside,
                                            .flaw = own + AREA_FLAW * seen / own + FOLDER_FLAW * inside };
}

void
acre_costs_pull_to_corner (AcreCosts *self, guint32 site, guint32 n_leaves, guint n_sites, AcrePoint corner)
{
  AcreCostWeights *weights = &self->sites.at[site];
  double crowd = acre_count_visible_files (weights->area, n_leaves) - 1 + MIN ((double) n_sites / CROWD, 0.5);

  weights->travel = CORNER_PULL * self->travel * crowd;
  weights->span = even_span;
  weights->was = (AcreBox){ corner.x, corner.y, corner.x, corner.y };
}

/* The shares of a cell's bounds that are cut out above and below its leftmost step. */
static inline void
measure_notches (const AcreRegion *cell, double *top, double *bottom)
{
  guint leftmost = acre_region_leftmost_step (cell);
  double left = cell->x[leftmost], whole = (cell->right - left) * acre_region_height (cell);

  *top = *bottom = 0;
  for (guint i = 0; cell->n > 1 && i < cell->n; i++)
    *(i < leftmost ? top : bottom) += (cell->x[i] - left) * (cell->y[i + 1] - cell->y[i]) / whole;
}

static inline double
mix (double a, double b, double share)
{
  return a + (b - a) * share;
}

static inline AcreBox
mix_boxes (AcreBox a, AcreBox b, double share)
{
  return (AcreBox){ mix (a.left, b.left, share), mix (a.top, b.top, share), mix (a.right, b.right, share),
                    mix (a.bottom, b.bottom, share) };
}

void
acre_costs_set_origin (AcreCosts *self,
                       guint32 site,
                       guint32 n_leaves,
                       const AcreRegion *cell,
                       AcreBox bounds,
                       const AcreContents *contents,
                       double known,
                       double hold)
{
  AcreCostWeights *weights = &self->sites.at[site];
  double files = acre_count_visible_files (weights->area, n_leaves), inside;
  double seen = AREA_WEIGHT * self->files_per_pixel * weights->area;
  AcreBox own = acre_region_bounds (cell);

  weights->travel = hold * self->travel * (files + seen);
  weights->span = whole_span;
  weights->was = bounds;
  weights->old_center = weights->center = acre_box_center (bounds);
  weights->keeps_sides =
      site < MAX_LARGE && weights->area >= LANDMARK * self->map_area &&
      (bounds.right - bounds.left) * (bounds.bottom - bounds.top) >= LANDMARK * self->map_area;
  if (weights->keeps_sides)
    self->n_large = MAX (self->n_large, site + 1);
  if (files == 1)
    return;

  inside = (files + seen) * (1 - 1 / files);
  weights->notch = hold * self->travel * NOTCH_PUSH * sqrt (weights->area) * inside;
  measure_notches (cell, &weights->top_notch, &weights->bottom_notch);
  if (contents == NULL)
    return;
  weights->was = acre_box_part (bounds, mix_boxes (contents->span, even_span, seen / (files + seen)));
  weights->span = mix_boxes (even_span, contents->span, known * files / (files + seen));
  weights->stretch = known * known * STRETCH_COST * inside * pow (files, -STRETCH_DECAY);
  weights->best_aspect = (own.right - own.left) / (own.bottom - own.top) * exp (-contents->flatness);
  weights->spread = contents->flatness_spread + 0.02;
  weights->shape = mix (weights->shape, OWN_KNOWN * weights->shape, known * known);
}

static inline double
shortfall (double length, double wanted)
{
  return length < wanted ? 1 - length / wanted : 0;
}

/* An arm gets worse without bound as it thins, since all that is laid out in it becomes a sliver. */
static inline double
thinness (double width, double wanted)
{
  return width < wanted ? 2 * (sqrt (wanted / MAX (width, 1e-4 * wanted)) - 1) : 0;
}

/* 0 for a stout L or T, and more for each shallow step and thin arm. */
static inline double
raggedness (const AcreRegion *cell)
{
  gboolean is_odd = cell->n > 3 || (cell->n == 3 && cell->x[1] > MAX (cell->x[0], cell->x[2]));
  double sum = is_odd ? (cell->n - 2) / 2.0 : 0;

  for (guint i = 0; i + 1 < cell->n; i++) {
    guint arm = cell->x[i] < cell->x[i + 1] ? i : i + 1, dent = arm == i ? i + 1 : i;
    double depth = cell->x[dent] - cell->x[arm];
    double arm_height = cell->y[arm + 1] - cell->y[arm], dent_height = cell->y[dent + 1] - cell->y[dent];

    sum += thinness (arm_height, STOUT * MAX (arm_height + dent_height, depth));
    sum += thinness (cell->right - cell->x[dent], STOUT * MAX (cell->right - cell->x[arm], dent_height));
    sum += shortfall (MIN (depth, dent_height), STOUT * MAX (depth, dent_height));
    sum += SHALLOW_COST * shortfall (MIN (depth, dent_height), STOUT / 2 * MAX (depth, dent_height));
  }
  return sum;
}

double
acre_cost_of_shape (const AcreCostWeights *weights, const AcreRegion *cell)
{
  double width = cell->right - cell->x[acre_region_leftmost_step (cell)], height = acre_region_height (cell);
  double side = MAX (width, height), area = acre_region_area (cell);
  double squareness = area > 0 ? area / (side * side) : 0, cost = weights->shape * (1 - squareness);

  if (squareness < SLIVER)
    cost += weights->flaw * SLIVER_COST * (sqrt (SLIVER / MAX (squareness, 1e-6)) - 1);
  if (weights->stretch > 0 && area > 0) {
    double flatness = acre_flatness (width, height * weights->best_aspect);

    cost +=
        weights->stretch * (sqrt (flatness * flatness + weights->spread * weights->spread) - weights->spread);
  }
  if (cell->n > 1 && area > 0)
    cost += weights->dent * (1 - area / (width * height)) + weights->steps * STEP_COST * (cell->n - 1) +
            weights->flaw * RAGGED_COST * raggedness (cell);
  return cost;
}

double
acre_plain_cost (const AcreRegion *cell)
{
  static const AcreCostWeights plain = { .shape = 1, .steps = 1, .flaw = 1 };

  return acre_cost_of_shape (&plain, cell);
}

double
acre_cost_of_travel (const AcreCostWeights *weights, const AcreRegion *cell)
{
  const AcreBox *was = &weights->was;
  double cost, top_notch, bottom_notch;
  AcreBox box;

  if (weights->travel == 0)
    return 0;
  box = acre_box_part (acre_region_bounds (cell), weights->span);
  cost = weights->travel * (fabs (box.left - was->left) + fabs (box.top - was->top) +
                            fabs (box.right - was->right) + fabs (box.bottom - was->bottom));
  if (weights->notch > 0) {
    measure_notches (cell, &top_notch, &bottom_notch);
    cost += weights->notch *
            (fabs (top_notch - weights->top_notch) + fabs (bottom_notch - weights->bottom_notch));
  }
  return cost;
}

static inline gboolean
keeps_sides (const AcreCosts *self, guint32 site)
{
  return site < self->n_large && self->sites.at[site].keeps_sides;
}

void
acre_costs_note_centers (AcreCosts *self, const AcreDiagram *diagram)
{
  for (guint i = 0; self->n_large > 1 && i < diagram->n; i++) {
    const AcreRegion *cell = &diagram->cells.at[i];

    if (keeps_sides (self, cell->site))
      self->sites.at[cell->site].center = acre_box_center (acre_region_bounds (cell));
  }
}

/* From 0 while two cells keep their order, along the axis on which they lay furthest apart, to 1 and a little
 * more once they have changed it. The slope beyond leads a search back. */
static inline double
swap_share (const AcreCostWeights *a, AcrePoint a_now, const AcreCostWeights *b, AcrePoint b_now)
{
  double x = a->old_center.x - b->old_center.x, y = a->old_center.y - b->old_center.y;
  double kept = fabs (x) >= fabs (y) ? (a_now.x - b_now.x) / x : (a_now.y - b_now.y) / y;

  if (kept < 0)
    return 1 - MAX (kept, -1) / 4;
  return kept < SWAP_MARGIN ? (1 - kept / SWAP_MARGIN) / 4 : 0;
}

double
acre_cost_of_swaps (const AcreCosts *self, guint32 site)
{
  const AcreCostWeights *sites = self->sites.at;
  double sum = 0;

  for (guint32 other = 0; keeps_sides (self, site) && other < self->n_large; other++) {
    if (other != site && sites[other].keeps_sides)
      sum += swap_share (&sites[site], sites[site].center, &sites[other], sites[other].center);
  }
  return self->swap * sum;
}

/* Counts each pair that has a cell in the diagram. */
static double
cost_of_swaps_in (const AcreCosts *self, const AcreDiagram *diagram)
{
  const AcreCostWeights *sites = self->sites.at;
  gboolean is_inside[MAX_LARGE];
  AcrePoint centers[MAX_LARGE];
  double sum = 0;

  for (guint32 site = 0; site < self->n_large; site++) {
    is_inside[site] = FALSE;
    centers[site] = sites[site].center;
  }
  for (guint i = 0; i < diagram->n; i++) {
    const AcreRegion *cell = &diagram->cells.at[i];

    if (keeps_sides (self, cell->site)) {
      is_inside[cell->site] = TRUE;
      centers[cell->site] = acre_box_center (acre_region_bounds (cell));
    }
  }
  for (guint32 site = 0; site < self->n_large; site++) {
    for (guint32 other = 0; is_inside[site] && other < self->n_large; other++) {
      if (sites[other].keeps_sides && (other > site || !is_inside[other]))
        sum += swap_share (&sites[site], centers[site], &sites[other], centers[other]);
    }
  }
  return self->swap * sum;
}

double
acre_cost_of_diagram (const AcreCosts *self, const AcreDiagram *diagram)
{
  double cost = self->n_large > 1 ? cost_of_swaps_in (self, diagram) : 0;

  for (guint i = 0; i < diagram->n; i++)
    cost += acre_cost_of_cell (self, &diagram->cells.at[i]);
  return cost;
}
