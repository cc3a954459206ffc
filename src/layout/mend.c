/* A local search over plans. Each step changes a few pairs near a troubled site, fits only the smallest
 * group that holds them, and keeps the change if it costs less. It takes the place of Algorithm 2, whose
 * move to the centroid cannot change which sites are neighbours. */

#include "layout/mend.h"

/* How much worse a step may make things at first, to get out of a dead end. It falls to zero. */
#define HEAT 0.1
/* The chance of reaching one group further for a site's partners, or for its new place. */
#define CLIMB_TO_GROUP 0.35
#define CLIMB_TO_PLACE 0.55
#define DESCEND 0.7
/* The share of steps that look anywhere in the branch for a better place for a mover. */
#define FAR_STEPS 0.3
/* Groups larger than this are tried less often, in proportion, as they take longer to fit. */
#define CHEAP_GROUP 12
/* A strip thinner than this is tried as a notch. */
#define THIN_STRIP 0.6
/* Groups up to this size may have all their cuts chosen again in one step. */
#define SMALL_GROUP 6
/* What it costs to make a step, in fitted groups. */
#define STEP_EFFORT 4
/* The chance of drawing another site and working on the worse of the two. Higher neglects small flaws. */
#define PICK_AGAIN 0.5

/* A cut that is chosen when the pair's room is known. */
#define OPEN_CUT ACRE_N_CUTS

typedef struct {
  AcreMender *memory;
  AcreGroup *groups;
  const AcreStake *stakes;
  guint32 root;
  guint n_undo;
  guint64 random;
  double spent;
} Search;

void
acre_mender_clear (AcreMender *self)
{
  g_free (self->rooms.at);
  g_free (self->trial_rooms.at);
  g_free (self->costs.at);
  g_free (self->stack.at);
  g_free (self->visited.at);
  g_free (self->places.at);
  g_free (self->undo.at);
  *self = (AcreMender){ 0 };
}

static inline guint32
random_bits (Search *search)
{
  search->random = search->random * G_GUINT64_CONSTANT (6364136223846793005) + 1;
  return search->random >> 32;
}

static inline guint
random_below (Search *search, guint n)
{
  return (guint64) random_bits (search) * n >> 32;
}

static inline double
random_unit (Search *search)
{
  return random_bits (search) * 0x1p-32;
}

/* Every change goes through here, so that a step can be taken back. */
static inline AcreGroup *
edit (Search *search, guint32 index)
{
  acre_buffer_reserve (search->memory->undo, search->n_undo + 1);
  search->memory->undo.at[search->n_undo++] = (AcreUndo){ index, search->groups[index] };
  return &search->groups[index];
}

static inline void
take_back (Search *search)
{
  while (search->n_undo > 0) {
    const AcreUndo *undo = &search->memory->undo.at[--search->n_undo];

    search->groups[undo->index] = undo->group;
  }
}

static inline void
swap_parts (AcreGroup *pair)
{
  guint32 first = pair->parts[0];

  pair->parts[0] = pair->parts[1];
  pair->parts[1] = first;
}

/* Cuts across the longer side, or notches if that would leave the smaller part a strip. */
static void
choose_cut (Search *search, AcreGroup *pair, const AcreRoom *room)
{
  double tallness = acre_room_square_tallness (room);
  double share = search->groups[pair->parts[0]].weight / pair->weight;
  double strip = MIN (share, 1 - share) * MAX (tallness, 1 / tallness);

  if (strip < THIN_STRIP * random_unit (search)) {
    if (share > 0.5)
      swap_parts (pair);
    pair->cut = random_below (search, 2) ? ACRE_CUT_TOP_NOTCH : ACRE_CUT_BOTTOM_NOTCH;
    pair->tallness = (float) tallness;
  } else {
    pair->cut = tallness > 0.6 + random_unit (search) ? ACRE_CUT_LEFT : ACRE_CUT_TOP;
  }
}

static inline double
site_cost (const Search *search, guint32 site, const AcreRoom *room)
{
  const AcreStake *stake = &search->stakes[site];

  return acre_shape_loss (stake, room) + (stake->travel > 0 ? acre_travel_loss (stake, room) : 0);
}

/* Fits a group into the trial rooms, and gives up as soon as it costs `limit`. */
static gboolean
costs_less (Search *search, guint32 top, const AcreRoom *room, double limit)
{
  AcreRoom *rooms = search->memory->trial_rooms.at;
  guint32 *stack = search->memory->stack.at;
  guint n = 0, fitted = 0;

  rooms[top] = *room;
  stack[n++] = top;
  while (n > 0 && limit > 0) {
    guint32 index = stack[--n];
    AcreGroup *group = &search->groups[index];

    fitted++;
    if (group->n_awake == 1) {
      limit -= site_cost (search, group->site, &rooms[index]);
      continue;
    }
    if (group->cut == OPEN_CUT)
      choose_cut (search, group, &rooms[index]);
    acre_room_divide (&rooms[index], group->cut, search->groups[group->parts[0]].weight / group->weight,
                      group->tallness, &rooms[group->parts[0]], &rooms[group->parts[1]]);
    stack[n++] = group->parts[1];
    stack[n++] = group->parts[0];
  }
  search->spent += fitted;
  return limit > 0;
}

/* Records the rooms and costs of a group and of all in it. */
static void
settle (Search *search, guint32 top, AcreRoom room)
{
  AcreRoom *rooms = search->memory->rooms.at;
  double *costs = search->memory->costs.at;
  guint32 *visited = search->memory->visited.at;
  const AcreGroup *groups = search->groups;
  guint n = 0;

  rooms[top] = room;
  visited[n++] = top;
  for (guint i = 0; i < n; i++) {
    const AcreGroup *group = &groups[visited[i]];

    if (group->n_awake == 1) {
      search->memory->places.at[group->site] = visited[i];
      continue;
    }
    acre_room_divide (&rooms[visited[i]], group->cut, groups[group->parts[0]].weight / group->weight,
                      group->tallness, &rooms[group->parts[0]], &rooms[group->parts[1]]);
    visited[n++] = group->parts[0];
    visited[n++] = group->parts[1];
  }
  search->spent += n;
  while (n-- > 0) {
    const AcreGroup *group = &groups[visited[n]];

    costs[visited[n]] = group->n_awake == 1 ? site_cost (search, group->site, &rooms[visited[n]])
                                            : costs[group->parts[0]] + costs[group->parts[1]];
  }
  for (guint32 i = groups[top].parent; i != ACRE_NO_GROUP; i = groups[i].parent)
    costs[i] = costs[groups[i].parts[0]] + costs[groups[i].parts[1]];
}

static inline guint32
other_part (const Search *search, guint32 index)
{
  const AcreGroup *pair = &search->groups[search->groups[index].parent];

  return pair->parts[pair->parts[0] == index];
}

/* Hangs `group` where `old` hangs, and follows the top of the changed part. */
static inline void
replace (Search *search, guint32 old, guint32 group, guint32 *top)
{
  guint32 parent = search->groups[old].parent;

  if (parent != ACRE_NO_GROUP) {
    AcreGroup *pair = edit (search, parent);

    pair->parts[pair->parts[1] == old] = group;
  }
  edit (search, group)->parent = parent;
  if (*top == old)
    *top = group;
}

/* Sums up the pairs above a group. Small ones may have their cuts opened. */
static inline void
total_above (Search *search, guint32 index, guint32 top, gboolean reopen)
{
  while (index != top) {
    AcreGroup *pair = edit (search, index = search->groups[index].parent);

    acre_group_total (search->groups, index);
    if (reopen && pair->n_awake <= SMALL_GROUP)
      pair->cut = OPEN_CUT;
  }
}

static void
open_cuts (Search *search, guint32 index)
{
  const AcreGroup *group = &search->groups[index];

  if (group->n_awake > 1 && group->n_awake <= SMALL_GROUP) {
    edit (search, index)->cut = OPEN_CUT;
    open_cuts (search, group->parts[0]);
    open_cuts (search, group->parts[1]);
  }
}

static void
recut (Search *search, guint32 index, const AcreRoom *room)
{
  AcreGroup *pair = edit (search, index);
  guint kind = random_below (search, 4);

  if (pair->cut > ACRE_CUT_BOTTOM && kind < 2) {
    double tallness = kind == 0 ? acre_room_square_tallness (room) : pair->tallness;

    tallness *= 0.8 + 0.45 * random_unit (search);
    pair->tallness = (float) CLAMP (tallness, 1e-6, 1e6);
    return;
  }
  if (random_below (search, 2))
    swap_parts (pair);
  pair->cut = kind % 2 ? OPEN_CUT : random_below (search, 2) ? ACRE_CUT_LEFT : ACRE_CUT_TOP;
  if (random_below (search, 2)) {
    open_cuts (search, pair->parts[0]);
    open_cuts (search, pair->parts[1]);
  }
}

/* Takes `moved` out of its pair, and pairs it with `host`, which is neither in it nor that pair. */
static void
relocate (Search *search, guint32 moved, guint32 host, guint32 *top)
{
  guint32 index = search->groups[moved].parent, left = other_part (search, moved);
  guint side = random_below (search, 2), style = random_below (search, 4);
  AcreGroup *pair;

  replace (search, index, left, top);
  total_above (search, left, *top, style == 0);
  replace (search, host, index, top);
  pair = edit (search, index);
  pair->parts[side] = moved;
  pair->parts[!side] = host;
  pair->cut = style == 3 ? (AcreCut) random_below (search, 2) : OPEN_CUT;
  edit (search, host)->parent = index;
  total_above (search, host, *top, style == 0);
  if (style < 2) {
    open_cuts (search, left);
    open_cuts (search, moved);
    open_cuts (search, host);
  }
}

/* Neither group holds the other, and they are not one pair. */
static void
exchange (Search *search, guint32 a, guint32 b, guint32 top)
{
  guint32 a_parent = search->groups[a].parent, b_parent = search->groups[b].parent;
  AcreGroup *a_pair = edit (search, a_parent), *b_pair = edit (search, b_parent);
  gboolean reopen = random_below (search, 2);

  a_pair->parts[a_pair->parts[1] == a] = b;
  b_pair->parts[b_pair->parts[1] == b] = a;
  edit (search, a)->parent = b_parent;
  edit (search, b)->parent = a_parent;
  total_above (search, a, top, reopen);
  total_above (search, b, top, reopen);
  if (reopen) {
    open_cuts (search, a);
    open_cuts (search, b);
  }
}

/* Climbs by chance, but never to the root. */
static inline guint32
climb (Search *search, guint32 index, double chance)
{
  while (search->groups[index].parent != search->root && random_unit (search) < chance)
    index = search->groups[index].parent;
  return index;
}

static inline double
cost_of (const Search *search, guint32 site)
{
  return search->memory->costs.at[search->memory->places.at[site]];
}

static void
try_step (Search *search, guint32 site, gboolean is_far, double heat)
{
  const AcreGroup *groups = search->groups;
  guint32 group = climb (search, search->memory->places.at[site], is_far ? 0.1 : CLIMB_TO_GROUP);
  guint32 side = climb (search, group, is_far ? 0.9 : CLIMB_TO_PLACE);
  guint32 old_top = groups[side].parent, top = old_top, partner = other_part (search, side);
  const AcreRoom *room = &search->memory->rooms.at[old_top];
  guint kind = random_below (search, 8);
  gboolean are_pair;

  search->spent += STEP_EFFORT;
  if (!is_far && groups[top].n_awake * random_unit (search) > CHEAP_GROUP * MAX (1, cost_of (search, site)))
    return;
  while (groups[partner].n_awake > 1 && random_unit (search) < DESCEND)
    partner = groups[partner].parts[random_below (search, 2)];
  are_pair = groups[partner].parent == groups[group].parent;

  if (are_pair || kind == 0)
    recut (search, top, room);
  else if (kind < 3)
    exchange (search, group, partner, top);
  else if (kind == 3)
    relocate (search, partner, group, &top);
  else
    relocate (search, group, kind == 4 && side != group ? top : partner, &top);

  if (costs_less (search, top, room,
                  search->memory->costs.at[old_top] + heat * random_unit (search) - 1e-3)) {
    if (old_top == search->root)
      search->root = top;
    search->n_undo = 0;
    settle (search, top, *room);
  } else {
    take_back (search);
  }
}

double
acre_mend (AcreMender *self, AcrePlan *plan, const AcreMending *mending)
{
  Search search = { self, plan->groups.at, mending->stakes, plan->root, .random = 1 };

  acre_buffer_reserve (self->rooms, plan->n_groups);
  acre_buffer_reserve (self->trial_rooms, plan->n_groups);
  acre_buffer_reserve (self->costs, plan->n_groups);
  acre_buffer_reserve (self->stack, plan->n_groups);
  acre_buffer_reserve (self->visited, plan->n_groups);
  acre_buffer_reserve (self->places, mending->n_sites);
  settle (&search, search.root, *mending->room);

  search.spent = 0;
  while (search.spent < mending->effort && search.groups[search.root].n_awake > 1) {
    gboolean is_far = mending->n_movers > 0 && random_unit (&search) < FAR_STEPS;
    guint32 site = is_far ? mending->movers[random_below (&search, mending->n_movers)]
                          : mending->troubled[random_below (&search, mending->n_troubled)];

    while (!is_far && random_unit (&search) < PICK_AGAIN) {
      guint32 rival = mending->troubled[random_below (&search, mending->n_troubled)];

      if (cost_of (&search, rival) > cost_of (&search, site))
        site = rival;
    }
    try_step (&search, site, is_far, HEAT * MAX (1 - 1.25 * search.spent / mending->effort, 0));
  }
  plan->root = search.root;
  return self->costs.at[search.root];
}
