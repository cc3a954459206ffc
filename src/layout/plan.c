/* Builds, tidies and fits plans. */

#include "layout/plan.h"

/* A strip thinner than this, as short side over long side, becomes a notch in a fresh plan. Higher gives
 * squarer cells and more corners. */
#define THIN_STRIP 0.35

void
acre_plan_clear (AcrePlan *self)
{
  g_free (self->groups.at);
  *self = (AcrePlan){ 0 };
}

static guint32
skip_sleepers (const AcreGroup *groups, guint32 index, guint32 spared)
{
  while (acre_group_is_pair (&groups[index])) {
    const AcreGroup *group = &groups[index];
    gboolean first_sleeps = groups[group->parts[0]].n_awake == 0;

    if (group->n_awake == 0 || (group->n_awake == 1 && group->site == spared) ||
        (!first_sleeps && groups[group->parts[1]].n_awake > 0))
      break;
    index = group->parts[first_sleeps];
  }
  return index;
}

void
acre_plan_tidy (AcrePlan *self, const AcrePlan *source, gboolean prune, guint32 spared)
{
  const AcreGroup *from = source->groups.at;
  AcreGroup *to = g_renew (AcreGroup, self->groups.at, source->n_groups);
  guint32 n = 0, next = source->root, parent = ACRE_NO_GROUP, side = 0;

  /* Until its turn, a pair's second part is still an index into the source, and its site is unset. */
  while (source->n_groups > 0) {
    to[n] = from[prune ? skip_sleepers (from, next, spared) : next];
    to[n].parent = parent;
    if (parent != ACRE_NO_GROUP)
      to[parent].parts[side] = n;
    if (acre_group_is_pair (&to[n])) {
      to[n].site = ACRE_NO_GROUP;
      next = to[n].parts[side = 0];
      parent = n++;
      continue;
    }
    n++;
    while (parent != ACRE_NO_GROUP && to[parent].site != ACRE_NO_GROUP)
      parent = to[parent].parent;
    if (parent == ACRE_NO_GROUP)
      break;
    to[parent].site = 0;
    next = to[parent].parts[side = 1];
  }
  *self = (AcrePlan){ { n < source->n_groups ? g_renew (AcreGroup, to, n) : to, n }, n, 0 };
  acre_plan_weigh (self);
}

void
acre_plan_weigh (AcrePlan *self)
{
  AcreGroup *groups = self->groups.at;

  for (guint32 i = self->n_groups; i-- > 0;) {
    if (acre_group_is_pair (&groups[i]))
      acre_group_total (groups, i);
    else
      groups[i].n_awake = groups[i].weight > 0;
  }
}

void
acre_plan_fit (const AcrePlan *self, const AcreRoom *room, AcreRoom *rooms)
{
  const AcreGroup *groups = self->groups.at;

  rooms[0] = *room;
  for (guint32 i = 0; i < self->n_groups; i++) {
    const AcreGroup *group = &groups[i];
    guint32 first = group->parts[0], second = group->parts[1];

    if (!acre_group_is_pair (group) || group->n_awake == 0)
      continue;
    if (groups[first].n_awake == 0 || groups[second].n_awake == 0)
      rooms[first] = rooms[second] = rooms[i];
    else
      acre_room_divide (&rooms[i], group->cut, groups[first].weight / group->weight, group->tallness,
                        &rooms[first], &rooms[second]);
  }
}

void
acre_plan_drop_false_notches (AcrePlan *self, const AcreRoom *rooms)
{
  AcreGroup *groups = self->groups.at;

  for (guint32 i = 0; i < self->n_groups; i++) {
    AcreGroup *pair = &groups[i];
    AcreRoom first, second;

    if (acre_group_is_pair (pair) && pair->cut > ACRE_CUT_BOTTOM && groups[pair->parts[0]].n_awake > 0 &&
        groups[pair->parts[1]].n_awake > 0)
      pair->cut =
          acre_room_divide_stepped (&rooms[i], pair->cut, groups[pair->parts[0]].weight / pair->weight,
                                    pair->tallness, &first, &second);
  }
}

void
acre_plan_crowd_into_corner (AcrePlan *self, const AcreRoom *rooms, double *leaves)
{
  AcreGroup *groups = self->groups.at;

  for (guint32 i = self->n_groups; i-- > 0;) {
    guint32 first = groups[i].parts[0], second = groups[i].parts[1];

    if (!acre_group_is_pair (&groups[i]))
      continue;
    leaves[i] = leaves[first] + leaves[second];
    if (rooms[i].n == 1 && groups[i].cut <= ACRE_CUT_TOP &&
        leaves[first] * groups[second].weight > leaves[second] * groups[first].weight) {
      groups[i].parts[0] = second;
      groups[i].parts[1] = first;
    }
  }
}

static inline void
set_site (AcreGroup *group, const AcreGuest *guest)
{
  *group = (AcreGroup){ guest->weight, { ACRE_NO_GROUP, ACRE_NO_GROUP }, group->parent, 1, guest->site, 1 };
}

/* Gives a group two new parts, and returns the first. The caller has reserved the memory. */
static inline guint32
set_pair (AcrePlan *self, guint32 index, AcreCut cut, double tallness)
{
  AcreGroup *groups = self->groups.at;
  guint32 first = self->n_groups;

  groups[index] = (AcreGroup){ 0, { first, first + 1 }, groups[index].parent, 0, 0, (float) tallness, cut };
  groups[first].parent = groups[first + 1].parent = index;
  self->n_groups += 2;
  return first;
}

/* Halving keeps the plan shallow, so a change within a row touches few groups. */
static void
set_row (AcrePlan *self, guint32 index, AcreCut cut, const AcreGuest *guests, guint n)
{
  guint32 first;

  if (n == 1) {
    set_site (&self->groups.at[index], guests);
    return;
  }
  first = set_pair (self, index, cut, 1);
  set_row (self, first + (cut == ACRE_CUT_TOP), cut, guests, n / 2);
  set_row (self, first + (cut != ACRE_CUT_TOP), cut, guests + n / 2, n - n / 2);
}

void
acre_plan_squarify (AcrePlan *self, guint32 index, const AcreRoom *room, const AcreGuest *guests, guint n)
{
  guint32 whole = index, first_new = self->n_groups;
  AcreRoom left = *room;
  double total = 0;

  acre_buffer_reserve (self->groups, self->n_groups + 2 * (gsize) n);
  for (guint i = n; i-- > 0;)
    total += guests[i].weight;

  for (;;) {
    double height = acre_room_height (&left), width = acre_room_area (&left) / height, tallness = 1;
    double length = MAX (width, height) / MIN (width, height);
    gboolean is_wide = width > height;
    AcreCut cut = is_wide ? ACRE_CUT_LEFT : ACRE_CUT_TOP;
    AcreRow row = acre_squarify_row (guests, n, total, width, height);
    AcreRoom before = left, taken;
    guint32 first;

    if (row.n > 1 && row.n < n && n - row.n < 4 && row.rest / total * length < THIN_STRIP) {
      /* The few that are left would be slivers along the whole row. Split the row, and they notch one cell.
       */
      row.rest += row.weight - guests[0].weight;
      row.weight = guests[0].weight;
      row.n = 1;
    }
    if (row.n == n) {
      set_row (self, index, is_wide ? ACRE_CUT_TOP : ACRE_CUT_LEFT, guests, n);
      break;
    }
    if (row.n == 1 && row.rest / total * length < THIN_STRIP) {
      cut = ACRE_CUT_TOP_NOTCH;
      tallness = (float) acre_room_square_tallness (&left);
    }
    first = set_pair (self, index, cut, tallness);
    if (cut == ACRE_CUT_LEFT)
      acre_room_divide (&before, cut, row.weight / total, tallness, &taken, &left);
    else
      acre_room_divide (&before, cut, row.rest / total, tallness, &left, &taken);
    set_row (self, first + (cut != ACRE_CUT_LEFT), is_wide ? ACRE_CUT_TOP : ACRE_CUT_LEFT, guests, row.n);
    index = first + (cut == ACRE_CUT_LEFT);
    total = row.rest;
    guests += row.n;
    n -= row.n;
  }

  for (guint32 i = self->n_groups; i-- > first_new;) {
    if (acre_group_is_pair (&self->groups.at[i]))
      acre_group_total (self->groups.at, i);
  }
  if (acre_group_is_pair (&self->groups.at[whole]))
    acre_group_total (self->groups.at, whole);
}

void
acre_plan_start (AcrePlan *self, const AcreRoom *room, const AcreGuest *guests, guint n)
{
  acre_buffer_reserve (self->groups, 1)->parent = ACRE_NO_GROUP;
  self->n_groups = 1;
  self->root = 0;
  acre_plan_squarify (self, 0, room, guests, n);
}
