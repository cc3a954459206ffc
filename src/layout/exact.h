/* The default method for one branch: from its remembered plan to the sites that the sweep pours. */

#pragma once

#include "layout/branch.h"
#include "layout/mend.h"
#include "layout/sweep.h"

/* Starts zeroed. The caller sets the first three for each run; the rest is scratch memory. */
typedef struct {
  double map_area;
  double n_leaves;    /* in the whole map */
  gboolean is_zoomed; /* so cells are stretched, and a change is no reason to make them square */

  /*< private >*/
  AcreMender mender;
  AcrePlan kept, fresh;
  ACRE_BUFFER (AcreRoom) rooms;
  ACRE_BUFFER (AcreFootprint) footprints;
  ACRE_BUFFER (AcreOrigin) origins;
  ACRE_BUFFER (AcreStake) stakes;
  ACRE_BUFFER (AcreGuest) guests;
  ACRE_BUFFER (guint32) troubled, movers;
  ACRE_BUFFER (double) leaves;
} AcreExact;

void acre_exact_clear (AcreExact *self);

/* Brings the branch up to date with `roster`, which is NULL if its children are as they were, and with its
 * new shape. Sites change places only if weights changed in it or around it. */
void
acre_exact_update (AcreExact *self, AcreBranch *branch, const AcreRoster *roster, const AcreStaircase *shape);

/* Writes a site for each shown sibling of a branch that is up to date. */
void acre_exact_place_sites (AcreExact *self, const AcreBranch *branch, double area, AcreSite *sites);
