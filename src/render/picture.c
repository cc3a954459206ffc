/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a tree into a PNG or SVG file, with a legend where the colours need one. */

#include "config.h"

#include <cairo-svg.h>
#include <glib/gi18n.h>

#include "render/rasterizer.h"
#include "render/scene.h"

#define FONT_SIZE 12

/* The legend, in pixels. */
#define SWATCH_SIZE 12
#define SWATCH_RADIUS 3
#define SWATCH_SPACE 6
#define ENTRY_SPACE 14
#define LEGEND_MARGIN 8
#define LEGEND_ROW 22

static cairo_status_t
append_bytes (void *file, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (file, data, length);
  return CAIRO_STATUS_SUCCESS;
}

/* Returns the legend's height. Without a context it only measures. */
static int
paint_legend (const AcreScene *scene, AcreTypesetter *typesetter, cairo_t *cr, int top)
{
  AcreTheme theme = acre_scene_theme (scene);
  int width = scene->options.width, x = LEGEND_MARGIN, y = top;

  for (guint i = 0; i < scene->legend->len; i++) {
    const AcreSwatch *swatch = &g_array_index (scene->legend, AcreSwatch, i);
    g_autoptr (AcreLine) line = acre_typesetter_set (typesetter, swatch->title, ACRE_PLAIN_TEXT, G_MAXINT);
    int entry_width = SWATCH_SIZE + SWATCH_SPACE + acre_line_width (line);

    if (x > LEGEND_MARGIN && x + entry_width > width - LEGEND_MARGIN) {
      x = LEGEND_MARGIN;
      y += LEGEND_ROW;
    }
    if (cr != NULL) {
      gboolean mirrored = scene->options.right_to_left;
      int left = mirrored ? width - x - SWATCH_SIZE : x, swatch_top = y + (LEGEND_ROW - SWATCH_SIZE) / 2;
      int text_top = y + (LEGEND_ROW - (int) acre_line_height (line)) / 2;
      AcreRasterizer rasterizer;

      acre_rasterizer_init (&rasterizer, cr);
      acre_rasterizer_fill_box (&rasterizer,
                                (AcreBox){ left, swatch_top, left + SWATCH_SIZE, swatch_top + SWATCH_SIZE },
                                SWATCH_RADIUS, swatch->color, swatch->color);
      acre_rasterizer_clear (&rasterizer);
      acre_set_source_color (cr, acre_palette_foreground (theme, scene->tiles[0].fill, FALSE));
      acre_line_paint (line, cr, mirrored ? width - x - entry_width : x + SWATCH_SIZE + SWATCH_SPACE,
                       text_top);
    }
    x += entry_width + ENTRY_SPACE;
  }
  return y - top + LEGEND_ROW + LEGEND_MARGIN / 2;
}

static cairo_surface_t *
create_surface (const AcrePictureOptions *options, AcrePictureFormat format, GByteArray *file)
{
  double scale = options->scale > 0 ? options->scale : 1;
  cairo_surface_t *surface;

  if (format == ACRE_PICTURE_SVG) {
    surface = cairo_svg_surface_create_for_stream (append_bytes, file, options->width, options->height);
    cairo_svg_surface_set_document_unit (surface, CAIRO_SVG_UNIT_PX);
  } else {
    surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, acre_to_pixels (options->width, scale),
                                          acre_to_pixels (options->height, scale));
    cairo_surface_set_device_scale (surface, scale, scale);
  }
  return surface;
}

GBytes *
acre_scene_encode (const AcreScene *scene,
                   AcreTypesetter *typesetter,
                   AcrePictureFormat format,
                   GError **error)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  AcrePictureOptions page = scene->options;
  gboolean has_legend = page.coloring != ACRE_COLORING_FOLDER || scene->shows_growth;
  cairo_surface_t *surface;
  cairo_status_t status;
  cairo_t *cr;

  page.height += has_legend ? paint_legend (scene, typesetter, NULL, 0) : 0;
  surface = create_surface (&page, format, file);
  cr = cairo_create (surface);
  if (has_legend) {
    acre_set_source_color (cr, scene->tiles[0].fill);
    cairo_paint (cr);
    paint_legend (scene, typesetter, cr, scene->options.height);
  }
  acre_scene_paint (scene, cr);
  status = cairo_status (cr);
  cairo_destroy (cr);

  if (status == CAIRO_STATUS_SUCCESS && format == ACRE_PICTURE_PNG)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, file);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);

  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("Could not draw a picture of %d × %d pixels: %s"),
                 page.width, page.height, cairo_status_to_string (status));
    return NULL;
  }
  return g_byte_array_free_to_bytes (g_steal_pointer (&file));
}

GBytes *
acre_picture_render (AcreLayout *layout,
                     const AcreTree *tree,
                     const AcrePictureOptions *options,
                     AcrePictureFormat format,
                     GCancellable *cancellable,
                     GError **error)
{
  g_autoptr (AcreTypesetter) typesetter = acre_typesetter_new (NULL, FONT_SIZE);
  g_autoptr (AcreScene) scene = acre_scene_new (layout, tree, options, NULL, cancellable);

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;

  acre_scene_arrange (scene, typesetter);
  return acre_scene_encode (scene, typesetter, format, error);
}
