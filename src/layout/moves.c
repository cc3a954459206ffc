/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The moves of the search. The paper moves each site to its centroid, which seldom changes which sites are
 * neighbours, and so cannot undo a sliver. These moves all change that. */

#include "layout/editor.h"
#include "layout/start.h"

/* Sites whose areas differ by more than this factor are swapped less often, in proportion. */
#define SWAP_RATIO 3
/* The noise in the choice of a split, and of a line between sites. More explores more, and hits less. */
#define SPLIT_NOISE 0.5
#define LINE_NOISE 0.4
/* How far a site may be taken to lie from its place when lines are drawn anew, in sides of its own. */
#define JITTER 1
/* By what share of its area a site may be taken to be larger when it is laid in rows. */
#define ORDER_JITTER 1

static inline gboolean
coin (AcreEditor *self)
{
  return acre_random_below (&self->random, 2);
}

/* In a diagram of two or more, only a cell without width or height has none, and it then gets itself. */
static guint
pick_neighbor (AcreEditor *self, const AcreDiagram *diagram, guint index)
{
  acre_editor_find_neighbors (self, diagram, index);
  return self->n_neighbors > 0 ? self->neighbors.at[acre_random_below (&self->random, self->n_neighbors)]
                               : index;
}

static inline const AcreCostWeights *
weights_at (const AcreEditor *self, const AcreDiagram *diagram, guint index)
{
  return &self->solver.costs.sites.at[diagram->cells.at[index].site];
}

static inline gboolean
draw (AcreEditor *self, AcreDiagram *diagram)
{
  self->solver.work += diagram->n;
  return acre_diagram_draw (diagram, &self->solver.sites);
}

static gboolean
swap (AcreEditor *self, AcreDiagram *diagram, guint index)
{
  guint other =
      coin (self) ? pick_neighbor (self, diagram, index) : acre_random_below (&self->random, diagram->n);
  double ratio = weights_at (self, diagram, index)->area / weights_at (self, diagram, other)->area;
  guint32 site = diagram->cells.at[index].site;

  diagram->cells.at[index].site = diagram->cells.at[other].site;
  diagram->cells.at[other].site = site;
  return other != index && MAX (ratio, 1 / ratio) * acre_random_unit (&self->random) < SWAP_RATIO;
}

static gboolean
relocate (AcreEditor *self, AcreDiagram *diagram, guint index)
{
  guint moved = acre_random_below (&self->random, 3) == 0 ? pick_neighbor (self, diagram, index) : index;
  double noise = SPLIT_NOISE * weights_at (self, diagram, moved)->shape;
  guint32 site = diagram->cells.at[moved].site, choices[2];

  if (!acre_remove_site (self, diagram, moved))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    choices[i] = acre_random_below (&self->random, diagram->n);
  acre_insert_site (self, diagram, site, choices, 1 + (choices[0] != choices[1]), noise);
  return TRUE;
}

static gboolean
move_to_edge (AcreEditor *self, AcreDiagram *diagram, guint index)
{
  AcreSide side = acre_random_below (&self->random, ACRE_N_SIDES);
  double height = acre_region_height (&diagram->outline);
  double length = side <= ACRE_SIDE_RIGHT ? height : acre_region_area (&diagram->outline) / height;
  double flatness = weights_at (self, diagram, index)->area / (length * length);
  guint32 site = diagram->cells.at[index].site;

  /* A thin strip is seldom worth trying. */
  if (side <= ACRE_SIDE_BOTTOM && MIN (flatness, 1 / flatness) < 0.1 + 0.4 * acre_random_unit (&self->random))
    return FALSE;
  return acre_remove_site (self, diagram, index) && acre_insert_site_at_edge (self, diagram, site, side);
}

/* One of two sites takes the full width of both, where they share their heights. */
static gboolean
stretch_across (AcreEditor *self, AcreSiteEdges *left, AcreSiteEdges *right)
{
  if (left->top >= right->top && left->bottom <= right->bottom)
    left->right = right->right;
  else if (left->top == right->top || (left->bottom != right->bottom && coin (self)))
    left->top = right->bottom;
  else
    left->bottom = right->top;
  return left->top < left->bottom;
}

/* The narrower of two sites takes the full height of both. */
static gboolean
stretch_upright (AcreSiteEdges *upper, double upper_left, AcreSiteEdges *lower, double lower_left)
{
  gboolean upper_grows = upper->right != lower->right ? upper->right < lower->right : upper_left > lower_left;
  AcreSiteEdges *other = upper_grows ? lower : upper;

  if (upper_grows)
    upper->bottom = lower->bottom;
  else
    lower->top = upper->top;
  if (upper->right != lower->right)
    return TRUE;
  other->right = other->order = MAX (upper_left, lower_left);
  return upper_left != lower_left;
}

static gboolean
stretch (AcreEditor *self, AcreDiagram *diagram, guint index)
{
  guint other = pick_neighbor (self, diagram, index);
  const AcreRegion *cells = diagram->cells.at;
  gboolean other_leads = acre_region_is_left_of (&cells[other], &cells[index]) ||
                         acre_region_is_above (&cells[other], &cells[index]);
  guint first = other_leads ? other : index, second = other_leads ? index : other;
  AcreSiteEdges *sites = acre_site_list_read (&self->solver.sites, diagram);

  if (acre_region_is_left_of (&cells[first], &cells[second]))
    return stretch_across (self, &sites[first], &sites[second]) && draw (self, diagram);
  return stretch_upright (&sites[first], cells[first].x[cells[first].n - 1], &sites[second],
                          cells[second].x[0]) &&
         draw (self, diagram);
}

static gboolean
is_among (double value, const double *values, guint n)
{
  while (n > 0 && values[n - 1] != value)
    n--;
  return n > 0;
}

static gboolean
close_step (AcreEditor *self, AcreDiagram *diagram, guint index)
{
  const AcreRegion *outline = &diagram->outline, *cell = &diagram->cells.at[index];
  gboolean is_level = coin (self), is_reversed = coin (self);
  const double *lines;
  AcreSiteEdges *sites;
  double from, to;

  if (cell->n == 1)
    cell = &diagram->cells.at[pick_neighbor (self, diagram, index)];
  if (cell->n == 1)
    return FALSE;
  lines = (is_level ? cell->y : cell->x) + acre_random_below (&self->random, cell->n - !is_level);
  is_reversed ^= is_among (lines[is_reversed], is_level ? outline->y : outline->x, outline->n + is_level);
  from = lines[is_reversed];
  to = lines[!is_reversed];
  if (is_among (from, is_level ? outline->y : outline->x, outline->n + is_level) ||
      fabs (to - from) > (0.2 + acre_random_unit (&self->random)) * sqrt (acre_region_area (cell)))
    return FALSE;

  sites = acre_site_list_read (&self->solver.sites, diagram);
  for (guint i = 0; i < diagram->n; i++) {
    sites[i].right = !is_level && sites[i].right == from ? to : sites[i].right;
    sites[i].top = is_level && sites[i].top == from ? to : sites[i].top;
    sites[i].bottom = is_level && sites[i].bottom == from ? to : sites[i].bottom;
  }
  return draw (self, diagram);
}

static gboolean
redivide (AcreEditor *self, AcreDiagram *diagram)
{
  double jitter = JITTER * acre_random_unit (&self->random),
         typical = sqrt (acre_region_area (&diagram->outline) / diagram->n);
  gboolean goes_back = coin (self);

  for (guint i = 0; i < diagram->n; i++) {
    const AcreCostWeights *weights = weights_at (self, diagram, i);
    AcrePoint at = acre_box_center (
        goes_back && weights->travel > 0 ? weights->was : acre_region_core (&diagram->cells.at[i]));

    at.x += jitter * typical * (acre_random_unit (&self->random) - 0.5);
    at.y += jitter * typical * (acre_random_unit (&self->random) - 0.5);
    acre_partition_add (&self->partition, &self->solver.costs, diagram->cells.at[i].site,
                        (AcreBox){ at.x, at.y, at.x, at.y });
  }
  acre_partition_run (&self->partition, diagram, 0, LINE_NOISE, &self->random);
  self->solver.work += diagram->n * g_bit_storage (diagram->n);
  return TRUE;
}

static gboolean
squarify (AcreEditor *self, AcreDiagram *diagram)
{
  guint n = diagram->n;
  AcreRank *order = acre_buffer_reserve (self->order, 2 * (gsize) n);
  AcreWeightedSite *sites = acre_buffer_reserve (self->weighted, n);
  AcreRowStyle style = { .random = &self->random };
  double jitter = ORDER_JITTER * acre_random_unit (&self->random);

  for (guint i = 0; i < n; i++)
    order[i] = (AcreRank){ acre_rank_key (-weights_at (self, diagram, i)->area *
                                          (1 + jitter * acre_random_unit (&self->random))),
                           diagram->cells.at[i].site };
  acre_ranks_sort (order, n);
  for (guint i = 0; i < n; i++)
    sites[i] = (AcreWeightedSite){ order[i].index, self->solver.costs.sites.at[order[i].index].area };
  style.ends_left = acre_random_below (&self->random, 4) == 0;
  style.ends_top = acre_random_below (&self->random, 4) == 0;
  diagram->n = 0;
  acre_start_squarified (diagram, diagram->outline, sites, n, style);
  self->solver.work += n;
  return TRUE;
}

static gboolean
reflect (AcreEditor *self, AcreDiagram *diagram, gboolean transposes)
{
  AcreBox from = acre_region_bounds (&diagram->outline), to = from;
  AcreSiteEdges *sites = acre_site_list_read (&self->solver.sites, diagram);
  gboolean is_sideways = coin (self);

  if (transposes)
    from = (AcreBox){ from.top, from.left, from.bottom, from.right };
  else if (is_sideways)
    to = (AcreBox){ to.right, to.top, to.left, to.bottom };
  else
    to = (AcreBox){ to.left, to.bottom, to.right, to.top };

  for (guint i = 0; i < diagram->n; i++) {
    AcreBox box = acre_region_bounds (&diagram->cells.at[i]);

    box =
        acre_box_rescale (transposes ? (AcreBox){ box.top, box.left, box.bottom, box.right } : box, from, to);
    sites[i] = acre_site_edges (sites[i].site,
                                acre_box_union (box, (AcreBox){ box.right, box.bottom, box.left, box.top }));
    /* Of two that end on one line, the smaller was in the other's notch. */
    sites[i].order += 1e-9 * sqrt (weights_at (self, diagram, i)->area);
  }
  return draw (self, diagram);
}

gboolean
acre_make_move (AcreEditor *self, AcreDiagram *diagram, guint index, AcreMove move)
{
  switch (move) {
  case ACRE_MOVE_SWAP:
    return swap (self, diagram, index);
  case ACRE_MOVE_RELOCATE:
    return relocate (self, diagram, index);
  case ACRE_MOVE_TO_EDGE:
    return diagram->n > 2 && move_to_edge (self, diagram, index);
  case ACRE_MOVE_STRETCH:
    return stretch (self, diagram, index);
  case ACRE_MOVE_CLOSE_STEP:
    return close_step (self, diagram, index);
  case ACRE_MOVE_REDIVIDE:
    return redivide (self, diagram);
  case ACRE_MOVE_SQUARIFY:
    return squarify (self, diagram);
  case ACRE_MOVE_MIRROR:
  case ACRE_MOVE_TRANSPOSE:
    return reflect (self, diagram, move == ACRE_MOVE_TRANSPOSE);
  default:
    return acre_diagram_count_notches (diagram) >= diagram->outline.n;
  }
}
