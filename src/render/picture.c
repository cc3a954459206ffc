/* Draws a tree into a PNG or SVG file. */

#include "render/picture.h"

#include <cairo-svg.h>

static cairo_status_t
append_bytes (void *file, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (file, data, length);
  return CAIRO_STATUS_SUCCESS;
}

GBytes *
acre_picture_render (AcreLayout *layout,
                     const AcreTree *tree,
                     const AcrePictureOptions *options,
                     AcrePictureFormat format,
                     GCancellable *cancellable,
                     GError **error)
{
  g_autoptr (AcreMap) map = acre_lay_out_tree (layout, tree, options, ACRE_MIN_CELL_AREA, cancellable);
  GByteArray *file;
  cairo_surface_t *surface;
  cairo_t *cr;

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;

  file = g_byte_array_new ();
  surface = format == ACRE_PICTURE_SVG
                ? cairo_svg_surface_create_for_stream (append_bytes, file, options->width, options->height)
                : cairo_image_surface_create (CAIRO_FORMAT_RGB24, options->width, options->height);
  cr = cairo_create (surface);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  cairo_set_source_rgb (cr, 0, 0, 0);
  for (const AcreCell *cell = map->cells; cell < map->cells + map->n_cells; cell++) {
    for (guint32 i = cell->first_point; i < cell->first_point + cell->n_points; i++)
      cairo_line_to (cr, map->points[i].x, map->points[i].y);
    cairo_close_path (cr);
    cairo_set_line_width (cr, 3.0 / (1 + cell->depth));
    cairo_stroke (cr);
  }
  cairo_destroy (cr);
  if (format == ACRE_PICTURE_PNG)
    cairo_surface_write_to_png_stream (surface, append_bytes, file);
  cairo_surface_destroy (surface);
  return g_byte_array_free_to_bytes (file);
}
