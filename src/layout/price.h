/* What a layout costs: bad shapes, and travel from where cells were. The unit is one file's squareness. */

#pragma once

#include "layout/listing.h"
#include "layout/room.h"

/* What each pair of corners past four costs. Lower gives more notches. */
#define ACRE_STEP_PRICE 0.08
/* What a thin finger or a shallow step costs. */
#define ACRE_RAGGED_PRICE 0.6
/* Squareness alone would give up one cell as a hairline to improve two others. This prices its length. */
#define ACRE_SLIVER_PRICE 0.15

/* What one site stands to lose. */
typedef struct {
  double shape;   /* the price of its whole squareness */
  double outline; /* the price of its steps, relative to a small file's */
  double travel;  /* the price of moving one side by one pixel; 0 for a newcomer */
  double stretch; /* the price of changing its proportions, which spoils the shapes inside it */
  AcreBox was;
} AcreStake;

/* `was` is where the sibling would be if nothing had changed in its branch, or NULL. `reach` is from
 * acre_travel_reach. */
AcreStake
acre_stake (const AcreSibling *sibling, double area, double map_area, double reach, const AcreBox *was);

/* The distance that travel within a branch is measured against. */
double acre_travel_reach (double branch_area, double map_area);

static inline double
acre_shape_loss (const AcreStake *stake, const AcreRoom *room)
{
  AcreBox box = acre_room_bounds (room);
  double side = MAX (box.right - box.left, box.bottom - box.top);
  double squareness = side > 0 ? acre_room_area (room) / (side * side) : 0;
  double thinness = MAX (1 - 4 * squareness, 0);
  double loss = stake->shape * (1 - squareness + 4 * ACRE_SLIVER_PRICE * thinness * thinness);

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
