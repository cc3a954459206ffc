/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pixels of the map, and the files that it is saved as. */

#include "render/rasterizer.h"
#include "scenery.h"

#define WIDTH 480
#define HEIGHT 320

static int
difference (AcreColor a, AcreColor b)
{
  int most = 0;

  for (int shift = 0; shift < 24; shift += 8)
    most = MAX (most, abs ((int) (a >> shift & 0xFF) - (int) (b >> shift & 0xFF)));
  return most;
}

/* Each tile is painted alone, in a colour of its own, and partly off the image. */
static void
test_rasterizer_fills_exactly (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (6, 1500);
  g_autoptr (AcreScene) scene =
      acre_test_scene (NULL, tree, (AcrePictureOptions){ WIDTH + 50, HEIGHT + 50 }, NULL);
  g_autoptr (cairo_surface_t) image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (image);
  AcreRasterizer rasterizer;

  acre_rasterizer_init (&rasterizer, cr);
  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    AcreShape shape = acre_scene_shape (scene, cell);
    AcreBox box = scene->tiles[cell].box;

    acre_rasterizer_fill (&rasterizer, shape, 0, cell, cell);
    for (int y = MAX (box.top - 2, 0); y < MIN (box.bottom + 2, HEIGHT); y++) {
      for (int x = MAX (box.left - 2, 0); x < MIN (box.right + 2, WIDTH); x++)
        g_assert_cmpint (acre_test_pixel (image, x, y) == cell, ==, acre_test_is_inside (shape, x, y));
    }
  }
  acre_rasterizer_clear (&rasterizer);
  cairo_destroy (cr);
}

/* They differ only in how they smooth a round corner. */
static void
test_rasterizer_agrees_with_cairo (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (4, 500);

  acre_test_for_each_theme (theme) {
    AcrePictureOptions options = { WIDTH, HEIGHT, .dark = theme.dark, .high_contrast = theme.high_contrast };
    g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, options, NULL);
    int scale = 1 + theme.dark, n_different = 0;
    g_autoptr (cairo_surface_t) ours = acre_test_paint (scene, CAIRO_FORMAT_RGB24, scale);
    g_autoptr (cairo_surface_t) theirs = acre_test_paint (scene, CAIRO_FORMAT_ARGB32, scale);

    for (int y = 0; y < HEIGHT * scale; y++) {
      for (int x = 0; x < WIDTH * scale; x++)
        n_different += difference (acre_test_pixel (ours, x, y), acre_test_pixel (theirs, x, y)) > 40;
    }
    g_assert_cmpint (n_different, <, WIDTH * HEIGHT * scale * scale / 200);
  }
}

static void
test_sharp_at_scale_2 (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/home");
  g_autoptr (AcreScene) scene = NULL;
  g_autoptr (cairo_surface_t) image = NULL;
  const AcreTile *tile;
  AcreBox text;
  guint n_fine = 0;
  int middle;

  acre_test_tree_put (tree, "film.mp4", 1000000);
  scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ WIDTH, HEIGHT }, NULL);
  image = acre_test_paint (scene, CAIRO_FORMAT_RGB24, 2);
  tile = &scene->tiles[1];
  middle = tile->box.top + tile->box.bottom;
  g_assert_cmphex (acre_test_pixel (image, 2 * tile->box.left - 1, middle), ==, scene->tiles[0].fill);
  g_assert_cmphex (acre_test_pixel (image, 2 * tile->box.left, middle), ==, tile->fill);

  /* Text that was merely enlarged would have no detail within a pixel of the map. */
  text = g_array_index (scene->labels, AcreLabel, 0).box;
  for (int y = 2 * text.top; y < 2 * text.bottom; y += 2) {
    for (int x = 2 * text.left; x < 2 * text.right; x += 2)
      n_fine += difference (acre_test_pixel (image, x, y), acre_test_pixel (image, x + 1, y + 1)) > 150;
  }
  g_assert_cmpuint (n_fine, >, 10);
}

static GBytes *
render (AcrePictureOptions options, AcrePictureFormat format, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (5, 100);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);

  return acre_picture_render (layout, tree, &options, format, cancellable, error);
}

static cairo_status_t
read_stream (void *stream, unsigned char *data, unsigned int length)
{
  return g_input_stream_read (stream, data, length, NULL, NULL) == length ? CAIRO_STATUS_SUCCESS
                                                                          : CAIRO_STATUS_READ_ERROR;
}

static cairo_surface_t *
render_png (AcrePictureOptions options)
{
  g_autoptr (GBytes) file = render (options, ACRE_PICTURE_PNG, NULL, NULL);
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_bytes (file);

  return cairo_image_surface_create_from_png_stream (read_stream, stream);
}

static void
test_png (void)
{
  g_autoptr (cairo_surface_t) plain =
      render_png ((AcrePictureOptions){ WIDTH, HEIGHT, .dark = TRUE, .scale = 2 });
  g_autoptr (cairo_surface_t) typed =
      render_png ((AcrePictureOptions){ WIDTH, HEIGHT, .coloring = ACRE_COLORING_TYPE });

  g_assert_cmpint (cairo_image_surface_get_width (plain), ==, 2 * WIDTH);
  g_assert_cmpint (cairo_image_surface_get_height (plain), ==, 2 * HEIGHT);
  g_assert_cmphex (acre_test_pixel (plain, 0, 0), ==, acre_palette_background ((AcreTheme){ TRUE }));

  for (AcreFileType type = 0; type < ACRE_N_FILE_TYPES; type++) {
    gboolean in_legend = FALSE;

    for (int y = HEIGHT; y < cairo_image_surface_get_height (typed); y++) {
      for (int x = 0; x < WIDTH; x++)
        in_legend |= acre_test_pixel (typed, x, y) == acre_palette_type ((AcreTheme){ 0 }, type);
    }
    g_assert_true (in_legend);
  }
}

static void
on_element (GMarkupParseContext *context,
            const char *name,
            const char **attributes,
            const char **values,
            gpointer n_paths,
            GError **error)
{
  static const char *const shapes[] = {
    "svg", "defs", "g", "symbol", "use", "path", "rect", "clipPath", NULL
  };

  g_assert_true (g_strv_contains (shapes, name));
  *(guint *) n_paths += g_str_equal (name, "path");
}

/* The tree's names hold markup, control characters and bytes that are not UTF-8. */
static void
test_svg (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) file = render ((AcrePictureOptions){ 900, 600, .coloring = ACRE_COLORING_AGE },
                                    ACRE_PICTURE_SVG, NULL, &error);
  guint n_paths = 0;
  static const GMarkupParser parser = { on_element };
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, &n_paths, NULL);
  gsize size;
  const char *text = g_bytes_get_data (file, &size);

  for (gsize i = 0; i < size; i++)
    g_assert_true (g_ascii_isprint (text[i]) || text[i] == '\n');
  if (g_markup_parse_context_parse (context, text, size, &error))
    g_markup_parse_context_end_parse (context, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (n_paths, >, 50);
  g_assert_nonnull (g_strstr_len (text, size, "width=\"900px\""));
}

static void
test_failures (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_assert_null (render ((AcrePictureOptions){ 40000, 10 }, ACRE_PICTURE_PNG, NULL, &error));
  g_assert_nonnull (strstr (error->message, "40000 × 10"));
  g_clear_error (&error);

  g_cancellable_cancel (cancellable);
  g_assert_null (render ((AcrePictureOptions){ WIDTH, HEIGHT }, ACRE_PICTURE_SVG, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/picture/rasterizer-fills-exactly", test_rasterizer_fills_exactly);
  g_test_add_func ("/picture/rasterizer-agrees-with-cairo", test_rasterizer_agrees_with_cairo);
  g_test_add_func ("/picture/sharp-at-scale-2", test_sharp_at_scale_2);
  g_test_add_func ("/picture/png", test_png);
  g_test_add_func ("/picture/svg", test_svg);
  g_test_add_func ("/picture/failures", test_failures);
  return acre_test_run ();
}
