/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives every cell of a diagram its area. This takes the place of the small steps of Algorithm 2. */

#pragma once

#include "layout/cost.h"
#include "layout/least-squares.h"

/* Starts zeroed. The costs hold the areas; the rest is scratch memory, which edits may use between calls. */
typedef struct {
  AcreCosts costs;
  AcreSiteList sites;
  double work; /* done so far, in cells that were visited. Budgets count this, and not time. */

  /*< private >*/
  AcreLines lines;
  AcreLeastSquares system;
  AcreDiagram moved;
} AcreSolver;

typedef enum {
  /* Notches leave lines free. These then move towards lower cost, and not just as little as they can. */
  ACRE_CORRECT_PULL = 1 << 0,
  /* Where lines that continue the outline stand in the way, let steps open there. */
  ACRE_CORRECT_ADD_STEPS = 1 << 1,
} AcreCorrectFlags;

void acre_solver_clear (AcreSolver *self);

/* The cells share the outline in proportion to their sites' areas. Returns FALSE if that was not reached, and
 * the diagram is then of no use. */
gboolean acre_correct_areas (AcreSolver *self, AcreDiagram *diagram, AcreCorrectFlags flags);

/* The same, for a diagram that is wanted only if it costs less than `limit`. Gives up as soon as that looks
 * unlikely. Returns the cost, or G_MAXDOUBLE. */
double
acre_correct_areas_below (AcreSolver *self, AcreDiagram *diagram, AcreCorrectFlags flags, double limit);
