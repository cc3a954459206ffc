/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Extra cells have their true size, and nothing takes one for an entry. */

#include "render/animation.h"
#include "scenery.h"

static AcrePictureOptions
options_for (const AcreTree *tree)
{
  guint64 total = acre_tree_size (tree, ACRE_ROOT, ACRE_METRIC_BYTES);
  AcrePictureOptions options = { 900, 600 };

  options.extra_cells.slots[0] = (AcreExtraCell){ "/held", "Held", "A note.", total / 2 };
  options.extra_cells.slots[3] = (AcreExtraCell){ "/tiny", "Tiny", "A note.", total / 100000 };
  options.extra_cells.slots[9] = (AcreExtraCell){ "/free", "Free", "A note.", total * 2, TRUE };
  return options;
}

static guint
count_extras (const AcreScene *scene)
{
  guint count = 0;

  for (guint32 cell = 0; cell < scene->map->n_cells; cell++)
    count += scene->tiles[cell].kind == ACRE_TILE_EXTRA;
  return count;
}

static void
check_cells (const AcreScene *scene, const AcreTree *tree)
{
  guint64 entries = 0;

  g_assert_cmpuint (count_extras (scene), ==, 2);
  for (guint32 cell = 1; cell < scene->map->n_cells; cell = scene->map->cells[cell].end) {
    const AcreTile *tile = &scene->tiles[cell];
    double area = acre_shape_area (acre_shape_of_cell (scene->map->points, &scene->map->cells[cell]));

    for (int step = 0; step < 4; step++) {
      guint32 next = acre_scene_neighbor (scene, cell, (step == 0) - (step == 1), (step == 2) - (step == 3));

      g_assert_true (next == ACRE_NO_CELL || scene->tiles[next].kind != ACRE_TILE_EXTRA);
    }
    if (tile->kind != ACRE_TILE_EXTRA) {
      entries += tile->size;
      continue;
    }
    g_assert_cmpuint (tile->handle, ==, ACRE_NO_HANDLE);
    g_assert_cmpuint (acre_tree_resolve (tree, scene->map->cells[cell].key), ==, ACRE_NO_NODE);
    g_assert_cmpint (tile->match, ==, ACRE_MATCH_NONE);
    g_assert_cmpfloat_with_epsilon (area / acre_scene_area_of_unit (scene) / tile->size, 1, 0.06);
  }
  g_assert_cmpuint (entries, <=, scene->tiles[0].size);
  g_assert_cmpuint (scene->tiles[0].size, ==, acre_tree_size (tree, ACRE_ROOT, ACRE_METRIC_BYTES));
  g_assert_cmpint (scene->tiles[acre_scene_largest_child (scene, 0)].kind, !=, ACRE_TILE_EXTRA);
}

static void
test_random_trees (void)
{
  for (AcreColoring coloring = 0; coloring <= ACRE_COLORING_OWNER; coloring++) {
    g_autoptr (AcreTree) tree = acre_test_random_tree (g_test_rand_int (), 400);
    g_autoptr (AcreMatches) matches = acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ "e" }, 1, NULL);
    AcrePictureOptions options = options_for (tree);
    g_autoptr (AcreScene) scene = NULL, reused = NULL;

    options.coloring = coloring;
    options.matches = coloring == ACRE_COLORING_TYPE ? matches : NULL;
    scene = acre_test_scene (NULL, tree, options, NULL);
    check_cells (scene, tree);
    reused = acre_scene_reuse (scene, tree, &(AcreSceneInputs){ options.matches, NULL, TRUE, ACRE_NO_CELL });
    g_assert_true (reused == scene);
    cairo_surface_destroy (acre_test_paint (scene, CAIRO_FORMAT_RGB24, 1));
  }
}

/* The tree stays as it is, so only the extra cells can tell the layout to run again. */
static void
test_changes (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (1, 200);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreLayout) restored = acre_layout_new (ACRE_METHOD_VORONOI);
  AcrePictureOptions options = options_for (tree);
  g_autoptr (AcreScene) first = acre_test_scene (layout, tree, options, NULL);
  g_autoptr (AcreScene) second = NULL, counts = NULL, later = NULL;
  g_autoptr (GBytes) sites = NULL;

  options.extra_cells.slots[0].bytes *= 3;
  second = acre_test_scene (layout, tree, options, first);
  check_cells (second, tree);
  acre_scene_unref (acre_scene_interpolate (first, second, 0.5));

  sites = acre_layout_save_sites (layout);
  g_assert_true (acre_layout_load_sites (restored, sites, NULL));
  later = acre_test_scene (restored, tree, (AcrePictureOptions){ 900, 600 }, NULL);
  g_assert_cmpuint (count_extras (later), ==, 0);

  options.metric = ACRE_METRIC_FILES;
  counts = acre_test_scene (layout, tree, options, second);
  g_assert_cmpuint (count_extras (counts), ==, 0);
}

static void
test_empty_disk (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/disk");
  AcrePictureOptions options = { 900, 600, .extra_cells.slots = { { "/held", "Held", "A note.", 5000 } } };
  g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, options, NULL);

  g_assert_cmpuint (count_extras (scene), ==, 1);
  g_assert_cmpuint (acre_scene_largest_child (scene, 0), ==, ACRE_NO_CELL);
  cairo_surface_destroy (acre_test_paint (scene, CAIRO_FORMAT_RGB24, 1));
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/extra-cells/random-trees", test_random_trees);
  g_test_add_func ("/extra-cells/changes", test_changes);
  g_test_add_func ("/extra-cells/empty-disk", test_empty_disk);
  return acre_test_run ();
}
