/* A plan says how the sites of one branch stand to one another: it groups them in nested pairs, and each
 * pair knows on which side its first part lies. Fitting a plan to new weights moves every site just as far
 * as it must, which takes the place of the paper's iteration towards the right areas. */

#pragma once

#include "layout/buffer.h"
#include "layout/room.h"
#include "layout/squarify.h"

#define ACRE_NO_GROUP G_MAXUINT32

/* One site, or a pair of groups. A site of no weight is asleep: it takes no room, and keeps its place for
 * the day that it comes back, as when zooming in shows a merged entry again. */
typedef struct {
  double weight;
  guint32 parts[2]; /* ACRE_NO_GROUP for a single site */
  guint32 parent;
  guint32 n_awake;
  guint32 site; /* the single site; for a pair with one site awake, that one */
  float tallness;
  AcreCut cut;
} AcreGroup;

/* Starts zeroed. In a tidy plan the groups are in pre-order, so the root is first and parts follow their
 * pair. */
typedef struct {
  ACRE_BUFFER (AcreGroup) groups;
  guint32 n_groups, root;
} AcrePlan;

static inline gboolean
acre_group_is_pair (const AcreGroup *group)
{
  return group->parts[0] != ACRE_NO_GROUP;
}

/* Sums up a pair from its parts. */
static inline void
acre_group_total (AcreGroup *groups, guint32 index)
{
  AcreGroup *group = &groups[index];
  const AcreGroup *first = &groups[group->parts[0]], *second = &groups[group->parts[1]];

  group->weight = first->weight + second->weight;
  group->n_awake = first->n_awake + second->n_awake;
  group->site = first->n_awake > 0 ? first->site : second->site;
}

void acre_plan_clear (AcrePlan *self);

/* Writes a tidy copy of `source`, which has exactly the memory that it needs. With `prune`, sleeping sites
 * are left out, except those that share a place with the site `spared`. */
void acre_plan_tidy (AcrePlan *self, const AcrePlan *source, gboolean prune, guint32 spared);

/* Sums up a tidy plan after the weights of its sites were set. */
void acre_plan_weigh (AcrePlan *self);

/* Divides `room` by a tidy plan. `rooms` gets an element for each group that is awake. */
void acre_plan_fit (const AcrePlan *self, const AcreRoom *room, AcreRoom *rooms);

/* Turns each notch that did not fit its room into the cut that was made instead. Otherwise its cells would
 * jump as soon as it did fit, as when a stepped folder is zoomed into. */
void acre_plan_drop_false_notches (AcrePlan *self, const AcreRoom *rooms);

/* Swaps the parts of straight cuts, which changes no shape, so that crowded groups lie to the right and at
 * the bottom. Growth presses cells towards the walls, and those that are there already move least. `leaves`
 * has an element for each group, set for the single sites. The plan is tidy before, and not after. */
void acre_plan_crowd_into_corner (AcrePlan *self, const AcreRoom *rooms, double *leaves);

/* Turns the group `index` into a squarified plan of the guests, who come heaviest first. The group keeps its
 * parent. Unlike Bruls, Huizing and van Wijk it notches where the last row would be a sliver. */
void
acre_plan_squarify (AcrePlan *self, guint32 index, const AcreRoom *room, const AcreGuest *guests, guint n);

/* Replaces the whole plan by a squarified one. */
void acre_plan_start (AcrePlan *self, const AcreRoom *room, const AcreGuest *guests, guint n);
