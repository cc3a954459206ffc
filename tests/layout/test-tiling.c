/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every method tiles every hierarchy, however odd, and the map says what its header promises. */

#include <math.h>

#include "judge.h"
#include "model.h"

static AcreMap *
lay_out_soundly (const Model *model, AcreMethod method, AcreViewport viewport)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (method);
  AcreMap *map = model_lay_out_in (model, layout, viewport);

  judge_assert_sound (map, method != ACRE_METHOD_PAPER);
  return map;
}

static void
assert_every_method_tiles (const Model *model)
{
  static const AcreViewport viewports[] = { { 1920, 1080 }, { 1920, 1080, 48 }, { 5000, 0.5 },
                                            { 1, 3000, 2 }, { 0, 0 },           { 7, 0, 48 } };

  for (AcreMethod method = ACRE_METHOD_VORONOI; method <= ACRE_METHOD_SQUARIFIED; method++) {
    for (guint i = 0; i < G_N_ELEMENTS (viewports); i++) {
      g_autoptr (AcreMap) map = lay_out_soundly (model, method, viewports[i]);

      if (viewports[i].min_area == 0)
        g_assert_cmpuint (map->n_cells, ==, model->nodes->len);
    }
  }
}

static void
test_odd_siblings (void)
{
  static const struct {
    guint n;
    guint64 sizes[6];
  } cases[] = {
    { 0 },
    { 1, { 1 } },
    { 1, { 0 } },
    { 3, { 0, 0, 0 } },
    { 4, { 5, 0, 7, 0 } },
    { 6, { 9, 9, 9, 9, 9, 9 } },
    { 2, { 1000000000000, 1 } },
    { 6, { 1000000000000, 1000000000000, 1, 1, 2, 1000000 } },
    { 4, { G_MAXINT64, G_MAXINT64 - 9, 1, 2 } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Model) model = model_new (0);
    guint32 folder = i % 2 ? MODEL_ROOT : model_add_folder (model, MODEL_ROOT);

    for (guint j = 0; j < cases[i].n; j++)
      model_add_file (model, folder, cases[i].sizes[j]);
    assert_every_method_tiles (model);
  }
}

static void
test_random_trees (void)
{
  for (guint32 seed = 0; seed < (g_test_thorough () ? 1000 : 12); seed++) {
    g_autoptr (Model) model = model_new (seed);

    model_grow (model, MODEL_ROOT, 1 + seed * 7 % 60, 1000, seed % 6);
    model_add_file (model, model_pick (model, TRUE), 0);
    model_add_folder (model, model_pick (model, TRUE));
    assert_every_method_tiles (model);
  }
}

static void
test_paper_seed (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_GROWTH, 1);
  g_autoptr (GPtrArray) maps = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_map_free);

  for (guint32 i = 0; i < 3; i++) {
    g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_PAPER);

    acre_layout_set_init (layout, ACRE_INIT_RANDOM, i / 2);
    model_rescan (model);
    g_ptr_array_add (maps, model_lay_out (model, layout, 0));
    judge_assert_sound (maps->pdata[i], FALSE);
  }
  judge_assert_same (maps->pdata[0], maps->pdata[1]);
  g_assert_cmpfloat (judge_travel (maps->pdata[0], maps->pdata[2]), >, 0.05);
}

static void
test_many_siblings (void)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (Model) model = model_new (0);

  for (guint i = 0; i < 100000; i++)
    model_add_file (model, MODEL_ROOT, i % 2 ? 4096 : 1 + g_rand_int (model->random) % (1 << i % 20));
  for (guint step = 0; step < 2; step++) {
    g_autoptr (AcreMap) map = model_lay_out (model, layout, 0);

    judge_assert_sound (map, TRUE);
    g_assert_cmpuint (map->n_cells, ==, model->nodes->len);
    g_assert_cmpfloat (judge_shapes (map).squareness, >, 0.8);
    for (guint i = 0; i < 1000; i++)
      model_add_file (model, MODEL_ROOT, 5000 + i);
  }
}

static void
test_deep_hierarchy (void)
{
  g_autoptr (Model) model = model_new (0);
  guint32 folder = MODEL_ROOT;

  for (guint i = 0; i < 4000; i++) {
    model_add_file (model, folder, 10);
    folder = model_add_folder (model, folder);
  }
  for (AcreMethod method = ACRE_METHOD_VORONOI; method <= ACRE_METHOD_SQUARIFIED; method++) {
    g_autoptr (AcreMap) map = lay_out_soundly (model, method, (AcreViewport){ 1920, 1080 });

    g_assert_cmpuint (map->n_cells, ==, model->nodes->len);
  }
}

static void
test_tiny_file_takes_a_notch (void)
{
  for (guint64 huge = 10; huge <= 1000000000000; huge *= 10) {
    g_autoptr (Model) model = model_new (0);
    g_autoptr (AcreMap) map = NULL;

    model_add_file (model, MODEL_ROOT, huge);
    model_add_file (model, MODEL_ROOT, 1);
    map = lay_out_soundly (model, ACRE_METHOD_VORONOI, (AcreViewport){ 1000, 1000 });
    g_assert_cmpuint (map->cells[1].n_points, ==, 6);
    g_assert_cmpfloat (judge_shapes (map).squareness, >, 0.9);
  }
}

static void
test_merging (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_DISK, 1);
  g_autoptr (AcreMap) map = lay_out_soundly (model, ACRE_METHOD_VORONOI, (AcreViewport){ 800, 600, 100 });
  g_autofree guint *n_children = g_new0 (guint, map->n_cells);
  guint n_merged = 0;

  for (guint i = map->n_cells - 1; i > 0; i--) {
    const AcreCell *cell = &map->cells[i];
    const GArray *children = model_node (model, model_node_of (model, cell))->children;
    double area = judge_area (map->points + cell->first_point, cell->n_points);

    n_children[cell->parent] += MAX (cell->merged, 1);
    n_merged += cell->merged;
    if (cell->merged > 0) {
      g_assert_cmpuint (cell->key, ==, map->cells[cell->parent].key);
      g_assert_cmpfloat (area, <, 100.0 * cell->merged);
    } else {
      g_assert_cmpfloat (area, >, 99.999);
      g_assert_cmpuint (n_children[i], ==, children != NULL ? children->len : 0);
    }
  }
  g_assert_cmpuint (n_merged, >, 100);
}

static void
test_hit_testing (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_EDITS, 1);
  g_autoptr (AcreMap) map = lay_out_soundly (model, ACRE_METHOD_VORONOI, (AcreViewport){ 800, 600 });

  for (guint i = 0; i < map->n_cells; i++) {
    if (map->cells[i].end == i + 1)
      g_assert_cmpuint (judge_cell_at (map, map->cells[i].site.x, map->cells[i].site.y), ==, i);
  }
  g_assert_cmpuint (judge_cell_at (map, 800, 10), ==, ACRE_NO_CELL);
  g_assert_cmpuint (judge_cell_at (map, NAN, 10), ==, ACRE_NO_CELL);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tiling/odd-siblings", test_odd_siblings);
  g_test_add_func ("/tiling/random-trees", test_random_trees);
  g_test_add_func ("/tiling/paper-seed", test_paper_seed);
  g_test_add_func ("/tiling/many-siblings", test_many_siblings);
  g_test_add_func ("/tiling/deep-hierarchy", test_deep_hierarchy);
  g_test_add_func ("/tiling/tiny-file-takes-a-notch", test_tiny_file_takes_a_notch);
  g_test_add_func ("/tiling/merging", test_merging);
  g_test_add_func ("/tiling/hit-testing", test_hit_testing);
  return g_test_run ();
}
