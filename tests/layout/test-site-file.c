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
    acre_map_unref (model_lay_out (model, layout, 4000));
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

/* The sample has a folder of two files in a notch of a large file, then a second file on their right. */
static void
test_version_1 (void)
{
  g_autoptr (GMappedFile) file =
      g_mapped_file_new (g_test_get_filename (G_TEST_DIST, "layout", "sites-v1.bin", NULL), FALSE, NULL);
  g_autoptr (GBytes) sites = g_mapped_file_get_bytes (file);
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
  for (guint i = 0; i < map->n_cells; i++) {
    g_assert_cmpfloat_with_epsilon (map->cells[i].box.left, expected[i].left, 1e-6);
    g_assert_cmpfloat_with_epsilon (map->cells[i].box.top, expected[i].top, 1e-6);
    g_assert_cmpfloat_with_epsilon (map->cells[i].box.right, expected[i].right, 1e-6);
    g_assert_cmpfloat_with_epsilon (map->cells[i].box.bottom, expected[i].bottom, 1e-6);
  }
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
  acre_map_unref (model_lay_out (model, layout, 0));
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
  g_test_add_func ("/site-file/damage", test_damage);
  g_test_add_func ("/site-file/wrong-contents", test_wrong_contents);
  g_test_add_func ("/site-file/bounded", test_bounded);
  return g_test_run ();
}
