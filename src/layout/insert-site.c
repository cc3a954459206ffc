/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts a site into a diagram: into another's cell, or at an edge. */

#include "layout/editor.h"

/* A corner's edge moves onto a line of the diagram within this share of its height. */
#define SNAP 0.4
/* A corner starts at most this far into the narrowest cell beside it, which then makes way. */
#define CORNER_DEPTH 0.6
/* How many of the heaviest cells a large site looks at, and how many it may try in full. */
#define MAX_CONSIDERED 48
#define MAX_TRIED 16

double
acre_plan_split (AcreEditor *self, const AcreRegion *cell, guint32 site, double noise, AcreRegion *pair)
{
  const AcreCostWeights *new = &self->solver.costs.sites.at[site],
                        *old = &self->solver.costs.sites.at[cell->site];
  double share = new->area / (new->area + old->area), least = NAN;
  /* The pair grows to hold both, and pushes the old cell's files about that far. */
  double push = 2 * old->travel * (sqrt (old->area + new->area) - sqrt (old->area));

  for (AcreSide side = 0; side < ACRE_N_SIDES; side++) {
    gboolean is_reversed = side >= ACRE_SIDE_TOP_LEFT && share > 0.5;
    AcreRegion parts[2];
    double cost;

    if (!acre_region_split (cell, side, is_reversed ? 1 - share : share, &parts[is_reversed],
                            &parts[!is_reversed]))
      continue;
    cost = acre_cost_of_shape (new, &parts[0]) + acre_cost_of_travel (new, &parts[0]) +
           acre_cost_of_shape (old, &parts[1]) + acre_cost_of_travel (old, &parts[1]) / 2 +
           (noise > 0 ? noise * acre_random_unit (&self->random) : 0);
    if (cost < least || isnan (least)) {
      least = cost;
      pair[0] = parts[0];
      pair[1] = parts[1];
    }
  }
  pair[0].site = site;
  pair[1].site = cell->site;
  self->solver.work += 3;
  return least + push - acre_cost_of_shape (old, cell) - acre_cost_of_travel (old, cell) / 2;
}

static inline void
apply_split (AcreDiagram *diagram, guint index, const AcreRegion *pair)
{
  diagram->cells.at[index] = pair[1];
  *acre_diagram_append (diagram) = pair[0];
}

void
acre_insert_site (
    AcreEditor *self, AcreDiagram *diagram, guint32 site, const guint32 *indices, guint n, double noise)
{
  AcreRegion best[2];
  double least = acre_plan_split (self, &diagram->cells.at[indices[0]], site, noise, best);
  guint chosen = indices[0];

  for (guint i = 1; i < n; i++) {
    AcreRegion pair[2];
    double cost = acre_plan_split (self, &diagram->cells.at[indices[i]], site, noise, pair);

    if (cost < least) {
      least = cost;
      chosen = indices[i];
      memcpy (best, pair, sizeof best);
    }
  }
  apply_split (diagram, chosen, best);
}

/* The box of a site in a corner. It is as tall as the line that is nearest to the side of a square. */
static AcreBox
place_in_corner (const AcreDiagram *diagram, AcreBox bounds, double area, gboolean at_top)
{
  double side = sqrt (area), wanted = at_top ? bounds.top + side : bounds.bottom - side, line = wanted;
  double nearest = SNAP * side, left = diagram->outline.x[at_top ? 0 : diagram->outline.n - 1];
  AcreBox box = bounds;

  for (guint i = 0; i < diagram->n; i++) {
    const AcreRegion *cell = &diagram->cells.at[i];

    if (cell->x[0] <= left && cell->y[0] > bounds.top && fabs (cell->y[0] - wanted) < nearest) {
      line = cell->y[0];
      nearest = fabs (line - wanted);
    }
  }
  *(at_top ? &box.bottom : &box.top) = line;
  box.right = left + area / (box.bottom - box.top);
  for (guint i = 0; i < diagram->n; i++) {
    const AcreRegion *cell = &diagram->cells.at[i];

    if (cell->y[0] < box.bottom && acre_region_bottom (cell) > box.top && cell->right > left)
      box.right = MIN (box.right, left + CORNER_DEPTH * (cell->right - left));
  }
  return box;
}

gboolean
acre_insert_site_at_edge (AcreEditor *self, AcreDiagram *diagram, guint32 site, AcreSide side)
{
  const AcreCostWeights *weights = self->solver.costs.sites.at;
  const AcreRegion *outline = &diagram->outline;
  AcreSiteEdges *sites = acre_site_list_read (&self->solver.sites, diagram);
  AcreBox bounds = acre_region_bounds (outline), own = bounds, others = bounds;
  double whole = acre_region_area (outline), total = weights[site].area, area;

  for (guint i = 0; i < diagram->n; i++)
    total += weights[sites[i].site].area;
  area = whole * weights[site].area / total;

  if (side == ACRE_SIDE_LEFT)
    own.right = others.left = acre_region_x_for_area (outline, area);
  else if (side == ACRE_SIDE_RIGHT)
    others.right = acre_region_x_for_area (outline, whole - area);
  else if (side == ACRE_SIDE_TOP)
    own.bottom = others.top = acre_region_y_for_area (outline, area);
  else if (side == ACRE_SIDE_BOTTOM)
    own.top = others.bottom = acre_region_y_for_area (outline, whole - area);
  else if (sqrt (area) < (1 - SNAP / 2) * acre_region_height (outline))
    own = place_in_corner (diagram, bounds, area, side == ACRE_SIDE_TOP_LEFT);
  else
    return FALSE;

  for (guint i = 0; i < diagram->n; i++) {
    if (side == ACRE_SIDE_TOP || side == ACRE_SIDE_BOTTOM) {
      sites[i].top = acre_rescale (sites[i].top, bounds.top, bounds.bottom, others.top, others.bottom);
      sites[i].bottom = acre_rescale (sites[i].bottom, bounds.top, bounds.bottom, others.top, others.bottom);
    } else if (side <= ACRE_SIDE_RIGHT) {
      sites[i].right = acre_rescale (sites[i].right, bounds.left, bounds.right, others.left, others.right);
    }
  }
  sites[diagram->n] = acre_site_edges (site, own);
  sites[self->solver.sites.n++].order = side == ACRE_SIDE_RIGHT ? G_MAXDOUBLE : -G_MAXDOUBLE;
  self->solver.work += diagram->n;
  return acre_diagram_draw (diagram, &self->solver.sites);
}

static void
keep_if_cheaper (AcreEditor *self, double *least)
{
  double cost = acre_correct_areas_below (&self->solver, &self->trial,
                                          ACRE_CORRECT_PULL | ACRE_CORRECT_ADD_STEPS, *least);

  if (cost < *least) {
    *least = cost;
    acre_diagram_swap (&self->trial, &self->best);
  }
}

/* The cells that look cheapest to share take turns with the heaviest. Returns their number. */
static guint
choose_cells (AcreEditor *self, const AcreDiagram *diagram, guint32 site, guint n, guint32 *chosen)
{
  AcreRank heaviest[2 * MAX_CONSIDERED], cheapest[2 * MAX_CONSIDERED];
  guint n_considered = 0, n_chosen = 0;

  for (guint i = 0; i < diagram->n; i++) {
    AcreRegion pair[2];

    if (diagram->cells.at[i].site >= MAX_CONSIDERED)
      continue;
    heaviest[n_considered] = (AcreRank){ diagram->cells.at[i].site, i };
    cheapest[n_considered++] =
        (AcreRank){ acre_rank_key (acre_plan_split (self, &diagram->cells.at[i], site, 0, pair)), i };
  }
  acre_ranks_sort (heaviest, n_considered);
  acre_ranks_sort (cheapest, n_considered);
  for (; n_chosen < MIN (n, 2 * n_considered); n_chosen++)
    chosen[n_chosen] = (n_chosen % 2 ? heaviest : cheapest)[n_chosen / 2].index;
  return n_chosen;
}

gboolean
acre_insert_large_site (AcreEditor *self, AcreDiagram *diagram, guint32 site, guint n_cells, double limit)
{
  guint32 chosen[MAX_TRIED];
  guint n_chosen = choose_cells (self, diagram, site, MIN (n_cells, MAX_TRIED), chosen);
  double least = limit;

  for (guint i = 0; i < n_chosen; i++) {
    AcreRegion pair[2];

    acre_diagram_copy (&self->trial, diagram);
    acre_plan_split (self, &diagram->cells.at[chosen[i]], site,
                     i % 2 ? self->solver.costs.sites.at[site].shape : 0, pair);
    apply_split (&self->trial, chosen[i], pair);
    keep_if_cheaper (self, &least);
  }
  for (AcreSide side = 0; side < ACRE_N_SIDES; side++) {
    acre_diagram_copy (&self->trial, diagram);
    if (acre_insert_site_at_edge (self, &self->trial, site, side))
      keep_if_cheaper (self, &least);
  }
  if (least < limit)
    acre_diagram_swap (diagram, &self->best);
  return least < limit;
}
