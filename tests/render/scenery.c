/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Made-up trees, their scenes, and the pixels of those. */

#include "scenery.h"

#include <errno.h>
#include <math.h>

static const char *const stems[] = {
  "a",
  "lib",
  "Holiday 2019",
  "libwebkit2gtk-4.1.so",
  "a_very_long_name_that_no_cell_of_any_map_could_hold_on_one_line_or_even_on_two.tar.gz",
  "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW",
  "<b>&amp;</b>]]><!--\"'",
  "caf\xE9\n\x01\x1B[31m",
  "שלום עולם ושוב שלום.txt",
  "ملف كبير جدا.mp4",
  "日本語のファイル名.png",
  "Z\u0351\u036B\u0343\u036A\u0302\u036B\u033D\u0334\u0319\u0324\u031E\u0349\u035A\u032Falgo",
  "....",
  "  ",
};

static AcreNode
add_entry (AcreTree *tree, GRand *random, AcreNode folder, guint number, gboolean is_folder)
{
  g_autofree char *name =
      g_strdup_printf ("%s%u", stems[g_rand_int_range (random, 0, G_N_ELEMENTS (stems))], number);
  guint64 size = is_folder ? 0 : exp (5 + 11 * pow (g_rand_double (random), 3));
  AcreEntry entry = { .kind = is_folder ? ACRE_KIND_FOLDER : ACRE_KIND_FILE,
                      .bytes = size,
                      .apparent_bytes = size };

  if (number % 97 == 50)
    entry = (AcreEntry){ .kind = ACRE_KIND_FOLDER, .skip = ACRE_SKIP_EXCLUDED };
  else if (number % 97 == 60)
    entry = (AcreEntry){ .kind = ACRE_KIND_FOLDER, .error = EACCES };
  folder = acre_tree_add (tree, folder, name, &entry);
  return is_folder && entry.skip == 0 && entry.error == 0 ? folder : ACRE_NO_NODE;
}

AcreTree *
acre_test_random_tree (guint32 seed, guint n_entries)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GArray) folders = g_array_new (FALSE, TRUE, sizeof (AcreNode));
  AcreTree *tree = acre_tree_new ("/made-up");

  g_array_set_size (folders, 1);
  for (guint i = 0; i < n_entries; i++) {
    AcreNode parent = g_array_index (folders, AcreNode, g_rand_int_range (random, 0, folders->len));
    AcreNode folder = add_entry (tree, random, parent, i, g_rand_int_range (random, 0, 9) == 0);

    if (folder != ACRE_NO_NODE)
      g_array_append_val (folders, folder);
  }
  acre_tree_commit (tree);
  return tree;
}

void
acre_test_stir (AcreTree *tree, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  for (AcreNode node = 1, limit = acre_tree_node_limit (tree); node < limit; node++) {
    int dice = g_rand_int_range (random, 0, 50);
    AcreEntry entry;

    if (!acre_tree_exists (tree, node) || acre_tree_is_folder (tree, node))
      continue;
    entry = acre_tree_entry (tree, node);
    entry.bytes *= g_rand_double_range (random, 0.3, 3);
    if (dice < 5)
      acre_tree_update (tree, node, &entry);
    else if (dice == 5)
      acre_tree_remove (tree, node);
    else if (dice == 6)
      add_entry (tree, random, acre_tree_parent (tree, node), (seed + 1) * 100000 + node, FALSE);
  }
  acre_tree_commit (tree);
}

AcreTypesetter *
acre_test_typesetter (void)
{
  static AcreTypesetter *typesetter;

  if (typesetter == NULL)
    typesetter = acre_typesetter_new (NULL, 12);
  return typesetter;
}

AcreScene *
acre_test_scene (AcreLayout *layout,
                 const AcreTree *tree,
                 AcrePictureOptions options,
                 const AcreScene *previous)
{
  g_autoptr (AcreLayout) fresh = acre_layout_new (ACRE_METHOD_VORONOI);
  AcreScene *scene = acre_scene_new (layout != NULL ? layout : fresh, tree, &options, previous, NULL);

  acre_scene_arrange (scene, acre_test_typesetter ());
  return scene;
}

guint32
acre_test_cell (const AcreScene *scene, const AcreTree *tree, const char *path)
{
  guint32 cell = acre_scene_find (scene, acre_tree_handle (tree, acre_tree_find_path (tree, path)));

  g_assert_cmpuint (cell, !=, ACRE_NO_CELL);
  return cell;
}

gboolean
acre_test_is_inside (AcreShape shape, int x, int y)
{
  gboolean inside = FALSE;

  for (guint32 i = 0, j = shape.n_corners - 1; i < shape.n_corners; j = i++)
    inside ^=
        (shape.corners[i].y > y + 0.5) != (shape.corners[j].y > y + 0.5) && shape.corners[i].x > x + 0.5;
  return inside;
}

cairo_surface_t *
acre_test_paint (const AcreScene *scene, cairo_format_t format, int scale)
{
  cairo_surface_t *image =
      cairo_image_surface_create (format, scene->options.width * scale, scene->options.height * scale);
  cairo_t *cr;

  cairo_surface_set_device_scale (image, scale, scale);
  cr = cairo_create (image);
  acre_scene_paint (scene, cr);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (image);
  return image;
}

AcreColor
acre_test_pixel (cairo_surface_t *image, int x, int y)
{
  const guint32 *row = (const guint32 *) (cairo_image_surface_get_data (image) +
                                          (gsize) y * cairo_image_surface_get_stride (image));

  return row[x] & 0xFFFFFF;
}
