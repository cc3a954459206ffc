/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses which of a branch's site sets to start from and how far the update may go, and which sets to keep.
 */

#include "layout/voronoi.h"

#include "layout/carry.h"

/* A child with less of its branch than this gets no cell, as its lines could not be told apart. */
#define LEAST_SHARE 5e-14
/* Shapes are looked at again once the outline has changed by this distance, which spares most branches. */
#define LARGEST_DRIFT 0.01
/* A zoom that changes an outline by less than this distance only stretches its cells. */
#define LARGEST_STRETCH 0.15
/* A change counts as an undoing if an earlier set is this many times nearer to it than the last. */
#define UNDO_RATIO 5
/* What the distance of outlines, and their travel in sides of the map, count for beside that of weights. */
#define OUTLINE_WEIGHT 0.25
/* Under this distance, sites differ by the rounding of a text file. */
#define SAME 1e-4

typedef struct {
  AcreVoronoi *voronoi;
  AcreUpdate *update;
  AcreBranch *branch;
  const AcreRegion *outline;
  double threshold;
} Division;

void
acre_voronoi_clear (AcreVoronoi *self)
{
  acre_update_clear (&self->update);
  g_free (self->sites.at);
}

static void
list_weights (AcreUpdate *update, const AcreBranch *branch)
{
  AcreWeightedSite *weights = acre_buffer_reserve (update->weights, branch->stats.n_shown);
  guint n = acre_child_stats_list_sites (&branch->stats, branch->children, weights);

  while (n > 1 && weights[n - 1].weight < LEAST_SHARE * weights[0].weight)
    n--;
  update->branch = branch;
  update->n_sites = n;
  for (update->total = 0; n > 0; n--)
    update->total += weights[n - 1].weight;
}

/* Whether the set has a site for each of today's children, and had today's weights. */
static gboolean
has_weights (const Division *self, const AcreSiteSet *set)
{
  const AcreUpdate *update = self->update;

  if (set->n != update->n_sites || set->is_rough)
    return FALSE;
  for (guint i = 0; i < set->n; i++) {
    guint32 child = set->sites[i].child;

    if (child >= set->n || set->sites[i].weight != update->weights.at[child].weight)
      return FALSE;
  }
  return TRUE;
}

static inline gboolean
fits (const Division *self, const AcreSiteSet *set)
{
  return acre_region_equal (&set->outline, self->outline) && has_weights (self, set);
}

static inline gboolean
can_stretch (const Division *self, const AcreSiteSet *set)
{
  return acre_outlines_are_similar (&set->outline, self->outline) && has_weights (self, set);
}

/* The way that most branches take in most runs. */
static void
stretch (const Division *self, AcreSiteSet *set)
{
  AcreCarry carry;

  set->map_width = self->update->map_width;
  set->map_height = self->update->map_height;
  if (acre_region_equal (&set->outline, self->outline))
    return;
  acre_carry_init (&carry, &set->outline, self->outline);
  for (guint i = 0; i < set->n; i++)
    set->sites[i].box = acre_carry_box (&carry, set->sites[i].box);
  set->outline = *self->outline;
  set->is_checked = FALSE;
}

static AcreSiteSet *
update_from (const Division *self, const AcreSiteSet *source, AcreUpdateKind kind)
{
  gboolean is_of_use =
      source != NULL && (kind == ACRE_UPDATE_FIT || acre_update_measure_unchanged (self->update, source) > 0);
  AcreSiteSet *set =
      is_of_use ? acre_update_from (self->update, source, kind) : acre_update_start (self->update);

  self->voronoi->counts.n_restarts += source != NULL && !is_of_use && set->n > 1;
  set->threshold = self->threshold;
  return set;
}

static void
replace_first (const Division *self, AcreSiteSet *set)
{
  AcreSiteSet **list = &self->branch->sites;

  acre_site_set_pop (list);
  set->earlier = *list;
  *list = set;
}

/* Stretched shapes are no reason for a search, now or at the next change. */
static void
accept_shapes (AcreSiteSet *set)
{
  for (guint i = 0; i < set->n; i++)
    set->sites[i].settled_cost = ACRE_NOT_SETTLED;
}

/* Every view is made from the same set, so going back to a size of map gives back its cells. */
static void
follow_view (const Division *self)
{
  AcreSiteSet **list = &self->branch->sites, *view;

  if (!fits (self, *list) && (*list)->is_view)
    acre_site_set_pop (list);
  if (fits (self, *list))
    return;
  if (can_stretch (self, *list))
    stretch (self, view = acre_site_set_copy (*list));
  else
    view = update_from (self, *list, ACRE_UPDATE_FIT);
  accept_shapes (view);
  view->is_view = TRUE;
  view->earlier = *list;
  (*list)->worth = 0;
  (*list)->ended = self->voronoi->run;
  *list = view;
}

/* How far today's weights and outline are from a set's: 0 if they are the same, and about 1 for quite others.
 */
static double
measure_distance (const Division *self, const AcreSiteSet *set)
{
  const AcreUpdate *update = self->update;
  double x = update->map_width / set->map_width, y = update->map_height / set->map_height, travel;
  AcreRegion old = set->outline;

  old.right *= x;
  old.y[0] *= y;
  for (guint i = 0; i < old.n; i++) {
    old.x[i] *= x;
    old.y[i + 1] *= y;
  }
  travel = fabs (old.right - self->outline->right) / update->map_width +
           fabs (old.y[0] - self->outline->y[0]) / update->map_height;
  return fabs (1 - acre_update_measure_unchanged (update, set)) +
         OUTLINE_WEIGHT * (acre_outline_distance (&old, self->outline) + travel);
}

/* The set that the branch had just before the run that its parent has undone, if it still fits. */
static AcreSiteSet *
find_by_run (const Division *self)
{
  AcreSiteSet *found = self->branch->sites;

  for (AcreSiteSet *set = found->earlier; set != NULL && set->ended >= self->branch->undone_run;
       set = set->earlier)
    found = set;
  return measure_distance (self, found) < LARGEST_DRIFT ? found : NULL;
}

/* The earlier set that is nearest, if it is nearer than `limit`. Of two that are about as near, the later. */
static AcreSiteSet *
find_by_distance (const Division *self, double limit)
{
  AcreSiteSet *found = self->branch->sites;

  for (AcreSiteSet *set = found->earlier; set != NULL; set = set->earlier) {
    double distance = measure_distance (self, set);

    if (distance < limit) {
      limit = (distance - ACRE_SMALL_CHANGE) / 2;
      found = set;
    }
  }
  return found;
}

/* Puts an earlier set first, if today's weights are those that it fitted. */
static gboolean
restore_earlier (const Division *self, gboolean is_undoing)
{
  AcreBranch *branch = self->branch;
  AcreSiteSet *set = is_undoing && branch->sites->earlier != NULL ? find_by_run (self) : NULL;
  double change;

  if (branch->sites->earlier == NULL || set == branch->sites)
    return FALSE;
  change = measure_distance (self, branch->sites);
  if (set == NULL)
    set = find_by_distance (self, is_undoing ? change : change / UNDO_RATIO - 1e-9);
  if (set == branch->sites)
    return FALSE;
  branch->undone_run = is_undoing ? branch->undone_run : set->ended;
  acre_site_set_push (&branch->sites, set, change, self->voronoi->run);
  return TRUE;
}

/* Given sites come with areas for weights. */
static void
scale_weights (const Division *self, AcreSiteSet *set)
{
  double old = 0, new = 0, scale;

  for (guint i = 0; i < set->n; i++) {
    if (set->sites[i].child < self->update->n_sites) {
      old += set->sites[i].weight;
      new += self->update->weights.at[set->sites[i].child].weight;
    }
  }
  scale = old > 0 ? new / old : 1;
  for (guint i = 0; i < set->n; i++)
    set->sites[i].weight *= scale;
  set->total *= scale;
  set->is_unscaled = FALSE;
}

static AcreUpdateKind
choose_kind (const Division *self, const AcreSiteSet *set, AcreCause cause, gboolean changed, double drift)
{
  if (cause == ACRE_CAUSE_RESHAPE && drift > LARGEST_STRETCH)
    return ACRE_UPDATE_RESHAPE;
  if (cause == ACRE_CAUSE_RESHAPE ||
      (cause == ACRE_CAUSE_UNDO && measure_distance (self, set) < LARGEST_DRIFT))
    return has_weights (self, set) ? ACRE_UPDATE_FIT : ACRE_UPDATE_RESTORE;
  return changed || set->drift + drift > LARGEST_DRIFT ? ACRE_UPDATE_IMPROVE : ACRE_UPDATE_FIT;
}

/* Returns the cause for the children. */
static AcreCause
follow_change (const Division *self, AcreCause cause, gboolean changed)
{
  AcreSiteSet **list = &self->branch->sites, *set;
  AcreUpdateKind kind;
  double drift, change;

  (*list)->is_view = FALSE;
  if ((*list)->is_unscaled) {
    scale_weights (self, *list);
    /* Given sites that fit today's weights are a map to go back to, and not one to improve. */
    cause = measure_distance (self, *list) < SAME ? ACRE_CAUSE_UNDO : cause;
  }
  if ((changed || cause == ACRE_CAUSE_UNDO) && restore_earlier (self, cause == ACRE_CAUSE_UNDO))
    cause = MAX (cause, ACRE_CAUSE_UNDO);
  drift = acre_outline_distance (&(*list)->outline, self->outline);
  kind = choose_kind (self, *list, cause, changed, drift);
  self->voronoi->counts.n_updates += changed || kind != ACRE_UPDATE_FIT;

  change = measure_distance (self, *list);
  if (kind != ACRE_UPDATE_FIT || !can_stretch (self, *list))
    set = update_from (self, *list, kind);
  else
    stretch (self, set = change > ACRE_SMALL_CHANGE ? acre_site_set_copy (*list) : *list);
  set->drift = kind == ACRE_UPDATE_FIT && cause != ACRE_CAUSE_RESHAPE ? (float) ((*list)->drift + drift) : 0;
  if (kind == ACRE_UPDATE_FIT && cause == ACRE_CAUSE_RESHAPE)
    accept_shapes (set);

  /* A set that was searched may differ from its source by more than their weights do. */
  if (!(*list)->is_rough && (change > ACRE_SMALL_CHANGE || kind == ACRE_UPDATE_IMPROVE))
    acre_site_set_push (list, set, change, self->voronoi->run);
  else if (set != *list)
    replace_first (self, set);
  return cause == ACRE_CAUSE_UNDO && kind == ACRE_UPDATE_IMPROVE ? ACRE_CAUSE_CHANGE : cause;
}

/* Returns whether each cell ends at its site's edges, as it does if the areas were right. */
static gboolean
sweep_sites (const Division *self, const AcreStaircase *shape, AcreSweep *sweep)
{
  const AcreSiteSet *set = self->branch->sites;
  guint n = self->branch->stats.n_shown;
  AcreSite *sites = acre_buffer_reserve (self->voronoi->sites, n);
  double scale = acre_staircase_area (shape) / self->update->total;
  gboolean is_faithful = TRUE;

  for (guint i = set->n; i < n; i++)
    sites[i] = (AcreSite){ 0 };
  for (guint i = 0; i < set->n; i++) {
    AcreBox box = set->sites[i].box;

    sites[set->sites[i].child] =
        (AcreSite){ acre_box_center (box), box,
                    box.left < box.right && box.top < box.bottom ? set->sites[i].weight * scale : 0 };
  }
  acre_sweep_run (sweep, ACRE_SWEEP_POUR, shape, sites, n);
  for (guint i = 0; !set->is_checked && i < set->n; i++) {
    AcreStaircase cell = acre_sweep_cell (sweep, i);

    is_faithful &= cell.right == sites[i].reach.right && cell.bottom == sites[i].reach.bottom;
  }
  return is_faithful;
}

void
acre_voronoi_divide (AcreVoronoi *self,
                     AcreBranch *branch,
                     const AcreChildList *list,
                     const AcreStaircase *shape,
                     double min_share,
                     AcreSweep *sweep)
{
  gboolean changed = list != NULL && acre_branch_relist (branch, list);
  Division division = { self, &self->update, branch, &self->update.diagram.outline,
                        min_share * (double) branch->stats.total };
  AcreCause cause = MAX (branch->cause, changed ? ACRE_CAUSE_CHANGE : ACRE_CAUSE_VIEW);

  branch->cause = ACRE_CAUSE_VIEW;
  self->update.diagram.outline = acre_region_from_staircase (shape);
  list_weights (&self->update, branch);
  if (self->update.n_sites == 0)
    return;

  if (branch->sites == NULL)
    branch->sites = update_from (&division, NULL, ACRE_UPDATE_RESHAPE);
  else if (cause == ACRE_CAUSE_VIEW && !branch->sites->is_rough && !branch->sites->is_unscaled)
    follow_view (&division);
  else
    cause = follow_change (&division, MAX (cause, ACRE_CAUSE_CHANGE), changed);
  acre_branch_forget_unplaced (branch);
  for (guint i = 0; cause != ACRE_CAUSE_VIEW && i < branch->stats.n_shown; i++) {
    AcreBranch *inside = branch->children[i].inside;

    if (inside != NULL) {
      inside->cause = MAX (inside->cause, cause);
      inside->undone_run = branch->undone_run;
    }
  }

  /* Rounding adds up over many stretches, and a file may hold any numbers. */
  if (!sweep_sites (&division, shape, sweep)) {
    AcreSiteSet *set = update_from (&division, branch->sites, ACRE_UPDATE_FIT);

    set->is_view = branch->sites->is_view;
    replace_first (&division, set);
    sweep_sites (&division, shape, sweep);
  }
  branch->sites->is_checked = TRUE;
}
