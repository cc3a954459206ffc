/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Iterates sites and weights until the areas are nearly right. */

#include "layout/paper.h"

#include <math.h>

/* The paper's E_threshold and i_max. */
#define ERROR_THRESHOLD 0.01
#define MAX_ITERATIONS 500
/* The paper's rho: how far one step may change an area. Higher converges sooner, and oscillates more. */
#define RHO 0.1
/* The square of the paper's epsilon, as a share of the cell's target area. */
#define LEAST_WEIGHT 1e-6

void
acre_paper_clear (AcrePaper *self)
{
  g_free (self->sites.at);
  g_free (self->best_sites.at);
  g_free (self->weights.at);
  g_free (self->boxes.at);
  g_free (self->masses.at);
  *self = (AcrePaper){ 0 };
}

/* The paper starts a weight as an area, and uses it as a length in Algorithm 3. Here it is that length, the
 * root of the area, throughout. */
static inline void
set_site (AcreSite *site, AcrePoint at, double weight)
{
  site->at = at;
  site->reach = (AcreBox){ at.x - weight, at.y - weight, at.x + weight, at.y + weight };
}

void
acre_paper_start (AcrePaper *self,
                  const AcreStaircase *parent,
                  const AcreWeightedSite *weighted,
                  guint n,
                  AcreInit init,
                  guint32 seed)
{
  g_autoptr (GRand) random = init == ACRE_INIT_RANDOM ? g_rand_new_with_seed (seed) : NULL;
  AcreSite *sites = acre_buffer_reserve (self->sites, n);
  double *weights = acre_buffer_reserve (self->weights, n);
  AcreBox *boxes = acre_buffer_reserve (self->boxes, n), bounds = acre_staircase_bounds (parent);
  double area = acre_staircase_area (parent), total = 0;

  self->n_sites = n;
  self->parent = *parent;
  for (guint i = 0; i < n; i++)
    total += weighted[i].weight;
  if (random == NULL)
    acre_squarify (weighted, n, bounds, boxes);

  /* A relative position is decoded by y first, and then along the parent's width at that height. */
  for (guint i = 0; i < n; i++) {
    double along, left;
    AcrePoint at;

    if (random != NULL) {
      along = g_rand_double (random);
      at.y = g_rand_double_range (random, bounds.top, bounds.bottom);
    } else {
      along = ((boxes[i].left + boxes[i].right) / 2 - bounds.left) / (bounds.right - bounds.left);
      at.y = (boxes[i].top + boxes[i].bottom) / 2;
    }
    left = acre_staircase_left_at (parent, at.y);
    at.x = left + along * (parent->right - left);
    sites[i].area = area * weighted[i].weight / total;
    weights[i] = sqrt (sites[i].area / 2);
    set_site (&sites[i], at, weights[i]);
  }
}

double
acre_paper_sweep (AcrePaper *self, AcreSweep *sweep)
{
  AcreMass *masses = acre_buffer_reserve (self->masses, self->n_sites);
  double error = 0;

  acre_sweep_run (sweep, ACRE_SWEEP_BISECT, &self->parent, self->sites.at, self->n_sites);
  for (guint i = 0; i < self->n_sites; i++) {
    AcreStaircase cell = acre_sweep_cell (sweep, i);

    masses[i] = acre_staircase_mass (&cell);
    error += fabs (masses[i].area - self->sites.at[i].area);
  }
  return error / acre_staircase_area (&self->parent);
}

/* The published text clamps the ratio only when its sign turns; the authors' program clamps it always, and
 * so does this. */
void
acre_paper_adapt (AcrePaper *self, const AcreSweep *sweep)
{
  for (guint i = 0; i < self->n_sites; i++) {
    AcreStaircase cell = acre_sweep_cell (sweep, i);
    AcreSite *site = &self->sites.at[i];
    AcrePoint centroid = self->masses.at[i].centroid;
    AcrePoint moved = { site->at.x + (centroid.x - site->at.x) * (1 - RHO / 2),
                        site->at.y + (centroid.y - site->at.y) * (1 - RHO / 2) };
    gboolean is_in_core = moved.x > self->masses.at[i].core_left && moved.x < cell.right &&
                          moved.y > cell.steps[0].y && moved.y < cell.bottom;
    double ratio = site->area / self->masses.at[i].area, *weight = &self->weights.at[i];

    ratio = MIN (ratio, 1 + RHO);
    ratio = MAX (ratio, 1 - RHO);
    if (*weight * *weight * ratio > LEAST_WEIGHT * site->area)
      *weight *= sqrt (ratio);
    set_site (site, is_in_core || acre_staircase_holds (&cell, moved) ? moved : site->at, *weight);
  }
}

guint
acre_paper_converge (AcrePaper *self, AcreSweep *sweep, GCancellable *cancellable)
{
  gsize size = self->n_sites * sizeof (AcreSite);
  AcreSite *best = acre_buffer_reserve (self->best_sites, self->n_sites);
  double error = acre_paper_sweep (self, sweep), least = error;
  guint n = 0;

  memcpy (best, self->sites.at, size);
  while (error >= ERROR_THRESHOLD && n < MAX_ITERATIONS && !g_cancellable_is_cancelled (cancellable)) {
    acre_paper_adapt (self, sweep);
    error = acre_paper_sweep (self, sweep);
    n++;
    if (error < least) {
      least = error;
      memcpy (best, self->sites.at, size);
    }
  }
  /* The error fluctuates, so the last diagram need not be the best. */
  if (error > least) {
    memcpy (self->sites.at, best, size);
    acre_paper_sweep (self, sweep);
  }
  return n;
}
