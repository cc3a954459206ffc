/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where tiles and labels lie, what the pointer and the arrow keys find, and how tiles move. */

#include "render/animation.h"
#include "scenery.h"
#include "tree/trash-nodes.h"

/* As x and y. */
#define for_each_pixel(box)                                                                                  \
  for (int y = (box).top; y < (box).bottom; y++)                                                             \
    for (int x = (box).left; x < (box).right; x++)

static guint
n_rounds (void)
{
  return g_test_thorough () ? 300 : 6;
}

/* After a change, since that leaves more cells L-shaped than a first layout does. */
static AcreScene *
random_scene (guint32 seed)
{
  static const int sizes[][2] = { { 900, 600 }, { 360, 500 }, { 1100, 240 } };
  AcrePictureOptions options = { sizes[seed % 3][0], sizes[seed % 3][1], .right_to_left = seed % 2,
                                 .high_contrast = seed % 5 == 4 };
  g_autoptr (AcreTree) tree = acre_test_random_tree (seed, seed % 4 == 3 ? 80 : 900);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);

  g_test_message ("seed %u", seed);
  acre_scene_unref (acre_test_scene (layout, tree, options, NULL));
  acre_test_stir (tree, seed);
  return acre_test_scene (layout, tree, options, NULL);
}

/* The tile that is painted last at each pixel. Asserts that each is painted on its folder alone. */
static guint32 *
find_owners (const AcreScene *scene)
{
  guint32 *owners = g_new0 (guint32, (gsize) scene->options.width * scene->options.height);

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    for_each_pixel (scene->tiles[cell].box) {
      if (!acre_test_is_inside (acre_scene_shape (scene, cell), x, y))
        continue;
      g_assert_cmpuint (owners[y * scene->options.width + x], ==, scene->map->cells[cell].parent);
      owners[y * scene->options.width + x] = cell;
    }
  }
  return owners;
}

static void
assert_labels_in_shapes (const AcreScene *scene)
{
  for (guint i = 0; i < scene->labels->len; i++) {
    const AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);

    for_each_pixel (label->box)
      g_assert_true (acre_test_is_inside (acre_scene_shape (scene, label->cell), x, y));
    for (guint j = 0; j < i; j++)
      g_assert_false (acre_boxes_overlap (label->box, g_array_index (scene->labels, AcreLabel, j).box));
  }
}

static void
test_tiles_and_labels (void)
{
  guint n_bent = 0, n_tags = 0;

  for (guint32 seed = 0; seed < n_rounds (); seed++) {
    g_autoptr (AcreScene) scene = random_scene (seed);
    g_autofree guint32 *owners = find_owners (scene);

    assert_labels_in_shapes (scene);
    for (guint i = 0; i < scene->labels->len; i++) {
      const AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);
      gboolean tagged = scene->tiles[label->cell].tagged;

      n_bent += scene->map->cells[label->cell].n_points > 4;
      n_tags += tagged;
      for_each_pixel (label->box)
        g_assert_true (tagged || owners[y * scene->options.width + x] == label->cell);
    }
  }
  g_assert_cmpuint (n_bent, >, 0);
  g_assert_cmpuint (n_tags, >, 0);
}

/* Glyphs may lean a little out of their line. */
static void
test_text_stays_in_labels (void)
{
  g_autoptr (AcreScene) scene = random_scene (3);
  g_autoptr (cairo_surface_t) labelled = acre_test_paint (scene, CAIRO_FORMAT_RGB24, 1);
  g_autoptr (cairo_surface_t) other = NULL;
  guint n_inked = 0;

  for (guint i = 0; i < scene->labels->len; i++)
    g_array_index (scene->labels, AcreLabel, i).foreground = 0xFF00FF;
  other = acre_test_paint (scene, CAIRO_FORMAT_RGB24, 1);

  for_each_pixel (scene->tiles[0].box) {
    gboolean in_label = FALSE;

    if (acre_test_pixel (labelled, x, y) == acre_test_pixel (other, x, y))
      continue;
    for (guint i = 0; i < scene->labels->len && !in_label; i++)
      in_label = acre_boxes_overlap (g_array_index (scene->labels, AcreLabel, i).box,
                                     (AcreBox){ x - 2, y, x + 3, y + 1 });
    g_assert_true (in_label);
    n_inked++;
  }
  g_assert_cmpuint (n_inked, >, 1000);
}

static guint
count_lines (const AcreScene *scene, guint32 cell)
{
  guint n_lines = 0;

  for (guint i = 0; i < scene->labels->len; i++)
    n_lines += g_array_index (scene->labels, AcreLabel, i).cell == cell;
  return n_lines;
}

static void
test_name_and_size (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/home");
  g_autoptr (AcreScene) scene = NULL;

  acre_test_tree_put (tree, "music/song.ogg", 3000000);
  acre_test_tree_put (tree, "music/tune.ogg", 2000000);
  acre_test_tree_put (tree, "src/main/java/App.java", 4000000);
  scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ 800, 600 }, NULL);

  g_assert_cmpuint (count_lines (scene, acre_test_cell (scene, tree, "music")), ==, 2);
  g_assert_cmpuint (count_lines (scene, acre_test_cell (scene, tree, "music/tune.ogg")), ==, 2);
  /* One header names the whole chain. */
  g_assert_cmpuint (count_lines (scene, acre_test_cell (scene, tree, "src")), ==, 0);
  g_assert_cmpuint (count_lines (scene, acre_test_cell (scene, tree, "src/main/java")), ==, 2);
}

static void
test_text_box (void)
{
  static const AcrePoint corners[] = {
    { 0, 0 }, { 30, 0 }, { 30, 80 }, { 200, 80 }, { 200, 100 }, { 0, 100 }
  };
  AcreShape bent = { corners, G_N_ELEMENTS (corners) };
  AcreBox foot = acre_shape_find_text_box (bent, 150, 16, 2),
          stem = acre_shape_find_text_box (bent, 25, 16, 2);

  g_assert_cmpmem (&foot, sizeof foot, (&(AcreBox){ 0, 80, 200, 100 }), sizeof foot);
  g_assert_cmpmem (&stem, sizeof stem, (&(AcreBox){ 0, 0, 30, 100 }), sizeof stem);
  g_assert_cmpfloat (acre_box_width (acre_shape_find_text_box (bent, 25, 101, 1)), ==, 0);
}

static gsize
break_within (const char *text, const char *widest)
{
  g_autoptr (AcreLine) line =
      acre_typesetter_set (acre_test_typesetter (), widest, ACRE_PLAIN_TEXT, G_MAXINT);

  return acre_typesetter_find_break (acre_test_typesetter (), text, ACRE_PLAIN_TEXT,
                                     acre_line_width (line) + 1);
}

static void
test_breaks (void)
{
  g_assert_cmpuint (break_within ("libcusolver.so.12", "libcusolver.so"), ==, strlen ("libcusolver"));
  g_assert_cmpuint (break_within ("one two three_and_a_very_long_tail", "one two th"), ==,
                    strlen ("one two "));
  g_assert_cmpuint (break_within ("unbreakable", "unbreak"), ==, 0);
  g_assert_cmpuint (break_within ("it fits", "it fits"), ==, 0);
}

static void
test_pointer (void)
{
  for (guint32 seed = 0; seed < n_rounds (); seed += 2) {
    g_autoptr (AcreScene) scene = random_scene (seed);
    g_autofree guint32 *owners = find_owners (scene);
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);

    for (int i = 0; i < 3000; i++) {
      int x = g_rand_int_range (random, 0, scene->options.width),
          y = g_rand_int_range (random, 0, scene->options.height);
      guint32 seen = owners[y * scene->options.width + x],
              found = acre_scene_cell_at (scene, x + 0.5, y + 0.5);

      g_assert_cmpuint (found, !=, ACRE_NO_CELL);
      if (scene->tiles[seen].kind == ACRE_TILE_BRANCH)
        /* A gap belongs to the tile beside it. */
        g_assert_true (found == seen || scene->map->cells[found].parent == seen ||
                       scene->tiles[found].tagged);
      else if (scene->tiles[seen].kind != ACRE_TILE_MERGED && !scene->tiles[found].tagged)
        g_assert_cmpuint (found, ==, seen);
    }
    for (guint i = 0; i < scene->labels->len; i++) {
      const AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);

      if (scene->tiles[label->cell].kind != ACRE_TILE_MERGED)
        g_assert_cmpuint (acre_scene_cell_at (scene, label->box.left + 1, label->box.top + 1), ==,
                          label->cell);
    }
    g_assert_cmpuint (acre_scene_cell_at (scene, -1, 5), ==, ACRE_NO_CELL);
    g_assert_cmpuint (acre_scene_cell_at (scene, 5, scene->options.height), ==, ACRE_NO_CELL);
  }
}

static void
test_merged (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/home");
  g_autoptr (AcreScene) scene = NULL;
  AcreNode speck = acre_test_tree_put (tree, "dust/deep/speck", 10);
  guint32 cell;

  acre_test_tree_put (tree, "dust/mote", 20);
  acre_test_tree_put (tree, "dust/rock", 100000000);
  scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ 400, 300 }, NULL);
  cell = acre_scene_locate (scene, tree, acre_tree_handle (tree, speck));

  g_assert_cmpuint (acre_scene_find (scene, acre_tree_handle (tree, speck)), ==, ACRE_NO_CELL);
  g_assert_cmpuint (scene->tiles[cell].kind, ==, ACRE_TILE_MERGED);
  g_assert_cmpuint (scene->tiles[cell].handle, ==, ACRE_NO_HANDLE);
  g_assert_cmpuint (scene->tiles[cell].size, ==, 30);
}

/* The arrows, and stepping into a folder, lead from the largest entry to all but the rare cell that is
 * hemmed in. */
static void
test_keys_reach_all (void)
{
  guint n_cells = 0, n_missed = 0;

  for (guint32 seed = 0; seed < n_rounds (); seed++) {
    g_autoptr (AcreScene) scene = random_scene (seed);
    g_autofree gboolean *reached = g_new0 (gboolean, scene->map->n_cells);
    g_autoptr (GArray) queue = g_array_new (FALSE, TRUE, sizeof (guint32));

    g_array_set_size (queue, 1);
    for (guint i = 0; i < queue->len; i++) {
      guint32 cell = g_array_index (queue, guint32, i);
      guint32 next[] = { acre_scene_largest_child (scene, cell), acre_scene_neighbor (scene, cell, 1, 0),
                         acre_scene_neighbor (scene, cell, -1, 0), acre_scene_neighbor (scene, cell, 0, 1),
                         acre_scene_neighbor (scene, cell, 0, -1) };

      for (gsize j = 0; j < G_N_ELEMENTS (next); j++) {
        if (next[j] != ACRE_NO_CELL && !reached[next[j]]) {
          reached[next[j]] = TRUE;
          g_array_append_val (queue, next[j]);
        }
      }
    }
    for (guint32 cell = 1; cell < scene->map->n_cells; cell++)
      n_missed += !reached[cell];
    n_cells += scene->map->n_cells;
  }
  g_test_message ("%u of %u cells were not reached", n_missed, n_cells);
  g_assert_cmpuint (n_missed, <=, n_cells / 100);
}

static void
assert_frame (const AcreScene *frame)
{
  g_autoptr (cairo_surface_t) image = acre_test_paint (frame, CAIRO_FORMAT_RGB24, 1);

  for (guint32 cell = 0; cell < frame->map->n_cells; cell++) {
    AcreShape shape = acre_scene_shape (frame, cell);

    for (guint32 i = 0; i < shape.n_corners; i++)
      g_assert_cmpfloat (acre_shape_heading (shape, i).x * acre_shape_heading (shape, i).y, ==, 0);
  }
  assert_labels_in_shapes (frame);
  /* A new image is black. */
  for (int y = 0; y < frame->options.height; y += 7)
    g_assert_cmphex (acre_test_pixel (image, 0, y), !=, 0);
}

/* Each tile that can be seen has come that share of its way. */
static void
assert_on_the_way (const AcreScene *from, const AcreScene *frame, const AcreScene *to, double progress)
{
  for (guint32 cell = 1; cell < to->map->n_cells; cell++) {
    guint32 counterpart = acre_scene_find_same (from, to, cell);
    AcreBox start, now = frame->tiles[cell].box, goal = to->tiles[cell].box;

    if (counterpart == ACRE_NO_CELL || acre_box_area (goal) == 0)
      continue;
    start = from->tiles[counterpart].box;
    g_assert_cmpfloat_with_epsilon (now.left, start.left + (goal.left - start.left) * progress, 1);
    g_assert_cmpfloat_with_epsilon (now.bottom, start.bottom + (goal.bottom - start.bottom) * progress, 1);
  }
}

static void
test_interpolation (void)
{
  for (guint32 seed = 0; seed < n_rounds () / 3; seed++) {
    g_autoptr (AcreTree) tree = acre_test_random_tree (seed, 400);
    g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
    g_autoptr (AcreScene) from = acre_test_scene (layout, tree, (AcrePictureOptions){ 700, 500 }, NULL);
    g_autoptr (AcreScene) to = NULL, end = NULL;

    acre_test_stir (tree, seed);
    to = acre_test_scene (layout, tree, from->options, from);
    end = acre_scene_interpolate (from, to, 1);
    g_assert_cmpfloat (acre_scene_max_distance (from, to), >, 5);
    g_assert_cmpfloat (acre_scene_max_distance (end, to), ==, 0);
    g_assert_cmpuint (end->labels->len, ==, to->labels->len);

    for (int step = 0; step < 4; step++) {
      g_autoptr (AcreScene) frame = acre_scene_interpolate (from, to, step / 4.0);
      /* A change may come in the middle of a glide. */
      g_autoptr (AcreScene) back = acre_scene_interpolate (frame, from, 0.5);

      assert_on_the_way (from, frame, to, step / 4.0);
      assert_frame (frame);
      assert_frame (back);
    }
  }
}

static void
test_zoom (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (1, 400);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreScene) outer = acre_test_scene (layout, tree, (AcrePictureOptions){ 700, 500 }, NULL);
  guint32 cell = acre_scene_largest_child (outer, 0);
  g_autoptr (AcreScene) inner = acre_test_scene (
      layout, tree, (AcrePictureOptions){ 700, 500, acre_tree_resolve (tree, outer->tiles[cell].handle) },
      NULL);

  for (int step = 0; step <= 4; step++) {
    g_autoptr (AcreScene) frame = acre_scene_zoom (outer, cell, inner, step / 4.0);
    AcreBox from = outer->tiles[cell].box, now = frame->tiles[0].box;

    g_assert_cmpfloat_with_epsilon (now.left, from.left * (4 - step) / 4, 1);
    g_assert_cmpfloat_with_epsilon (now.bottom, from.bottom + (500 - from.bottom) * step / 4, 1);
    assert_frame (frame);
  }
}

static void
test_odd_maps (void)
{
  static const int sizes[][2] = { { 1, 1 }, { 2, 700 }, { 700, 3 }, { 9, 9 }, { 40, 30 } };

  for (guint n_entries = 0; n_entries < 1000; n_entries = n_entries * 15 + 1) {
    g_autoptr (AcreTree) tree = acre_test_random_tree (1, n_entries);

    for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
      g_autoptr (AcreScene) scene = acre_test_scene (
          NULL, tree, (AcrePictureOptions){ sizes[i][0], sizes[i][1], .coloring = i % 4 }, NULL);

      g_free (find_owners (scene));
      assert_frame (scene);
    }
  }
}

static void
test_deep_chain (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/deep");
  g_autoptr (AcreScene) scene = NULL;
  AcreNode folder = ACRE_ROOT;

  for (int i = 0; i < 5000; i++)
    folder = acre_tree_add (tree, folder, "folder", &(AcreEntry){ .kind = ACRE_KIND_FOLDER });
  acre_tree_add (tree, folder, "file", &(AcreEntry){ .bytes = 4096 });
  acre_tree_commit (tree);
  scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ 800, 600 }, NULL);

  g_assert_cmpuint (scene->labels->len, ==, 4);
  g_assert_cmpfloat (g_array_index (scene->labels, AcreLabel, 0).box.right, <, 400);
  g_assert_cmpstr (scene->tiles[acre_scene_cell_at (scene, 400, 300)].name, ==, "file");
  assert_frame (scene);
}

/* The width of the cell's first label, or 0. */
static double
first_label_width (const AcreScene *scene, guint32 cell)
{
  for (guint i = 0; i < scene->labels->len; i++)
    if (g_array_index (scene->labels, AcreLabel, i).cell == cell)
      return acre_line_width (g_array_index (scene->labels, AcreLabel, i).line);
  return 0;
}

/* At any size, a trashed file that has a label has the Trash's name, either above it or in that label. */
static void
test_trash_is_named (void)
{
  const AcreEntry folder = { .kind = ACRE_KIND_FOLDER };
  g_autoptr (AcreTree) tree = acre_tree_new ("/home");
  g_autoptr (GArray) trashes = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  g_autoptr (AcreLine) bare =
      acre_typesetter_set (acre_test_typesetter (), "a", (AcreTextStyle){ ACRE_TEXT_LARGE }, G_MAXINT);
  AcreNode trash = acre_tree_add (tree, acre_tree_add (tree, ACRE_ROOT, "share", &folder), "Trash", &folder);
  guint n_seen[2] = { 0 };

  acre_tree_add (tree, acre_tree_add (tree, trash, "files", &folder), "a", &(AcreEntry){ .bytes = 1000 });
  acre_tree_add (tree, ACRE_ROOT, "other", &(AcreEntry){ .bytes = 4000 });
  g_array_append_vals (trashes, &(AcreHandle){ acre_tree_handle (tree, trash) }, 1);
  acre_tree_set_trash_folders (tree, trashes);
  acre_tree_commit (tree);

  for (int height = 40; height < 400; height += 10) {
    g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ 360, height }, NULL);
    double width = first_label_width (scene, acre_test_cell (scene, tree, "share/Trash/files/a"));
    gboolean has_header = first_label_width (scene, acre_test_cell (scene, tree, "share/Trash/files")) > 0;

    if (width == 0)
      continue;
    g_assert_cmpint (width > acre_line_width (bare), ==, !has_header);
    n_seen[has_header]++;
  }
  g_assert_true (n_seen[FALSE] > 0 && n_seen[TRUE] > 0);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/scene/tiles-and-labels", test_tiles_and_labels);
  g_test_add_func ("/scene/text-stays-in-labels", test_text_stays_in_labels);
  g_test_add_func ("/scene/name-and-size", test_name_and_size);
  g_test_add_func ("/scene/text-box", test_text_box);
  g_test_add_func ("/scene/breaks", test_breaks);
  g_test_add_func ("/scene/pointer", test_pointer);
  g_test_add_func ("/scene/merged", test_merged);
  g_test_add_func ("/scene/keys-reach-all", test_keys_reach_all);
  g_test_add_func ("/scene/interpolation", test_interpolation);
  g_test_add_func ("/scene/zoom", test_zoom);
  g_test_add_func ("/scene/odd-maps", test_odd_maps);
  g_test_add_func ("/scene/deep-chain", test_deep_chain);
  g_test_add_func ("/scene/trash-is-named", test_trash_is_named);
  return acre_test_run ();
}
