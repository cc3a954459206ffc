/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What may not move the map, and how little the rest may. */

#include <math.h>

#include "judge.h"
#include "model.h"

#define MIN_AREA 48

/* A model and a layout with a history behind them. */
typedef struct {
  Model *model;
  AcreLayout *layout;
  AcreMap *map;
} Fixture;

/* The history is laid out once, and later tests load its sites. */
static GBytes *history_sites;

static void
set_up (Fixture *f, gconstpointer data)
{
  f->model = model_start_history (MODEL_DISK, 3);
  f->layout = acre_layout_new (ACRE_METHOD_VORONOI);
  for (guint step = 0; step < 3; step++) {
    model_step_history (f->model, MODEL_DISK);
    if (history_sites == NULL)
      acre_map_free (model_lay_out (f->model, f->layout, MIN_AREA));
  }
  if (history_sites == NULL)
    history_sites = acre_layout_save_sites (f->layout);
  g_assert_true (acre_layout_load_sites (f->layout, history_sites, NULL));
  f->map = model_lay_out (f->model, f->layout, MIN_AREA);
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  acre_map_free (f->map);
  acre_layout_unref (f->layout);
  model_free (f->model);
}

static AcreMap *
lay_out_soundly (Fixture *f, AcreViewport viewport)
{
  AcreMap *map = model_lay_out_in (f->model, f->layout, viewport);

  judge_assert_sound (map, TRUE);
  return map;
}

static void
assert_unmoved (Fixture *f)
{
  g_autoptr (AcreMap) map = model_lay_out (f->model, f->layout, MIN_AREA);

  judge_assert_same (f->map, map);
}

static AcreMap *
zoom_to (Fixture *f, guint32 node)
{
  g_auto (GStrv) focus = model_path (f->model, node);

  return lay_out_soundly (f, (AcreViewport){ 1920, 1080, MIN_AREA, (const char *const *) focus });
}

/* One cell and those in it, as a map of their own. Only the boxes are moved. */
static AcreMap *
crop (const AcreMap *map, guint32 index)
{
  AcreMap *part = g_new0 (AcreMap, 1);
  AcreBox box = map->cells[index].box;

  *part = (AcreMap){ box.right - box.left, box.bottom - box.top, .n_cells = map->cells[index].end - index };
  part->cells = g_memdup2 (map->cells + index, part->n_cells * sizeof (AcreCell));
  for (guint i = 0; i < part->n_cells; i++) {
    AcreBox *own = &part->cells[i].box;

    *own =
        (AcreBox){ own->left - box.left, own->top - box.top, own->right - box.left, own->bottom - box.top };
    part->cells[i].end -= index;
  }
  return part;
}

static void
test_same_tree (Fixture *f, gconstpointer data)
{
  for (guint i = 0; i < 10; i++) {
    assert_unmoved (f);
    model_rescan (f->model);
  }
}

static void
test_order_and_keys (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_GROWTH, 1);
  g_autoptr (AcreLayout) first = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreLayout) second = acre_layout_new (ACRE_METHOD_VORONOI);

  for (guint step = 0; step < 12; step++) {
    g_autoptr (AcreMap) a = NULL;
    g_autoptr (AcreMap) b = NULL;

    for (guint i = 0; i < 4; i++)
      model_add_file (model, MODEL_ROOT, 4096);
    a = model_lay_out (model, first, 2000);
    model_rescan (model);
    b = model_lay_out (model, second, 2000);
    judge_assert_same (a, b);
    model_step_history (model, MODEL_GROWTH);
  }
}

static void
test_rename (Fixture *f, gconstpointer data)
{
  for (guint i = 0; i < 200; i++) {
    guint32 node = model_pick (f->model, i % 2);
    g_autofree char *name = g_strdup_printf ("renamed %u", i);

    model_rename (f->model, node, name);
  }
  {
    g_autoptr (AcreMap) map = model_lay_out (f->model, f->layout, MIN_AREA);

    g_assert_cmpfloat (judge_travel (f->map, map), ==, 0);
  }
}

static void
test_rename_between_scans (Fixture *f, gconstpointer data)
{
  model_rename (f->model, model_node_of (f->model, &f->map->cells[1]), "renamed");
  model_rescan (f->model);
  assert_unmoved (f);
}

static void
test_small_change (Fixture *f, gconstpointer data)
{
  for (guint i = 0; i < 20; i++) {
    g_autoptr (AcreMap) before = g_steal_pointer (&f->map);

    model_add_file (f->model, model_pick (f->model, TRUE), model_node (f->model, MODEL_ROOT)->weight / 20000);
    f->map = model_lay_out (f->model, f->layout, MIN_AREA);
    g_assert_cmpfloat (judge_travel (before, f->map), <, 0.0005);
  }
}

static void
test_resize (Fixture *f, gconstpointer data)
{
  g_autoptr (AcreMap) upright = NULL;

  for (int width = 1200; width <= 3000; width += 150) {
    g_autoptr (AcreMap) map = lay_out_soundly (f, (AcreViewport){ width, 1080, MIN_AREA });

    g_assert_cmpfloat (judge_travel (f->map, map), <, 0.002);
  }
  assert_unmoved (f);

  /* Stretched fourfold, cells trade places with their neighbours and no further. */
  upright = lay_out_soundly (f, (AcreViewport){ 700, 1600, MIN_AREA });
  g_assert_cmpfloat (judge_travel (f->map, upright), <, 0.1);
  g_assert_cmpfloat (judge_shapes (upright).squareness, >, 0.6);
}

static void
test_merge_threshold (Fixture *f, gconstpointer data)
{
  static const double areas[] = { 40, 20, 0, 60, 100, 10 };

  for (guint i = 0; i < G_N_ELEMENTS (areas); i++) {
    g_autoptr (AcreMap) map = lay_out_soundly (f, (AcreViewport){ 1920, 1080, areas[i] });

    g_assert_cmpfloat (judge_travel (f->map, map), <, areas[i] < MIN_AREA ? 1e-4 : 0.002);
  }
  assert_unmoved (f);
}

/* A file comes out of the merged cell of its folder, and goes back in. */
static void
test_cross_threshold (Fixture *f, gconstpointer data)
{
  double threshold = MIN_AREA * (double) model_node (f->model, MODEL_ROOT)->weight / (1920 * 1080);

  for (guint i = 0; i < 10; i++) {
    guint32 file = model_pick (f->model, FALSE);

    while (model_node (f->model, file)->weight > threshold)
      file = model_pick (f->model, FALSE);
    for (guint step = 0; step < 2; step++) {
      g_autoptr (AcreMap) before = g_steal_pointer (&f->map);

      model_resize (f->model, file, (guint64) (threshold * (step == 0 ? 1.1 : 0.9)));
      f->map = lay_out_soundly (f, (AcreViewport){ 1920, 1080, MIN_AREA });
      g_assert_cmpfloat (judge_travel (before, f->map), <, 0.0002);
    }
  }
}

static AcreMap *
lay_out_afresh (Fixture *f, guint32 node)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_auto (GStrv) focus = model_path (f->model, node);

  return model_lay_out_in (f->model, layout,
                           (AcreViewport){ 1920, 1080, MIN_AREA, (const char *const *) focus });
}

static void
test_zoom (Fixture *f, gconstpointer data)
{
  double squareness = 0, fresh_squareness = 0, travel = 0, fresh_travel = 0;
  guint n_boxes = 0;

  for (guint i = 1; i < f->map->n_cells; i++) {
    const AcreCell *cell = &f->map->cells[i];
    g_autoptr (AcreMap) small = NULL;
    g_autoptr (AcreMap) large = NULL;
    g_autoptr (AcreMap) again = NULL;
    g_autoptr (AcreMap) fresh = NULL;

    if (cell->end - i < 30)
      continue;
    small = crop (f->map, i);
    large = zoom_to (f, model_node_of (f->model, cell));
    g_assert_cmpuint (large->cells[0].key, ==, cell->key);
    g_assert_cmpfloat (judge_area (large->points, large->cells[0].n_points), ==, 1920 * 1080);
    g_assert_cmpuint (large->n_cells, >=, small->n_cells);
    /* Cells glide on from where stretching puts them, until they are about as square as fresh ones. */
    fresh = lay_out_afresh (f, model_node_of (f->model, cell));
    g_assert_cmpfloat (judge_shapes (large).squareness, >, 0.85 * judge_shapes (fresh).squareness);
    g_assert_cmpfloat (judge_shapes (large).thin_area, <, 0.05);
    squareness += judge_shapes (large).squareness;
    fresh_squareness += judge_shapes (fresh).squareness;
    travel += judge_travel (small, large);
    fresh_travel += judge_travel (small, fresh);
    n_boxes += cell->n_points == 4;

    assert_unmoved (f);
    again = zoom_to (f, model_node_of (f->model, cell));
    judge_assert_same (large, again);
  }
  g_assert_cmpuint (n_boxes, >, 3);
  g_assert_cmpfloat (squareness, >, 0.96 * fresh_squareness);
  g_assert_cmpfloat (travel, <, fresh_travel / 2);
}

static void
test_zoom_to_unseen (Fixture *f, gconstpointer data)
{
  static const char *const missing[] = { "no such folder", NULL };
  g_autoptr (AcreMap) whole = lay_out_soundly (f, (AcreViewport){ 1920, 1080, MIN_AREA, missing });

  judge_assert_same (f->map, whole);
  for (guint i = 0; i < 40; i++)
    acre_map_free (zoom_to (f, model_pick (f->model, TRUE)));
  assert_unmoved (f);
}

/* A change while zoomed moves the zoomed map as little as it would move the whole. */
static void
test_change_while_zoomed (Fixture *f, gconstpointer data)
{
  for (guint i = 1; i < f->map->n_cells; i++) {
    guint32 folder = model_node_of (f->model, &f->map->cells[i]);
    g_autoptr (AcreMap) before = NULL;
    g_autoptr (AcreMap) after = NULL;

    if (f->map->cells[i].end - i < 100)
      continue;
    before = zoom_to (f, folder);
    model_add_file (f->model, folder, model_node (f->model, folder)->weight / 5000);
    after = zoom_to (f, folder);
    g_assert_cmpfloat (judge_travel (before, after), <, 0.003);
  }
}

/* The tree doubles again and again, as in a first scan, and what was there is not pressed into strips. */
static void
test_filling_in (void)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (Model) model = model_new (5);

  for (guint step = 0; step < 12; step++) {
    guint32 folder = step % 3 ? model_pick (model, TRUE) : MODEL_ROOT;
    g_autoptr (AcreMap) map = NULL;
    Shapes shapes;

    model_grow (model, folder, 5 + 3 * step * step, 100 << step / 2, 1.5);
    map = model_lay_out (model, layout, MIN_AREA);
    shapes = judge_shapes (map);
    g_assert_cmpfloat (shapes.squareness, >, 0.7);
    g_assert_cmpfloat (shapes.thin_area, <, 0.02);
  }
}

/* A file that grows beside one large folder is a box in a corner of it, and never a strip along its side. */
static void
test_download (void)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (Model) model = model_new (1);
  g_autoptr (AcreMap) map = NULL;
  guint64 total;
  guint32 download;

  model_grow (model, model_add_folder (model, MODEL_ROOT), 3000, 20000, 1.5);
  total = model_node (model, MODEL_ROOT)->weight;
  download = model_add_file (model, MODEL_ROOT, 0);
  map = model_lay_out (model, layout, MIN_AREA);
  for (guint percent = 1; percent <= 8; percent++) {
    g_autoptr (AcreMap) before = g_steal_pointer (&map);
    const AcreCell *cell;

    model_resize (model, download, total * percent / 100);
    map = model_lay_out (model, layout, MIN_AREA);
    cell = &map->cells[map->cells[1].end];
    g_assert_cmpuint (model_node_of (model, cell), ==, download);
    g_assert_cmpfloat (fabs (log2 ((cell->box.right - cell->box.left) / (cell->box.bottom - cell->box.top))),
                       <, 2);
    g_assert_cmpfloat (judge_travel (before, map), <, 0.012);
  }
}

/* Squarer than squarified, at under half its travel. */
static void
test_history (gconstpointer data)
{
  ModelHistory history = GPOINTER_TO_INT (data);
  guint n_steps = g_test_thorough () ? 60 : history == MODEL_DISK ? 7 : 15;
  double squareness[2] = { 0 }, travel[2] = { 0 };

  for (guint peer = 0; peer < 2; peer++) {
    g_autoptr (AcreLayout) layout = acre_layout_new (peer ? ACRE_METHOD_SQUARIFIED : ACRE_METHOD_VORONOI);
    g_autoptr (Model) model = model_start_history (history, 7);
    g_autoptr (AcreMap) before = model_lay_out (model, layout, 0);

    for (guint step = 0; step < n_steps; step++) {
      AcreMap *map;
      Shapes shapes;

      model_step_history (model, history);
      model_rescan (model);
      map = model_lay_out (model, layout, 0);
      judge_assert_sound (map, TRUE);
      shapes = judge_shapes (map);
      g_assert_cmpfloat (shapes.corners, <=, 5);
      g_assert_cmpfloat (shapes.ragged, <, 0.02);
      squareness[peer] += shapes.squareness;
      travel[peer] += judge_travel (before, map);
      acre_map_free (before);
      before = map;
    }
  }
  g_assert_cmpfloat (squareness[0], >, squareness[1]);
  g_assert_cmpfloat (travel[0], <, travel[1] / 2);
}

/* Changes, views, saving and cancelling in any order leave a layout that tiles, and is still. */
static void
test_anything (void)
{
  for (guint32 seed = 0; seed < (g_test_thorough () ? 300 : 6); seed++) {
    g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
    g_autoptr (Model) model = model_start_history (MODEL_GROWTH, seed);
    GRand *random = model->random;

    for (guint step = 0; step < 40; step++) {
      guint kind = g_rand_int_range (random, 0, 8);
      g_auto (GStrv) focus = NULL;
      g_autoptr (AcreMap) map = NULL;
      g_autoptr (AcreMap) again = NULL;
      g_autoptr (GBytes) sites = acre_layout_save_sites (layout);
      AcreViewport viewport = { g_rand_int_range (random, 0, 900), 500, step % 3 ? 1 << step % 19 : 0 };

      if (kind == 0)
        model_step_history (model, MODEL_GROWTH);
      else if (kind < 4)
        model_resize (model, model_pick (model, FALSE),
                      kind == 1 ? 0 : (guint64) pow (1e15, g_rand_double (random)));
      else if (kind == 4)
        model_rescan (model);
      else if (kind == 5)
        g_assert_true (acre_layout_load_sites (layout, sites, NULL));
      if (g_rand_int_range (random, 0, 4) == 0)
        focus = model_path (model, model_pick (model, TRUE));
      viewport.zoom_root = (const char *const *) focus;

      map = model_lay_out_in (model, layout, viewport);
      judge_assert_sound (map, TRUE);
      again = model_lay_out_in (model, layout, viewport);
      judge_assert_same (map, again);
    }
  }
}

typedef struct {
  AcreHierarchy inner;
  GCancellable *cancellable;
  guint *calls_left;
} Interrupter;

static void
list_and_cancel (gconstpointer source, guint64 key, GArray *items)
{
  const Interrupter *interrupter = source;

  if ((*interrupter->calls_left)-- == 0)
    g_cancellable_cancel (interrupter->cancellable);
  interrupter->inner.list_children (interrupter->inner.source, key, items);
}

/* A cancelled run is taken up by the next, which ends where an undisturbed one would. */
static void
test_cancel (Fixture *f, gconstpointer data)
{
  g_autoptr (AcreMap) resumed = NULL;
  g_autoptr (AcreMap) undisturbed = NULL;
  Fixture twin = { 0 };

  set_up (&twin, NULL);
  model_step_history (f->model, MODEL_DISK);
  model_step_history (twin.model, MODEL_DISK);
  for (guint i = 0; i < 3; i++) {
    g_autoptr (GCancellable) cancellable = g_cancellable_new ();
    guint calls_left = 2 * i;
    Interrupter interrupter = { model_hierarchy (f->model), cancellable, &calls_left };
    AcreHierarchy hierarchy = { interrupter.inner.root, list_and_cancel, &interrupter };

    g_assert_null (
        acre_layout_run (f->layout, &hierarchy, &(AcreViewport){ 1920, 1080, MIN_AREA }, cancellable));
  }
  resumed = model_lay_out (f->model, f->layout, MIN_AREA);
  undisturbed = model_lay_out (twin.model, twin.layout, MIN_AREA);
  judge_assert_same (resumed, undisturbed);
  tear_down (&twin, NULL);
}

static void
add (const char *path, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add ("/stillness/same-tree", test_same_tree);
  add ("/stillness/rename", test_rename);
  add ("/stillness/rename-between-scans", test_rename_between_scans);
  add ("/stillness/small-change", test_small_change);
  add ("/stillness/resize", test_resize);
  add ("/stillness/merge-threshold", test_merge_threshold);
  add ("/stillness/cross-threshold", test_cross_threshold);
  add ("/stillness/zoom", test_zoom);
  add ("/stillness/zoom-to-unseen", test_zoom_to_unseen);
  add ("/stillness/change-while-zoomed", test_change_while_zoomed);
  add ("/stillness/cancel", test_cancel);
  g_test_add_func ("/stillness/order-and-keys", test_order_and_keys);
  g_test_add_func ("/stillness/filling-in", test_filling_in);
  g_test_add_func ("/stillness/download", test_download);
  g_test_add_func ("/stillness/anything", test_anything);
  g_test_add_data_func ("/stillness/history/edits", GINT_TO_POINTER (MODEL_EDITS), test_history);
  g_test_add_data_func ("/stillness/history/disk", GINT_TO_POINTER (MODEL_DISK), test_history);
  g_test_add_data_func ("/stillness/history/growth", GINT_TO_POINTER (MODEL_GROWTH), test_history);
  return g_test_run ();
}
