/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The skyline: the stepped front between the cells already cut and the room that is left. */

#pragma once

#include "layout/buffer.h"
#include "layout/map.h"

/* A piece of a stepped side. It lies at x, from y down to the y of the next step. */
typedef struct {
  double x, y;
} AcreStep;

/* The shape of every cell: a stepped left side and a straight right side. So a folder's left side is the
 * first skyline of its children, and nesting needs no polygon clipping. */
typedef struct {
  const AcreStep *steps; /* at least one; the first one's y is the top */
  guint n_steps;
  double right, bottom;
} AcreStaircase;

typedef struct {
  double area;
  double core_left; /* the cell has its full height from here to the right */
  AcrePoint centroid;
} AcreMass;

double acre_staircase_area (const AcreStaircase *shape);
AcreBox acre_staircase_bounds (const AcreStaircase *shape);
/* The middle of its stoutest step. */
AcrePoint acre_staircase_inner_point (const AcreStaircase *shape);
AcreMass acre_staircase_mass (const AcreStaircase *shape);
double acre_staircase_left_at (const AcreStaircase *shape, double y);
gboolean acre_staircase_holds (const AcreStaircase *shape, AcrePoint point);
/* Writes 2 * n_steps + 2 corners, clockwise from the top left. */
void acre_staircase_corners (const AcreStaircase *shape, AcrePoint *corners);

typedef struct {
  AcreStep *steps; /* neighbours differ in x; one more step at the end holds the bottom */
  guint n_steps;
} AcreSkyline;

/* A range of heights on a skyline, good until the skyline changes. */
typedef struct {
  double top, bottom;
  guint first, last; /* the steps that it touches */
  double peak;       /* none of them lies further right */
} AcreBand;

/* The area between the skyline and the vertical line at `level`. */
double acre_skyline_area (const AcreSkyline *skyline, const AcreBand *band, double level);
/* The level at which the band holds `area`. */
double acre_skyline_pour (const AcreSkyline *skyline, const AcreBand *band, double area);
/* The height at which the strip from `top` down holds `area`, up to the wall at `right`. */
double acre_skyline_fill_down (const AcreSkyline *skyline, double top, double right, double area);
/* Where the skyline pokes through `level`, narrows the band to one basin: the one at height y, or else the
 * largest. Returns FALSE if there is none. */
gboolean acre_skyline_keep_basin (const AcreSkyline *skyline, AcreBand *band, double level, double y);

/* The rest runs for every cell of a sweep. */

static inline guint
acre_skyline_step_at (const AcreSkyline *skyline, double y)
{
  guint found = 0;

  for (guint n = skyline->n_steps; n > 1; n -= n / 2)
    found += skyline->steps[found + n / 2].y <= y ? n / 2 : 0;
  return found;
}

/* The heights must lie on the skyline, with top < bottom. */
static inline AcreBand
acre_skyline_band (const AcreSkyline *skyline, double top, double bottom)
{
  const AcreStep *steps = skyline->steps;
  guint first = acre_skyline_step_at (skyline, top), last = first;
  double peak = steps[first].x;

  while (steps[last + 1].y < bottom) {
    last++;
    peak = MAX (peak, steps[last].x);
  }
  return (AcreBand){ top, bottom, first, last, peak };
}

/* Copies the band's steps, and returns their number. */
static inline guint
acre_skyline_copy (const AcreSkyline *skyline, const AcreBand *band, AcreStep *steps)
{
  guint n = band->last - band->first + 1;

  steps[0] = (AcreStep){ skyline->steps[band->first].x, band->top };
  for (guint i = 1; i < n; i++)
    steps[i] = skyline->steps[band->first + i];
  return n;
}

/* Moves the band to `level`. The caller keeps room for two more steps at each end. */
static inline void
acre_skyline_raise (AcreSkyline *skyline, const AcreBand *band, double level)
{
  AcreStep *steps = skyline->steps;
  AcreStep below = { steps[band->last].x, band->bottom };
  guint from = band->first + (steps[band->first].y < band->top), to = band->last + 1;
  gboolean splits_last = band->bottom < steps[to].y;
  gboolean joins_above = from > 0 && steps[from - 1].x == level;
  guint end = from + !joins_above + splits_last;

  if (!splits_last && to < skyline->n_steps && steps[to].x == level)
    to++;
  skyline->steps = steps = acre_splice (steps, sizeof *steps, skyline->n_steps + 1, from, to, end - from);
  skyline->n_steps += end - to;
  if (!joins_above)
    steps[from++] = (AcreStep){ level, band->top };
  if (splits_last)
    steps[from] = below;
}
