/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds the outline of an orthogonal polygon from a rectangle for each edge and an arc for each corner. */

#include "app/map/map-outline.h"

#include <math.h>

/* From the corner, so far along a heading and so far to its right, which is the inside. */
static AcrePoint
step (AcrePoint corner, AcrePoint way, double along, double inwards)
{
  return (AcrePoint){ corner.x + way.x * along - way.y * inwards,
                      corner.y + way.y * along + way.x * inwards };
}

static graphene_rect_t
rect_between (AcrePoint a, AcrePoint b)
{
  return GRAPHENE_RECT_INIT (MIN (a.x, b.x), MIN (a.y, b.y), fabs (a.x - b.x), fabs (a.y - b.y));
}

static void
append_arc (GtkSnapshot *snapshot,
            AcrePoint centre,
            AcrePoint towards,
            double radius,
            float width,
            const GdkRGBA *color)
{
  graphene_rect_t quarter = rect_between (centre, towards);
  GskRoundedRect circle;

  gsk_rounded_rect_init_from_rect (
      &circle, &GRAPHENE_RECT_INIT (centre.x - radius, centre.y - radius, 2 * radius, 2 * radius), radius);
  gtk_snapshot_push_clip (snapshot, &quarter);
  gtk_snapshot_append_border (snapshot, &circle, (const float[]){ width, width, width, width },
                              (const GdkRGBA[]){ *color, *color, *color, *color });
  gtk_snapshot_pop (snapshot);
}

/* The radius of the arc at a corner, or 0 for a square one. */
static double
arc_radius (AcreShape shape, guint32 index, double radius, double depth)
{
  double wanted = radius > 0 ? MAX (radius, depth) : 0;

  radius = acre_shape_turn (shape, index) > 0 ? acre_shape_corner_radius (shape, index, wanted) : 0;
  return radius >= depth ? radius : 0;
}

/* How far from a corner the straight part of the band begins. */
static double
lead_in (AcreShape shape, guint32 index, double radius, double inset, double width)
{
  double arc = arc_radius (shape, index, radius, inset + width), turn = acre_shape_turn (shape, index);

  return arc > 0 ? arc : turn < 0 ? -(inset + width) : turn * inset;
}

/* GTK redraws a whole widget once its damage has more than 30 rectangles, and each arc would add some. Clear
 * strips that cover the arcs make the damage one rectangle for each edge. */
static void
append_strip (GtkSnapshot *snapshot, AcreShape shape, guint32 index, double inset, double depth)
{
  AcrePoint way = acre_shape_heading (shape, index);
  double before = acre_shape_turn (shape, index) < 0 ? depth : -inset;
  double after = acre_shape_turn (shape, index + 1) < 0 ? depth : -inset;
  graphene_rect_t strip = rect_between (step (shape.corners[index], way, -before, inset),
                                        step (acre_shape_corner (shape, index + 1), way, after, depth));

  gtk_snapshot_append_color (snapshot, &(GdkRGBA){ 0 }, &strip);
}

void
acre_map_append_outline (
    GtkSnapshot *snapshot, AcreShape shape, double radius, double inset, double width, const GdkRGBA *color)
{
  for (guint32 i = 0; radius > 0 && i < shape.n_corners; i++)
    append_strip (snapshot, shape, i, inset, MAX (radius, inset + width));
  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint corner = shape.corners[i], next = acre_shape_corner (shape, i + 1),
              way = acre_shape_heading (shape, i);
    double arc = arc_radius (shape, i, radius, inset + width);
    graphene_rect_t band =
        rect_between (step (corner, way, lead_in (shape, i, radius, inset, width), inset),
                      step (next, way, -lead_in (shape, i + 1, radius, inset, width), inset + width));

    if (band.size.width > 0 && band.size.height > 0)
      gtk_snapshot_append_color (snapshot, color, &band);
    if (arc > 0)
      append_arc (snapshot, step (corner, way, arc, arc), step (corner, way, inset, inset), arc - inset,
                  width, color);
  }
}

void
acre_map_append_fill (GtkSnapshot *snapshot, AcreShape shape, const GdkRGBA *color)
{
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (AcreBox));

  acre_shape_split (shape, boxes);
  for (guint i = 0; i < boxes->len; i++) {
    AcreBox box = g_array_index (boxes, AcreBox, i);

    gtk_snapshot_append_color (
        snapshot, color,
        &GRAPHENE_RECT_INIT (box.left, box.top, acre_box_width (box), acre_box_height (box)));
  }
}

void
acre_map_outline_cell (GtkSnapshot *snapshot,
                       const AcreScene *frame,
                       guint32 cell,
                       double inset,
                       double width,
                       const GdkRGBA *color)
{
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, sizeof (AcrePoint));
  double scale = frame->options.scale;

  acre_map_append_outline (snapshot, acre_shape_to_pixels (acre_scene_shape (frame, cell), scale, corners),
                           acre_to_pixels (frame->tiles[cell].radius, scale), acre_to_pixels (inset, scale),
                           acre_to_pixels (width, scale), color);
}

void
acre_map_fill_cell (GtkSnapshot *snapshot, const AcreScene *frame, guint32 cell, const GdkRGBA *color)
{
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, sizeof (AcrePoint));

  acre_map_append_fill (
      snapshot, acre_shape_to_pixels (acre_scene_shape (frame, cell), frame->options.scale, corners), color);
}
