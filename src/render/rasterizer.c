/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fills rounded orthogonal polygons, as pixels or as cairo paths. */

#include "render/rasterizer.h"

#include <math.h>

/* How far along its tangents a Bézier curve's control points lie, for a quarter circle. */
#define KAPPA 0.5523

/* In pixels of the image, and within it. */
typedef struct {
  int left, top, right, bottom;
} Patch;

typedef struct {
  Patch patch; /* all that the arc and its border touch; empty for a square corner */
  double x, y, radius;
  double turn; /* 1 if the shape lies inside the arc, -1 if outside */
} Arc;

void
acre_set_source_color (cairo_t *cr, AcreColor color)
{
  cairo_set_source_rgb (cr, acre_color_channel (color, 0), acre_color_channel (color, 1),
                        acre_color_channel (color, 2));
}

void
acre_trace_shape (cairo_t *cr, AcreShape shape, double radius)
{
  cairo_new_sub_path (cr);
  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint at = shape.corners[i];
    AcrePoint in = acre_shape_heading (shape, i + shape.n_corners - 1), out = acre_shape_heading (shape, i);
    double r = acre_shape_corner_radius (shape, i, radius), near = r * (1 - KAPPA);

    cairo_line_to (cr, at.x - in.x * r, at.y - in.y * r);
    if (r > 0)
      cairo_curve_to (cr, at.x - in.x * near, at.y - in.y * near, at.x + out.x * near, at.y + out.y * near,
                      at.x + out.x * r, at.y + out.y * r);
  }
  cairo_close_path (cr);
}

void
acre_rasterizer_init (AcreRasterizer *rasterizer, cairo_t *cr)
{
  cairo_surface_t *surface = cairo_get_target (cr);
  cairo_matrix_t matrix;
  double x, y, left, top;

  *rasterizer = (AcreRasterizer){ .cr = cr,
                                  .boxes = g_array_new (FALSE, FALSE, sizeof (AcreBox)),
                                  .saved = g_array_new (FALSE, FALSE, sizeof (guint32)),
                                  .corners = g_array_new (FALSE, FALSE, sizeof (AcrePoint)) };
  cairo_get_matrix (cr, &matrix);
  cairo_surface_get_device_scale (surface, &x, &y);
  cairo_surface_get_device_offset (surface, &left, &top);
  if (cairo_surface_get_type (surface) != CAIRO_SURFACE_TYPE_IMAGE ||
      cairo_image_surface_get_format (surface) != CAIRO_FORMAT_RGB24 || left != floor (left) ||
      top != floor (top) || x != y || x < 1)
    return;
  if (matrix.xx != 1 || matrix.yy != 1 || matrix.xy != 0 || matrix.yx != 0 || matrix.x0 != 0 ||
      matrix.y0 != 0)
    return;

  cairo_surface_flush (surface);
  rasterizer->pixels = (guint32 *) cairo_image_surface_get_data (surface);
  rasterizer->width = cairo_image_surface_get_width (surface);
  rasterizer->height = cairo_image_surface_get_height (surface);
  rasterizer->stride = cairo_image_surface_get_stride (surface) / (int) sizeof (guint32);
  rasterizer->left = -left;
  rasterizer->top = -top;
  rasterizer->scale = x;
}

void
acre_rasterizer_flush (AcreRasterizer *rasterizer)
{
  if (rasterizer->pixels != NULL)
    cairo_surface_mark_dirty (cairo_get_target (rasterizer->cr));
}

void
acre_rasterizer_clear (AcreRasterizer *rasterizer)
{
  acre_rasterizer_flush (rasterizer);
  g_array_unref (rasterizer->boxes);
  g_array_unref (rasterizer->saved);
  g_array_unref (rasterizer->corners);
}

/* Here and below, points and shapes are in the image's pixels, from the corner of the map. */
static Patch
patch_between (const AcreRasterizer *rasterizer, AcrePoint a, AcrePoint b)
{
  int left = (int) MIN (a.x, b.x) - rasterizer->left, right = (int) MAX (a.x, b.x) - rasterizer->left;
  int top = (int) MIN (a.y, b.y) - rasterizer->top, bottom = (int) MAX (a.y, b.y) - rasterizer->top;

  return (Patch){ CLAMP (left, 0, rasterizer->width), CLAMP (top, 0, rasterizer->height),
                  CLAMP (right, 0, rasterizer->width), CLAMP (bottom, 0, rasterizer->height) };
}

static guint32 *
row_of (const AcreRasterizer *rasterizer, int y)
{
  return rasterizer->pixels + (gsize) y * rasterizer->stride;
}

/* The unused top byte is set too, for those who take the image for one with alpha. */
static guint32
opaque (AcreColor color)
{
  return 0xFF000000 | color;
}

/* Most rows are a few pixels long. Stores that overlap save a loop over the rest, which would seldom be
 * predicted. */
static void
fill_between (AcreRasterizer *rasterizer, AcrePoint a, AcrePoint b, AcreColor color)
{
  Patch patch = patch_between (rasterizer, a, b);
  guint32 pixel = opaque (color), four[4] = { pixel, pixel, pixel, pixel };
  guint32 *row = row_of (rasterizer, patch.top) + patch.left;
  int width = patch.right - patch.left, stride = rasterizer->stride;

  for (int y = patch.top; y < patch.bottom && width > 0; y++, row += stride) {
    if (width < 4) {
      row[0] = row[width / 2] = row[width - 1] = pixel;
      continue;
    }
    for (int x = 0; x + 8 < width; x += 8) {
      memcpy (row + x, four, sizeof four);
      memcpy (row + x + 4, four, sizeof four);
    }
    memcpy (row + MAX (width - 8, 0), four, sizeof four);
    memcpy (row + width - 4, four, sizeof four);
  }
}

static Arc
arc_at (const AcreRasterizer *rasterizer, AcreShape shape, guint32 index, double radius)
{
  AcrePoint at = shape.corners[index];
  AcrePoint in = acre_shape_heading (shape, index + shape.n_corners - 1),
            out = acre_shape_heading (shape, index);
  AcrePoint inwards = { out.x - in.x, out.y - in.y };
  double turn = acre_shape_turn (shape, index), r = acre_shape_corner_radius (shape, index, radius);
  AcrePoint centre = { at.x + inwards.x * r, at.y + inwards.y * r };
  int line = acre_line_pixels (rasterizer->scale);

  if (turn == 0 || r == 0)
    return (Arc){ 0 };
  if (turn < 0)
    at = (AcrePoint){ at.x - inwards.x * line, at.y - inwards.y * line };
  return (Arc){ patch_between (rasterizer, at, centre), centre.x - rasterizer->left,
                centre.y - rasterizer->top, r, turn };
}

static void
save_corners (AcreRasterizer *rasterizer, AcreShape shape, double radius)
{
  g_array_set_size (rasterizer->saved, 0);
  for (guint32 i = 0; i < shape.n_corners; i++) {
    Patch patch = arc_at (rasterizer, shape, i, radius).patch;

    for (int y = patch.top; y < patch.bottom; y++)
      g_array_append_vals (rasterizer->saved, row_of (rasterizer, y) + patch.left, patch.right - patch.left);
  }
}

/* Paints each corner again over what was there before, covering a pixel by how deep it lies in the shape. */
static void
round_corners (AcreRasterizer *rasterizer, AcreShape shape, double radius, AcreColor fill, AcreColor border)
{
  int line = acre_line_pixels (rasterizer->scale);
  guint next = 0;

  for (guint32 i = 0; i < shape.n_corners; i++) {
    Arc arc = arc_at (rasterizer, shape, i, radius);

    for (int y = arc.patch.top; y < arc.patch.bottom; y++) {
      for (int x = arc.patch.left; x < arc.patch.right; x++) {
        double dx = x + 0.5 - arc.x, dy = y + 0.5 - arc.y;
        double depth = arc.turn * (arc.radius - sqrt (dx * dx + dy * dy)) + 0.5;

        row_of (rasterizer, y)[x] =
            opaque (acre_color_mix (g_array_index (rasterizer->saved, guint32, next++),
                                    acre_color_mix (border, fill, depth - line), depth));
      }
    }
  }
}

/* Six corners make an L: two rectangles, from the corner opposite the inner one to the ends of the arms. The
 * two longest edges meet at that corner. */
static void
fill_bent (AcreRasterizer *rasterizer, AcreShape shape, AcreColor color)
{
  const AcrePoint *at = shape.corners;
  double most = -1;
  guint heel = 0;

  for (guint i = 0; i < 6; i++) {
    AcrePoint before = at[(i + 5) % 6], after = at[(i + 1) % 6];
    double span = fabs (before.x - after.x) + fabs (before.y - after.y);

    if (span > most) {
      most = span;
      heel = i;
    }
  }
  fill_between (rasterizer, at[heel], at[(heel + 2) % 6], color);
  fill_between (rasterizer, at[heel], at[(heel + 4) % 6], color);
}

static void
fill_border (AcreRasterizer *rasterizer, AcreShape shape, AcreColor border)
{
  int line = acre_line_pixels (rasterizer->scale);

  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint way = acre_shape_heading (shape, i), end = acre_shape_corner (shape, i + 1);
    double beyond = acre_shape_turn (shape, i + 1) < 0;

    fill_between (
        rasterizer, shape.corners[i],
        (AcrePoint){ end.x + (way.x * beyond - way.y) * line, end.y + (way.y * beyond + way.x) * line },
        border);
  }
}

static void
fill_path (cairo_t *cr, AcreShape shape, double radius, AcreColor fill, AcreColor border)
{
  acre_trace_shape (cr, shape, radius);
  acre_set_source_color (cr, fill);
  cairo_fill (cr);
  if (border == fill)
    return;

  /* A line half a pixel inside the edge. Clipping a wider one would make an SVG file much slower to show. */
  g_autofree AcrePoint *inner = g_new (AcrePoint, shape.n_corners);

  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint in = acre_shape_heading (shape, i + shape.n_corners - 1), out = acre_shape_heading (shape, i);

    inner[i] = (AcrePoint){ shape.corners[i].x - CLAMP (in.y + out.y, -1, 1) / 2,
                            shape.corners[i].y + CLAMP (in.x + out.x, -1, 1) / 2 };
  }
  acre_trace_shape (cr, (AcreShape){ inner, shape.n_corners }, MAX (radius - 0.5, 0));
  acre_set_source_color (cr, border);
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
}

void
acre_rasterizer_fill (
    AcreRasterizer *rasterizer, AcreShape shape, double radius, AcreColor fill, AcreColor border)
{
  if (rasterizer->pixels == NULL) {
    fill_path (rasterizer->cr, shape, radius, fill, border);
    return;
  }

  if (rasterizer->scale != 1) {
    shape = acre_shape_to_pixels (shape, rasterizer->scale, rasterizer->corners);
    radius = acre_to_pixels (radius, rasterizer->scale);
  }
  if (radius > 0)
    save_corners (rasterizer, shape, radius);
  if (shape.n_corners == 4) {
    fill_between (rasterizer, shape.corners[0], shape.corners[2], fill);
  } else if (shape.n_corners == 6) {
    fill_bent (rasterizer, shape, fill);
  } else {
    acre_shape_split (shape, rasterizer->boxes);
    for (guint i = 0; i < rasterizer->boxes->len; i++) {
      AcreBox box = g_array_index (rasterizer->boxes, AcreBox, i);

      fill_between (rasterizer, (AcrePoint){ box.left, box.top }, (AcrePoint){ box.right, box.bottom }, fill);
    }
  }
  if (border != fill)
    fill_border (rasterizer, shape, border);
  if (radius > 0)
    round_corners (rasterizer, shape, radius, fill, border);
}

void
acre_rasterizer_fill_box (
    AcreRasterizer *rasterizer, AcreBox box, double radius, AcreColor fill, AcreColor border)
{
  const AcrePoint corners[] = {
    { box.left, box.top }, { box.right, box.top }, { box.right, box.bottom }, { box.left, box.bottom }
  };

  acre_rasterizer_fill (rasterizer, (AcreShape){ corners, 4 }, radius, fill, border);
}

static void
fill_dot (AcreRasterizer *rasterizer, int x, int y, AcreColor color)
{
  AcrePoint at = { acre_to_pixels (x, rasterizer->scale), acre_to_pixels (y, rasterizer->scale) };
  int side = acre_line_pixels (rasterizer->scale);

  fill_between (rasterizer, at, (AcrePoint){ at.x + side, at.y + side }, color);
}

void
acre_rasterizer_fill_dots (
    AcreRasterizer *rasterizer, AcreBox box, int pitch, AcreColor background, AcreColor foreground)
{
  int width = acre_box_width (box), height = acre_box_height (box);
  int left = (int) box.left + (width - 1) % pitch / 2, top = (int) box.top + (height - 1) % pitch / 2;
  int right = left + (width - 1) / pitch * pitch + 1;

  if (rasterizer->pixels != NULL) {
    for (int y = top; y < box.bottom; y += pitch) {
      for (int x = left; x < right; x += pitch)
        fill_dot (rasterizer, x, y, foreground);
    }
    return;
  }

  /* Rows of the foreground, and then columns of the background across them: a short path, however many dots.
   */
  for (int y = top; y < box.bottom; y += pitch)
    cairo_rectangle (rasterizer->cr, left, y, right - left, 1);
  acre_set_source_color (rasterizer->cr, foreground);
  cairo_fill (rasterizer->cr);
  for (int x = left + 1; x < right; x += pitch)
    cairo_rectangle (rasterizer->cr, x, box.top, pitch - 1, height);
  acre_set_source_color (rasterizer->cr, background);
  cairo_fill (rasterizer->cr);
}
