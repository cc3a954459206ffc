/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A piecewise linear map of each axis, with a knot for every edge of a polygon. */

#include "render/warp.h"

#include <math.h>

/* A top edge near the header moves with it, less this much for each pixel between them. Less keeps the
 * areas of the cells there truer; more keeps the frame thinner. */
#define HEADER_FALLOFF 0.5

/* Headers, one inside another, change the step between two top edges by at most this share of its height in
 * the source. More keeps frames thinner, and distorts the cells beside the step more. */
#define MAX_STEP_CHANGE 0.35

struct _AcreKnot {
  double from, to;
  double edge;    /* where `to` would be without a margin */
  gboolean opens; /* the inside lies after this edge: it is a left or a top one */
  double ceiling; /* the least `to` of the closing edges from here on */
  double limit;   /* the least `edge` of those */
};

void
acre_warp_clear (AcreWarp *warp)
{
  g_free (warp->x.knots);
  g_free (warp->y.knots);
}

static void
empty_axis (AcreAxis *axis, guint capacity)
{
  if (capacity > axis->capacity) {
    axis->knots = g_renew (AcreKnot, axis->knots, capacity);
    axis->capacity = capacity;
  }
  axis->len = 0;
}

/* Keeps the knots sorted, with an opening edge before a closing one at the same place. */
static void
add_knot (AcreAxis *axis, double from, double edge, double margin, gboolean opens)
{
  AcreKnot *knots = axis->knots;
  guint i = axis->len++;

  for (; i > 0 && (knots[i - 1].from > from || (knots[i - 1].from == from && opens)); i--)
    knots[i] = knots[i - 1];
  knots[i] = (AcreKnot){ from, opens ? edge + margin : edge - margin, edge, opens };
}

/* Where a part is thinner than its margins, the edges that would cross meet half way, but never outside the
 * shape. */
static void
put_in_order (AcreAxis *axis)
{
  double lowest = -INFINITY, highest = INFINITY, limit = INFINITY, last = -INFINITY;

  for (guint i = axis->len; i-- > 0;) {
    AcreKnot *knot = &axis->knots[i];

    if (!knot->opens) {
      highest = MIN (highest, knot->to);
      limit = MIN (limit, knot->edge);
    }
    knot->ceiling = highest;
    knot->limit = limit;
  }
  for (guint i = 0; i < axis->len; i++) {
    AcreKnot *knot = &axis->knots[i];

    if (knot->opens) {
      lowest = MAX (lowest, knot->to);
      last = MAX (last, knot->edge);
    }
    if (lowest > knot->ceiling)
      knot->to = (lowest + knot->ceiling) / 2;
    else
      knot->to = knot->opens ? lowest : knot->ceiling;
    knot->to = last = MAX (last, MIN ((int) (knot->to + 0.5), knot->limit));
  }
}

static double
top_margin (const AcreMargins *margins, AcreShape source, AcreShape placed, guint32 edge)
{
  double step, original, spare;

  if (margins->header == 0 || margins->keeps_steps)
    return MAX (margins->top, margins->header);
  step = placed.corners[edge].y - placed.corners[margins->header_edge].y;
  original = fabs (source.corners[edge].y - source.corners[margins->header_edge].y);
  spare = MAX_STEP_CHANGE * original + (step > 0 ? step - original : original + step);
  return MAX (margins->top, margins->header - CLAMP (spare, 0, HEADER_FALLOFF * fabs (step)));
}

double
acre_margins_area (const AcreMargins *margins, AcreShape source, AcreShape placed)
{
  double area = 0;

  for (guint32 i = 0; i < placed.n_corners; i++) {
    AcrePoint a = placed.corners[i], b = acre_shape_corner (placed, i + 1);

    area += fabs (b.x - a.x) * (b.x > a.x ? top_margin (margins, source, placed, i) : margins->bottom);
    area += fabs (b.y - a.y) * (b.y > a.y ? margins->right : margins->left);
  }
  return area;
}

static double
closing_margin (const AcreAxis *flush, double edge, double margin)
{
  for (guint i = 0; i < flush->len; i++) {
    if (!flush->knots[i].opens && flush->knots[i].to == edge)
      return 0;
  }
  return margin;
}

void
acre_warp_set (AcreWarp *warp, AcreShape source, AcreShape placed, const AcreMargins *margins)
{
  AcreWarp flush = margins->flush != NULL ? *margins->flush : (AcreWarp){ 0 };

  empty_axis (&warp->x, source.n_corners);
  empty_axis (&warp->y, source.n_corners);
  for (guint32 i = 0; i < source.n_corners; i++) {
    AcrePoint a = source.corners[i], b = acre_shape_corner (source, i + 1), at = placed.corners[i];

    if (b.x > a.x)
      add_knot (&warp->y, a.y, at.y, top_margin (margins, source, placed, i), TRUE);
    else if (b.x < a.x)
      add_knot (&warp->y, a.y, at.y, closing_margin (&flush.y, at.y, margins->bottom), FALSE);
    else if (b.y < a.y)
      add_knot (&warp->x, a.x, at.x, margins->left, TRUE);
    else if (b.y > a.y)
      add_knot (&warp->x, a.x, at.x, closing_margin (&flush.x, at.x, margins->right), FALSE);
  }
  put_in_order (&warp->x);
  put_in_order (&warp->y);
}

static double
follow (const AcreAxis *axis, double value)
{
  const AcreKnot *knot, *last;

  if (axis->len == 0)
    return round (value);

  knot = axis->knots;
  last = knot + axis->len - 1;
  if (value <= knot->from)
    return knot->to;
  if (value >= last->from)
    return last->to;
  while (knot[1].from < value)
    knot++;
  return knot->to + (knot[1].to - knot->to) * ((value - knot->from) / (knot[1].from - knot->from));
}

void
acre_warp_apply (const AcreWarp *warp, AcreShape shape, AcrePoint *corners)
{
  for (guint32 i = 0; i < shape.n_corners; i++)
    corners[i] = (AcrePoint){ follow (&warp->x, shape.corners[i].x), follow (&warp->y, shape.corners[i].y) };
}
