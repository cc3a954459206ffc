/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A second kind of start for a branch that has no sites. Rows by size put a large folder of many files far
 * from the corner that cost.c pulls it to, and the search seldom brings it there. So the sites with few files
 * for their area are laid out first, and the dense ones in what is left. */

#include "layout/start.h"
#include "layout/update.h"

/* So many densities are tried as the line between the two groups: half the mean, and each next twice that. */
#define DENSE_TRIES 4

typedef struct {
  AcreWeightedSite *sites;
  guint n;
  double weight;
} Group;

static inline const AcreCosts *
get_costs (const AcreUpdate *self)
{
  return &self->optimizer.editor.solver.costs;
}

static inline double
count_files (const AcreUpdate *self, guint32 site)
{
  return acre_count_visible_files (get_costs (self)->sites.at[site].area,
                                   self->branch->children[site].n_leaves);
}

/* Lists the sites that have more files for their area than `density`, or those that have not. */
static Group
list_group (const AcreUpdate *self, double density, gboolean is_dense, AcreWeightedSite *sites)
{
  Group group = { sites };

  for (guint i = 0; i < self->n_sites; i++) {
    if ((count_files (self, i) > density * get_costs (self)->sites.at[i].area) == is_dense) {
      sites[group.n++] = self->weights.at[i];
      group.weight += self->weights.at[i].weight;
    }
  }
  return group;
}

static void
try_groups (AcreUpdate *self, Group sparse, Group dense, AcreSide side, double *least)
{
  AcreRegion first, second;
  double cost;

  if (!acre_region_split (&self->diagram.outline, side, sparse.weight / (sparse.weight + dense.weight),
                          &first, &second))
    return;
  self->other.outline = self->diagram.outline;
  self->other.n = 0;
  acre_start_squarified (&self->other, first, sparse.sites, sparse.n, (AcreRowStyle){ 0 });
  acre_start_squarified (&self->other, second, dense.sites, dense.n, (AcreRowStyle){ 0 });
  cost = acre_cost_of_diagram (get_costs (self), &self->other);
  if (cost < *least) {
    *least = cost;
    acre_diagram_swap (&self->diagram, &self->other);
  }
}

void
acre_update_try_dense_last (AcreUpdate *self)
{
  AcreWeightedSite *sites = acre_buffer_reserve (self->unmerged, self->n_sites);
  double least = acre_cost_of_diagram (get_costs (self), &self->diagram), mean = 0;

  for (guint i = 0; i < self->n_sites; i++)
    mean += count_files (self, i);
  mean /= acre_region_area (&self->diagram.outline);
  for (guint i = 0; i < DENSE_TRIES; i++) {
    double density = ldexp (mean / 2, (int) i);
    Group sparse = list_group (self, density, FALSE, sites);
    Group dense = list_group (self, density, TRUE, sites + sparse.n);

    if (sparse.n > 0 && dense.n > 0) {
      try_groups (self, sparse, dense, ACRE_SIDE_LEFT, &least);
      try_groups (self, sparse, dense, ACRE_SIDE_TOP, &least);
    }
  }
}
