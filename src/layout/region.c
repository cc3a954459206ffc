/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures and splits staircases. */

#include "layout/region.h"

/* A corner part's edge moves onto a step within this share of its height: fewer steps, less square parts. */
#define SNAP 0.25
/* A corner part that takes more of the height or width than this would leave the rest a thin arm. */
#define LARGEST_CORNER 0.85

AcreRegion
acre_region_from_staircase (const AcreStaircase *shape)
{
  AcreRegion region = { .n = shape->n_steps, .right = shape->right };

  if (shape->n_steps > ACRE_MAX_STEPS) {
    acre_region_set_box (&region, acre_staircase_bounds (shape));
    return region;
  }
  for (guint i = 0; i < region.n; i++) {
    region.x[i] = shape->steps[i].x;
    region.y[i] = shape->steps[i].y;
  }
  region.y[region.n] = shape->bottom;
  return region;
}

gboolean
acre_region_equal (const AcreRegion *a, const AcreRegion *b)
{
  if (a->n != b->n || a->right != b->right || a->y[0] != b->y[0])
    return FALSE;
  for (guint i = 0; i < a->n; i++) {
    if (a->x[i] != b->x[i] || a->y[i + 1] != b->y[i + 1])
      return FALSE;
  }
  return TRUE;
}

gboolean
acre_region_holds (const AcreRegion *self, AcrePoint point)
{
  for (guint i = 0; point.x < self->right && i < self->n; i++) {
    if (point.x >= self->x[i] && point.y >= self->y[i] && point.y < self->y[i + 1])
      return TRUE;
  }
  return FALSE;
}

gboolean
acre_region_add_step (AcreRegion *self, double x, double y)
{
  if (self->n > 0 && self->x[self->n - 1] == x)
    return TRUE;
  if (self->n == ACRE_MAX_STEPS)
    return FALSE;
  self->x[self->n] = x;
  self->y[self->n++] = y;
  return TRUE;
}

double
acre_region_y_for_area (const AcreRegion *self, double area)
{
  for (guint i = 0; i < self->n; i++) {
    double width = self->right - self->x[i], part = width * (self->y[i + 1] - self->y[i]);

    if (area < part)
      return MIN (self->y[i] + area / width, self->y[i + 1]);
    area -= part;
  }
  return acre_region_bottom (self);
}

/* As acre_skyline_pour(). */
double
acre_region_x_for_area (const AcreRegion *self, double area)
{
  for (double level = self->right;;) {
    double height = 0, volume = area, lower;

    for (guint i = 0; i < self->n; i++) {
      if (self->x[i] < level) {
        height += self->y[i + 1] - self->y[i];
        volume += (self->y[i + 1] - self->y[i]) * (self->x[i] - self->x[0]);
      }
    }
    lower = height > 0 ? self->x[0] + volume / height : level;
    if (!(lower < level) || self->n == 1)
      return MIN (lower, level);
    level = lower;
  }
}

/* The part between two heights. */
static inline void
slice (const AcreRegion *whole, double top, double bottom, AcreRegion *part)
{
  guint i = 0, n = 0;

  while (i + 1 < whole->n && whole->y[i + 1] <= top)
    i++;
  do {
    part->x[n] = whole->x[i];
    part->y[n++] = whole->y[i++];
  } while (i < whole->n && whole->y[i] < bottom);
  part->n = n;
  part->right = whole->right;
  part->y[0] = top;
  part->y[n] = bottom;
}

/* Moves the right side in until the region has `area`. Returns FALSE if that leaves two pieces. */
static inline gboolean
narrow (AcreRegion *self, double area)
{
  guint first = 0, end = self->n;

  self->right = acre_region_x_for_area (self, area);
  while (first + 1 < end && self->x[first] >= self->right)
    first++;
  while (first + 1 < end && self->x[end - 1] >= self->right)
    end--;
  self->n = end - first;
  self->y[0] = self->y[first];
  for (guint i = 0; i < self->n; i++) {
    self->x[i] = self->x[first + i];
    self->y[i + 1] = self->y[first + i + 1];
    if (self->x[i] >= self->right)
      return FALSE;
  }
  return TRUE;
}

/* What a part on the left side leaves of the whole. */
static inline gboolean
subtract (const AcreRegion *whole, const AcreRegion *part, AcreRegion *rest)
{
  double top = part->y[0], bottom = acre_region_bottom (part);
  gboolean fits = part->right < whole->right;

  rest->n = 0;
  rest->right = whole->right;
  for (guint i = 0; i < whole->n && whole->y[i] < top; i++)
    fits &= acre_region_add_step (rest, whole->x[i], whole->y[i]);
  fits &= acre_region_add_step (rest, part->right, top);
  for (guint i = 0; i < whole->n; i++) {
    if (whole->y[i + 1] > bottom)
      fits &= acre_region_add_step (rest, whole->x[i], MAX (whole->y[i], bottom));
  }
  rest->y[rest->n] = acre_region_bottom (whole);
  return fits;
}

gboolean
acre_region_split_corner (
    const AcreRegion *whole, AcreSide side, double height, double share, AcreRegion *part, AcreRegion *rest)
{
  gboolean at_top = side == ACRE_SIDE_TOP_LEFT;
  double top = whole->y[0], bottom = acre_region_bottom (whole), area = share * acre_region_area (whole);
  double line = at_top ? top + height : bottom - height;

  if (!(height < LARGEST_CORNER * (bottom - top)))
    return FALSE;
  for (guint i = 1; i < whole->n; i++) {
    if (fabs (whole->y[i] - line) < SNAP * height)
      line = whole->y[i];
  }
  slice (whole, at_top ? top : line, at_top ? line : bottom, part);
  return area < LARGEST_CORNER * acre_region_area (part) && narrow (part, area) &&
         subtract (whole, part, rest);
}

gboolean
acre_region_split (const AcreRegion *whole, AcreSide side, double share, AcreRegion *part, AcreRegion *rest)
{
  double area = acre_region_area (whole), line;

  if (side >= ACRE_SIDE_TOP_LEFT)
    return acre_region_split_corner (whole, side, sqrt (share * area), share, part, rest);
  if (side == ACRE_SIDE_RIGHT || side == ACRE_SIDE_BOTTOM) {
    AcreRegion *first = rest;

    rest = part;
    part = first;
    share = 1 - share;
  }
  if (side <= ACRE_SIDE_RIGHT) {
    *part = *whole;
    return narrow (part, share * area) && subtract (whole, part, rest);
  }
  line = acre_region_y_for_area (whole, share * area);
  slice (whole, whole->y[0], line, part);
  slice (whole, line, acre_region_bottom (whole), rest);
  return TRUE;
}
