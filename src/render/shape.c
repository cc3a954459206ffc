/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cuts orthogonal polygons into rows, to find room for text in them. */

#include "render/shape.h"

#include <math.h>

/* What each line after the first is worth, against the whole width of the first. */
#define EXTRA_LINE_WORTH 0.5

AcreBox
acre_shape_bounds (AcreShape shape)
{
  AcreBox box = { G_MAXDOUBLE, G_MAXDOUBLE, -G_MAXDOUBLE, -G_MAXDOUBLE };

  for (const AcrePoint *corner = shape.corners; corner < shape.corners + shape.n_corners; corner++)
    box = (AcreBox){ MIN (box.left, corner->x), MIN (box.top, corner->y), MAX (box.right, corner->x),
                     MAX (box.bottom, corner->y) };
  return box;
}

double
acre_shape_area_in (AcreShape shape, AcreBox box)
{
  double area = 0;

  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint a = shape.corners[i], b = acre_shape_corner (shape, i + 1);

    area += CLAMP (a.x, box.left, box.right) *
            (CLAMP (b.y, box.top, box.bottom) - CLAMP (a.y, box.top, box.bottom));
  }
  return area;
}

double
acre_shape_area (AcreShape shape)
{
  double area = 0;

  for (guint32 i = 0; i < shape.n_corners; i++)
    area += shape.corners[i].x * (shape.corners[i + 1 < shape.n_corners ? i + 1 : 0].y - shape.corners[i].y);
  return area;
}

static double
next_level (AcreShape shape, double y)
{
  double next = INFINITY;

  for (guint32 i = 0; i < shape.n_corners; i++) {
    if (shape.corners[i].y > y)
      next = MIN (next, shape.corners[i].y);
  }
  return next;
}

/* Where the next edge to the right of `x` crosses the row that starts at `y`. Edges that lie on one another
 * in pairs enclose nothing, and are passed over. */
static double
next_crossing (AcreShape shape, double x, double y)
{
  for (;;) {
    double next = INFINITY;
    guint n_edges = 0;

    for (guint32 i = 0; i < shape.n_corners; i++) {
      AcrePoint a = shape.corners[i], b = acre_shape_corner (shape, i + 1);

      if ((a.y > y) == (b.y > y) || a.x <= x || a.x > next)
        continue;
      n_edges = a.x == next ? n_edges + 1 : 1;
      next = a.x;
    }
    if (n_edges == 0 || n_edges % 2 == 1)
      return next;
    x = next;
  }
}

void
acre_shape_split (AcreShape shape, GArray *boxes)
{
  AcreBox box = { .top = next_level (shape, -INFINITY) };

  g_array_set_size (boxes, 0);
  while (isfinite (box.bottom = next_level (shape, box.top))) {
    box.right = -INFINITY;
    while (isfinite (box.left = next_crossing (shape, box.right, box.top))) {
      box.right = next_crossing (shape, box.left, box.top);
      g_array_append_val (boxes, box);
    }
    box.top = box.bottom;
  }
}

/* Extends the box through the row below it, where that leaves it widest. */
static gboolean
grow_down (AcreBox *box, const GArray *boxes, guint first)
{
  AcreBox grown = { 0 };

  for (guint i = first; i < boxes->len && g_array_index (boxes, AcreBox, i).top <= box->bottom; i++) {
    AcreBox below = g_array_index (boxes, AcreBox, i);
    AcreBox both = { MAX (box->left, below.left), box->top, MIN (box->right, below.right), below.bottom };

    if (below.top == box->bottom && acre_box_width (both) > acre_box_width (grown))
      grown = both;
  }
  *box = grown;
  return acre_box_width (grown) > 0;
}

AcreBox
acre_shape_find_text_box (AcreShape shape, double width, double line_height, int n_lines)
{
  g_autoptr (GArray) boxes = NULL;
  AcreBox best = { 0 };
  double best_worth = 0;

  if (shape.n_corners == 4) {
    AcreBox box = acre_shape_bounds (shape);

    return acre_box_height (box) >= line_height ? box : best;
  }

  boxes = g_array_new (FALSE, FALSE, sizeof (AcreBox));
  acre_shape_split (shape, boxes);
  for (guint i = 0; i < boxes->len; i++) {
    AcreBox box = g_array_index (boxes, AcreBox, i);

    do {
      double lines = MIN (floor (acre_box_height (box) / line_height), n_lines);
      double worth = MIN (acre_box_width (box), width) * (1 + (lines - 1) * EXTRA_LINE_WORTH);
      gboolean larger = acre_box_area (box) > acre_box_area (best);

      if (lines >= 1 && (worth > best_worth || (worth == best_worth && larger))) {
        best = box;
        best_worth = worth;
      }
    } while (grow_down (&box, boxes, i));
  }
  return best;
}

gboolean
acre_shape_holds_box (AcreShape shape, AcreBox box)
{
  double y = box.top;

  while (y < box.bottom) {
    double left, right = -INFINITY;

    do {
      left = next_crossing (shape, right, y);
      right = next_crossing (shape, left, y);
    } while (right < box.right);
    if (left > box.left)
      return FALSE;
    y = next_level (shape, y);
  }
  return TRUE;
}

double
acre_shape_corner_radius (AcreShape shape, guint32 index, double radius)
{
  AcrePoint before = acre_shape_corner (shape, index + shape.n_corners - 1);
  AcrePoint corner = acre_shape_corner (shape, index);
  AcrePoint after = acre_shape_corner (shape, index + 1);
  double in = fabs (corner.x - before.x) + fabs (corner.y - before.y);
  double out = fabs (after.x - corner.x) + fabs (after.y - corner.y);

  return MIN (radius, floor (MIN (in, out) / 2));
}

/* A right or bottom edge is placed from the far side of the gap that follows it. */
static int
edge_to_pixels (double position, gboolean faces_forward, double scale)
{
  return faces_forward ? acre_to_pixels (position + 1, scale) - acre_line_pixels (scale)
                       : acre_to_pixels (position, scale);
}

AcreShape
acre_shape_to_pixels (AcreShape shape, double scale, GArray *corners)
{
  g_array_set_size (corners, shape.n_corners);
  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint before = shape.corners[i > 0 ? i - 1 : shape.n_corners - 1], at = shape.corners[i];
    AcrePoint after = acre_shape_corner (shape, i + 1);

    g_array_index (corners, AcrePoint, i) =
        (AcrePoint){ edge_to_pixels (at.x, before.y < at.y || at.y < after.y, scale),
                     edge_to_pixels (at.y, before.x > at.x || at.x > after.x, scale) };
  }
  return (AcreShape){ (gconstpointer) corners->data, shape.n_corners };
}
