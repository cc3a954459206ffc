/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a change of the tree does to a scene: whether it can be seen, and which parts must be painted again.
 */

#include <errno.h>

#include "scenery.h"

#define WIDTH 640
#define HEIGHT 480
#define SIDE 40

static const AcreSceneInputs no_inputs = { .inspected = ACRE_NO_CELL };

static gboolean
is_current (AcreScene *scene, const AcreTree *tree, const AcreSceneInputs *inputs)
{
  g_autoptr (AcreScene) reused = acre_scene_reuse (scene, tree, inputs);

  return reused == scene;
}

/* A rectangle of the scene, in pixels of the image. */
static cairo_surface_t *
paint_part (const AcreScene *scene, double scale, cairo_rectangle_int_t part)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, part.width, part.height);
  cairo_t *cr;

  cairo_surface_set_device_scale (image, scale, scale);
  cairo_surface_set_device_offset (image, -part.x, -part.y);
  cr = cairo_create (image);
  acre_scene_paint (scene, cr);
  cairo_destroy (cr);
  cairo_surface_flush (image);
  return image;
}

static cairo_surface_t *
paint_whole (const AcreScene *scene, double scale)
{
  return paint_part (scene, scale, (cairo_rectangle_int_t){ 0, 0, WIDTH * scale, HEIGHT * scale });
}

static void
grow (AcreTree *tree, AcreNode node, guint64 bytes)
{
  AcreEntry entry = acre_tree_entry (tree, node);

  entry.bytes += bytes;
  entry.apparent_bytes += bytes;
  acre_tree_update (tree, node, &entry);
  acre_tree_commit (tree);
}

static AcreNode
pick_file (const AcreTree *tree)
{
  for (;;) {
    AcreNode node = g_test_rand_int_range (1, acre_tree_node_limit (tree));

    if (acre_tree_exists (tree, node) && !acre_tree_is_folder (tree, node))
      return node;
  }
}

static void
test_part_equals_whole (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (g_test_rand_int (), 2000);
  g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ WIDTH, HEIGHT }, NULL);

  for (int quarters = 4; quarters <= 8; quarters++) {
    double scale = quarters / 4.0;
    g_autoptr (cairo_surface_t) whole = paint_whole (scene, scale);

    for (int round = 0; round < 8; round++) {
      cairo_rectangle_int_t place = { g_test_rand_int_range (0, WIDTH * scale - 150),
                                      g_test_rand_int_range (0, HEIGHT * scale - 150), 150, 150 };
      g_autoptr (cairo_surface_t) part = paint_part (scene, scale, place);
      int n_different = 0;

      for (int i = 0; i < 150 * 150; i++) {
        AcreColor a = acre_test_pixel (part, i % 150, i / 150);
        AcreColor b = acre_test_pixel (whole, place.x + i % 150, place.y + i / 150);

        /* cairo shades the stripes of a hatched cell a little differently where it cuts them off. */
        for (int channel = 0; channel < 3; channel++)
          n_different += fabs (acre_color_channel (a, channel) - acre_color_channel (b, channel)) > 0.02;
      }
      /* From 1.17.4 it puts glyphs between pixels, and the faint edge of a word differs where it is cut off.
       */
      g_assert_cmpint (n_different, <=,
                       cairo_version () >= CAIRO_VERSION_ENCODE (1, 17, 4) ? 3 * 150 * 150 / 100 : 0);
    }
  }
}

static void
test_even_gaps (void)
{
  g_autoptr (GArray) first = g_array_new (FALSE, FALSE, sizeof (AcrePoint));
  g_autoptr (GArray) second = g_array_new (FALSE, FALSE, sizeof (AcrePoint));

  for (int steps = 120; steps <= 360; steps += 10) {
    for (int at = 5; at < 40; at++) {
      const AcrePoint a[] = { { 0, 0 }, { at, 0 }, { at, at }, { 0, at } };
      const AcrePoint b[] = { { at + 1, at + 1 }, { 50, at + 1 }, { 50, 50 }, { at + 1, 50 } };
      AcreBox before = acre_shape_bounds (acre_shape_to_pixels ((AcreShape){ a, 4 }, steps / 120.0, first));
      AcreBox after = acre_shape_bounds (acre_shape_to_pixels ((AcreShape){ b, 4 }, steps / 120.0, second));

      g_assert_cmpint (after.left - before.right, ==, steps / 120);
      g_assert_cmpint (after.top - before.bottom, ==, steps / 120);
    }
  }
}

static void
assert_damage_covers_changes (const AcreScene *before, const AcreScene *after)
{
  g_autoptr (cairo_surface_t) old = paint_whole (before, 1), new = paint_whole (after, 1);
  cairo_region_t *damage = acre_scene_find_damage (before, after, SIDE);

  for (int y = 0; y < HEIGHT; y++) {
    for (int x = 0; x < WIDTH; x++) {
      if (acre_test_pixel (old, x, y) != acre_test_pixel (new, x, y))
        g_assert_true (cairo_region_contains_point (damage, x / SIDE, y / SIDE));
    }
  }
  cairo_region_destroy (damage);
}

static void
test_damage (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (g_test_rand_int (), 600);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreScene) scene = acre_test_scene (layout, tree, (AcrePictureOptions){ WIDTH, HEIGHT }, NULL);

  for (int round = 0; round < (g_test_thorough () ? 600 : 30); round++) {
    g_autoptr (AcreScene) before = g_steal_pointer (&scene);
    g_autofree char *name = g_strdup_printf ("renamed-%d.png", round);
    AcreNode file = pick_file (tree);

    if (round % 3 == 0)
      acre_tree_move (tree, file, acre_tree_parent (tree, file), name);
    grow (tree, file, round % 3 == 0 ? 0 : 1 << g_test_rand_int_range (4, 20));
    if (round % 10 == 9)
      acre_tree_remove (tree, file);
    acre_tree_commit (tree);
    scene = acre_test_scene (layout, tree, before->options, before);
    assert_damage_covers_changes (before, scene);
  }
}

/* On the map a square pixel is about 3 kB. */
static AcreTree *
new_home (void)
{
  AcreTree *tree = acre_tree_new ("/home/user");

  acre_test_tree_put (tree, "videos/film.mkv", 600000000);
  acre_test_tree_put (tree, "logs/large.log", 300000000);
  acre_test_tree_put (tree, "logs/medium.log", 400000);
  for (int i = 0; i < 2000; i++) {
    g_autofree char *path = g_strdup_printf ("logs/%d.log", i);

    acre_test_tree_put (tree, path, 10000);
  }
  acre_tree_commit (tree);
  return tree;
}

static void
test_label_damage (void)
{
  g_autoptr (AcreTree) tree = new_home ();
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreScene) before = acre_test_scene (layout, tree, (AcrePictureOptions){ WIDTH, HEIGHT }, NULL);
  g_autoptr (AcreScene) same = acre_test_scene (layout, tree, before->options, before), after = NULL;
  cairo_region_t *damage = acre_scene_find_damage (before, same, SIDE);
  cairo_rectangle_int_t extents;

  g_assert_true (cairo_region_is_empty (damage));
  cairo_region_destroy (damage);

  acre_tree_move (tree, acre_tree_find_path (tree, "videos/film.mkv"), acre_tree_find_path (tree, "videos"),
                  "movie.mkv");
  acre_tree_commit (tree);
  after = acre_test_scene (layout, tree, before->options, before);
  damage = acre_scene_find_damage (before, after, SIDE);
  cairo_region_get_extents (damage, &extents);
  g_assert_cmpint (extents.width * extents.height, >, 0);
  g_assert_cmpint (extents.width * extents.height, <=, 8);
  cairo_region_destroy (damage);
}

typedef enum {
  GROW,
  ADD,
  REMOVE,
  RENAME,
  MOVE,
  FAIL,
  SKIP,
  TOUCH
} Change;

static void
apply (AcreTree *tree, Change change, const char *path, guint64 bytes)
{
  AcreNode node = change == ADD ? acre_test_tree_put (tree, path, bytes) : acre_tree_find_path (tree, path);
  AcreEntry entry = acre_tree_entry (tree, node);

  entry.skip = change == SKIP ? ACRE_SKIP_EXCLUDED : ACRE_SKIP_NONE;
  entry.error = change == FAIL ? EACCES : 0;
  entry.mtime = change == TOUCH ? g_get_real_time () / G_USEC_PER_SEC : entry.mtime;
  acre_tree_update (tree, node, &entry);
  if (change == GROW)
    grow (tree, node, bytes);
  else if (change == REMOVE)
    acre_tree_remove (tree, node);
  else if (change == RENAME)
    acre_tree_move (tree, node, acre_tree_parent (tree, node), "other");
  else if (change == MOVE)
    acre_tree_move (tree, node, ACRE_ROOT, "medium.log");
  acre_tree_commit (tree);
}

static void
test_what_can_be_seen (void)
{
  static const struct {
    gboolean seen;
    Change change;
    const char *path;
    guint64 bytes;
    AcreColoring coloring;
  } cases[] = {
    { FALSE, GROW, "logs/large.log", 80 },
    { FALSE, GROW, "logs/medium.log", 4096 },
    { FALSE, GROW, "logs/7.log", 4096 },
    { FALSE, RENAME, "logs/7.log" },
    { FALSE, TOUCH, "logs/large.log" },
    { TRUE, TOUCH, "logs/large.log", 0, ACRE_COLORING_AGE },
    { TRUE, GROW, "logs/large.log", 100000 }, /* by its label alone */
    { TRUE, GROW, "logs/medium.log", 80000 }, /* by its area alone */
    { TRUE, ADD, "logs/new.log", 0 },         /* by the count of small items */
    { TRUE, ADD, "videos/new.mkv", 20000 },
    { TRUE, REMOVE, "logs/medium.log" },
    { TRUE, RENAME, "logs/large.log" },
    { TRUE, RENAME, "videos" },
    { TRUE, MOVE, "logs/medium.log" },
    { TRUE, FAIL, "logs/7.log" },
    { TRUE, SKIP, "logs/7.log" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (AcreTree) tree = new_home ();
    g_autoptr (AcreScene) scene = acre_test_scene (
        NULL, tree, (AcrePictureOptions){ WIDTH, HEIGHT, .coloring = cases[i].coloring }, NULL);

    g_test_message ("Case %" G_GSIZE_FORMAT, i);
    g_assert_true (is_current (scene, tree, &no_inputs));
    apply (tree, cases[i].change, cases[i].path, cases[i].bytes);
    g_assert_cmpint (is_current (scene, tree, &no_inputs), ==, !cases[i].seen);
  }
}

/* The cells stay until the steps add up to a pixel, and the label follows each. */
static void
test_new_figures (void)
{
  g_autoptr (AcreTree) tree = new_home ();
  g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ WIDTH, HEIGHT }, NULL);
  guint32 cell = acre_test_cell (scene, tree, "logs/large.log");
  guint n_steps = 0;

  while (scene != NULL) {
    g_autoptr (AcreScene) before = g_steal_pointer (&scene);
    cairo_region_t *damage;

    apply (tree, GROW, "logs/large.log", 100000);
    scene = acre_scene_reuse (before, tree, &no_inputs);
    if (scene == NULL)
      break;
    g_assert_true (scene != before && scene->map == before->map);
    acre_scene_arrange (scene, acre_test_typesetter ());
    g_assert_cmpuint (scene->tiles[cell].size, ==, 300000000 + 100000 * ++n_steps);
    g_assert_cmpuint (scene->labels->len, ==, before->labels->len);
    g_assert_true (is_current (scene, tree, &no_inputs));
    assert_damage_covers_changes (before, scene);
    damage = acre_scene_find_damage (before, scene, SIDE);
    g_assert_false (cairo_region_is_empty (damage));
    cairo_region_destroy (damage);
  }
  g_assert_cmpuint (n_steps, >, 5);
  g_assert_cmpuint (n_steps, <, 40);
}

static void
test_extra_cells (void)
{
  g_autoptr (AcreTree) tree = new_home ();
  AcreExtraCells cells = { { { "/free", "Free Space", "A note", 5000000000, TRUE } } };
  g_autoptr (AcreScene) scene =
      acre_test_scene (NULL, tree, (AcrePictureOptions){ WIDTH, HEIGHT, .extra_cells = cells }, NULL);
  const AcreSceneInputs inputs = { .inspected = ACRE_NO_CELL, .extra_cells = &cells };

  cells.slots[0].bytes -= 4096;
  g_assert_true (is_current (scene, tree, &inputs));
  cells.slots[1] = (AcreExtraCell){ "/other", "Other", "A note", 50000000 };
  g_assert_null (acre_scene_reuse (scene, tree, &inputs));
  cells.slots[1].bytes = 0;
  cells.slots[0].bytes /= 2;
  g_assert_null (acre_scene_reuse (scene, tree, &inputs));
}

static void
test_small_changes_add_up (void)
{
  g_autoptr (AcreTree) tree = new_home ();
  g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ WIDTH, HEIGHT }, NULL);
  AcreSceneInputs inspected = { .inspected = acre_test_cell (scene, tree, "logs/medium.log") };

  apply (tree, GROW, "logs/medium.log", 1000);
  g_assert_true (is_current (scene, tree, &no_inputs));
  g_assert_false (is_current (scene, tree, &inspected));
  for (int i = 0; i < 80; i++)
    apply (tree, GROW, "logs/medium.log", 1000);
  g_assert_false (is_current (scene, tree, &no_inputs));
}

/* If it were not, that tree would be laid out again for every change. */
static void
test_new_scene_is_current (void)
{
  for (AcreColoring coloring = 0; coloring <= ACRE_COLORING_OWNER; coloring++) {
    g_autoptr (AcreTree) tree = acre_test_random_tree (g_test_rand_int (), 40),
                         earlier = acre_tree_copy (tree);
    g_autoptr (AcreMatches) matches = NULL, others = NULL;
    g_autoptr (AcreDiff) diff = NULL;
    g_autoptr (AcreScene) scene = NULL;

    acre_test_stir (tree, coloring);
    matches = acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ .text = "1" }, 0, NULL);
    others = acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ .text = "*" }, 0, NULL);
    diff = coloring == 0 ? acre_diff_new (earlier, tree, ACRE_METRIC_BYTES, NULL) : NULL;
    scene = acre_test_scene (
        NULL, tree,
        (AcrePictureOptions){ WIDTH, HEIGHT, .coloring = coloring, .matches = matches, .diff = diff }, NULL);
    g_assert_true (is_current (scene, tree, &(AcreSceneInputs){ matches, diff, TRUE, ACRE_NO_CELL }));
    g_assert_false (is_current (scene, tree, &(AcreSceneInputs){ others, diff, TRUE, ACRE_NO_CELL }));
    g_assert_false (is_current (scene, tree, &no_inputs));
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/updates/part-equals-whole", test_part_equals_whole);
  g_test_add_func ("/updates/even-gaps", test_even_gaps);
  g_test_add_func ("/updates/damage", test_damage);
  g_test_add_func ("/updates/label-damage", test_label_damage);
  g_test_add_func ("/updates/what-can-be-seen", test_what_can_be_seen);
  g_test_add_func ("/updates/new-figures", test_new_figures);
  g_test_add_func ("/updates/extra-cells", test_extra_cells);
  g_test_add_func ("/updates/small-changes-add-up", test_small_changes_add_up);
  g_test_add_func ("/updates/new-scene-is-current", test_new_scene_is_current);
  return acre_test_run ();
}
