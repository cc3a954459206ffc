/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Saved sites bring the same map back, and damaged ones are refused. */

#include "judge.h"
#include "layout/site-file.h"
#include "model.h"

#define DIGEST_SIZE 16
#define VERSION_OFFSET 8

static GBytes *
replay (Model *model, AcreLayout *layout)
{
  for (guint step = 0; step < 4; step++) {
    model_step_history (model, MODEL_GROWTH);
    acre_map_free (model_lay_out (model, layout, 4000));
  }
  return acre_layout_save_sites (layout);
}

/* Takes the data, and gives it a right checksum. */
static GBytes *
sign (guint8 *data, gsize size)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  gsize length = DIGEST_SIZE;

  g_checksum_update (checksum, data, (gssize) size - DIGEST_SIZE);
  g_checksum_get_digest (checksum, data + size - DIGEST_SIZE, &length);
  return g_bytes_new_take (data, size);
}

static void
test_round_trip (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_GROWTH, 1);
  g_autoptr (AcreLayout) first = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreLayout) second = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (GBytes) empty = acre_layout_save_sites (first);
  g_autoptr (GBytes) sites = replay (model, first);
  g_autoptr (GBytes) copy = NULL;
  g_autoptr (AcreMap) before = model_lay_out (model, first, 4000);
  g_autoptr (AcreMap) after = NULL;

  g_assert_true (acre_layout_load_sites (second, empty, NULL));
  g_assert_true (acre_layout_load_sites (second, sites, NULL));
  copy = acre_layout_save_sites (second);
  g_assert_true (g_bytes_equal (sites, copy));
  model_rescan (model);
  after = model_lay_out (model, second, 4000);
  judge_assert_same (before, after);
}

static GBytes *
read_sample (const char *name)
{
  g_autoptr (GFile) file = g_file_new_for_path (g_test_get_filename (G_TEST_DIST, "layout", name, NULL));
  GBytes *bytes = g_file_load_bytes (file, NULL, NULL, NULL);

  g_assert_nonnull (bytes);
  return bytes;
}

static void
assert_box (AcreBox box, AcreBox expected)
{
  g_assert_cmpfloat_with_epsilon (box.left, expected.left, 1e-6);
  g_assert_cmpfloat_with_epsilon (box.top, expected.top, 1e-6);
  g_assert_cmpfloat_with_epsilon (box.right, expected.right, 1e-6);
  g_assert_cmpfloat_with_epsilon (box.bottom, expected.bottom, 1e-6);
}

/* The sample has a folder of two files in a notch of a large file, then a second file on their right. */
static void
test_version_1 (void)
{
  g_autoptr (GBytes) sites = read_sample ("sites-v1.bin");
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (Model) model = model_new (0);
  g_autoptr (AcreMap) map = NULL;
  static const AcreBox expected[] = {
    { 0, 0, 200, 100 }, { 100, 0, 200, 100 }, { 0, 0, 100, 100 },
    { 0, 60, 40, 100 }, { 0, 70, 40, 100 },   { 0, 60, 40, 70 },
  };
  guint32 folder;

  model_add_file (model, MODEL_ROOT, 10000);
  model_add_file (model, MODEL_ROOT, 8400);
  folder = model_add_folder (model, MODEL_ROOT);
  model_add_file (model, folder, 1200);
  model_add_file (model, folder, 400);

  g_assert_true (acre_layout_load_sites (layout, sites, NULL));
  map = model_lay_out_in (model, layout, (AcreViewport){ 200, 100 });
  g_assert_cmpuint (map->n_cells, ==, G_N_ELEMENTS (expected));
  for (guint i = 0; i < map->n_cells; i++)
    assert_box (map->cells[i].box, expected[i]);
}

static AcreBox
parse_box (char *text)
{
  AcreBox box;

  box.left = g_ascii_strtod (text, &text);
  box.top = g_ascii_strtod (text, &text);
  box.right = g_ascii_strtod (text, &text);
  box.bottom = g_ascii_strtod (text, NULL);
  return box;
}

/* project.tsv has a line for each entry, in pre-order: its depth, its name, its size or "folder", and the
 * bounds that its cell had when the samples were saved, unless it was merged. Returns those, by node. */
static GArray *
read_project (Model *model, guint *n_cells)
{
  g_autoptr (GBytes) text = read_sample ("project.tsv");
  g_auto (GStrv) lines = g_strsplit (g_bytes_get_data (text, NULL), "\n", -1);
  GArray *boxes = g_array_new (FALSE, TRUE, sizeof (AcreBox));
  guint32 path[32] = { MODEL_ROOT };

  for (char **line = lines; **line != '\0'; line++) {
    g_auto (GStrv) fields = g_strsplit (*line, "\t", -1);
    guint64 depth = g_ascii_strtoull (fields[0], NULL, 10), size = g_ascii_strtoull (fields[2], NULL, 10);

    path[depth] = g_str_equal (fields[2], "folder") ? model_add_folder (model, path[depth - 1])
                                                    : model_add_file (model, path[depth - 1], size);
    model_rename (model, path[depth], fields[1]);
    g_array_set_size (boxes, path[depth] + 1);
    if (fields[3] != NULL) {
      g_array_index (boxes, AcreBox, path[depth]) = parse_box (fields[3]);
      ++*n_cells;
    }
  }
  return boxes;
}

/* A map with a history behind it, as each version saved it, opens with every cell where it was. */
static void
test_sample (gconstpointer name)
{
  g_autoptr (GBytes) sites = read_sample (name);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (Model) model = model_new (0);
  g_autoptr (AcreMap) map = NULL;
  guint n_expected = 0, n_cells = 0;
  g_autoptr (GArray) boxes = read_project (model, &n_expected);

  g_assert_true (acre_layout_load_sites (layout, sites, NULL));
  map = model_lay_out (model, layout, 4000);
  judge_assert_sound (map, TRUE);
  for (const AcreCell *cell = map->cells + 1; cell < map->cells + map->n_cells; cell++) {
    if (cell->merged == 0) {
      assert_box (cell->box, g_array_index (boxes, AcreBox, model_node_of (model, cell)));
      n_cells++;
    }
  }
  g_assert_cmpuint (n_cells, ==, n_expected);
}

static void
assert_refused (AcreLayout *layout, GBytes *taken, GIOErrorEnum code)
{
  g_autoptr (GBytes) sites = taken;
  g_autoptr (GError) error = NULL;

  g_assert_false (acre_layout_load_sites (layout, sites, &error));
  g_assert_error (error, G_IO_ERROR, (int) code);
}

static void
test_damage (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_GROWTH, 2);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (GBytes) sites = replay (model, layout);
  g_autoptr (GBytes) afterwards = NULL;
  gsize size;
  const guint8 *data = g_bytes_get_data (sites, &size);
  guint8 *newer = g_memdup2 (data, size);

  for (gsize i = 0; i < size; i++) {
    guint8 *flipped = g_memdup2 (data, size);

    flipped[i] ^= 1 << i % 8;
    assert_refused (layout, g_bytes_new_take (flipped, size), G_IO_ERROR_INVALID_DATA);
    assert_refused (layout, g_bytes_new (data, i), G_IO_ERROR_INVALID_DATA);
  }
  newer[VERSION_OFFSET]++;
  assert_refused (layout, sign (newer, size), G_IO_ERROR_NOT_SUPPORTED);
  afterwards = acre_layout_save_sites (layout);
  g_assert_true (g_bytes_equal (sites, afterwards));
}

/* Wrong contents under a right checksum are refused, or else give a sound map. */
static void
test_wrong_contents (void)
{
  g_autoptr (Model) model = model_new (3);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (GBytes) sites = NULL;
  guint n_tries = g_test_thorough () ? 100000 : 1000, n_refused = 0;
  gsize size;

  model_grow (model, MODEL_ROOT, 8, 3000, 2);
  sites = replay (model, layout);
  size = g_bytes_get_size (sites);
  for (guint i = 0; i < n_tries; i++) {
    guint8 *data = g_memdup2 (g_bytes_get_data (sites, NULL), size);
    g_autoptr (GBytes) wrong = NULL;
    g_autoptr (AcreMap) map = NULL;

    for (guint n = 0; n <= i % 3; n++)
      data[g_rand_int (model->random) % size] = g_rand_int (model->random) >> (i % 2 ? 24 : 30);
    wrong = sign (data, size);
    if (!acre_layout_load_sites (layout, wrong, NULL)) {
      n_refused++;
      continue;
    }
    map = model_lay_out (model, layout, i % 5 ? 4000 : 0);
    judge_assert_sound (map, TRUE);
  }
  g_assert_true (n_refused > 0 && n_refused < n_tries);
}

static void
test_bounded (void)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (Model) model = model_new (0);
  g_autoptr (GBytes) sites = NULL;

  for (guint i = 0; i < 400; i++) {
    guint32 folder = model_add_folder (model, MODEL_ROOT);

    for (guint j = 0; j < 1000; j++)
      model_add_file (model, folder, G_GUINT64_CONSTANT (1) << 43);
  }
  acre_map_free (model_lay_out (model, layout, 0));
  sites = acre_layout_save_sites (layout);
  g_assert_cmpuint (g_bytes_get_size (sites), <=, ACRE_SITE_FILE_MAX_SIZE);
  g_assert_cmpuint (g_bytes_get_size (sites), >, ACRE_SITE_FILE_MAX_SIZE - 50000);
  g_assert_true (acre_layout_load_sites (layout, sites, NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/site-file/round-trip", test_round_trip);
  g_test_add_func ("/site-file/version-1", test_version_1);
  g_test_add_data_func ("/site-file/project-1", "project-v1.bin", test_sample);
  g_test_add_data_func ("/site-file/project-2", "project-v2.bin", test_sample);
  g_test_add_func ("/site-file/damage", test_damage);
  g_test_add_func ("/site-file/wrong-contents", test_wrong_contents);
  g_test_add_func ("/site-file/bounded", test_bounded);
  return g_test_run ();
}
