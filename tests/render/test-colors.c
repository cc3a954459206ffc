/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the colours stand for, and whether people can tell them apart and read text on them. */

#include <math.h>

#include "scenery.h"

/* In hundredths of OKLab, where about 2 can just be seen. */
#define MIN_DISTANCE 8.5

#define DAY (24 * 60 * 60)
#define NOW 1800000000

/* On linear sRGB: full colour vision, then protanopia, deuteranopia and tritanopia as Machado, Oliveira and
 * Fernandes (2009) model them. */
static const double visions[][9] = {
  { 1, 0, 0, 0, 1, 0, 0, 0, 1 },
  { 0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998 },
  { 0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.011820, 0.042940, 0.968881 },
  { 1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.303900 },
};

static const double to_cones[] = { 0.4122214708, 0.5363325363, 0.0514459929, 0.2119034982, 0.6806995451,
                                   0.1073969566, 0.0883024619, 0.2817188376, 0.6299787005 };
static const double to_lab[] = { 0.2104542553, 0.7936177850, -0.0040720468, 1.9779984951, -2.4285922050,
                                 0.4505937099, 0.0259040371, 0.7827717662,  -0.8086757660 };

static void
transform (const double *matrix, double v[3])
{
  const double in[] = { v[0], v[1], v[2] };

  for (gsize i = 0; i < 3; i++)
    v[i] = matrix[3 * i] * in[0] + matrix[3 * i + 1] * in[1] + matrix[3 * i + 2] * in[2];
}

static void
see (AcreColor color, const double *vision, double lab[3])
{
  for (int i = 0; i < 3; i++) {
    double encoded = acre_color_channel (color, i);

    lab[i] = encoded <= 0.04045 ? encoded / 12.92 : pow ((encoded + 0.055) / 1.055, 2.4);
  }
  transform (vision, lab);
  for (int i = 0; i < 3; i++)
    lab[i] = CLAMP (lab[i], 0, 1);
  transform (to_cones, lab);
  for (int i = 0; i < 3; i++)
    lab[i] = 100 * cbrt (lab[i]);
  transform (to_lab, lab);
}

/* For whoever sees the two as most alike. */
static double
distance (AcreColor a, AcreColor b)
{
  double least = INFINITY, first[3], second[3];

  for (gsize i = 0; i < G_N_ELEMENTS (visions); i++) {
    see (a, visions[i], first);
    see (b, visions[i], second);
    least = MIN (least, hypot (first[0] - second[0], hypot (first[1] - second[1], first[2] - second[2])));
  }
  return least;
}

static void
assert_apart (AcreColor (*color_of) (AcreTheme, guint), guint n_colors)
{
  acre_test_for_each_theme (theme) {
    for (guint i = 0; i < n_colors; i++) {
      for (guint j = 0; j < i; j++)
        g_assert_cmpfloat (distance (color_of (theme, i), color_of (theme, j)), >=, MIN_DISTANCE);
    }
  }
}

static void
test_color_blindness (void)
{
  /* A red and a green that are well known to be confused. */
  g_assert_cmpfloat (distance (0xD62728, 0x2CA02C), <, MIN_DISTANCE);

  assert_apart (acre_palette_type, ACRE_N_FILE_TYPES);
  assert_apart (acre_palette_age, ACRE_N_AGES);
  assert_apart (acre_palette_owner, ACRE_N_OWNER_SLOTS + 1);
  assert_apart (acre_palette_growth, ACRE_N_GROWTHS);

  acre_test_for_each_theme (theme) {
    for (guint age = 1; age <= ACRE_AGE_OLDER; age++)
      g_assert_cmpfloat (acre_color_contrast (acre_palette_age (theme, age), 0), <,
                         acre_color_contrast (acre_palette_age (theme, age - 1), 0));
    for (int hue = 0; hue < 360; hue += 10) {
      for (guint level = 1; level < 12; level++) {
        g_assert_cmpfloat (
            distance (acre_palette_leaf (theme, hue, level + 1), acre_palette_branch (theme, hue, level)), >,
            6);
        g_assert_cmpfloat (distance (acre_palette_match (theme, hue), acre_palette_plain_leaf (theme)), >=,
                           MIN_DISTANCE);
      }
    }
  }
}

static void
test_text_contrast (void)
{
  g_assert_cmpfloat_with_epsilon (acre_color_contrast (0x767676, 0xFFFFFF), 4.54, 0.01);

  acre_test_for_each_theme (theme) {
    for (AcreColor fill = 0; fill <= 0xFFFFFF; fill += 9973) {
      g_assert_cmpfloat (acre_color_contrast (acre_palette_foreground (theme, fill, FALSE), fill), >=, 4.5);
      g_assert_cmpfloat (acre_color_contrast (acre_palette_foreground (theme, fill, TRUE), fill), >=, 4.5);
    }
  }
}

static gboolean
hues_overlap (AcreHues a, AcreHues b)
{
  return MAX (MIN (a.from, a.to), MIN (b.from, b.to)) < MIN (MAX (a.from, a.to), MAX (b.from, b.to));
}

static void
test_tree_colors (void)
{
  static const char *const names[] = { "a", "b" };
  const AcreHues parent = { 100, 200 };

  for (guint n = 1; n < 26; n++) {
    for (guint i = 0; i < n; i++) {
      AcreHues hues = acre_hues_of_child (parent, names[i % 2], i, n);

      g_assert_cmpfloat (MIN (hues.from, hues.to), >, parent.from);
      g_assert_cmpfloat (MAX (hues.from, hues.to), <, parent.to);
      g_assert_cmpfloat_with_epsilon (hues.to - hues.from, (i % 2 == 0 ? 75.0 : -75.0) / n, 0.01);
      g_assert_cmpfloat (
          fabs (acre_hues_middle (hues) - acre_hues_middle (acre_hues_of_extra_child (parent, "c", n))), >,
          25.0 / n);
      for (guint j = 0; j < i; j++)
        g_assert_false (hues_overlap (hues, acre_hues_of_child (parent, names[j % 2], j, n)));
    }
  }
}

static double
hue_of (const AcreTree *tree, const char *path)
{
  g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ 300, 200 }, NULL);

  return acre_hues_middle (scene->tiles[acre_test_cell (scene, tree, path)].hues);
}

/* As on another day, when there is no earlier scene to go by. */
static void
test_hues_follow_names (void)
{
  static const char *const names[] = { "Videos", "Music", "Pictures", "Projects", "Downloads", "Games" };
  g_autoptr (AcreTree) before = acre_tree_new ("/home");
  g_autoptr (AcreTree) resized = acre_tree_new ("/home");
  g_autoptr (AcreTree) pruned = acre_tree_new ("/home");
  double part = (ACRE_ALL_HUES.to - ACRE_ALL_HUES.from) / 6.0;

  for (int i = 0; i < 6; i++) {
    acre_test_tree_put (before, names[i], 9000 - 1000 * i);
    acre_test_tree_put (resized, names[i], 4000 + 1000 * i);
    acre_test_tree_put (pruned, names[i], i > 0 ? 9000 - 1000 * i : 0);
  }
  for (int i = 1; i < 6; i++) {
    g_assert_cmpfloat (hue_of (resized, names[i]), ==, hue_of (before, names[i]));
    g_assert_cmpfloat_with_epsilon (hue_of (pruned, names[i]), hue_of (before, names[i]), part);
  }
}

static void
test_hues_nest_and_last (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree (2, 600);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreScene) before = acre_test_scene (layout, tree, (AcrePictureOptions){ 600, 400 }, NULL);
  g_autoptr (AcreScene) after = NULL;
  guint n_kept = 0;

  acre_test_stir (tree, 2);
  after = acre_test_scene (layout, tree, before->options, before);
  for (guint32 cell = 1; cell < after->map->n_cells; cell++) {
    AcreHues above = after->tiles[after->map->cells[cell].parent].hues;
    double hue = acre_hues_middle (after->tiles[cell].hues);
    guint32 counterpart = acre_scene_find (before, after->tiles[cell].handle);

    g_assert_cmpfloat (hue, >=, MIN (above.from, above.to) - 0.001);
    g_assert_cmpfloat (hue, <=, MAX (above.from, above.to) + 0.001);
    if (counterpart != ACRE_NO_CELL) {
      g_assert_cmpfloat (hue, ==, acre_hues_middle (before->tiles[counterpart].hues));
      n_kept++;
    }
  }
  g_assert_cmpuint (n_kept, >, 50);
}

/* What a reader of the legend takes the entry's colour for. */
static const char *
read_legend (const AcreScene *scene, const AcreTree *tree, const char *path)
{
  guint32 cell = acre_scene_locate (scene, tree, acre_tree_handle (tree, acre_tree_find_path (tree, path)));

  for (guint i = 0; i < scene->legend->len; i++) {
    if (g_array_index (scene->legend, AcreSwatch, i).color == scene->tiles[cell].fill)
      return g_array_index (scene->legend, AcreSwatch, i).title;
  }
  return NULL;
}

static void
add_file (AcreTree *tree, const char *name, guint64 size, guint32 days, guint32 owner)
{
  acre_test_tree_set (tree, ACRE_ROOT, name,
                      &(AcreEntry){ .bytes = size, .mtime = NOW - days * DAY, .owner = owner });
  acre_tree_commit (tree);
}

static AcreTree *
mixed_tree (void)
{
  AcreTree *tree = acre_tree_new ("/home");

  add_file (tree, "film.mp4", 9000000, 0, 0);
  add_file (tree, "song.ogg", 8000000, 20, 70001);
  add_file (tree, "thing", 7000000, 2000, ACRE_NO_OWNER);
  add_file (tree, "paper.pdf", 6000000, 3, 70001);
  add_file (tree, "main.c", 5000000, 200, 70001);
  for (int i = 0; i < 40; i++) {
    g_autofree char *name = g_strdup_printf ("%d.%s", i, i % 10 == 0 ? "pdf" : "png");

    add_file (tree, name, 100, 500, 70002);
  }
  return tree;
}

static void
test_legends (void)
{
  static const struct {
    AcreColoring coloring;
    const char *titles[4];
  } cases[] = {
    { ACRE_COLORING_TYPE, { "Videos", "Audio", "Other", "Images" } },
    { ACRE_COLORING_AGE, { "Past day", "Past month", "Older", "Past 3 years" } },
    { ACRE_COLORING_OWNER, { "root", "70001", "Unknown", "70002" } },
    { ACRE_COLORING_FOLDER, { NULL } }, /* the labels explain these */
  };
  /* The last is in a merged cell, which takes after most of what it holds. */
  static const char *const paths[] = { "film.mp4", "song.ogg", "thing", "0.pdf" };
  g_autoptr (AcreTree) tree = mixed_tree ();

  for (gsize i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    AcrePictureOptions options = { 400, 300, .coloring = cases[i / 2].coloring, .dark = i % 2, .now = NOW };
    g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, options, NULL);

    for (gsize j = 0; j < G_N_ELEMENTS (paths); j++)
      g_assert_cmpstr (read_legend (scene, tree, paths[j]), ==, cases[i / 2].titles[j]);
  }
}

static void
test_changes (void)
{
  g_autoptr (AcreTree) before = mixed_tree ();
  g_autoptr (AcreTree) tree = acre_tree_copy (before);
  g_autoptr (AcreDiff) diff = NULL;
  g_autoptr (AcreScene) scene = NULL;

  add_file (tree, "new.iso", 5000000, 0, 0);
  add_file (tree, "film.mp4", 10000000, 0, 0);
  add_file (tree, "song.ogg", 7000000, 0, 0);
  add_file (tree, "thing", 3000000, 0, 0);
  diff = acre_diff_new (before, tree, ACRE_METRIC_BYTES, NULL);
  scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ 400, 300, .diff = diff }, NULL);

  g_assert_cmpstr (read_legend (scene, tree, "new.iso"), ==, "New or doubled");
  g_assert_cmpstr (read_legend (scene, tree, "film.mp4"), ==, "Grew");
  g_assert_cmpstr (read_legend (scene, tree, "main.c"), ==, "Unchanged");
  g_assert_cmpstr (read_legend (scene, tree, "song.ogg"), ==, "Shrank");
  g_assert_cmpstr (read_legend (scene, tree, "thing"), ==, "Halved or less");
}

static AcreColor
edge_color (const AcreScene *scene, cairo_surface_t *image, guint32 cell)
{
  AcrePoint point;

  g_assert_true (acre_scene_find_point (scene, cell, &point));
  while (acre_test_is_inside (acre_scene_shape (scene, cell), point.x - 1, point.y))
    point.x--;
  return acre_test_pixel (image, point.x, point.y);
}

/* Also where the colour of what was found is a grey. */
static void
test_search_stands_out (void)
{
  g_autoptr (AcreTree) tree = mixed_tree ();
  g_autoptr (AcreMatches) matches =
      acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ .text = "thing" }, 0, NULL);

  acre_test_for_each_theme (theme) {
    for (AcreColoring coloring = 0; coloring <= ACRE_COLORING_OWNER; coloring++) {
      AcrePictureOptions options = { 400,
                                     300,
                                     .coloring = coloring,
                                     .dark = theme.dark,
                                     .high_contrast = theme.high_contrast,
                                     .matches = matches };
      g_autoptr (AcreScene) scene = acre_test_scene (NULL, tree, options, NULL);
      g_autoptr (cairo_surface_t) image = acre_test_paint (scene, CAIRO_FORMAT_RGB24, 1);
      AcreColor found = edge_color (scene, image, acre_test_cell (scene, tree, "thing"));
      AcreColor other = edge_color (scene, image, acre_test_cell (scene, tree, "film.mp4"));

      g_assert_cmphex (other, ==, edge_color (scene, image, acre_test_cell (scene, tree, "song.ogg")));
      g_assert_cmpfloat (acre_color_contrast (found, other), >=, 3);
    }
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/colors/color-blindness", test_color_blindness);
  g_test_add_func ("/colors/text-contrast", test_text_contrast);
  g_test_add_func ("/colors/tree-colors", test_tree_colors);
  g_test_add_func ("/colors/hues-follow-names", test_hues_follow_names);
  g_test_add_func ("/colors/hues-nest-and-last", test_hues_nest_and_last);
  g_test_add_func ("/colors/legends", test_legends);
  g_test_add_func ("/colors/changes", test_changes);
  g_test_add_func ("/colors/search-stands-out", test_search_stands_out);
  return acre_test_run ();
}
