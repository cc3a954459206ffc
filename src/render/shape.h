/* Measures orthogonal polygons, and finds the rectangles in them. */

#pragma once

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

static inline gboolean
acre_boxes_overlap (AcreBox a, AcreBox b)
{
  return MAX (a.left, b.left) < MIN (a.right, b.right) && MAX (a.top, b.top) < MIN (a.bottom, b.bottom);
}

/* Any index will do: they wrap round. */
static inline AcrePoint
acre_shape_corner (AcreShape shape, guint32 index)
{
  return shape.corners[index % shape.n_corners];
}

AcreBox acre_shape_bounds (AcreShape shape);

/* Fills `boxes` with AcreBoxes that tile the shape, in rows from the top. */
void acre_shape_split (AcreShape shape, GArray *boxes);

/* The best rectangle inside the shape for lines of text that are `width` wide: it shows the most of them, up
 * to `n_lines`, and is otherwise the largest. Empty if not one line has room. */
AcreBox acre_shape_find_room (AcreShape shape, double width, double line_height, int n_lines);

gboolean acre_shape_holds_box (AcreShape shape, AcreBox box);

/* The radius that a corner can have, which is less than `radius` beside a short edge. */
double acre_shape_corner_radius (AcreShape shape, guint32 index, double radius);
