/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Matches the corners of two outlines. */

#include "layout/carry.h"

/* Outlines whose corners agree to this share of their bounds are the same but for rounding. */
#define SIMILAR 1e-11
/* The cell beside a new notch keeps at least this share of the width that the notch leaves. */
#define LEAST_ROOM 0.1

/* A pair of coordinates that would reverse the order of others is left out. */
static void
add_pair (AcreAxisMap *self, double from, double to)
{
  guint index = 1;

  while (index + 1 < self->n && self->from[index] < from)
    index++;
  if (self->n == G_N_ELEMENTS (self->from) || !(self->from[index - 1] < from && from < self->from[index]) ||
      !(self->to[index - 1] < to && to < self->to[index]))
    return;
  for (guint i = self->n++; i > index; i--) {
    self->from[i] = self->from[i - 1];
    self->to[i] = self->to[i - 1];
  }
  self->from[index] = from;
  self->to[index] = to;
}

static gboolean
have_same_turns (const AcreRegion *a, const AcreRegion *b)
{
  for (guint i = 1; a->n == b->n && i < a->n; i++) {
    if ((a->x[i] > a->x[i - 1]) != (b->x[i] > b->x[i - 1]))
      return FALSE;
  }
  return a->n == b->n;
}

/* The inner corner of the notch at the top or bottom. Returns FALSE if there is none. */
static gboolean
find_notch (const AcreRegion *outline, gboolean at_top, AcrePoint *corner)
{
  guint last = outline->n - 1;

  *corner = (AcrePoint){ outline->x[at_top ? 0 : last], outline->y[at_top ? 1 : last] };
  return last > 0 && corner->x > outline->x[at_top ? 1 : last - 1];
}

void
acre_carry_init (AcreCarry *self, const AcreRegion *from, const AcreRegion *to)
{
  AcreBox a = acre_region_bounds (from), b = acre_region_bounds (to);

  self->x = (AcreAxisMap){ 2, { a.left, a.right }, { b.left, b.right } };
  self->y = (AcreAxisMap){ 2, { a.top, a.bottom }, { b.top, b.bottom } };
  if (have_same_turns (from, to)) {
    for (guint i = 0; to->n > 1 && i < to->n; i++) {
      add_pair (&self->x, from->x[i], to->x[i]);
      add_pair (&self->y, from->y[i], to->y[i]);
    }
    return;
  }
  for (guint at_top = 0; at_top < 2; at_top++) {
    AcrePoint old, new;

    if (find_notch (from, at_top, &old) && find_notch (to, at_top, &new)) {
      add_pair (&self->x, old.x, new.x);
      add_pair (&self->y, old.y, new.y);
    }
  }
}

void
acre_carry_make_room (AcreCarry *self, const AcreDiagram *from, const AcreRegion *to)
{
  for (guint at_top = 0; at_top < 2; at_top++) {
    double right = from->outline.right, wanted;
    AcrePoint corner;

    if (!find_notch (to, at_top, &corner))
      continue;
    for (guint i = 0; i < from->n; i++) {
      AcreBox box = acre_carry_box (self, acre_region_core (&from->cells.at[i]));

      if (at_top ? box.bottom <= corner.y : box.top >= corner.y)
        right = MIN (right, from->cells.at[i].right);
    }
    wanted = corner.x + LEAST_ROOM * (to->right - corner.x);
    if (acre_axis_map_apply (&self->x, right) < wanted)
      add_pair (&self->x, right, wanted);
  }
}

/* The summed distances of matching corners, in shares of the bounds. */
static double
corner_distance (const AcreRegion *a, const AcreRegion *b)
{
  AcreBox p = acre_region_bounds (a), q = acre_region_bounds (b);
  double sum = 0;

  for (guint i = 0; a->n > 1 && i < a->n; i++)
    sum += fabs ((a->x[i] - p.left) / (p.right - p.left) - (b->x[i] - q.left) / (q.right - q.left)) +
           fabs ((a->y[i] - p.top) / (p.bottom - p.top) - (b->y[i] - q.top) / (q.bottom - q.top));
  return sum;
}

gboolean
acre_outlines_are_similar (const AcreRegion *a, const AcreRegion *b)
{
  return have_same_turns (a, b) && corner_distance (a, b) < SIMILAR;
}

static inline double
notched_share (const AcreRegion *outline)
{
  AcreBox box = acre_region_bounds (outline);

  return MAX (1 - acre_region_area (outline) / ((box.right - box.left) * (box.bottom - box.top)), 0);
}

double
acre_outline_distance (const AcreRegion *a, const AcreRegion *b)
{
  AcreBox p = acre_region_bounds (a), q = acre_region_bounds (b);
  double wide = (p.right - p.left) * (q.bottom - q.top), tall = (p.bottom - p.top) * (q.right - q.left);

  return 2 * fabs (wide - tall) / (wide + tall) + (have_same_turns (a, b)
                                                       ? corner_distance (a, b)
                                                       : sqrt (notched_share (a)) + sqrt (notched_share (b)));
}
