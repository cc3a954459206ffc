/* What a layout costs: bad shapes, and travel from where cells were. The unit is one file's squareness. */

#pragma once

#include "layout/room.h"
#include "layout/roster.h"

/* What each pair of corners past four costs. Lower gives more notches. */
#define ACRE_STEP_PRICE 0.08
/* What a thin finger or a shallow step costs. */
#define ACRE_RAGGED_PRICE 0.6
/* Squareness alone would give up one cell as a hairline to improve two others. So below this squareness its
 * length has a price too. */
#define ACRE_SLIVER 0.33
#define ACRE_SLIVER_PRICE 2

/* Where a cell is: its bounds, and the shares of them that are cut out of the two left corners. */
typedef struct {
  AcreBox box;
  double top_notch, bottom_notch;
} AcreFootprint;

/* What one site stands to lose. */
typedef struct {
  double shape;   /* the price of its whole squareness */
  double outline; /* the price of its steps, relative to a small file's */
  double upright; /* the price of being far taller than wide */
  double dent;    /* the price of losing its whole bounds to notches */
  double flaw;    /* the price of being a sliver or ragged, relative to a small file's */
  double floor;   /* a shape that costs less than this earns nothing more */
  double travel;  /* the price of moving one side by one pixel; 0 for a newcomer */
  double stretch; /* the price of changing its proportions, which spoils the shapes inside it */
  double notch;   /* the price of changing its notches */
  AcreFootprint was;
} AcreStake;

/* What the stakes within one branch are measured against. */
typedef struct {
  double files_per_pixel; /* what a cell's area counts for, since the eye follows large cells */
  double travel;          /* the price of one file moving one side by one pixel */
} AcreRates;

AcreRates acre_rates (double branch_area, double map_area, double map_leaves);

/* `was` is where the sibling would be if nothing had changed in its branch, or NULL. `hold` is the share
 * of its files for which that place is worth keeping. */
AcreStake acre_stake (
    const AcreRates *rates, const AcreSibling *sibling, double area, const AcreFootprint *was, double hold);

static inline AcreFootprint
acre_footprint (const AcreRoom *room)
{
  AcreFootprint footprint = { acre_room_bounds (room) };
  double left = footprint.box.left, whole = (room->right - left) * acre_room_height (room);
  double *notch = &footprint.top_notch;

  for (guint i = 0; room->n > 1 && whole > 0 && i < room->n; i++) {
    if (room->x[i] == left)
      notch = &footprint.bottom_notch;
    *notch += (room->x[i] - left) * (room->y[i + 1] - room->y[i]) / whole;
  }
  return footprint;
}

static inline double
acre_shape_loss (const AcreStake *stake, const AcreRoom *room)
{
  AcreBox box = acre_room_bounds (room);
  double side = MAX (box.right - box.left, box.bottom - box.top);
  double area = acre_room_area (room), squareness = side > 0 ? area / (side * side) : 0;
  double loss = stake->shape * (1 - squareness);

  if (stake->upright > 0 && side > 0)
    loss += stake->upright * (1 - (box.right - box.left) / side);
  if (squareness < ACRE_SLIVER)
    loss += stake->flaw * ACRE_SLIVER_PRICE * (sqrt (ACRE_SLIVER / MAX (squareness, 1e-4)) - 1);
  if (room->n > 1 && squareness > 0)
    loss += stake->dent * (1 - area / ((box.right - box.left) * (box.bottom - box.top))) +
            stake->outline * ACRE_STEP_PRICE * (room->n - 1) +
            stake->flaw * ACRE_RAGGED_PRICE * acre_room_raggedness (room);
  return MAX (loss, stake->floor);
}

static inline double
acre_travel_loss (const AcreStake *stake, const AcreRoom *room)
{
  AcreBox box = acre_room_bounds (room), was = stake->was.box;
  double loss = stake->travel * (fabs (box.left - was.left) + fabs (box.top - was.top) +
                                 fabs (box.right - was.right) + fabs (box.bottom - was.bottom));

  if (stake->stretch > 0) {
    AcreFootprint now = acre_footprint (room);
    double a = (box.right - box.left) * (was.bottom - was.top),
           b = (box.bottom - box.top) * (was.right - was.left);

    loss += a + b > 0 ? stake->stretch * fabs (a - b) / (a + b) : 0;
    loss += stake->notch *
            (fabs (now.top_notch - stake->was.top_notch) + fabs (now.bottom_notch - stake->was.bottom_notch));
  }
  return loss;
}
