/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A cell or an outline that is small enough to copy, and the ways to split one in two. */

#pragma once

#include <math.h>

#include "layout/skyline.h"

/* Finished cells seldom have more than three steps. More let a diagram pass through odd states, and make each
 * copy slower. */
#define ACRE_MAX_STEPS 6

#define ACRE_NO_SITE G_MAXUINT32

/* A staircase. Step i lies at x[i], from y[i] down to y[i + 1]. */
typedef struct {
  guint32 site; /* whose cell it is */
  guint32 n;
  double right;
  double x[ACRE_MAX_STEPS], y[ACRE_MAX_STEPS + 1];
} AcreRegion;

/* Where a part of a region lies. A part in a corner leaves a notch in the rest. */
typedef enum {
  ACRE_SIDE_LEFT,
  ACRE_SIDE_RIGHT,
  ACRE_SIDE_TOP,
  ACRE_SIDE_BOTTOM,
  ACRE_SIDE_TOP_LEFT,
  ACRE_SIDE_BOTTOM_LEFT,
  ACRE_N_SIDES,
} AcreSide;

/* A staircase with too many steps becomes its bounds, and the sweep makes up the difference. */
AcreRegion acre_region_from_staircase (const AcreStaircase *shape);
gboolean acre_region_equal (const AcreRegion *a, const AcreRegion *b);
gboolean acre_region_holds (const AcreRegion *self, AcrePoint point);

/* Appends a step, or lengthens the last. The caller sets the bottom. Returns FALSE if there are too many. */
gboolean acre_region_add_step (AcreRegion *self, double x, double y);

/* The height down to which the region has `area`, and the x up to which it has. */
double acre_region_y_for_area (const AcreRegion *self, double area);
double acre_region_x_for_area (const AcreRegion *self, double area);

/* Gives `share` of the area to a part on that side; one in a corner is about square. Returns FALSE if either
 * piece would be no staircase, which never happens at the top or bottom. The results must not be `whole`. */
gboolean
acre_region_split (const AcreRegion *whole, AcreSide side, double share, AcreRegion *part, AcreRegion *rest);

/* The same for a corner part of about this height. */
gboolean acre_region_split_corner (
    const AcreRegion *whole, AcreSide side, double height, double share, AcreRegion *part, AcreRegion *rest);

static inline void
acre_region_set_box (AcreRegion *self, AcreBox box)
{
  self->n = 1;
  self->right = box.right;
  self->x[0] = box.left;
  self->y[0] = box.top;
  self->y[1] = box.bottom;
}

static inline double
acre_region_bottom (const AcreRegion *self)
{
  return self->y[self->n];
}

static inline double
acre_region_height (const AcreRegion *self)
{
  return self->y[self->n] - self->y[0];
}

static inline double
acre_region_area (const AcreRegion *self)
{
  double area = (self->right - self->x[0]) * (self->y[1] - self->y[0]);

  for (guint i = 1; i < self->n; i++)
    area += (self->right - self->x[i]) * (self->y[i + 1] - self->y[i]);
  return area;
}

static inline guint
acre_region_leftmost_step (const AcreRegion *self)
{
  guint found = 0;

  for (guint i = 1; i < self->n; i++)
    found = self->x[i] < self->x[found] ? i : found;
  return found;
}

static inline AcreBox
acre_region_bounds (const AcreRegion *self)
{
  return (AcreBox){ self->x[acre_region_leftmost_step (self)], self->y[0], self->right, self->y[self->n] };
}

/* The part that has the full height. This is the box of the cell's site. */
static inline AcreBox
acre_region_core (const AcreRegion *self)
{
  AcreBox box = { self->x[0], self->y[0], self->right, self->y[self->n] };

  for (guint i = 1; i < self->n; i++)
    box.left = MAX (box.left, self->x[i]);
  return box;
}

/* Whether `b` touches the right side of `a` along some length. */
static inline gboolean
acre_region_is_left_of (const AcreRegion *a, const AcreRegion *b)
{
  for (guint i = 0; i < b->n; i++) {
    if (b->x[i] == a->right && b->y[i] < a->y[a->n] && b->y[i + 1] > a->y[0])
      return TRUE;
  }
  return FALSE;
}

/* Whether the top of `b` touches the bottom of `a` along some length. */
static inline gboolean
acre_region_is_above (const AcreRegion *a, const AcreRegion *b)
{
  return a->y[a->n] == b->y[0] && a->x[a->n - 1] < b->right && b->x[0] < a->right;
}

static inline gboolean
acre_region_touches (const AcreRegion *a, const AcreRegion *b)
{
  return acre_region_is_above (a, b) || acre_region_is_above (b, a) || acre_region_is_left_of (a, b) ||
         acre_region_is_left_of (b, a);
}

static inline AcrePoint
acre_box_center (AcreBox box)
{
  return (AcrePoint){ (box.left + box.right) / 2, (box.top + box.bottom) / 2 };
}

/* Maps a coordinate linearly from one range to another. The ends map exactly. */
static inline double
acre_rescale (double value, double from_low, double from_high, double low, double high)
{
  double mapped = low + (value - from_low) * (high - low) / (from_high - from_low);

  return value == from_high ? high : mapped;
}

static inline AcreBox
acre_box_rescale (AcreBox box, AcreBox from, AcreBox to)
{
  return (AcreBox){ acre_rescale (box.left, from.left, from.right, to.left, to.right),
                    acre_rescale (box.top, from.top, from.bottom, to.top, to.bottom),
                    acre_rescale (box.right, from.left, from.right, to.left, to.right),
                    acre_rescale (box.bottom, from.top, from.bottom, to.top, to.bottom) };
}

static inline AcreBox
acre_box_union (AcreBox a, AcreBox b)
{
  return (AcreBox){ MIN (a.left, b.left), MIN (a.top, b.top), MAX (a.right, b.right),
                    MAX (a.bottom, b.bottom) };
}
