/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recalls the earlier cells from their sites, carries them into the new outline, deals with arrivals and
 * removals, corrects the areas, and improves what got worse. */

#include "layout/update.h"

#include "layout/carry.h"
#include "layout/start.h"

/* Places are worth the unchanged share of their branch to this power: when most has to move anyway, shapes
 * come first. At 0 a folder that doubles presses its siblings into strips. */
#define UNCHANGED_POWER 1.7
/* Places are worth up to this much more when the change is under this share. A search that a small file sets
 * off would otherwise move large cells for a gain that has nothing to do with it. */
#define SLIGHT_HOLD 3
#define SLIGHT_CHANGE 0.002
/* What places are worth after a zoom, against their worth after a change. */
#define RESHAPE_HOLD 0.2
/* The same for given sites that do not tile their folder. */
#define ROUGH_HOLD 4
/* The most tries at new lines, beyond the first. */
#define MAX_TRIES 8
/* What a line pays for passing through a site, when lines are drawn anew: for given sites, which are all that
 * is known of a map, and otherwise. */
#define ROUGH_LOYALTY 1
#define LOYALTY 0.1
/* New lines are tried if the unchanged share is under this, and kept if they cost less than this share of
 * what the carried ones do. */
#define REDRAW_BELOW 0.9
#define REDRAW_GAIN 0.9
/* Any other gives other maps, which are as good. */
#define SEED 1

void
acre_update_clear (AcreUpdate *self)
{
  acre_optimizer_clear (&self->optimizer);
  acre_diagram_clear (&self->diagram);
  acre_diagram_clear (&self->old);
  acre_diagram_clear (&self->other);
  g_free (self->weights.at);
  g_free (self->origins.at);
  g_free (self->heirs.at);
  g_free (self->places.at);
  g_free (self->indices.at);
  g_free (self->unmerged.at);
  g_free (self->settled.at);
  g_free (self->troubled.at);
  g_free (self->resized.at);
}

double
acre_update_measure_unchanged (const AcreUpdate *self, const AcreSiteSet *set)
{
  double share = 0;

  for (guint i = 0; i < set->n; i++) {
    if (set->sites[i].child < self->n_sites)
      share +=
          MIN (set->sites[i].weight * self->total, self->weights.at[set->sites[i].child].weight * set->total);
  }
  return share / (self->total * set->total);
}

static inline AcreSolver *
get_solver (AcreUpdate *self)
{
  return &self->optimizer.editor.solver;
}

static void
weigh_sites (AcreUpdate *self)
{
  AcreCosts *costs = &get_solver (self)->costs;
  double area = acre_region_area (&self->diagram.outline);

  self->optimizer.editor.random = (AcreRandom){ SEED };
  acre_costs_start (costs, self->n_sites + (self->source != NULL ? self->source->n : 0), area,
                    self->map_width * self->map_height, self->n_leaves);
  for (guint i = 0; i < self->n_sites; i++)
    acre_costs_set_site (costs, i, area * self->weights.at[i].weight / self->total,
                         self->branch->children[i].n_leaves);
}

static AcreSiteSet *
store_sites (const AcreUpdate *self)
{
  AcreSiteSet *set = acre_site_set_new (self->n_sites);

  set->outline = self->diagram.outline;
  set->map_width = self->map_width;
  set->map_height = self->map_height;
  set->total = self->total;
  set->is_checked = TRUE;
  for (guint i = 0; i < self->n_sites; i++) {
    const AcreRegion *cell = &self->diagram.cells.at[i];

    set->sites[cell->site] =
        (AcreStoredSite){ acre_region_core (cell), self->weights.at[cell->site].weight, cell->site,
                          self->branch->children[cell->site].n_leaves, self->settled.at[cell->site] };
  }
  return set;
}

static void
forget_origins (AcreUpdate *self)
{
  memset (acre_buffer_reserve (self->origins, self->n_sites), 0xff, self->n_sites * sizeof (guint32));
  acre_buffer_reserve (self->settled, self->n_sites);
  for (guint i = 0; i < self->n_sites; i++)
    self->settled.at[i] = ACRE_NOT_SETTLED;
}

AcreSiteSet *
acre_update_start (AcreUpdate *self)
{
  AcrePoint corner = { self->diagram.outline.right, acre_region_bottom (&self->diagram.outline) };

  self->source = NULL;
  self->kind = ACRE_UPDATE_RESHAPE;
  self->diagram.n = 0;
  forget_origins (self);
  acre_start_squarified (&self->diagram, self->diagram.outline, self->weights.at, self->n_sites,
                         (AcreRowStyle){ 0 });
  if (acre_update_work_per_site (self) > 0) {
    weigh_sites (self);
    for (guint i = 0; i < self->n_sites; i++)
      acre_costs_pull_to_corner (&get_solver (self)->costs, i, self->branch->children[i].n_leaves,
                                 self->n_sites, corner);
    acre_update_try_dense_last (self);
    acre_update_improve (self);
  }
  return store_sites (self);
}

static void
match_sites (AcreUpdate *self)
{
  const AcreSiteSet *source = self->source;
  guint32 *heirs = acre_buffer_reserve (self->heirs, source->n);

  forget_origins (self);
  for (guint i = 0; i < source->n; i++) {
    guint32 child = source->sites[i].child;

    heirs[i] = child < self->n_sites ? child : self->n_sites + i;
    if (child < self->n_sites)
      self->origins.at[child] = i;
  }
}

/* Gives each site of the source a cell in `old`. Returns FALSE if those are only their boxes. */
static gboolean
recall_cells (AcreUpdate *self)
{
  const AcreSiteSet *source = self->source;
  AcreSiteList *sites = &get_solver (self)->sites;

  self->old.outline = source->outline;
  if (!source->is_rough) {
    acre_buffer_reserve (sites->sites, source->n);
    for (sites->n = 0; sites->n < source->n; sites->n++)
      sites->sites.at[sites->n] = acre_site_edges (sites->n, source->sites[sites->n].box);
    if (acre_diagram_draw_some (&self->old, sites))
      return TRUE;
  }
  self->old.n = 0;
  for (guint i = 0; i < source->n; i++) {
    AcreRegion *cell = acre_diagram_append (&self->old);

    acre_region_set_box (cell, source->sites[i].box);
    cell->site = i;
  }
  return FALSE;
}

/* Given weights may be anything, so they count for their proportions only, and for those within limits. */
static AcreBox
fit_box (AcreBox box, double area)
{
  AcrePoint center = acre_box_center (box);
  double aspect = (box.right - box.left) / (box.bottom - box.top);
  double width = sqrt (area * (aspect > 0 ? CLAMP (aspect, 0.25, 4) : 1)), height = area / width;

  return (AcreBox){ center.x - width / 2, center.y - height / 2, center.x + width / 2,
                    center.y + height / 2 };
}

/* A child that was merged or gone for a while may have a site in an earlier set. */
static void
recall_dormant_places (AcreUpdate *self)
{
  AcreBox bounds = acre_region_bounds (&self->diagram.outline);

  for (const AcreSiteSet *set = self->branch->sites; set != NULL; set = set->earlier) {
    for (guint i = 0; i < set->n; i++) {
      guint32 child = set->sites[i].child;

      if (child < self->n_sites && isnan (self->places.at[child].left))
        self->places.at[child] =
            acre_box_rescale (set->sites[i].box, acre_region_bounds (&set->outline), bounds);
    }
  }
}

static void
set_origin (AcreUpdate *self, const AcreRegion *cell, double hold)
{
  const AcreStoredSite *old = &self->source->sites[cell->site];
  const AcreChild *child = &self->branch->children[old->child];
  double weight = self->weights.at[old->child].weight,
         known = MIN (weight, old->weight) / MAX (weight, old->weight);
  gboolean is_on_map = self->kind == ACRE_UPDATE_IMPROVE && !self->source->is_rough;
  AcreContents contents;
  gboolean has_contents = self->kind >= ACRE_UPDATE_IMPROVE && !self->source->is_rough &&
                          child->n_leaves > 1 && acre_branch_measure_contents (child->inside, &contents);

  /* Only the files that it had then have a place to keep. */
  if (old->n_leaves > 0 && old->n_leaves < child->n_leaves)
    hold *= (double) old->n_leaves / child->n_leaves;
  acre_costs_set_origin (&get_solver (self)->costs, old->child, child->n_leaves, cell,
                         is_on_map ? acre_site_set_stretch (self->source, acre_region_bounds (cell),
                                                            self->map_width, self->map_height)
                                   : self->places.at[old->child],
                         has_contents ? &contents : NULL, known, hold);
}

/* Of the weights and the outline together, since the source. */
static double
measure_change (const AcreUpdate *self)
{
  return 1 - self->unchanged + acre_outline_distance (&self->source->outline, &self->diagram.outline);
}

/* What it is worth that cells keep their places. */
static double
choose_hold (const AcreUpdate *self)
{
  if (self->source->is_rough)
    return ROUGH_HOLD;
  if (self->kind == ACRE_UPDATE_RESHAPE)
    return RESHAPE_HOLD;
  return pow (self->unchanged, UNCHANGED_POWER) *
         (1 + SLIGHT_HOLD * MAX (0, 1 - measure_change (self) / SLIGHT_CHANGE));
}

static void
weigh_origins (AcreUpdate *self, gboolean has_cells)
{
  const AcreSiteSet *source = self->source;
  AcreCostWeights *weights = get_solver (self)->costs.sites.at;
  AcreBox from = acre_region_bounds (&source->outline), to = acre_region_bounds (&self->diagram.outline);
  double scale = acre_region_area (&self->diagram.outline) / self->total;
  double hold = choose_hold (self);

  acre_buffer_reserve (self->places, self->n_sites);
  for (guint i = 0; i < self->n_sites; i++)
    self->places.at[i].left = NAN;
  /* A removed site keeps its area until it is taken out, and costs next to nothing. */
  for (guint i = 0; i < source->n; i++) {
    if (source->sites[i].child >= self->n_sites)
      weights[self->n_sites + i] = (AcreCostWeights){ scale * source->sites[i].weight, .shape = 0.01 };
  }
  for (guint i = 0; i < self->old.n; i++) {
    const AcreRegion *cell = &self->old.cells.at[i];
    const AcreStoredSite *old = &source->sites[cell->site];

    if (old->child >= self->n_sites)
      continue;
    self->places.at[old->child] = acre_box_rescale (acre_region_bounds (cell), from, to);
    if (!has_cells)
      self->places.at[old->child] = fit_box (self->places.at[old->child], weights[old->child].area);
    self->settled.at[old->child] = old->settled_cost != ACRE_NOT_SETTLED || self->kind == ACRE_UPDATE_FIT
                                       ? old->settled_cost
                                       : (float) acre_plain_cost (cell);
    set_origin (self, cell, hold);
  }
  if (self->kind != ACRE_UPDATE_FIT)
    recall_dormant_places (self);
}

/* Sites that the new outline leaves no room are dropped, and come back as newcomers. */
static gboolean
carry_sites (AcreUpdate *self, gboolean makes_room)
{
  AcreSiteList *list = &get_solver (self)->sites;
  AcreSiteEdges *sites = acre_site_list_read (list, &self->old);
  AcreCarry carry;

  acre_carry_init (&carry, &self->old.outline, &self->diagram.outline);
  if (makes_room)
    acre_carry_make_room (&carry, &self->old, &self->diagram.outline);
  for (guint i = 0; i < list->n; i++)
    sites[i] = (AcreSiteEdges){ acre_axis_map_apply (&carry.y, sites[i].top),
                                acre_axis_map_apply (&carry.y, sites[i].bottom),
                                acre_axis_map_apply (&carry.x, sites[i].right), sites[i].order,
                                self->heirs.at[sites[i].site] };
  return acre_diagram_draw_some (&self->diagram, list) && (makes_room || list->n_lost == 0);
}

static gboolean
keep_lines (AcreUpdate *self)
{
  AcreCorrectFlags flags = ACRE_CORRECT_ADD_STEPS;

  if (self->kind >= ACRE_UPDATE_IMPROVE && measure_change (self) > ACRE_SMALL_CHANGE)
    flags |= ACRE_CORRECT_PULL;
  acre_update_choose_heirs (self);
  for (guint makes_room = 0; makes_room < 2; makes_room++) {
    if (carry_sites (self, makes_room) && acre_update_add_and_remove (self) &&
        acre_correct_areas (get_solver (self), &self->diagram, flags))
      return TRUE;
  }
  return FALSE;
}

/* Keeps the order of the sites, and draws new lines between them. A newcomer goes beside the site before it,
 * which is nearest in weight. */
static void
redraw_lines (AcreUpdate *self, AcreDiagram *diagram, double loyalty, double noise)
{
  AcreEditor *editor = &self->optimizer.editor;
  AcrePoint last = acre_box_center (acre_region_bounds (&diagram->outline));

  for (guint i = 0; i < self->n_sites; i++) {
    AcreBox box = self->places.at[i];

    if (isfinite (box.left + box.top + box.right + box.bottom))
      last = acre_box_center (box);
    else
      box = (AcreBox){ last.x, last.y, last.x, last.y };
    acre_partition_add (&editor->partition, &editor->solver.costs, i, box);
  }
  acre_partition_run (&editor->partition, diagram, loyalty, noise, &editor->random);
}

/* After a large change, new lines may be a better start for the search than the carried ones. */
static void
try_new_lines (AcreUpdate *self)
{
  const AcreCosts *costs = &get_solver (self)->costs;

  double limit = REDRAW_GAIN * acre_cost_of_diagram (costs, &self->diagram);
  guint n_tries = 1 + MIN (acre_update_work_per_site (self) / 50, MAX_TRIES);

  for (guint i = 0; i < n_tries; i++) {
    double cost;

    self->other.outline = self->diagram.outline;
    redraw_lines (self, &self->other, i % 2 ? ROUGH_LOYALTY : LOYALTY, i > 0 ? 1 : 0);
    cost = acre_cost_of_diagram (costs, &self->other);
    if (cost < limit) {
      limit = cost;
      acre_diagram_swap (&self->diagram, &self->other);
    }
  }
}

AcreSiteSet *
acre_update_from (AcreUpdate *self, const AcreSiteSet *source, AcreUpdateKind kind)
{
  gboolean has_cells;

  self->source = source;
  self->kind = source->is_rough ? ACRE_UPDATE_RESHAPE : kind;
  self->unchanged = acre_update_measure_unchanged (self, source);
  match_sites (self);
  weigh_sites (self);
  has_cells = recall_cells (self);
  weigh_origins (self, has_cells);

  has_cells = has_cells && keep_lines (self);
  if (!has_cells)
    redraw_lines (self, &self->diagram, ROUGH_LOYALTY, 0);
  if (self->kind >= ACRE_UPDATE_IMPROVE && self->n_sites > 2 &&
      (!has_cells ||
       self->unchanged - acre_outline_distance (&source->outline, &self->diagram.outline) / 2 < REDRAW_BELOW))
    try_new_lines (self);
  if (self->kind != ACRE_UPDATE_FIT && acre_update_work_per_site (self) > 0)
    acre_update_improve (self);
  return store_sites (self);
}
