/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures orthogonal polygons, and finds the rectangles in them. */

#pragma once

#include <math.h>

#include "layout/map.h"

/* Clockwise with y down, so an edge that runs to the right has the inside below it. Rounding to pixels may
 * have left edges of no length. */
typedef struct {
  const AcrePoint *corners;
  guint32 n_corners;
} AcreShape;

static inline double
acre_box_width (AcreBox box)
{
  return box.right - box.left;
}

static inline double
acre_box_height (AcreBox box)
{
  return box.bottom - box.top;
}

static inline double
acre_box_shorter_side (AcreBox box)
{
  return MIN (acre_box_width (box), acre_box_height (box));
}

static inline gboolean
acre_boxes_overlap (AcreBox a, AcreBox b)
{
  return MAX (a.left, b.left) < MIN (a.right, b.right) && MAX (a.top, b.top) < MIN (a.bottom, b.bottom);
}

/* `points` is indexed as the map's points are. */
static inline AcreShape
acre_shape_of_cell (const AcrePoint *points, const AcreCell *cell)
{
  return (AcreShape){ points + cell->first_point, cell->n_points };
}

/* Any index will do: they wrap round. */
static inline AcrePoint
acre_shape_corner (AcreShape shape, guint32 index)
{
  return shape.corners[index < shape.n_corners ? index : index % shape.n_corners];
}

/* One pixel along the edge that starts at the corner; (0, 0) if the edge has no length. */
static inline AcrePoint
acre_shape_heading (AcreShape shape, guint32 index)
{
  AcrePoint from = acre_shape_corner (shape, index), to = acre_shape_corner (shape, index + 1);

  return (AcrePoint){ (to.x > from.x) - (to.x < from.x), (to.y > from.y) - (to.y < from.y) };
}

/* 1 at a corner that sticks out, -1 at one that is cut in, and 0 where the edge goes straight on. */
static inline double
acre_shape_turn (AcreShape shape, guint32 index)
{
  AcrePoint in = acre_shape_heading (shape, index + shape.n_corners - 1),
            out = acre_shape_heading (shape, index);

  return in.x * out.y - in.y * out.x;
}

/* The nearest boundary between the pixels of an image that has `scale` of them to one of the map. */
static inline int
acre_to_pixels (double position, double scale)
{
  return (int) floor (position * scale + 0.5);
}

/* How many of those pixels wide a line of one is drawn. */
static inline int
acre_line_pixels (double scale)
{
  return MAX ((int) scale, 1);
}

/* The shape in those pixels, with its corners in `corners`, an array of AcrePoint. All gaps of one pixel of
 * the map come out equally wide. */
AcreShape acre_shape_to_pixels (AcreShape shape, double scale, GArray *corners);

AcreBox acre_shape_bounds (AcreShape shape);
double acre_shape_area (AcreShape shape);
/* The area of the part that lies in the box. */
double acre_shape_area_in (AcreShape shape, AcreBox box);

/* Fills `boxes` with AcreBoxes that tile the shape, in rows from the top. */
void acre_shape_split (AcreShape shape, GArray *boxes);

/* The best rectangle inside the shape for lines of text that are `width` wide: it shows the most of them, up
 * to `n_lines`, and is otherwise the largest. Empty if not one line has room. */
AcreBox acre_shape_find_text_box (AcreShape shape, double width, double line_height, int n_lines);

gboolean acre_shape_holds_box (AcreShape shape, AcreBox box);

/* The radius that a corner can have, which is less than `radius` beside a short edge. */
double acre_shape_corner_radius (AcreShape shape, guint32 index, double radius);
