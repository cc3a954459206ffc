/* What a layout costs: bad shapes, and travel from where cells were. The unit is one file's squareness. */

#pragma once

#include "layout/room.h"
#include "layout/roster.h"

/* What each pair of corners past four costs. Lower gives more notches. */
#define ACRE_STEP_PRICE 0.08
/* What a thin finger or a shallow step costs. */
#define ACRE_RAGGED_PRICE 0.6
/* Squareness alone would give up one cell as a hairline to improve two others. This prices its length. */
#define ACRE_SLIVER_PRICE 2
#define ACRE_SLIVER 0.33

/* What one site stands to lose. */
typedef struct {
  double shape;   /* the price of its whole squareness */
  double outline; /* the price of its steps, relative to a small file's */
  double travel;  /* the price of moving one side by one pixel; 0 for a newcomer */
  double stretch; /* the price of changing its proportions, which spoils the shapes inside it */
  AcreBox was;
} AcreStake;

/* What the stakes within one branch are measured against. */
typedef struct {
  double files_per_pixel; /* what a cell's area counts for, since the eye follows large cells */
  double travel;          /* the price of one file moving one side by one pixel */
} AcreRates;

AcreRates acre_rates (double branch_area, double map_area, double map_leaves);

/* `was` is where the sibling would be if nothing had changed in its branch, or NULL. */
AcreStake acre_stake (const AcreRates *rates, const AcreSibling *sibling, double area, const AcreBox *was);

static inline double
acre_shape_loss (const AcreStake *stake, const AcreRoom *room)
{
  AcreBox box = acre_room_bounds (room);
  double side = MAX (box.right - box.left, box.bottom - box.top);
  double squareness = side > 0 ? acre_room_area (room) / (side * side) : 0;
  double loss = stake->shape * (1 - squareness);

  if (squareness < ACRE_SLIVER)
    loss += stake->shape * ACRE_SLIVER_PRICE * (sqrt (ACRE_SLIVER / MAX (squareness, 1e-4)) - 1);
  if (room->n > 1)
    loss +=
        stake->outline * (ACRE_STEP_PRICE * (room->n - 1) + ACRE_RAGGED_PRICE * acre_room_raggedness (room));
  return loss;
}

static inline double
acre_travel_loss (const AcreStake *stake, const AcreRoom *room)
{
  AcreBox box = acre_room_bounds (room), was = stake->was;
  double loss = stake->travel * (fabs (box.left - was.left) + fabs (box.top - was.top) +
                                 fabs (box.right - was.right) + fabs (box.bottom - was.bottom));

  if (stake->stretch > 0) {
    double a = (box.right - box.left) * (was.bottom - was.top),
           b = (box.bottom - box.top) * (was.right - was.left);

    loss += a + b > 0 ? stake->stretch * fabs (a - b) / (a + b) : 0;
  }
  return loss;
}
