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
  int width, height, stride, scale;
  GArray *boxes, *saved;
} AcreBrush;

/* Until the brush is cleared, the context may be used only between acre_brush_lift() and the next stroke of
 * the brush. */
void acre_brush_init (AcreBrush *brush, cairo_t *cr);
void acre_brush_clear (AcreBrush *brush);
void acre_brush_lift (AcreBrush *brush);

/* The corners are whole pixels. The outermost pixel has the colour of the rim. */
void acre_brush_fill (AcreBrush *brush, AcreShape shape, double radius, AcreColor fill, AcreColor rim);
void acre_brush_fill_box (AcreBrush *brush, AcreBox box, double radius, AcreColor fill, AcreColor rim);

/* A grid of single pixels, centred in the box, which has the colour `ground` already. */
void acre_brush_dot (AcreBrush *brush, AcreBox box, int pitch, AcreColor ground, AcreColor ink);

void acre_set_source_color (cairo_t *cr, AcreColor color);
void acre_trace_shape (cairo_t *cr, AcreShape shape, double radius);
