/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The store of remembered visits: what comes back, what is kept, and what damage and concurrent writers do to
 * it. */

#include <glib/gstdio.h>
#include <unistd.h>

#include "reading.h"
#include "snapshot/retention.h"
#include "snapshot/visit-file.h"
#include "snapshot/visits.h"

#define DAY (24 * 60 * 60)
#define NOW 1700000000

static void
save (const AcreTree *tree, gint64 time, gint64 replaces)
{
  g_autoptr (GError) error = NULL;

  acre_visits_save (tree, NULL, time, replaces, &error);
  g_assert_no_error (error);
}

static guint
count_visits (const char *location)
{
  g_autoptr (GArray) visits = acre_visits_list (location);

  return visits->len;
}

/* Starts from an empty store with one visit to /r at NOW, and returns the path of `name` in its folder. */
static char *
start_store (const AcreTree *tree, const char *name)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, "/r", -1);

  g_assert_true (acre_visits_forget (NULL, NULL));
  save (tree, NOW, 0);
  return g_strdup_printf ("%s/acreage/visits/%.32s/%s", g_get_user_state_dir (), hash, name);
}

static void
test_round_trip (void)
{
  g_autoptr (GBytes) sites = g_bytes_new_take (g_strnfill (200000, 's'), 200000);

  for (guint32 seed = 0; seed < 5; seed++) {
    g_autoptr (AcreTree) tree = acre_test_random_tree ("sftp://host/caf\xE9", seed, seed * seed * 200);
    g_autoptr (GBytes) loaded_sites = NULL;
    g_autoptr (AcreTree) loaded = NULL;
    g_autoptr (GArray) visits = NULL;

    acre_tree_set_unread (tree, ACRE_ROOT, seed == 1);
    g_assert_true (acre_visits_save (tree, seed > 0 ? sites : NULL, NOW + seed, NOW + seed - 1, NULL));
    visits = acre_visits_list (acre_tree_location (tree));
    g_assert_cmpuint (visits->len, ==, 1);
    g_assert_cmpint (g_array_index (visits, AcreVisit, 0).time, ==, NOW + seed);
    g_assert_cmpuint (g_array_index (visits, AcreVisit, 0).bytes, ==,
                      acre_tree_totals (tree, ACRE_ROOT).bytes);

    loaded = acre_visits_load (acre_tree_location (tree), NOW + seed, &loaded_sites, NULL, NULL);
    acre_test_assert_same_tree (tree, loaded, TRUE);
    g_assert_cmpint (acre_tree_is_unread (loaded, ACRE_ROOT), ==, seed == 1);
    g_assert_true (seed > 0 ? g_bytes_equal (sites, loaded_sites) : loaded_sites == NULL);
  }
}

static void
test_version_1 (void)
{
  const char *path = g_test_get_filename (G_TEST_DIST, "snapshot", "samples", "version-1.visit", NULL);
  g_autoptr (AcreTree) expected = acre_test_random_tree ("/sample", 1, 60);
  g_autoptr (GBytes) sites = NULL;
  g_autoptr (AcreTree) tree = acre_visit_file_load (path, &sites, NULL, NULL);

  acre_test_assert_same_tree (expected, tree, TRUE);
  g_assert_cmpmem (g_bytes_get_data (sites, NULL), g_bytes_get_size (sites), "sites", 5);
}

static void
test_version_1_with_roots (void)
{
  const char *path = g_test_get_filename (G_TEST_DIST, "snapshot", "samples", "version-1-roots.visit", NULL);
  g_autoptr (AcreTree) tree = acre_visit_file_load (path, NULL, NULL, NULL);

  g_assert_cmpstr (acre_tree_location (tree), ==, "/home/ada/Music + /home/ada/Videos");
  g_assert_cmpuint (acre_tree_size (tree, acre_tree_find_path (tree, "/home/ada/Videos/film.mkv"),
                                    ACRE_METRIC_APPARENT_BYTES),
                    ==, 5000000);
}

static void
test_later_version (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 5);
  g_autofree char *path = start_store (tree, "1700000001.visit");
  g_autoptr (GError) error = NULL;

  g_assert_true (g_file_set_contents (path, "Acreage visit\n\x7fwhatever", -1, NULL));
  g_assert_cmpuint (count_visits ("/r"), ==, 1);
  g_assert_null (acre_visits_load ("/r", NOW + 1, NULL, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED);
  g_assert_true (g_file_test (path, G_FILE_TEST_EXISTS));
}

static void
test_private (void)
{
  mode_t mask = umask (0);
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 5);
  g_autofree char *path = start_store (tree, "1700000000.visit");

  umask (mask);
  for (int level = 0; level < 3; level++) {
    GStatBuf status;

    g_assert_no_errno (g_stat (path, &status));
    g_assert_cmpint (status.st_mode & 077, ==, 0);
    *strrchr (path, '/') = '\0';
  }
}

static void
assert_set_aside (const char *path, const char *contents, gsize size, const AcreTree *original)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreTree) tree = NULL;

  g_assert_true (
      g_file_set_contents_full (path, contents, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  g_assert_no_errno (truncate (path, size));
  tree = acre_visits_load ("/r", NOW, NULL, NULL, &error);
  if (tree != NULL) {
    /* A few bits of a frame's header mean nothing to the contents. */
    acre_test_assert_same_tree (original, tree, TRUE);
    return;
  }
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA);
  g_assert_nonnull (strstr (error->message, "set aside"));
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

static void
test_damage (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 8);
  g_autofree char *aside = start_store (tree, "damaged");
  g_autofree char *path = start_store (tree, "1700000000.visit");
  g_autofree char *contents = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (path, &contents, &size, NULL));
  for (gsize i = 0; i < size; i++) {
    assert_set_aside (path, contents, i, tree);
    contents[i] ^= 4;
    assert_set_aside (path, contents, size, tree);
    contents[i] ^= 4;
  }
  g_assert_true (g_file_test (aside, G_FILE_TEST_EXISTS));
  g_assert_cmpuint (count_visits ("/r"), ==, 0);
}

static void
test_forget (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 5);
  g_autoptr (AcreTree) other = acre_test_random_tree ("/other", 1, 5);
  g_autofree char *temp = start_store (tree, ".acreage-abcdef");
  g_autofree char *place = g_path_get_dirname (temp);
  g_autoptr (GError) error = NULL;

  g_assert_true (g_file_set_contents (temp, "left by a crash", -1, NULL));
  save (other, NOW, 0);
  g_assert_false (g_file_test (temp, G_FILE_TEST_EXISTS));

  g_assert_true (acre_visits_forget ("/r", NULL));
  g_assert_true (acre_visits_forget ("/never", NULL));
  g_assert_false (g_file_test (place, G_FILE_TEST_EXISTS));
  g_assert_null (acre_visits_load ("/r", NOW, NULL, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  g_assert_cmpuint (count_visits ("/other"), ==, 1);

  save (tree, NOW, 0);
  acre_test_write (place, "not-ours", 1);
  g_assert_true (acre_visits_forget (NULL, NULL));
  g_assert_cmpuint (count_visits ("/r") + count_visits ("/other"), ==, 0);
  g_assert_true (g_file_test (place, G_FILE_TEST_EXISTS));
}

static void
test_pruning (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 5);
  g_autoptr (AcreTree) early = NULL;

  g_free (start_store (tree, ""));
  for (int i = 1; i < ACRE_KEPT_LATEST + 4; i++)
    save (tree, NOW + i, 0);
  g_assert_cmpuint (count_visits ("/r"), ==, ACRE_KEPT_LATEST);

  /* The clock was set back. */
  save (tree, NOW - 1, 0);
  early = acre_visits_load ("/r", NOW - 1, NULL, NULL, NULL);
  g_assert_nonnull (early);
}

static void
visit (GArray *visits, guint place, gint64 time, guint64 size)
{
  g_array_append_vals (visits, &(AcreStoredVisit){ place, time, size, .pinned = TRUE }, 1);
  acre_retention_decide (visits);
  for (guint i = visits->len; i-- > 0;) {
    g_array_index (visits, AcreStoredVisit, i).pinned = FALSE;
    if (!g_array_index (visits, AcreStoredVisit, i).keep)
      g_array_remove_index (visits, i);
  }
}

static guint
count_aged (const GArray *visits, gint64 now, gint64 min_days, gint64 max_days)
{
  guint count = 0;

  for (guint i = 0; i < visits->len; i++) {
    gint64 age = now - g_array_index (visits, AcreStoredVisit, i).time;

    count += age >= min_days * DAY && age < max_days * DAY;
  }
  return count;
}

static void
test_retention_over_a_year (void)
{
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (AcreStoredVisit));

  for (gint64 now = NOW; now < NOW + 365 * DAY; now += 5 * 60 * 60) {
    visit (visits, 0, now, 1000);
    g_assert_cmpuint (visits->len, <=,
                      ACRE_KEPT_LATEST + ACRE_KEPT_DAYS + ACRE_KEPT_WEEKS + ACRE_KEPT_MONTHS);
    if (now < NOW + 200 * DAY)
      continue;
    g_assert_cmpuint (count_aged (visits, now, 1, 3), >, 0);
    g_assert_cmpuint (count_aged (visits, now, 7, 15), >, 0);
    g_assert_cmpuint (count_aged (visits, now, 90, 121), >, 0);
  }
}

static void
test_retention_bounds (void)
{
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (AcreStoredVisit));
  gint64 now = NOW;

  for (guint place = 0; place < 2 * ACRE_KEPT_PLACES; place++)
    visit (visits, place, now++, 1);
  g_assert_cmpuint (visits->len, ==, ACRE_KEPT_PLACES);
  g_assert_cmpuint (g_array_index (visits, AcreStoredVisit, visits->len - 1).place, ==, ACRE_KEPT_PLACES);

  /* A large place gives up its own history before others lose their only visit. */
  for (int i = 0; i < 10; i++)
    visit (visits, 0, now++, ACRE_KEPT_BYTES * 0.4);
  g_assert_cmpuint (visits->len, ==, ACRE_KEPT_PLACES + 1);

  visit (visits, 1, now, 2 * ACRE_KEPT_BYTES);
  g_assert_cmpuint (visits->len, ==, 1);
}

/* As a window does, and every other one forgets the place now and then. */
static gpointer
act_as_window (gpointer data)
{
  guint32 seed = GPOINTER_TO_UINT (data);
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", seed, 300);

  for (gint64 time = NOW; time < NOW + 12; time++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (AcreTree) loaded = NULL;

    save (tree, time, time - 1);
    loaded = acre_visits_load ("/r", time, NULL, NULL, &error);
    g_assert_true (loaded != NULL || g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND));
    if (seed % 2 == 0 && time % 3 == 0)
      g_assert_true (acre_visits_forget ("/r", NULL));
  }
  return NULL;
}

/* flock() sets threads apart as it does processes, since each opens the lock file anew. */
static void
test_several_windows (void)
{
  GThread *windows[4];

  for (guint i = 0; i < G_N_ELEMENTS (windows); i++)
    windows[i] = g_thread_new ("window", act_as_window, GUINT_TO_POINTER (i));
  for (guint i = 0; i < G_N_ELEMENTS (windows); i++)
    g_thread_join (windows[i]);
  g_assert_cmpuint (count_visits ("/r"), >, 0);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/visits/round-trip", test_round_trip);
  g_test_add_func ("/visits/version-1", test_version_1);
  g_test_add_func ("/visits/version-1-with-roots", test_version_1_with_roots);
  g_test_add_func ("/visits/later-version", test_later_version);
  g_test_add_func ("/visits/private", test_private);
  g_test_add_func ("/visits/damage", test_damage);
  g_test_add_func ("/visits/forget", test_forget);
  g_test_add_func ("/visits/pruning", test_pruning);
  g_test_add_func ("/visits/retention-over-a-year", test_retention_over_a_year);
  g_test_add_func ("/visits/retention-bounds", test_retention_bounds);
  g_test_add_func ("/visits/several-windows", test_several_windows);
  return acre_test_run ();
}
