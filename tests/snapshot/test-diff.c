/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A diff names the deepest entry responsible, and accounts for every byte. */

#include <errno.h>

#include "query/diff.h"
#include "reading.h"
#include "text/diff-text.h"

/* From words such as "a/b=10" and "folder/". */
static AcreTree *
tree_of (const char *description)
{
  g_auto (GStrv) words = g_strsplit (description, " ", -1);
  AcreTree *tree = acre_tree_new ("/r");

  for (GStrv word = words; *word != NULL; word++) {
    g_auto (GStrv) parts = g_strsplit (*word, "=", 2);

    acre_test_tree_put (tree, parts[0], parts[1] != NULL ? g_ascii_strtoull (parts[1], NULL, 10) : 0);
  }
  return tree;
}

static void
put_many (AcreTree *tree, const char *prefix, guint count, guint64 size)
{
  for (guint i = 0; i < count; i++) {
    g_autofree char *path = g_strdup_printf ("%s%u", prefix, i);

    acre_test_tree_put (tree, path, size);
  }
}

static char *
describe (const AcreDiff *diff)
{
  GString *text = g_string_new (NULL);
  guint n_changes;
  const AcreChange *changes = acre_diff_changes (diff, &n_changes);

  for (guint i = 0; i < n_changes; i++) {
    g_autofree char *path = acre_diff_dup_path (diff, &changes[i]);
    g_autofree char *what = acre_text_from_change (&changes[i], ACRE_METRIC_FILES);

    g_string_append_printf (text, "%s%s %+" G_GINT64_FORMAT " %s", i > 0 ? "; " : "", path, changes[i].growth,
                            g_str_has_prefix (what, "From") ? "resized" : what);
  }
  return g_string_free (text, FALSE);
}

static void
assert_changes (const AcreTree *before, const AcreTree *after, const char *folder, const char *expected)
{
  g_autoptr (AcreDiff) diff =
      acre_diff_new_below (before, after, acre_tree_find_path (after, folder), ACRE_METRIC_BYTES, NULL);
  g_autofree char *found = describe (diff);

  g_assert_cmpstr (found, ==, expected);
}

static void
test_responsible (void)
{
  static const char *const cases[][3] = {
    { "a/b=1 c=2", "c=2 a/b=1", "" },
    { "a/b/c=1 d=90", "a/b/c=51 d=10", "d -80 resized; a/b/c +50 resized" },
    { "a/x=5", "a/y=5", "a/x -5 Removed file; a/y +5 New file" },
    { "a=1", "a=1 n/x=5 n/y=6", "n +11 New folder" },
    { "a=1", "a=1 n/m/big=95 n/small=5", "n/m/big +95 New file; n +5 Rest of a new folder" },
    { "a=1 o/p/x=5 o/p/y=5", "a=1", "o/p -10 Removed folder" },
    { "a=3", "a/x=2 a/y=2", "a +4 New folder; a -3 Removed file" },
    { "a=1", "a=1 empty/", "empty +0 New folder" },
    { "a/x=9 b/", "a/ b/x=9", "a/x -9 Removed file; b/x +9 New file" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (AcreTree) before = tree_of (cases[i][0]);
    g_autoptr (AcreTree) after = tree_of (cases[i][1]);

    assert_changes (before, after, "", cases[i][2]);
  }
}

static void
test_merged_changes (void)
{
  g_autoptr (AcreTree) before = tree_of ("a/cache/ b=1");
  g_autoptr (AcreTree) after = tree_of ("a/cache/big=500 b=601");
  g_autoptr (AcreDiff) inside = NULL;
  guint n_changes;

  put_many (before, "a/cache/old", 30, 10);
  put_many (after, "a/cache/new", 100, 10);
  assert_changes (
      before, after, "",
      "a/cache +1000 100 smaller changes; b +600 resized; a/cache/big +500 New file; a/cache -300 30 smaller changes");

  inside =
      acre_diff_new_below (before, after, acre_tree_find_path (after, "a/cache"), ACRE_METRIC_BYTES, NULL);
  acre_diff_changes (inside, &n_changes);
  g_assert_cmpuint (n_changes, ==, 131);
}

static void
test_own_sizes_of_folders (void)
{
  g_autoptr (AcreTree) before = tree_of ("a/ b/");
  g_autoptr (AcreTree) after = tree_of ("a/ b/");
  const AcreEntry grown = { .kind = ACRE_KIND_FOLDER, .bytes = 10 };

  acre_tree_update (after, acre_tree_find_path (after, "b"), &grown);
  for (guint i = 0; i < 30; i++) {
    g_autofree char *name = g_strdup_printf ("%u", i);

    acre_tree_add (before, acre_tree_find_path (before, "a"), name, &(AcreEntry){ .kind = ACRE_KIND_FOLDER });
    acre_tree_add (after, acre_tree_find_path (after, "a"), name, &grown);
  }
  acre_tree_commit (before);
  acre_tree_commit (after);
  assert_changes (before, after, "", "a +300 30 smaller changes; b +10 The folder itself");
  assert_changes (after, before, "", "a -300 30 smaller changes; b -10 The folder itself");
}

static void
test_folder_around_a_folder (void)
{
  g_autoptr (AcreTree) before = tree_of ("a=1");
  g_autoptr (AcreTree) after = tree_of ("a=1 n/m/x=50 n/m/y=50");

  acre_tree_update (after, acre_tree_find_path (after, "n"),
                    &(AcreEntry){ .kind = ACRE_KIND_FOLDER, .bytes = 4 });
  acre_tree_commit (after);
  assert_changes (before, after, "", "n/m +104 New folder");
  assert_changes (after, before, "", "n/m -104 Removed folder");
}

static void
test_inside_new_folder (void)
{
  g_autoptr (AcreTree) before = tree_of ("n=1");
  g_autoptr (AcreTree) after = tree_of ("n/m/x=2 n/m/y=3");

  assert_changes (before, after, "n/m", "y +3 New file; x +2 New file");
}

static void
test_unmeasured (void)
{
  g_autoptr (AcreTree) before = tree_of ("a/x=5 a/y=5 b/z=3");
  g_autoptr (AcreTree) after = tree_of ("a/ b/");

  acre_tree_set_error (after, acre_tree_find_path (after, "a"), EACCES);
  acre_test_tree_set (after, ACRE_ROOT, "b",
                      &(AcreEntry){ .kind = ACRE_KIND_FOLDER, .skip = ACRE_SKIP_EXCLUDED });
  acre_tree_commit (after);
  assert_changes (before, after, "", "a -10 No longer measured; b -3 No longer measured");
  assert_changes (after, before, "", "a +10 Not measured before; b +3 Not measured before");
}

static void
edit_at_random (AcreTree *tree, GRand *rand, guint serial)
{
  AcreNode node = g_rand_int_range (rand, 1, (gint32) acre_tree_node_limit (tree));
  AcreNode other = g_rand_int_range (rand, 1, (gint32) acre_tree_node_limit (tree));
  g_autofree char *name = g_strdup_printf ("new%u", serial);
  AcreEntry entry;

  if (!acre_tree_exists (tree, node) || !acre_tree_exists (tree, other))
    return;

  entry = acre_tree_entry (tree, node);
  entry.bytes = g_rand_int (rand);
  if (serial % 4 == 0)
    acre_tree_remove (tree, node);
  else if (serial % 4 == 1)
    acre_tree_update (tree, node, &entry);
  else if (serial % 4 == 2)
    acre_tree_add (tree, acre_tree_parent (tree, other), name, &entry);
  else
    acre_tree_move (tree, node, acre_tree_parent (tree, other), name);
  acre_tree_commit (tree);
}

static void
assert_accounts_for_all (const AcreDiff *diff,
                         const AcreTree *before,
                         const AcreTree *after,
                         AcreMetric metric)
{
  guint n_changes;
  const AcreChange *changes = acre_diff_changes (diff, &n_changes);
  gint64 sum = 0;

  for (guint i = 0; i < n_changes; i++) {
    g_autofree char *path = acre_diff_dup_path (diff, &changes[i]);
    AcreNode nearest = acre_tree_resolve (after, changes[i].nearest);

    sum += changes[i].growth;
    g_assert_true (i == 0 || ABS (changes[i].growth) <= ABS (changes[i - 1].growth));
    g_assert_true (changes[i].kind == ACRE_CHANGE_REMOVED ? acre_tree_is_folder (after, nearest)
                                                          : nearest == acre_tree_find_path (after, path));
  }
  g_assert_cmpint (sum, ==, acre_diff_growth (diff, ACRE_ROOT));
  g_assert_cmpint (sum, ==, (gint64) (acre_diff_gained (diff) - acre_diff_lost (diff)));

  for (AcreNode node = 0; node < acre_tree_node_limit (after); node++) {
    g_autofree char *path = acre_tree_exists (after, node) ? acre_tree_dup_relative_path (after, node) : NULL;
    AcreNode old = path != NULL ? acre_tree_find_path (before, path) : ACRE_NO_NODE;
    guint64 old_size = old != ACRE_NO_NODE ? acre_tree_size (before, old, metric) : 0;

    if (path != NULL)
      g_assert_cmpint (acre_diff_growth (diff, node), ==,
                       (gint64) (acre_tree_size (after, node, metric) - old_size));
  }
}

/* A copy shares handles and stamps, which lets the diff skip folders. A snapshot shares nothing. */
static void
test_random_edits (void)
{
  for (guint32 seed = 0; seed < 60; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (AcreTree) after = acre_test_random_tree ("/r", seed, 400);
    g_autoptr (AcreTree) copy = acre_tree_copy (after);
    g_autoptr (GBytes) export = acre_test_export (after);
    g_autoptr (AcreTree) snapshot =
        acre_test_read (g_bytes_get_data (export, NULL), g_bytes_get_size (export), NULL);
    g_autoptr (AcreDiff) from_copy = NULL;
    g_autoptr (AcreDiff) from_snapshot = NULL;
    g_autofree char *first = NULL;
    g_autofree char *second = NULL;

    for (guint i = 0; i < 3 * seed; i++)
      edit_at_random (after, rand, i);
    from_copy = acre_diff_new (copy, after, seed % 3, NULL);
    from_snapshot = acre_diff_new (snapshot, after, seed % 3, NULL);
    assert_accounts_for_all (from_copy, copy, after, seed % 3);
    first = describe (from_copy);
    second = describe (from_snapshot);
    g_assert_cmpstr (first, ==, second);
  }
}

static void
test_deep (void)
{
  g_autoptr (AcreTree) before = acre_tree_new ("/r");
  g_autoptr (AcreTree) after = NULL;
  g_autoptr (AcreDiff) diff = NULL;
  g_autofree char *path = NULL;
  AcreNode folder = ACRE_ROOT;
  guint n_changes;

  for (int i = 0; i < 50000; i++)
    folder = acre_tree_add (before, folder, "d", &(AcreEntry){ .kind = ACRE_KIND_FOLDER });
  acre_tree_commit (before);
  after = acre_tree_copy (before);
  acre_tree_add (after, folder, "f", &(AcreEntry){ .bytes = 1 });
  acre_tree_commit (after);

  diff = acre_diff_new (before, after, ACRE_METRIC_BYTES, NULL);
  path = acre_diff_dup_path (diff, acre_diff_changes (diff, &n_changes));
  g_assert_cmpuint (n_changes, ==, 1);
  g_assert_cmpuint (strlen (path), ==, 100001);
}

static void
test_cancelled (void)
{
  g_autoptr (AcreTree) tree = tree_of ("a=1");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_cancellable_cancel (cancellable);
  g_assert_null (acre_diff_new (tree, tree, ACRE_METRIC_BYTES, cancellable));
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/diff/responsible", test_responsible);
  g_test_add_func ("/diff/merged-changes", test_merged_changes);
  g_test_add_func ("/diff/folder-around-a-folder", test_folder_around_a_folder);
  g_test_add_func ("/diff/own-sizes-of-folders", test_own_sizes_of_folders);
  g_test_add_func ("/diff/inside-new-folder", test_inside_new_folder);
  g_test_add_func ("/diff/unmeasured", test_unmeasured);
  g_test_add_func ("/diff/random-edits", test_random_edits);
  g_test_add_func ("/diff/deep", test_deep);
  g_test_add_func ("/diff/cancelled", test_cancelled);
  return acre_test_run ();
}
