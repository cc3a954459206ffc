/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries sites from a folder's earlier outline into its new one, by a piecewise linear map in x and in y. */

#pragma once

#include "layout/diagram.h"

typedef struct {
  guint n;
  double from[ACRE_MAX_STEPS + 3], to[ACRE_MAX_STEPS + 3]; /* both ascending */
} AcreAxisMap;

typedef struct {
  AcreAxisMap x, y;
} AcreCarry;

/* Takes the bounds to the bounds, and notches to the notches in the same corner. */
void acre_carry_init (AcreCarry *self, const AcreRegion *from, const AcreRegion *to);

/* Bends the map so that the cells beside a new notch are pressed aside, where they would be covered. */
void acre_carry_make_room (AcreCarry *self, const AcreDiagram *from, const AcreRegion *to);

/* Whether one outline is the other stretched, so that carrying keeps all areas in proportion. */
gboolean acre_outlines_are_similar (const AcreRegion *a, const AcreRegion *b);

/* How much two outlines differ in proportions and notches: 0 for none, and about 1 for a lot. */
double acre_outline_distance (const AcreRegion *a, const AcreRegion *b);

static inline double
acre_axis_map_apply (const AcreAxisMap *self, double value)
{
  guint i = 1;

  while (i + 1 < self->n && self->from[i] < value)
    i++;
  return acre_rescale (value, self->from[i - 1], self->from[i], self->to[i - 1], self->to[i]);
}

static inline AcreBox
acre_carry_box (const AcreCarry *self, AcreBox box)
{
  return (AcreBox){ acre_axis_map_apply (&self->x, box.left), acre_axis_map_apply (&self->y, box.top),
                    acre_axis_map_apply (&self->x, box.right), acre_axis_map_apply (&self->y, box.bottom) };
}
