/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a line between the sites, where that promises the squarest cells and passes through the fewest sites,
 * and goes on with those on each side, as in a k-d tree. */

#include "layout/partition.h"

/* The squareness that cells are expected to reach, of what their strip allows. */
#define EXPECTED 0.83
/* What a corner costs against a straight line, and how much more for sites that lay on the right. */
#define CORNER_COST 0.15
#define CORNER_SHARE 0.35
/* From this many sites on, a line leaves at least this share of their number or area on each side. That
 * bounds the depth of the recursion. */
#define MANY 16
#define LEAST_SHARE 0.1

enum {
  AXIS_X,
  AXIS_Y
};

typedef struct {
  AcrePartition *self;
  AcreDiagram *diagram;
  double loyalty, noise;
  AcreRandom *random;
} Run;

typedef struct {
  double cost;
  guint axis, n_before;
  AcreSide corner; /* for the smaller group, or ACRE_N_SIDES for a straight line */
} Choice;

void
acre_partition_clear (AcrePartition *self)
{
  g_free (self->sites.at);
  g_free (self->sorted.at);
  g_free (self->orders[AXIS_X].at);
  g_free (self->orders[AXIS_Y].at);
  g_free (self->groups.at);
  *self = (AcrePartition){ 0 };
}

static inline void
add_to_group (AcreSiteGroup *group, const AcreRoughSite *site, double edge)
{
  if (group->n++ == 0 || site->area > group->largest->area)
    group->largest = site;
  group->area += site->area;
  group->edge = MAX (group->edge, edge);
  group->y_moment += site->area * (site->box.top + site->box.bottom);
}

static inline double
sliver_cost (double squareness)
{
  return squareness < 1.0 / 3 ? 2 * (sqrt (1 / (3 * squareness)) - 1) : 0;
}

/* The cost of a group's shapes in a box with a side of this squared length. */
static inline double
estimate (const AcreSiteGroup *group, double side_squared)
{
  const AcreRoughSite *largest = group->largest;
  double square = MIN (side_squared, group->area * group->area / side_squared);
  double best = MIN (square / largest->area, 1), others;

  if (group->n == 1)
    return largest->shape * (1 - best) + largest->flaw * sliver_cost (best);
  others = MIN (square * (group->n - 1) / (group->area - largest->area), 1);
  return largest->shape * (1 - EXPECTED * best) + largest->flaw * sliver_cost (best) +
         (group->n - 1) * (1 - EXPECTED * others + sliver_cost (others));
}

static inline void
offer (const Run *run, Choice *best, Choice choice)
{
  if (run->noise > 0)
    choice.cost += run->noise * acre_random_unit (run->random);
  if (choice.cost < best->cost)
    *best = choice;
}

/* `tallness` is the region's height over its mean width. */
static inline void
offer_line (const Run *run,
            Choice *best,
            Choice line,
            const AcreSiteGroup *before,
            const AcreSiteGroup *after,
            double tallness)
{
  const AcreSiteGroup *small = before->area < after->area ? before : after;
  const AcreSiteGroup *large = small == before ? after : before;
  double area = before->area + after->area;
  double length_squared = line.axis == AXIS_X ? area * tallness : area / tallness, cost = line.cost;

  line.cost += estimate (before, length_squared) + estimate (after, length_squared);
  offer (run, best, line);
  if (small->area < CORNER_SHARE * area * MIN (tallness, 1 / tallness)) {
    line.corner = small->y_moment / small->area < large->y_moment / large->area ? ACRE_SIDE_TOP_LEFT
                                                                                : ACRE_SIDE_BOTTOM_LEFT;
    line.cost = cost + estimate (small, small->area) + CORNER_COST +
                estimate (large, large->area * tallness) + large->largest->shape * small->area / area +
                (line.axis == AXIS_X && small == after ? run->loyalty * small->n : 0);
    offer (run, best, line);
  }
}

static void
choose_along (const Run *run, guint axis, const AcreRoughSite *sites, guint n, double tallness, Choice *best)
{
  AcreRank *order = run->self->orders[axis].at;
  AcreSiteGroup *after = run->self->groups.at, before = { .edge = -G_MAXDOUBLE };
  double extents = 0;

  for (guint i = 0; i < n; i++) {
    const AcreBox *box = &sites[i].box;

    order[i] =
        (AcreRank){ acre_rank_key (axis == AXIS_X ? box->left + box->right : box->top + box->bottom), i };
    extents += axis == AXIS_X ? box->right - box->left : box->bottom - box->top;
  }
  acre_ranks_sort (order, n);
  after[n] = before;
  for (guint i = n; i-- > 0;) {
    const AcreRoughSite *site = &sites[order[i].index];

    after[i] = after[i + 1];
    add_to_group (&after[i], site, axis == AXIS_X ? -site->box.left : -site->box.top);
  }
  for (guint i = 1; i < n; i++) {
    const AcreRoughSite *site = &sites[order[i - 1].index];
    double overlap, imbalance = fabs (1 - 2.0 * i / n);

    add_to_group (&before, site, axis == AXIS_X ? site->box.right : site->box.bottom);
    if (n >= MANY && MIN (i, n - i) < LEAST_SHARE * n &&
        (2 * i < n ? before.area : after[i].area) < LEAST_SHARE * after[0].area)
      continue;
    overlap = MAX (before.edge + after[i].edge, 0) * n / (extents + G_MINDOUBLE);
    offer_line (
        run, best,
        (Choice){ run->loyalty * sqrt (MIN (overlap, 4) * n) + imbalance / 100, axis, i, ACRE_N_SIDES },
        &before, &after[i], tallness);
  }
}

static inline double
total_area (const AcreRoughSite *sites, guint n)
{
  double area = 0;

  for (guint i = 0; i < n; i++)
    area += sites[i].area;
  return area;
}

static void
divide (const Run *run, const AcreRegion *region, AcreRoughSite *sites, guint n)
{
  double height = acre_region_height (region), areas[2];
  Choice best = { G_MAXDOUBLE, AXIS_Y, n / 2, ACRE_N_SIDES };
  AcreRegion parts[2];
  guint small;

  if (n == 1) {
    AcreRegion *cell = acre_diagram_append (run->diagram);

    *cell = *region;
    cell->site = sites[0].site;
    return;
  }
  for (guint axis = AXIS_X; axis <= AXIS_Y; axis++)
    choose_along (run, axis, sites, n, height * height / acre_region_area (region), &best);
  for (guint i = 0; i < n; i++)
    run->self->sorted.at[i] = sites[run->self->orders[best.axis].at[i].index];
  memcpy (sites, run->self->sorted.at, n * sizeof *sites);

  areas[0] = total_area (sites, best.n_before);
  areas[1] = total_area (sites + best.n_before, n - best.n_before);
  small = areas[1] < areas[0];
  if ((best.corner == ACRE_N_SIDES ||
       !acre_region_split (region, best.corner, areas[small] / (areas[0] + areas[1]), &parts[small],
                           &parts[!small])) &&
      (best.axis == AXIS_Y ||
       !acre_region_split (region, ACRE_SIDE_LEFT, areas[0] / (areas[0] + areas[1]), &parts[0], &parts[1])))
    acre_region_split (region, ACRE_SIDE_TOP, areas[0] / (areas[0] + areas[1]), &parts[0], &parts[1]);
  divide (run, &parts[0], sites, best.n_before);
  divide (run, &parts[1], sites + best.n_before, n - best.n_before);
}

void
acre_partition_run (
    AcrePartition *self, AcreDiagram *diagram, double loyalty, double noise, AcreRandom *random)
{
  acre_buffer_reserve (self->sorted, self->n);
  acre_buffer_reserve (self->orders[AXIS_X], 2 * (gsize) self->n);
  acre_buffer_reserve (self->orders[AXIS_Y], 2 * (gsize) self->n);
  acre_buffer_reserve (self->groups, self->n + 1);
  diagram->n = 0;
  divide (&(Run){ self, diagram, loyalty, noise, random }, &diagram->outline, self->sites.at, self->n);
  self->n = 0;
}
