/* Improves a plan by moving sites about, for as long as squarer cells are worth the travel. */

#pragma once

#include "layout/plan.h"
#include "layout/price.h"

typedef struct {
  guint32 index;
  AcreGroup group;
} AcreUndo;

/* Scratch memory. Starts zeroed. */
typedef struct {
  ACRE_BUFFER (AcreRoom) rooms, trial_rooms;
  ACRE_BUFFER (double) costs;
  ACRE_BUFFER (guint32) stack, visited, places;
  ACRE_BUFFER (AcreUndo) undo;
} AcreMender;

typedef struct {
  const AcreRoom *room;
  const AcreStake *stakes; /* by site */
  guint n_sites;
  const guint32 *troubled; /* the sites to work around */
  guint n_troubled;
  const guint32 *movers; /* those whose weight changed so much that they may belong somewhere else */
  guint n_movers;
  double effort; /* how many groups it may fit, in all */
} AcreMending;

void acre_mender_clear (AcreMender *self);

/* Returns the plan's cost afterwards. The search is random, but always starts from the same seed. */
double acre_mend (AcreMender *self, AcrePlan *plan, const AcreMending *mending);
