/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rates of growth, on a made-up clock. */

#include "query/activity.h"
#include "query/diff.h"
#include "support.h"

#define SECOND G_TIME_SPAN_SECOND
#define START (1000 * SECOND)

static AcreHandle
put (AcreTree *tree, const char *path)
{
  return acre_tree_handle (tree, acre_test_tree_put (tree, path, 1));
}

static char *
describe (AcreActivity *activity, const AcreTree *tree, guint limit, gint64 now)
{
  g_autoptr (GArray) rates = acre_activity_fastest (activity, tree, limit, now);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < rates->len; i++) {
    const AcreRate *rate = &g_array_index (rates, AcreRate, i);
    g_autofree char *path = acre_tree_dup_relative_path (tree, rate->node);

    g_string_append_printf (text, "%s=%" G_GUINT64_FORMAT " ", path, rate->bytes_per_second);
  }
  return g_strchomp (g_string_free (text, FALSE));
}

static void
assert_rates (AcreActivity *activity, const AcreTree *tree, guint limit, gint64 now, const char *expected)
{
  g_autofree char *text = describe (activity, tree, limit, now);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_steady_growth (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (AcreActivity) activity = acre_activity_new ();
  AcreHandle log = put (tree, "logs/a"), download = put (tree, "download");

  for (int tenth = 0; tenth < 200; tenth++) {
    acre_activity_note (activity, log, 1, START + tenth * SECOND / 10);
    acre_activity_note (activity, download, 100000, START + tenth * SECOND / 10);
    /* The rate is right from the start, before a whole window has passed. */
    if (tenth == 19)
      assert_rates (activity, tree, 10, START + 2 * SECOND, "download=1000000 logs/a=10");
  }
  assert_rates (activity, tree, 10, START + 20 * SECOND, "download=1000000 logs/a=10");
  assert_rates (activity, tree, 10, START + 30 * SECOND, "");
}

static void
test_many_small_files_show_as_their_folder (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (AcreActivity) activity = acre_activity_new ();

  for (int i = 0; i < 1000; i++) {
    g_autofree char *path = g_strdup_printf ("src/unpacked/%d/%d", i % 100, i);

    acre_activity_note (activity, put (tree, path), 10, START);
  }
  acre_activity_note (activity, put (tree, "src/large"), 5000, START);
  assert_rates (activity, tree, 10, START + SECOND, "src/unpacked=10000 src/large=5000");
}

static void
test_what_went_or_shrank_is_left_out (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (AcreActivity) activity = acre_activity_new ();
  AcreHandle gone = put (tree, "a/gone"), rewritten = put (tree, "a/rewritten");

  acre_activity_note (activity, gone, 500, START);
  acre_activity_note (activity, rewritten, -300, START);
  acre_activity_note (activity, rewritten, 300, START + SECOND / 2);
  acre_activity_note (activity, put (tree, "a/"), -500, START);
  acre_tree_remove (tree, acre_tree_resolve (tree, gone));
  acre_activity_note (activity, put (tree, "a/new"), 7, START);
  assert_rates (activity, tree, 10, START + SECOND, "a/new=7");
}

static void
test_slight_changes (void)
{
  const AcreTotals before = { .bytes = 1000000000, .apparent_bytes = 900000000, .files = 10 };

  g_assert_true (acre_change_is_slight (
      &before, &(AcreTotals){ .bytes = 1000004096, .apparent_bytes = 900000080, .files = 10 },
      ACRE_METRIC_BYTES));
  g_assert_true (acre_change_is_slight (
      &before, &(AcreTotals){ .bytes = 1000000000, .apparent_bytes = 899999920, .files = 10 },
      ACRE_METRIC_BYTES));
  g_assert_false (acre_change_is_slight (&before, &before, ACRE_METRIC_BYTES));
  g_assert_false (acre_change_is_slight (
      &before, &(AcreTotals){ .bytes = 1000000000, .apparent_bytes = 900000080, .files = 11 },
      ACRE_METRIC_BYTES));
  g_assert_false (acre_change_is_slight (
      &before, &(AcreTotals){ .bytes = 1001000000, .apparent_bytes = 900000080, .files = 10 },
      ACRE_METRIC_BYTES));
}

/* The folders above it may be new too, with or without other contents. */
static void
test_ignored_folder (void)
{
  static const char *const earlier[] = { "other", "a/other", "a/b/own/old" };

  for (gsize i = 0; i < 2 * G_N_ELEMENTS (earlier); i++) {
    g_autoptr (AcreTree) before = acre_tree_new ("/home"), after = acre_tree_new ("/home");
    g_autoptr (AcreDiff) diff = NULL, inside = NULL;
    AcreNode record, own;
    guint n_changes;

    acre_test_tree_put (before, earlier[i / 2], 7000);
    if (i / 2 < 2)
      acre_test_tree_put (after, earlier[i / 2], 7000);
    record = acre_test_tree_put (after, "a/b/own/new", 90000);
    acre_test_tree_put (after, i % 2 == 0 ? "news" : "a/b/news", 500);
    /* Equal stamps would have the two taken for copies. */
    acre_tree_commit (before);
    acre_tree_commit (after);
    acre_test_tree_put (after, "a/b/own/newer", 1);
    acre_tree_commit (after);
    own = acre_tree_parent (after, record);

    diff = acre_diff_new_without (before, after, ACRE_ROOT, own, ACRE_METRIC_APPARENT_BYTES, NULL);
    g_assert_cmpint (acre_diff_changes (diff, &n_changes)[0].growth, ==, 500);
    g_assert_cmpuint (n_changes, ==, 1);
    g_assert_cmpint (acre_diff_growth (diff, ACRE_ROOT), ==, 500);
    g_assert_cmpint (acre_diff_growth (diff, record), ==, 0);
    inside = acre_diff_new_without (before, after, own, own, ACRE_METRIC_APPARENT_BYTES, NULL);
    g_assert_cmpint (acre_diff_growth (inside, record), ==, 90000);
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/activity/steady-growth", test_steady_growth);
  g_test_add_func ("/activity/many-small-files", test_many_small_files_show_as_their_folder);
  g_test_add_func ("/activity/what-went-or-shrank", test_what_went_or_shrank_is_left_out);
  g_test_add_func ("/activity/slight-changes", test_slight_changes);
  g_test_add_func ("/activity/ignored-folder", test_ignored_folder);
  return acre_test_run ();
}
