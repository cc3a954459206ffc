/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Visits that are stored as deltas: each comes back whole, also after damage, a kill or a full disk. */

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "history/series.h"
#include "history/source.h"
#include "history/trend.h"
#include "reading.h"
#include "snapshot/delta-file.h"
#include "snapshot/retention.h"
#include "snapshot/tree-delta.h"
#include "snapshot/visit-file.h"
#include "tree/roots.h"

#define DAY (24 * 60 * 60)
#define NOW 1700000000

static void
change_randomly (AcreTree *tree, GRand *random)
{
  AcreNode node = g_rand_int_range (random, 1, (gint32) acre_tree_node_limit (tree));
  g_autofree char *name = NULL;
  AcreEntry entry;
  AcreNode folder;

  if (!acre_tree_exists (tree, node))
    return;
  entry = acre_tree_entry (tree, node);
  folder = acre_tree_parent (tree, node);
  name = g_strdup_printf ("new-%d", g_rand_int_range (random, 0, 9));
  switch (g_rand_int_range (random, 0, 8)) {
  case 0:
    acre_tree_remove (tree, node);
    break;
  case 1:
    acre_tree_move (tree, node, ACRE_ROOT, name);
    break;
  case 2:
    acre_test_tree_set (tree, folder, name, &(AcreEntry){ 4096, .kind = g_rand_int_range (random, 0, 2) });
    break;
  case 3:
    acre_test_tree_set (tree, folder, name,
                        &(AcreEntry){ g_rand_int (random), 5, 77, g_rand_int_range (random, 1, 3), 900 });
    break;
  case 4:
    acre_tree_update (tree, node, &(AcreEntry){ .kind = entry.kind, .skip = ACRE_SKIP_EXCLUDED });
    break;
  default:
    entry.bytes += 4096;
    entry.mtime++;
    entry.skip = ACRE_SKIP_NONE;
    entry.estimate = g_rand_int_range (random, 0, 3);
    acre_tree_update (tree, node, &entry);
  }
}

/* The same for the same arguments. */
static GPtrArray *
make_days (guint32 seed, guint n_entries, guint n_days, guint n_changes)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", seed, n_entries);
  GPtrArray *days = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_tree_free);

  for (guint day = 0; day < n_days; day++) {
    for (guint i = 0; i < n_changes; i++)
      change_randomly (tree, random);
    acre_tree_set_time (tree, NOW + day * DAY);
    acre_tree_commit (tree);
    g_ptr_array_add (days, acre_tree_copy (tree));
  }
  return days;
}

static void
save_days (const GPtrArray *days, guint first, guint end)
{
  if (first == 0)
    g_assert_true (acre_visits_forget (NULL, NULL));
  for (guint day = first; day < end; day++)
    g_assert_true (acre_visits_save (days->pdata[day], NULL, NOW + day * DAY, 0, NULL));
}

static void
assert_same (const AcreTree *expected, const AcreTree *tree)
{
  acre_test_assert_same_tree (expected, tree, FALSE);
}

/* Returns the number of visits. */
static guint
assert_all_whole (const GPtrArray *days, gboolean with_warning)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new ("/r");

  acre_visit_folder_check (folder);
  g_assert_cmpint (folder->warning != NULL, ==, with_warning);
  for (guint i = 0; i < folder->visits->len; i++) {
    AcreVisit visit = g_array_index (folder->visits, AcreVisit, i);
    g_autoptr (AcreTree) tree = acre_visit_folder_load (folder, visit.time, NULL, NULL, NULL);

    assert_same (days->pdata[(visit.time - NOW) / DAY], tree);
    g_assert_cmpuint (visit.bytes, ==, acre_tree_totals (tree, ACRE_ROOT).bytes);
  }
  return folder->visits->len;
}

static void
test_both_directions (void)
{
  for (int round = 0; round < (g_test_thorough () ? 3000 : 60); round++) {
    g_autoptr (GPtrArray) days = make_days (g_test_rand_int (), 80, 3, 1 + round % 60);
    g_autoptr (AcreTree) tree = acre_tree_copy (days->pdata[0]);
    g_autoptr (GBytes) delta = acre_delta_new (days->pdata[0], days->pdata[2]);

    g_assert_true (acre_delta_apply (delta, FALSE, tree));
    assert_same (days->pdata[2], tree);
    g_assert_true (acre_delta_apply (delta, TRUE, tree));
    assert_same (days->pdata[0], tree);
  }
}

static void
test_several_roots (void)
{
  g_autoptr (AcreTree) before = acre_tree_new ("/a + /b");
  g_autoptr (AcreTree) after = NULL;
  g_autoptr (GBytes) delta = NULL;

  acre_tree_set_combined (before);
  acre_tree_add_root (before, "/a", &(AcreEntry){ 1 });
  acre_tree_commit (before);
  after = acre_tree_copy (before);
  acre_tree_add (after, acre_tree_add_root (after, "/b", &(AcreEntry){ .kind = ACRE_KIND_FOLDER }), "f",
                 &(AcreEntry){ 7, 7, .estimate = ACRE_ESTIMATE_USAGE });
  acre_tree_commit (after);
  delta = acre_delta_new (before, after);
  g_assert_true (acre_delta_apply (delta, FALSE, before));
  assert_same (after, before);
  g_assert_cmpuint (acre_tree_totals (before, ACRE_ROOT).usage_estimates, ==, 1);
  g_assert_false (acre_delta_apply (delta, FALSE, before));
}

static guint64
sum_file_sizes (void)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new ("/r");
  guint64 sum = 0;

  for (guint i = 0; i < folder->files->len; i++) {
    g_autofree char *path =
        acre_visit_folder_dup_file_path (folder, g_array_index (folder->files, AcreVisitFile, i));
    GStatBuf status;

    g_assert_no_errno (g_stat (path, &status));
    sum += status.st_size;
  }
  return sum;
}

static void
test_thirty_records (void)
{
  g_autoptr (GPtrArray) days = make_days (3, 2000, 30, 5);
  guint64 first;

  save_days (days, 0, 1);
  first = sum_file_sizes ();
  save_days (days, 1, 30);
  g_assert_cmpuint (sum_file_sizes (), <=, 3 * first);
  g_assert_cmpuint (assert_all_whole (days, FALSE), ==, 30);
}

static void
test_thinning (void)
{
  g_autoptr (GPtrArray) days = make_days (4, 40, ACRE_KEPT_LATEST + 16, 1);
  g_autoptr (GArray) visits = NULL;

  save_days (days, 0, days->len);
  g_assert_cmpuint (assert_all_whole (days, FALSE), <=, ACRE_KEPT_LATEST + 4);
  visits = acre_visits_list ("/r");
  g_assert_cmpuint (visits->len, >, ACRE_KEPT_LATEST);
  g_assert_cmpint (g_array_index (visits, AcreVisit, ACRE_KEPT_LATEST - 1).time, ==, NOW + 16 * DAY);
}

/* Any one file, at its start, middle or end. The next save repairs it, so that another may follow. */
static void
test_damage (void)
{
  g_autoptr (GPtrArray) days = make_days (5, 60, 24, 4);

  save_days (days, 0, 4);
  for (guint day = 4; day < days->len; day++) {
    g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new ("/r");
    guint position = day % 4 == 0 ? 0 : day % 4 == 1 ? folder->files->len - 1 : day / 2;
    g_autofree char *path =
        acre_visit_folder_dup_file_path (folder, g_array_index (folder->files, AcreVisitFile, position));
    g_autofree char *contents = NULL;
    gsize size;

    g_assert_true (g_file_get_contents (path, &contents, &size, NULL));
    contents[(size - 1) * (day % 3) / 2] ^= 0x55;
    g_assert_true (g_file_set_contents_full (path, contents, (gssize) size, 0, 0600, NULL));
    g_assert_cmpuint (assert_all_whole (days, TRUE), ==, day);
    save_days (days, day, day + 1);
  }
  g_assert_cmpuint (assert_all_whole (days, FALSE), ==, days->len);
}

static void
test_released_visits (void)
{
  g_autoptr (GPtrArray) days = make_days (6, 60, 6, 4);
  g_autoptr (AcreVisitFolder) folder = NULL;

  save_days (days, 0, 1);
  folder = acre_visit_folder_new ("/r");
  for (guint day = 1; day < 5; day++) {
    g_autofree char *path = g_strdup_printf ("%s/%u.visit", folder->path, NOW + day * DAY);

    g_assert_true (acre_visit_file_save (path, days->pdata[day], NULL, NULL));
  }
  g_assert_cmpuint (assert_all_whole (days, FALSE), ==, 5);
  save_days (days, 5, 6);
  g_assert_cmpuint (assert_all_whole (days, FALSE), ==, 6);
  acre_visit_folder_list_again (folder);
  g_assert_true (acre_visit_folder_has_file (folder, (AcreVisitFile){ NOW + 4 * DAY, NOW + 5 * DAY }));
}

static void
test_version_1 (void)
{
  const char *path = g_test_get_filename (G_TEST_DIST, "snapshot", "samples", "version-1.delta", NULL);
  g_autoptr (GPtrArray) days = make_days (1, 60, 2, 20);
  g_autoptr (GBytes) stored_source = acre_test_sample ("version-1.source");
  g_autoptr (AcreSource) source = acre_source_decode (stored_source);
  g_autoptr (GBytes) delta = NULL;

  delta = acre_delta_file_load (path, NULL);
  g_assert_true (acre_delta_apply (delta, FALSE, days->pdata[0]));
  assert_same (days->pdata[1], days->pdata[0]);
  g_assert_cmpstr (g_file_peek_path (source->root), ==, "/srv/data");
  g_assert_cmpstr (source->options.excludes[0], ==, "*.iso");
  g_assert_true (source->options.cross_mounts);
}

/* Two writers, as the window and the timer are. The first replaces its own visit again and again. */
static pid_t
start_writer (const GPtrArray *days, guint first, gboolean replaces)
{
  pid_t child = fork ();
  gint64 last = 0;

  if (child != 0)
    return child;
  for (guint day = first; day < days->len; day += 2) {
    AcreNewVisit visit = { days->pdata[day], .time = NOW + day * DAY, .replaces = replaces ? last : 0 };

    if (!acre_visits_add (&visit, NULL) || visit.warning != NULL)
      _exit (1);
    last = visit.time;
  }
  _exit (0);
}

static void
test_kills (void)
{
  g_autoptr (GPtrArray) days = make_days (7, 60, 16, 4);

  for (int round = 0; round <= 12; round++) {
    pid_t writers[2];
    int status;

    save_days (days, 0, 4);
    for (int i = 0; i < 2; i++)
      writers[i] = start_writer (days, 4 + i, i == 0);
    g_usleep (g_test_rand_int_range (0, 30000));
    for (int i = 0; i < 2 && round > 0; i++)
      kill (writers[i], SIGKILL);
    for (int i = 0; i < 2; i++) {
      g_assert_cmpint (waitpid (writers[i], &status, 0), ==, writers[i]);
      g_assert_true (WIFSIGNALED (status) ? WTERMSIG (status) == SIGKILL : WEXITSTATUS (status) == 0);
    }
    g_assert_cmpuint (assert_all_whole (days, FALSE), >=, round > 0 ? 4 : 11);
  }
}

/* First there is no room for the visit, and then for a small one but not for its delta. */
static void
test_failed_writes (void)
{
  g_autoptr (GPtrArray) days = make_days (8, 600, 4, 4);
  AcreNewVisit visit = { acre_tree_new ("/r"), .time = NOW + 4 * DAY };
  gboolean saved[2];
  struct rlimit usual;

  g_ptr_array_add (days, (AcreTree *) visit.tree);
  save_days (days, 0, 3);
  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 500, usual.rlim_max });
  saved[0] = acre_visits_save (days->pdata[3], NULL, NOW + 3 * DAY, NOW + 2 * DAY, NULL);
  visit.replaces = NOW + 2 * DAY;
  saved[1] = acre_visits_add (&visit, NULL);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_assert_true (!saved[0] && saved[1]);
  g_assert_nonnull (visit.warning);
  g_assert_cmpuint (assert_all_whole (days, FALSE), ==, 4);
  g_free (visit.warning);
}

static void
test_series (void)
{
  g_autoptr (GPtrArray) days = make_days (g_test_rand_int (), 100, 8, 12);
  g_autoptr (AcreSeriesReader) reader = acre_series_reader_new ();
  g_autoptr (AcreVisitFolder) folder = NULL;
  const AcreTree *middle = days->pdata[4];

  save_days (days, 0, days->len);
  folder = acre_visit_folder_new ("/r");
  for (AcreNode node = 0; node < acre_tree_node_limit (middle); node++) {
    g_auto (GStrv) names = NULL;
    g_autofree char *path = NULL;
    g_autoptr (GArray) series = NULL;

    if (!acre_tree_exists (middle, node) || !acre_tree_is_folder (middle, node))
      continue;
    names = acre_tree_dup_names (middle, node);
    path = acre_tree_dup_relative_path (middle, node);
    series = acre_series_read (reader, folder, (const char *const *) names);
    g_assert_cmpuint (series->len, ==, days->len);
    for (guint day = 0; day < days->len; day++) {
      const AcreTree *tree = days->pdata[day];
      AcreNode then = acre_tree_find_path (tree, path);

      g_assert_cmpuint (
          g_array_index (series, AcreVisit, day).bytes, ==,
          then != ACRE_NO_NODE && acre_tree_is_folder (tree, then) ? acre_tree_totals (tree, then).bytes : 0);
    }
  }
}

/* A character a day: its offset from '0' is the size in megabytes. */
static AcreTrend
trend_of (const char *sizes)
{
  g_autoptr (GArray) series = g_array_new (FALSE, FALSE, sizeof (AcreVisit));

  for (gint64 day = 0; sizes[day] != '\0'; day++)
    g_array_append_vals (series, &(AcreVisit){ NOW + day * DAY, (guint64) (sizes[day] - '0') * 1000000 }, 1);
  return acre_trend_find (series);
}

static void
test_trends (void)
{
  static const char *const level[] = { "",           "12",           "5555555",      "9876543",
                                       "1111199999", "111111111119", "191919191919", "1234566666666666" };
  static const char *const unsteady[] = { "123", "12359AQq", "1AKUVWXYZ" };
  AcreTrend trend = trend_of ("222222223456789");

  g_assert_true (trend.is_steady && !trend.from_the_start);
  g_assert_cmpint (trend.since, ==, NOW + 7 * DAY);
  g_assert_cmpuint (trend.bytes_per_week, ==, 7000000);
  g_assert_cmpint (acre_trend_predict_full (&trend, 14000000, trend.until), ==, trend.until + 14 * DAY);
  g_assert_cmpint (acre_trend_predict_full (&trend, G_MAXINT64, trend.until), ==, 0);
  g_assert_cmpint (acre_trend_predict_full (&trend, 14000000, trend.until + 90 * DAY), ==, 0);
  g_assert_cmpint (trend_of ("3456789123456").since, ==, NOW + 7 * DAY);

  for (gsize i = 0; i < G_N_ELEMENTS (level); i++)
    g_assert_cmpstr (trend_of (level[i]).is_growing ? level[i] : NULL, ==, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (unsteady); i++) {
    trend = trend_of (unsteady[i]);
    g_assert_cmpstr (!trend.is_growing || trend.is_steady ? unsteady[i] : NULL, ==, NULL);
    g_assert_cmpint (acre_trend_predict_full (&trend, 1000, trend.until), ==, 0);
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/history/both-directions", test_both_directions);
  g_test_add_func ("/history/several-roots", test_several_roots);
  g_test_add_func ("/history/thirty-records", test_thirty_records);
  g_test_add_func ("/history/thinning", test_thinning);
  g_test_add_func ("/history/damage", test_damage);
  g_test_add_func ("/history/released-visits", test_released_visits);
  g_test_add_func ("/history/version-1", test_version_1);
  g_test_add_func ("/history/kills", test_kills);
  g_test_add_func ("/history/failed-writes", test_failed_writes);
  g_test_add_func ("/history/series", test_series);
  g_test_add_func ("/history/trends", test_trends);
  return acre_test_run ();
}
