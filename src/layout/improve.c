/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which sites of an update need a search, and how much work that deserves. */

#include "layout/update.h"

/* A site is troubled once its cost has risen by this share of its shape's. Lower searches sooner, and more
 * often. It gets its full share of the work from the second figure on. */
#define TROUBLE 0.02
#define FULL_TROUBLE 0.1
/* A search must gain this much, so that nothing moves for a gain that nobody would see. */
#define LEAST_TOTAL_GAIN 0.03
/* A site whose share of the branch changed by this much may belong somewhere else. */
#define RESIZED_SHARE 0.003
/* The work that one troubled site may cost: its part of a budget for the map, or in proportion to its area if
 * that is more, up to a limit. These trade the last few hundredths of squareness for time. */
#define MAP_WORK 1e6
#define WORK_PER_PIXEL 0.025
#define SITE_WORK 1200
/* Less work than this finds too little to be worth setting up. */
#define LEAST_WORK 20
/* A branch of n sites has few diagrams, and gets at most this work times n squared for each site. */
#define SMALL_WORK 20
/* A site that counts for many files gets more work, by their number to this power. */
#define WORK_POWER 0.35
/* So many large sites, those whose cost rose most, look for another place in full. */
#define MAX_RELOCATED 4

/* `importance` is 1 for a small file. */
static inline double
work_for_site (const AcreUpdate *self, double importance)
{
  double n = self->n_sites, by_area = WORK_PER_PIXEL * acre_region_area (&self->diagram.outline) / n;
  double work = self->effort * MAX (importance * MAP_WORK / self->n_leaves, by_area);

  return MIN (work, importance * MIN (SITE_WORK, SMALL_WORK * n * n));
}

double
acre_update_work_per_site (const AcreUpdate *self)
{
  double work = work_for_site (self, 1);

  return work < LEAST_WORK || self->n_sites < 2 ? 0 : work;
}

/* By how much a site's cost has risen, in shares of its shape's. */
static double
measure_trouble (const AcreUpdate *self, const AcreRegion *cell)
{
  const AcreCosts *costs = &self->optimizer.editor.solver.costs;
  const AcreCostWeights *weights = &costs->sites.at[cell->site];

  if (self->kind == ACRE_UPDATE_RESHAPE || self->origins.at[cell->site] == ACRE_NO_SITE)
    return FULL_TROUBLE;
  if (self->kind == ACRE_UPDATE_RESTORE)
    return 0;
  return acre_plain_cost (cell) - self->settled.at[cell->site] +
         (acre_cost_of_travel (weights, cell) + acre_cost_of_swaps (costs, cell->site)) / weights->shape;
}

static gboolean
is_resized (const AcreUpdate *self, guint32 site)
{
  guint32 origin = self->origins.at[site];
  double weight = self->weights.at[site].weight;

  return self->kind == ACRE_UPDATE_IMPROVE &&
         fabs (weight - (origin != ACRE_NO_SITE ? self->source->sites[origin].weight : 0)) >
             RESIZED_SHARE * self->total;
}

static AcreSearch
plan_search (AcreUpdate *self)
{
  guint32 *troubled = acre_buffer_reserve (self->troubled, self->n_sites);
  guint32 *resized = acre_buffer_reserve (self->resized, self->n_sites);
  AcreSearch search = { self->n_sites, troubled, 0, resized };

  for (guint i = 0; i < self->n_sites; i++) {
    const AcreRegion *cell = &self->diagram.cells.at[i];
    double trouble = measure_trouble (self, cell);

    if (trouble > TROUBLE) {
      troubled[search.n_troubled++] = cell->site;
      search.work += MIN (trouble / FULL_TROUBLE, 1) *
                     work_for_site (self, pow (self->optimizer.editor.solver.costs.sites.at[cell->site].flaw,
                                               WORK_POWER));
    }
    if (is_resized (self, cell->site))
      resized[search.n_resized++] = cell->site;
  }
  return search;
}

/* The index of the large cell whose cost rose most, of those not in `done`; or ACRE_NO_SITE. */
static guint32
find_worst_large (const AcreUpdate *self, const guint32 *done, guint n_done)
{
  guint32 worst = ACRE_NO_SITE;
  double most = 0;

  for (guint i = 0; i < self->n_sites; i++) {
    const AcreRegion *cell = &self->diagram.cells.at[i];
    gboolean is_open =
        self->origins.at[cell->site] != ACRE_NO_SITE && acre_update_is_large (self, cell->site);
    double trouble = is_open ? measure_trouble (self, cell) : 0;
    double rise = trouble * self->optimizer.editor.solver.costs.sites.at[cell->site].shape;

    for (guint j = 0; j < n_done; j++)
      is_open &= done[j] != cell->site;
    if (is_open && trouble > FULL_TROUBLE && rise > most) {
      most = rise;
      worst = i;
    }
  }
  return worst;
}

/* A cluster seldom holds a large cell and a better place for it. */
static void
relocate_large_sites (AcreUpdate *self, double budget)
{
  AcreEditor *editor = &self->optimizer.editor;
  double start = editor->solver.work;
  guint32 done[MAX_RELOCATED];

  for (guint n = 0; n < MAX_RELOCATED && editor->solver.work - start + 100.0 * self->n_sites < budget; n++) {
    guint32 index = find_worst_large (self, done, n);
    double cost = acre_cost_of_diagram (&editor->solver.costs, &self->diagram);

    if (index == ACRE_NO_SITE)
      return;
    done[n] = self->diagram.cells.at[index].site;
    acre_diagram_copy (&self->old, &self->diagram);
    if (acre_remove_site (editor, &self->old, index) &&
        acre_insert_large_site (editor, &self->old, done[n], 16, cost - LEAST_TOTAL_GAIN))
      acre_diagram_swap (&self->diagram, &self->old);
    acre_costs_note_centers (&editor->solver.costs, &self->diagram);
  }
}

void
acre_update_improve (AcreUpdate *self)
{
  AcreCosts *costs = &self->optimizer.editor.solver.costs;
  AcreSearch search;

  acre_costs_note_centers (costs, &self->diagram);
  search = plan_search (self);
  if (search.n_troubled > 0) {
    double before = acre_cost_of_diagram (costs, &self->diagram);

    acre_diagram_copy (&self->other, &self->diagram);
    if (self->kind == ACRE_UPDATE_IMPROVE)
      relocate_large_sites (self, search.work);
    acre_optimize (&self->optimizer, &self->diagram, &search);
    if (!(acre_cost_of_diagram (costs, &self->diagram) < before - LEAST_TOTAL_GAIN))
      acre_diagram_swap (&self->diagram, &self->other);
  }

  /* The troubled sites have had their chance, so their shapes are the new measure. */
  for (guint i = 0; i < search.n_troubled; i++)
    self->settled.at[search.troubled[i]] = ACRE_NOT_SETTLED;
  for (guint i = 0; i < self->n_sites; i++) {
    const AcreRegion *cell = &self->diagram.cells.at[i];
    float cost = (float) acre_plain_cost (cell);

    self->settled.at[cell->site] = MIN (self->settled.at[cell->site], cost);
  }
}
