/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Large files get paint in proportion to their size at any depth, and large folders keep their names. */

#include <math.h>

#include "render/animation.h"
#include "scenery.h"

#define TOTAL 1e10

/* Files with this share of the map are compared, and one has at least this ratio of another's paint. */
#define FILE_SHARE 0.01
#define MIN_RATIO 0.75

/* Folders with this share of the map, down to this level, have their names on it. */
#define NAMED_SHARE 0.05
#define NAMED_LEVEL 2

typedef enum {
  NESTING_CHAIN,    /* each folder holds only the next */
  NESTING_TIGHT,    /* and 2 to 10% more */
  NESTING_SIBLINGS, /* and a few files and folders of any size */
  NESTING_CROWDED,  /* and hundreds of small files */
  N_NESTINGS,
} Nesting;

typedef struct {
  AcreTree *tree;
  GRand *random;
  guint n_entries;
} Builder;

static AcreNode
add_folder (Builder *builder, AcreNode parent)
{
  g_autofree char *name = g_strdup_printf ("folder%u", builder->n_entries++);

  return acre_tree_add (builder->tree, parent, name, &(AcreEntry){ .kind = ACRE_KIND_FOLDER });
}

static void
add_file (Builder *builder, AcreNode parent, double share)
{
  g_autofree char *name = g_strdup_printf ("file%u", builder->n_entries++);

  acre_tree_add (builder->tree, parent, name, &(AcreEntry){ .bytes = share * TOTAL });
}

/* Files of uneven sizes that add up to the share, some of them in new folders. */
static void
add_files (Builder *builder, AcreNode parent, double share, int n_files)
{
  AcreNode folder = parent;

  for (; n_files > 0; n_files--) {
    double part = n_files == 1 ? share : share * g_rand_double_range (builder->random, 0.2, 1.8) / n_files;

    if (g_rand_int_range (builder->random, 0, n_files + 3) == 0)
      folder = add_folder (builder, g_rand_boolean (builder->random) ? parent : folder);
    add_file (builder, folder, part);
    share -= part;
  }
}

/* A large file below `depth` folders. Returns the share of it all, which is at most 0.3. */
static double
add_deep_file (Builder *builder, Nesting nesting, int depth)
{
  double file =
      g_rand_boolean (builder->random) ? 0.0101 : g_rand_double_range (builder->random, 0.0101, 0.06);
  double extra = nesting == NESTING_TIGHT ? file * g_rand_double_range (builder->random, 0.02, 0.1)
                                          : g_rand_double_range (builder->random, 0.01, 0.2) / depth;
  AcreNode folder = ACRE_ROOT;
  double share = file;

  for (int level = 0; level < depth; level++) {
    folder = add_folder (builder, folder);
    if (nesting == NESTING_CHAIN)
      continue;
    add_files (builder, folder, extra,
               g_rand_int_range (builder->random, 1, nesting == NESTING_CROWDED ? 2000 / depth : 5));
    share += extra;
  }
  add_file (builder, folder, file);
  return share;
}

static AcreTree *
make_tree (guint32 seed)
{
  static const int depths[] = { 1, 2, 3, 4, 6, 10, 20, 40 };
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Builder builder = { acre_tree_new ("/made-up"), random };
  double rest = 1 - 0.0101;

  add_file (&builder, ACRE_ROOT, 0.0101);
  for (int i = g_rand_int_range (random, 1, 4); i > 0; i--)
    rest -= add_deep_file (&builder, g_rand_int_range (random, 0, N_NESTINGS),
                           depths[g_rand_int_range (random, 0, G_N_ELEMENTS (depths))]);
  add_files (&builder, ACRE_ROOT, rest, exp (g_rand_double_range (random, 0, 7)));
  acre_tree_commit (builder.tree);
  return builder.tree;
}

/* Every other scene comes after changes, which leave cells notched and thin. */
static AcreScene *
make_scene (guint32 seed)
{
  static const int sizes[][2] = { { 500, 350 }, { 900, 600 },  { 640, 480 },  { 1920, 1080 },
                                  { 360, 640 }, { 1400, 300 }, { 2560, 1440 } };
  AcrePictureOptions options = { sizes[seed % 7][0], sizes[seed % 7][1], .dark = seed % 3 == 0 };
  g_autoptr (AcreTree) tree = seed % 5 == 0 ? acre_test_random_tree (seed, 300) : make_tree (seed);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  AcreScene *scene = acre_test_scene (layout, tree, options, NULL);

  for (guint32 change = 0; change < seed % 2 * 3; change++) {
    g_autoptr (AcreScene) previous = scene;

    acre_test_stir (tree, seed % 1000 * 3 + change);
    scene = acre_test_scene (layout, tree, options, previous);
  }
  return scene;
}

static double
share_of (const AcreScene *scene, guint32 cell)
{
  return (double) scene->tiles[cell].size / (double) scene->tiles[0].size;
}

static gboolean
is_large_file (const AcreScene *scene, guint32 cell)
{
  return scene->tiles[cell].kind == ACRE_TILE_LEAF && share_of (scene, cell) >= FILE_SHARE;
}

/* The least paint of a large file for its size, over the most. `paint` is by cell. 1 without any. */
static double
find_ratio (const AcreScene *scene, const double *paint)
{
  double least = INFINITY, most = 0;

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    if (is_large_file (scene, cell)) {
      least = MIN (least, paint[cell] / share_of (scene, cell));
      most = MAX (most, paint[cell] / share_of (scene, cell));
    }
  }
  return most > 0 ? least / most : 1;
}

static double
ratio_of_shapes (const AcreScene *scene)
{
  g_autofree double *paint = g_new0 (double, scene->map->n_cells);

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    AcreShape shape = acre_scene_shape (scene, cell);

    for (guint32 i = 0, j = shape.n_corners - 1; i < shape.n_corners; j = i++)
      paint[cell] += (shape.corners[j].x * shape.corners[i].y - shape.corners[i].x * shape.corners[j].y) / 2;
  }
  return find_ratio (scene, paint);
}

/* Paints each large file and its label in a colour of its own, and counts the pixels of that colour. */
static double
ratio_of_pixels (AcreScene *scene, cairo_format_t format)
{
  const AcreColor mark = 0xFF0000;
  g_autofree double *paint = g_new0 (double, scene->map->n_cells);
  g_autoptr (cairo_surface_t) image = NULL;

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    if (is_large_file (scene, cell))
      scene->tiles[cell].fill = mark + cell;
  }
  for (guint i = 0; i < scene->labels->len; i++) {
    AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);

    label->foreground = scene->tiles[label->cell].fill;
  }
  image = acre_test_paint (scene, format, 1);
  for (int y = 0; y < scene->options.height; y++) {
    for (int x = 0; x < scene->options.width; x++) {
      guint32 cell = acre_test_pixel (image, x, y) - mark;

      if (cell < scene->map->n_cells)
        paint[cell]++;
    }
  }
  return find_ratio (scene, paint);
}

static guint
n_rounds (void)
{
  return g_test_thorough () ? 1000 : 35;
}

static void
test_paint (void)
{
  double worst = 1, sum = 0;
  guint n_compared = 0;

  for (guint32 seed = 0; seed < n_rounds (); seed++) {
    g_autoptr (AcreScene) scene = make_scene (seed);
    double shapes = ratio_of_shapes (scene);
    double pixels = ratio_of_pixels (scene, seed % 4 == 0 ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24);

    if (MIN (shapes, pixels) < MIN_RATIO)
      g_test_fail_printf ("tree %u: %.3f by shapes, %.3f by pixels", seed, shapes, pixels);
    worst = MIN (worst, pixels);
    sum += pixels < 1 ? pixels : 0;
    n_compared += pixels < 1;
  }
  g_assert_cmpuint (n_compared, >, n_rounds () * 3 / 4);
  g_test_message ("by pixels: %.3f at worst, %.3f on average", worst, sum / n_compared);
}

static gboolean
has_label (const AcreScene *scene, guint32 cell)
{
  for (guint i = 0; i < scene->labels->len; i++) {
    if (g_array_index (scene->labels, AcreLabel, i).cell == cell)
      return TRUE;
  }
  return FALSE;
}

/* A folder may be too thin for any text. */
static void
test_names (void)
{
  guint n_large = 0, n_named = 0;

  for (guint32 seed = 0; seed < n_rounds (); seed++) {
    g_autoptr (AcreScene) scene = make_scene (seed);

    for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
      const AcreTile *tile = &scene->tiles[cell];

      if (tile->kind != ACRE_TILE_BRANCH || tile->joined || tile->level > NAMED_LEVEL ||
          share_of (scene, cell) < NAMED_SHARE)
        continue;
      n_large++;
      n_named += has_label (scene, cell);
    }
  }
  g_test_message ("%u of %u large folders are named", n_named, n_large);
  g_assert_cmpuint (n_large, >, n_rounds ());
  g_assert_cmpfloat (n_named, >=, 0.98 * n_large);
}

/* Two equal files, of which one lies in folders that each hold a twentieth more. */
static void
test_depths (void)
{
  static const int sizes[][2] = { { 500, 350 }, { 900, 600 }, { 1920, 1080 } },
                   depths[] = { 2, 4, 6, 20, 60 };

  for (gsize i = 0; i < G_N_ELEMENTS (sizes) * G_N_ELEMENTS (depths); i++) {
    const int *size = sizes[i / G_N_ELEMENTS (depths)], depth = depths[i % G_N_ELEMENTS (depths)];
    g_autoptr (AcreTree) tree = acre_tree_new ("/made-up");
    g_autoptr (AcreScene) scene = NULL;
    Builder builder = { tree };
    AcreNode folder = ACRE_ROOT;
    double share = 0.0101 * pow (1.05, depth), ratio;

    add_file (&builder, ACRE_ROOT, 0.0101);
    add_file (&builder, ACRE_ROOT, 1 - 0.0101 - share);
    for (int level = 0; level < depth; level++) {
      folder = add_folder (&builder, folder);
      share /= 1.05;
      add_file (&builder, folder, 0.05 * share);
    }
    add_file (&builder, folder, share);
    acre_tree_commit (tree);
    scene = acre_test_scene (NULL, tree, (AcrePictureOptions){ size[0], size[1] }, NULL);
    ratio = ratio_of_pixels (scene, CAIRO_FORMAT_RGB24);
    g_test_message ("%d × %d, depth %d: %.3f", size[0], size[1], depth, ratio);
    g_assert_cmpfloat (ratio, >=, MIN_RATIO);
    g_assert_cmpfloat (ratio, <, 1);
  }
}

static gboolean
has_header (const AcreTile *tile)
{
  return !tile->tagged && acre_box_width (tile->title) > 0;
}

/* A folder grows from a speck to a tenth of the map, by steps of 3% up and 2% down. */
static void
test_stable_headers (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/home");
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreScene) scene = NULL;
  AcreNode file = acre_test_tree_put (tree, "work/growing/file", 1);
  gboolean shows_header = FALSE;
  guint n_changes = 0, n_steps = 0;

  acre_test_tree_put (tree, "work/other", 300000000);
  acre_test_tree_put (tree, "film", 600000000);
  for (guint64 size = 3000000; size < 100000000; size = size * (n_steps++ % 2 == 0 ? 103 : 98) / 100) {
    g_autoptr (AcreScene) previous = scene;
    gboolean showed_header = shows_header;

    acre_tree_update (tree, file, &(AcreEntry){ .bytes = size });
    acre_tree_commit (tree);
    scene = acre_test_scene (layout, tree, (AcrePictureOptions){ 900, 600 }, previous);
    shows_header = has_header (&scene->tiles[acre_test_cell (scene, tree, "work/growing")]);
    n_changes += shows_header != showed_header;
  }
  g_assert_cmpuint (n_changes, ==, 1);
}

/* What a scene takes over from the one before changes nothing while the tree stays as it is. */
static void
test_same_again (void)
{
  for (guint32 seed = 0; seed < n_rounds () / 3; seed++) {
    g_autoptr (AcreTree) tree = make_tree (seed);
    g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
    g_autoptr (AcreScene) first = acre_test_scene (layout, tree, (AcrePictureOptions){ 900, 600 }, NULL);
    g_autoptr (AcreScene) second = acre_test_scene (layout, tree, first->options, first);

    g_test_message ("tree %u", seed);
    g_assert_cmpfloat (acre_scene_max_distance (first, second), ==, 0);
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/true-size/paint", test_paint);
  g_test_add_func ("/true-size/names", test_names);
  g_test_add_func ("/true-size/depths", test_depths);
  g_test_add_func ("/true-size/stable-headers", test_stable_headers);
  g_test_add_func ("/true-size/same-again", test_same_again);
  return acre_test_run ();
}
