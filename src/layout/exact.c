/* Decides, for one branch, whether anything needs mending and how much work that deserves. */

#include "layout/exact.h"

#include "layout/newcomers.h"

/* A site is troubled once it has lost this share of its stake. Lower mends sooner, and more often. */
#define TROUBLE 0.05
/* Mending must gain this much, so that nothing moves for a gain that nobody would see. */
#define LEAST_GAIN 0.03
/* A fresh plan is worth mending if it costs at most this much, against the mended old one. */
#define FRESH_HOPE 1.2
/* A room counts as unchanged within this share of its size, which spares most branches a second look. */
#define SAME_ROOM 0.01
/* A site whose share of the branch changed by this much may belong somewhere else. */
#define MOVER_SHARE 0.003
/* Places are worth the unchanged share of their branch to this power: when most has to move anyway, shapes
 * come first. At 0 a folder that doubles presses its siblings into strips. */
#define UPHEAVAL 2
/* The fitted groups that one troubled site may cost: its part of a budget for the map, or in proportion to
 * its area if that is more, up to a limit. These trade the last few hundredths of squareness for time. */
#define MAP_EFFORT 3e6
#define EFFORT_PER_PIXEL 0.2
#define SITE_EFFORT 3000
/* Less effort than this finds too little to be worth setting up. */
#define LEAST_EFFORT 30
/* A branch of n sites has few plans, and gets at most this effort times n squared for each. */
#define SMALL_EFFORT 60

typedef struct {
  AcreExact *exact;
  AcreBranch *branch;
  AcreRoom room;
  double area;
  guint n_guests;
  AcreMending mending;
} Update;

void
acre_exact_clear (AcreExact *self)
{
  acre_mender_clear (&self->mender);
  acre_plan_clear (&self->kept);
  acre_plan_clear (&self->fresh);
  g_free (self->rooms.at);
  g_free (self->footprints.at);
  g_free (self->origins.at);
  g_free (self->stakes.at);
  g_free (self->guests.at);
  g_free (self->troubled.at);
  g_free (self->movers.at);
  g_free (self->leaves.at);
  *self = (AcreExact){ 0 };
}

static inline gboolean
is_awake_site (const AcreGroup *group)
{
  return !acre_group_is_pair (group) && group->n_awake > 0;
}

static const AcreRoom *
fit (AcreExact *self, const AcrePlan *plan, const AcreRoom *room)
{
  acre_plan_fit (plan, room, acre_buffer_reserve (self->rooms, plan->n_groups + 1));
  return self->rooms.at;
}

/* Whether two rooms have the same shape, whatever their place and scale. */
static gboolean
are_alike (const AcreRoom *a, const AcreRoom *b)
{
  double scale = acre_room_height (a) / acre_room_height (b);

  for (guint i = 0; a->n == b->n && i < a->n; i++) {
    double width = a->right - a->x[i], height = a->y[i + 1] - a->y[i];

    if (!(fabs (width - scale * (b->right - b->x[i])) <= SAME_ROOM * width &&
          fabs (height - scale * (b->y[i + 1] - b->y[i])) <= SAME_ROOM * height))
      return FALSE;
  }
  return a->n == b->n;
}

/* How bad a shape is for a small file. Unlike a site's real loss, it does not depend on the view. */
static inline float
plain_loss (const AcreRoom *room)
{
  static const AcreStake plain = { .shape = 1, .outline = 1, .flaw = 1 };

  return (float) acre_shape_loss (&plain, room);
}

/* Notes where the sites were, carried along with the branch's bounds. */
static void
recall_footprints (Update *update)
{
  AcreBranch *branch = update->branch;
  const AcreRoom *rooms = fit (update->exact, &branch->plan, &branch->room);
  AcreFootprint *footprints = acre_buffer_reserve (update->exact->footprints, branch->n_siblings);
  AcreBox from = acre_room_bounds (&branch->room), to = acre_room_bounds (&update->room);
  double x_scale = (to.right - to.left) / (from.right - from.left);
  double y_scale = (to.bottom - to.top) / (from.bottom - from.top);

  for (guint i = 0; i < branch->plan.n_groups; i++) {
    const AcreGroup *group = &branch->plan.groups.at[i];
    AcreBox box;

    if (!is_awake_site (group))
      continue;
    footprints[group->site] = acre_footprint (&rooms[i]);
    box = footprints[group->site].box;
    footprints[group->site].box =
        (AcreBox){ to.left + (box.left - from.left) * x_scale, to.top + (box.top - from.top) * y_scale,
                   to.left + (box.right - from.left) * x_scale, to.top + (box.bottom - from.top) * y_scale };
    if (branch->was_stretched) {
      float *settled = &branch->siblings[group->site].settled_loss;

      *settled = MAX (*settled, plain_loss (&rooms[i]));
    }
  }
}

/* The share of the branch that belongs to the same sibling as before. */
static double
unchanged_share (const Update *update, double total, double old_total)
{
  const AcreExact *self = update->exact;
  double share = 0;

  for (guint i = 0; old_total > 0 && i < update->n_guests; i++)
    share += MIN (self->guests.at[i].weight / total,
                  self->origins.at[self->guests.at[i].site].old_weight / old_total);
  return share;
}

static void
weigh_stakes (Update *update, double total, double old_total)
{
  AcreExact *self = update->exact;
  const AcreBranch *branch = update->branch;
  AcreStake *stakes = acre_buffer_reserve (self->stakes, branch->census.n_shown);
  guint32 *movers = acre_buffer_reserve (self->movers, branch->census.n_shown);
  AcreRates rates = acre_rates (update->area, self->map_area, self->n_leaves);
  double hold = pow (unchanged_share (update, total, old_total), UPHEAVAL);

  update->mending =
      (AcreMending){ &update->room, stakes, branch->census.n_shown,
                     acre_buffer_reserve (self->troubled, branch->census.n_shown), .movers = movers };
  for (guint i = 0; i < update->n_guests; i++) {
    guint32 site = self->guests.at[i].site;
    const AcreOrigin *origin = &self->origins.at[site];
    double share = self->guests.at[i].weight / total;

    stakes[site] = acre_stake (&rates, &branch->siblings[site], share * update->area,
                               origin->old_weight > 0 ? &self->footprints.at[origin->before] : NULL,
                               hold * origin->known);
    if (old_total > 0 && fabs (self->guests.at[i].weight - origin->old_weight) > MOVER_SHARE * total)
      movers[update->mending.n_movers++] = site;
  }
}

static double
effort_per_site (const Update *update)
{
  double n = update->n_guests;
  double effort = MAX (MAP_EFFORT / update->exact->n_leaves, EFFORT_PER_PIXEL * update->area / n);

  return effort < LEAST_EFFORT || n < 2 ? 0 : MIN (effort, MIN (SITE_EFFORT, SMALL_EFFORT * n * n));
}

static void
trouble_all (Update *update)
{
  for (guint i = 0; i < update->n_guests; i++)
    update->exact->troubled.at[i] = update->exact->guests.at[i].site;
  update->mending.n_troubled = update->n_guests;
}

static void
find_troubled (Update *update)
{
  AcreExact *self = update->exact;
  AcreBranch *branch = update->branch;
  const AcreRoom *rooms = fit (self, &branch->plan, &update->room);

  for (guint i = 0; i < branch->plan.n_groups; i++) {
    guint32 site = branch->plan.groups.at[i].site;
    AcreStake *stake;
    float loss, *settled;

    if (!is_awake_site (&branch->plan.groups.at[i]))
      continue;
    stake = &self->stakes.at[site];
    settled = &branch->siblings[site].settled_loss;
    loss = plain_loss (&rooms[i]);
    *settled = MIN (*settled, loss);
    if (stake->travel == 0 || loss - *settled + acre_travel_loss (stake, &rooms[i]) / stake->shape > TROUBLE)
      self->troubled.at[update->mending.n_troubled++] = site;
    else if (self->is_zoomed)
      stake->floor = acre_shape_loss (stake, &rooms[i]);
  }
}

/* The troubled sites have had their chance, so their shapes are the new measure. */
static void
settle_troubled (Update *update)
{
  AcreBranch *branch = update->branch;
  const AcreRoom *rooms = fit (update->exact, &branch->plan, &update->room);

  acre_plan_drop_false_notches (&branch->plan, rooms);
  for (guint i = 0; i < update->mending.n_troubled; i++)
    branch->siblings[update->mending.troubled[i]].settled_loss = G_MAXFLOAT;
  for (guint i = 0; i < branch->plan.n_groups; i++) {
    const AcreGroup *group = &branch->plan.groups.at[i];

    if (is_awake_site (group))
      branch->siblings[group->site].settled_loss =
          MIN (branch->siblings[group->site].settled_loss, plain_loss (&rooms[i]));
  }
}

static double
mend (Update *update, AcrePlan *plan, double effort)
{
  update->mending.effort = effort * update->mending.n_troubled;
  return acre_mend (&update->exact->mender, plan, &update->mending);
}

static void
crowd_into_corner (Update *update, AcrePlan *plan)
{
  const AcreBranch *branch = update->branch;
  const AcreRoom *rooms = fit (update->exact, plan, &update->room);
  double *leaves = acre_buffer_reserve (update->exact->leaves, plan->n_groups);

  for (guint32 i = 0; i < plan->n_groups; i++) {
    const AcreSibling *sibling = &branch->siblings[plan->groups.at[i].site];

    leaves[i] = sibling->name == ACRE_MERGED_NAME ? branch->census.n_merged : sibling->n_leaves;
  }
  acre_plan_drop_false_notches (plan, rooms);
  acre_plan_crowd_into_corner (plan, rooms, leaves);
}

static void
start_afresh (Update *update)
{
  AcreExact *self = update->exact;
  double effort = effort_per_site (update);

  acre_plan_start (&self->fresh, &update->room, self->guests.at, update->n_guests);
  if (effort > 0) {
    weigh_stakes (update, self->fresh.groups.at[0].weight, 0);
    trouble_all (update);
    mend (update, &self->fresh, effort);
  }
  acre_plan_tidy (&self->kept, &self->fresh, FALSE, ACRE_NO_GROUP);
  crowd_into_corner (update, &self->kept);
  acre_plan_tidy (&update->branch->plan, &self->kept, FALSE, ACRE_NO_GROUP);
  if (effort > 0)
    settle_troubled (update);
  else
    update->branch->was_stretched = TRUE; /* which takes the measure of its shapes when it is first needed */
  acre_branch_forget_unplaced (update->branch);
}

/* The remembered plan, mended, competes with a fresh one under the same prices. */
static void
mend_remembered (Update *update, double old_total)
{
  AcreExact *self = update->exact;
  AcreBranch *branch = update->branch;
  double effort = effort_per_site (update), before, cost;
  const AcrePlan *best = &self->kept;

  weigh_stakes (update, branch->plan.groups.at[0].weight, old_total);
  find_troubled (update);
  if (update->mending.n_troubled == 0)
    return;

  acre_plan_tidy (&self->kept, &branch->plan, TRUE, acre_branch_merged (branch));
  acre_plan_tidy (&branch->plan, &self->kept, FALSE, ACRE_NO_GROUP);
  before = mend (update, &self->kept, 0);
  cost = mend (update, &self->kept, effort);
  acre_plan_start (&self->fresh, &update->room, self->guests.at, update->n_guests);
  if (mend (update, &self->fresh, 0) < MIN (before, FRESH_HOPE * cost)) {
    double fresh_cost;

    trouble_all (update);
    fresh_cost = mend (update, &self->fresh, effort);
    if (fresh_cost < cost) {
      cost = fresh_cost;
      best = &self->fresh;
    }
  }
  if (cost < before - LEAST_GAIN)
    acre_plan_tidy (&branch->plan, best, FALSE, ACRE_NO_GROUP);
  settle_troubled (update);
  acre_branch_forget_unplaced (branch);
}

/* Whether weights changed, as opposed to which of the same entries are merged. */
static gboolean
weights_changed (const AcreExact *self, const AcreBranch *branch, const AcreCensus *before)
{
  for (guint i = 0; i < branch->census.n_shown; i++) {
    const AcreSibling *sibling = &branch->siblings[i];

    if (self->origins.at[i].before != ACRE_NO_GROUP && sibling->name != ACRE_MERGED_NAME &&
        self->origins.at[i].old_weight != acre_census_weight (&branch->census, sibling))
      return TRUE;
  }
  return before->total != branch->census.total;
}

static gboolean
has_survivors (const AcreBranch *branch)
{
  return branch->plan.n_groups > 0 && branch->plan.groups.at[0].n_awake > 0;
}

void
acre_exact_update (AcreExact *self, AcreBranch *branch, const AcreRoster *roster, const AcreStaircase *shape)
{
  Update update = { self, branch, acre_room_from_staircase (shape) };
  AcreCensus before = branch->census;
  gboolean had_sites = has_survivors (branch), changed = FALSE, is_fresh = FALSE;
  gboolean needs_look = branch->is_due && had_sites && !are_alike (&update.room, &branch->judged_room);
  double old_total = had_sites ? branch->plan.groups.at[0].weight : 0;

  update.area = acre_room_area (&update.room);
  if (had_sites && (roster != NULL || needs_look))
    recall_footprints (&update);
  if (roster != NULL) {
    acre_branch_relist (branch, roster, acre_buffer_reserve (self->origins, roster->census.n_shown));
    changed = weights_changed (self, branch, &before);
    is_fresh = !has_survivors (branch) && (changed || !had_sites || branch->census.n_shown == 0);
    if (!is_fresh)
      changed |= acre_branch_place_newcomers (branch, &before, &update.room);
  } else if (needs_look) {
    acre_buffer_reserve (self->origins, before.n_shown);
    for (guint i = 0; i < before.n_shown; i++)
      self->origins.at[i] = (AcreOrigin){ i, acre_census_weight (&before, &branch->siblings[i]), 1 };
  }

  if (is_fresh || changed || needs_look) {
    branch->was_stretched = FALSE;
    branch->judged_room = update.room;
    update.n_guests = acre_census_list_guests (&branch->census, branch->siblings,
                                               acre_buffer_reserve (self->guests, branch->census.n_shown));
    if (update.n_guests == 0)
      acre_plan_clear (&branch->plan);
    else if (is_fresh)
      start_afresh (&update);
    else
      mend_remembered (&update, old_total);
  } else if (!branch->is_due && !are_alike (&update.room, &branch->room)) {
    branch->was_stretched = TRUE;
    branch->judged_room = update.room;
  }

  for (guint i = 0; (changed || branch->is_due) && i < branch->census.n_shown; i++) {
    if (branch->siblings[i].inside != NULL)
      branch->siblings[i].inside->is_due = TRUE;
  }
  branch->is_due = FALSE;
  branch->room = update.room;
}

void
acre_exact_place_sites (AcreExact *self, const AcreBranch *branch, double area, AcreSite *sites)
{
  const AcreRoom *rooms = fit (self, &branch->plan, &branch->room);
  const AcreGroup *groups = branch->plan.groups.at;
  double scale = area / groups[0].weight;

  for (guint i = branch->census.n_shown; i > groups[0].n_awake; i--)
    sites[i - 1] = (AcreSite){ 0 };
  for (guint i = 0; i < branch->plan.n_groups; i++) {
    const AcreRoom *room = &rooms[i];
    AcreBox core;

    if (!is_awake_site (&groups[i]))
      continue;
    core = (AcreBox){ room->x[0], room->y[0], room->right, room->y[room->n] };
    for (guint step = 1; step < room->n; step++)
      core.left = MAX (core.left, room->x[step]);
    sites[groups[i].site] =
        (AcreSite){ { (core.left + core.right) / 2, (core.top + core.bottom) / 2 },
                    core,
                    core.left < core.right && core.top < core.bottom ? groups[i].weight * scale : 0 };
  }
}
