/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fills the shapes of tiles. On an image it writes the pixels itself, since cairo spends longer setting up
 * each of tens of thousands of small fills than making it. On any other surface it draws the same with cairo.
 */

#pragma once

#include <cairo.h>

#include "render/color.h"
#include "render/shape.h"

typedef struct {
  cairo_t *cr;
  guint32 *pixels; /* NULL where cairo does the drawing */
  int width, height, stride;
  int left, top; /* where the image begins, in its own pixels from the corner of the map */
  double scale;
  GArray *boxes, *saved, *corners;
} AcreRasterizer;

/* Until the rasterizer is cleared, the caller may use the context only between acre_rasterizer_flush() and
 * the next fill. */
void acre_rasterizer_init (AcreRasterizer *rasterizer, cairo_t *cr);
void acre_rasterizer_clear (AcreRasterizer *rasterizer);
void acre_rasterizer_flush (AcreRasterizer *rasterizer);

/* The corners are whole pixels of the map. The outermost pixel has the colour of the border. */
void acre_rasterizer_fill (
    AcreRasterizer *rasterizer, AcreShape shape, double radius, AcreColor fill, AcreColor border);
void acre_rasterizer_fill_box (
    AcreRasterizer *rasterizer, AcreBox box, double radius, AcreColor fill, AcreColor border);

/* A grid of single pixels, centred in the box, which has the colour `background` already. */
void acre_rasterizer_fill_dots (
    AcreRasterizer *rasterizer, AcreBox box, int pitch, AcreColor background, AcreColor foreground);

void acre_set_source_color (cairo_t *cr, AcreColor color);
void acre_trace_shape (cairo_t *cr, AcreShape shape, double radius);
