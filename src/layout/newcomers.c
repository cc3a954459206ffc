/* Each newcomer moves in with a host, and the host's place is squarified among them. The host is
 *
 *   - the merged cell, for an entry that was part of it, so that nothing else moves;
 *   - or a sibling of about its size that has gone, whose space is free;
 *   - or the sibling nearest in size. */

#include "layout/newcomers.h"

/* A newcomer takes freed space only if it is at most this many times larger than the space. */
#define FREED_FIT 4

typedef struct {
  AcreBranch *branch;
  guint32 *places; /* by sibling: its group, or ACRE_NO_GROUP */
  AcreRank *freed; /* the sleeping sites, heaviest first */
  guint n_freed, next_freed;
  guint32 above, below; /* the placed siblings on either side of the newcomer, by weight */
} Hosts;

static inline double
weight_of (const AcreBranch *branch, guint32 site)
{
  return site < branch->census.n_shown ? acre_census_weight (&branch->census, &branch->siblings[site]) : 0;
}

/* Newcomers come heaviest first, so each list is walked once. */
static guint32
choose_host (Hosts *hosts, guint32 site)
{
  const AcreBranch *branch = hosts->branch;
  const AcreSibling *siblings = branch->siblings;
  double weight = weight_of (branch, site);

  if (hosts->next_freed < hosts->n_freed) {
    guint32 freed = hosts->freed[hosts->next_freed].index;

    if (weight <= FREED_FIT * (double) siblings[freed].weight || siblings[site].name == ACRE_MERGED_NAME) {
      hosts->next_freed++;
      return freed;
    }
  }
  hosts->below = MAX (hosts->below, site);
  while (hosts->below < branch->census.n_shown && hosts->places[hosts->below] == ACRE_NO_GROUP)
    hosts->below++;
  if (hosts->below == branch->census.n_shown)
    return hosts->above != ACRE_NO_GROUP ? hosts->above : hosts->freed[0].index;
  if (hosts->above != ACRE_NO_GROUP &&
      weight_of (branch, hosts->above) * weight_of (branch, hosts->below) < weight * weight)
    return hosts->above;
  return hosts->below;
}

/* The host keeps a site even while it is asleep, so that it can come back. */
static void
move_in (AcrePlan *plan,
         guint32 place,
         const AcreRoom *room,
         const AcreGuest *guests,
         guint n,
         gboolean host_sleeps)
{
  if (host_sleeps) {
    guint32 first = plan->n_groups;
    AcreGroup *groups = acre_buffer_reserve (plan->groups, first + 2);

    groups[first] = groups[first + 1] = groups[place];
    groups[first].parent = groups[first + 1].parent = place;
    groups[first].weight = 0;
    groups[place].parts[0] = first;
    groups[place].parts[1] = first + 1;
    groups[place].tallness = (float) acre_room_square_tallness (room);
    groups[place].cut = ACRE_CUT_TOP_NOTCH;
    plan->n_groups += 2;
    place = first + 1;
  }
  acre_plan_squarify (plan, place, room, guests, n);
}

/* `moves` has the host's index as the key, and the newcomer's as the index. */
static void
share_places (AcreBranch *branch, const guint32 *places, AcreRank *moves, guint n_moves, const AcreRoom *room)
{
  g_autofree AcreRoom *rooms = g_new (AcreRoom, branch->plan.n_groups);
  g_autofree AcreGuest *guests = g_new (AcreGuest, n_moves + 1);
  AcrePlan plan = branch->plan;

  for (guint i = 0; i < n_moves; i++)
    plan.groups.at[places[moves[i].key]].weight += weight_of (branch, moves[i].index);
  acre_plan_weigh (&plan);
  acre_plan_fit (&plan, room, rooms);

  acre_ranks_sort (moves, n_moves);
  for (guint i = 0; i < n_moves;) {
    guint32 host = moves[i].key;
    AcreGuest own = { host, weight_of (branch, host) };
    guint n = 0, at;

    for (; i < n_moves && moves[i].key == host; i++)
      guests[n++] = (AcreGuest){ moves[i].index, weight_of (branch, moves[i].index) };
    if (own.weight > 0) {
      for (at = n++; at > 0 && guests[at - 1].site > host; at--)
        guests[at] = guests[at - 1];
      guests[at] = own;
    }
    move_in (&plan, places[host], &rooms[places[host]], guests, n, own.weight == 0);
  }
  branch->plan = (AcrePlan){ 0 };
  acre_plan_tidy (&branch->plan, &plan, FALSE, ACRE_NO_GROUP);
  acre_plan_clear (&plan);
}

gboolean
acre_branch_place_newcomers (AcreBranch *self, const AcreCensus *before, const AcreRoom *room)
{
  g_autofree guint32 *places = g_new (guint32, self->n_siblings);
  g_autofree AcreRank *ranks = g_new (AcreRank, 4 * (gsize) self->n_siblings);
  AcreRank *moves = ranks + 2 * (gsize) self->n_siblings;
  Hosts hosts = { self, places, ranks, .above = ACRE_NO_GROUP };
  guint32 merged = ACRE_NO_GROUP;
  gboolean any_new = FALSE;
  guint n_moves = 0;

  memset (places, 0xff, self->n_siblings * sizeof *places);
  for (guint i = 0; i < self->plan.n_groups; i++) {
    const AcreGroup *group = &self->plan.groups.at[i];

    if (acre_group_is_pair (group))
      continue;
    places[group->site] = i;
    if (self->siblings[group->site].name == ACRE_MERGED_NAME)
      merged = group->site;
    if (group->site >= self->census.n_shown)
      ranks[hosts.n_freed++] = (AcreRank){ ~self->siblings[group->site].weight, group->site };
  }
  acre_ranks_sort (ranks, hosts.n_freed);

  for (guint i = 0; i < self->census.n_shown; i++) {
    gboolean is_merged = self->siblings[i].name == ACRE_MERGED_NAME;
    gboolean was_merged =
        !is_merged && before->n_merged > 0 && self->siblings[i].weight <= before->largest_merged;

    if (places[i] != ACRE_NO_GROUP) {
      hosts.above = i;
    } else if (weight_of (self, i) > 0) {
      moves[n_moves++] =
          (AcreRank){ was_merged && merged != ACRE_NO_GROUP ? merged : choose_host (&hosts, i), i };
      any_new |= !is_merged && !was_merged;
    }
  }
  if (n_moves > 0)
    share_places (self, places, moves, n_moves, room);
  return any_new;
}
