/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures staircases, and cuts them off a skyline. */

#include "layout/skyline.h"

static inline double
step_bottom (const AcreStaircase *shape, guint i)
{
  return i + 1 < shape->n_steps ? shape->steps[i + 1].y : shape->bottom;
}

double
acre_staircase_area (const AcreStaircase *shape)
{
  double area = 0;

  for (guint i = 0; i < shape->n_steps; i++)
    area += (shape->right - shape->steps[i].x) * (step_bottom (shape, i) - shape->steps[i].y);
  return area;
}

AcreBox
acre_staircase_bounds (const AcreStaircase *shape)
{
  AcreBox box = { shape->steps[0].x, shape->steps[0].y, shape->right, shape->bottom };

  for (guint i = 1; i < shape->n_steps; i++)
    box.left = MIN (box.left, shape->steps[i].x);
  return box;
}

AcrePoint
acre_staircase_inner_point (const AcreStaircase *shape)
{
  AcrePoint point = { shape->right, shape->bottom };
  double largest = -1;

  for (guint i = 0; i < shape->n_steps; i++) {
    const AcreStep *step = &shape->steps[i];
    double bottom = step_bottom (shape, i), side = MIN (shape->right - step->x, bottom - step->y);

    if (side > largest) {
      largest = side;
      point = (AcrePoint){ (step->x + shape->right) / 2, (step->y + bottom) / 2 };
    }
  }
  return point;
}

AcreMass
acre_staircase_mass (const AcreStaircase *shape)
{
  double area = 0, x = 0, y = 0, core_left = shape->steps[0].x;

  for (guint i = 0; i < shape->n_steps; i++) {
    const AcreStep *step = &shape->steps[i];
    double bottom = step_bottom (shape, i), part = (shape->right - step->x) * (bottom - step->y);

    area += part;
    core_left = MAX (core_left, step->x);
    x += part * (step->x + shape->right);
    y += part * (step->y + bottom);
  }
  return (AcreMass){ area, core_left,
                     area > 0 ? (AcrePoint){ x / (2 * area), y / (2 * area) }
                              : (AcrePoint){ shape->right, shape->bottom } };
}

double
acre_staircase_left_at (const AcreStaircase *shape, double y)
{
  guint i = 0;

  while (i + 1 < shape->n_steps && shape->steps[i + 1].y <= y)
    i++;
  return shape->steps[i].x;
}

gboolean
acre_staircase_holds (const AcreStaircase *shape, AcrePoint point)
{
  return point.y > shape->steps[0].y && point.y < shape->bottom && point.x < shape->right &&
         point.x > acre_staircase_left_at (shape, point.y);
}

void
acre_staircase_corners (const AcreStaircase *shape, AcrePoint *corners)
{
  const AcreStep *steps = shape->steps;

  *corners++ = (AcrePoint){ steps[0].x, steps[0].y };
  *corners++ = (AcrePoint){ shape->right, steps[0].y };
  *corners++ = (AcrePoint){ shape->right, shape->bottom };
  *corners++ = (AcrePoint){ steps[shape->n_steps - 1].x, shape->bottom };
  for (guint i = shape->n_steps - 1; i > 0; i--) {
    *corners++ = (AcrePoint){ steps[i].x, steps[i].y };
    *corners++ = (AcrePoint){ steps[i - 1].x, steps[i].y };
  }
}

static inline double
height_in_band (const AcreSkyline *skyline, const AcreBand *band, guint i)
{
  return MIN (skyline->steps[i + 1].y, band->bottom) - MAX (skyline->steps[i].y, band->top);
}

double
acre_skyline_area (const AcreSkyline *skyline, const AcreBand *band, double level)
{
  double area = 0;

  for (guint i = band->first; i <= band->last; i++)
    area += MAX (level - skyline->steps[i].x, 0) * height_in_band (skyline, band, i);
  return area;
}

/* The area is convex in the level, so Newton's method from above sheds dry steps until it is exact. */
double
acre_skyline_pour (const AcreSkyline *skyline, const AcreBand *band, double area)
{
  double level = G_MAXDOUBLE, origin = skyline->steps[band->first].x;

  for (;;) {
    double height = 0, volume = area, lower;

    for (guint i = band->first; i <= band->last; i++) {
      if (skyline->steps[i].x < level) {
        height += height_in_band (skyline, band, i);
        volume += height_in_band (skyline, band, i) * (skyline->steps[i].x - origin);
      }
    }
    lower = height > 0 ? origin + volume / height : level;
    if (!(lower < level))
      return level;
    level = lower;
  }
}

double
acre_skyline_fill_down (const AcreSkyline *skyline, double top, double right, double area)
{
  for (guint i = acre_skyline_step_at (skyline, top); i < skyline->n_steps; i++) {
    double width = right - skyline->steps[i].x, bottom = skyline->steps[i + 1].y;

    if (area < width * (bottom - top))
      return MIN (top + area / width, bottom);
    area -= width * (bottom - top);
    top = bottom;
  }
  return top;
}

gboolean
acre_skyline_keep_basin (const AcreSkyline *skyline, AcreBand *band, double level, double y)
{
  const AcreStep *steps = skyline->steps;
  AcreBand best = *band;
  double best_area = -1;

  for (guint i = band->first; i <= band->last; i++) {
    AcreBand basin = { .first = i, .top = MAX (steps[i].y, band->top), .peak = band->peak };
    double area;

    if (steps[i].x >= level)
      continue;
    while (i < band->last && steps[i + 1].x < level)
      i++;
    basin.last = i;
    basin.bottom = MIN (steps[i + 1].y, band->bottom);
    if (basin.top <= y && y <= basin.bottom) {
      *band = basin;
      return TRUE;
    }
    area = acre_skyline_area (skyline, &basin, level);
    if (area > best_area) {
      best = basin;
      best_area = area;
    }
  }
  *band = best;
  return best_area >= 0;
}
