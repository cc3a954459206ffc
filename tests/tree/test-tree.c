/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tree's totals, names and hard links, by example and against a model. */

#include "support.h"

#include <errno.h>

static AcreNode
put_link (AcreTree *tree, const char *path, guint64 inode, guint64 size)
{
  AcreNode node = acre_test_tree_put (tree, path, size);
  const AcreEntry entry = { .bytes = size, .apparent_bytes = size, .inode = inode, .n_links = 9 };

  acre_tree_update (tree, node, &entry);
  acre_tree_commit (tree);
  return node;
}

static guint64
bytes_at (const AcreTree *tree, const char *path)
{
  return acre_tree_totals (tree, acre_tree_find_path (tree, path)).bytes;
}

static void
test_totals (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  AcreTotals totals;

  acre_test_tree_put (tree, "a/b/one", 100);
  acre_test_tree_put (tree, "a/two", 20);
  acre_tree_update (tree, ACRE_ROOT, &(AcreEntry){ .kind = ACRE_KIND_FOLDER, .bytes = 3 });
  acre_tree_add (tree, ACRE_ROOT, "locked", &(AcreEntry){ .kind = ACRE_KIND_FOLDER, .error = EACCES });
  acre_tree_add (tree, ACRE_ROOT, "mnt",
                 &(AcreEntry){ .kind = ACRE_KIND_FOLDER, .skip = ACRE_SKIP_MOUNT, .bytes = 7 });
  acre_tree_add (tree, ACRE_ROOT, "left-out", &(AcreEntry){ .skip = ACRE_SKIP_EXCLUDED, .bytes = 7 });
  acre_tree_commit (tree);

  totals = acre_tree_totals (tree, ACRE_ROOT);
  g_assert_cmpuint (totals.bytes, ==, 123);
  g_assert_cmpuint (totals.apparent_bytes, ==, 120);
  g_assert_cmpuint (totals.files, ==, 2);
  g_assert_cmpuint (totals.folders, ==, 4);
  g_assert_cmpuint (totals.errors, ==, 1);
}

static void
test_hard_links (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  AcreNode last = put_link (tree, "z/link", 1, 50);
  AcreNode middle = put_link (tree, "a/link", 1, 50);
  AcreNode first = put_link (tree, "a-b/link", 1, 50); /* a hyphen sorts before a slash */

  g_assert_cmpuint (bytes_at (tree, ""), ==, 50);
  g_assert_cmpuint (acre_tree_counted_at (tree, last), ==, first);
  g_assert_cmpuint (acre_tree_entry (tree, last).bytes, ==, 50);

  acre_tree_remove (tree, acre_tree_parent (tree, first));
  acre_tree_commit (tree);
  g_assert_cmpuint (acre_tree_counted_at (tree, last), ==, middle);

  acre_tree_move (tree, acre_tree_parent (tree, last), ACRE_ROOT, "0");
  acre_tree_commit (tree);
  g_assert_cmpuint (bytes_at (tree, "0"), ==, 50);
  g_assert_cmpuint (bytes_at (tree, "a"), ==, 0);
}

static void
test_handles_and_stamps (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  AcreNode file = acre_test_tree_put (tree, "a/file", 1);
  AcreNode calm = acre_test_tree_put (tree, "calm/", 0);
  AcreHandle handle = acre_tree_handle (tree, file);
  guint32 root_stamp = acre_tree_stamp (tree, ACRE_ROOT), calm_stamp = acre_tree_stamp (tree, calm);

  acre_test_tree_put (tree, "a/file", 1);
  g_assert_cmpuint (acre_tree_stamp (tree, ACRE_ROOT), ==, root_stamp);

  acre_tree_move (tree, file, ACRE_ROOT, "renamed");
  acre_tree_commit (tree);
  g_assert_cmpuint (acre_tree_resolve (tree, handle), ==, file);
  g_assert_cmpuint (acre_tree_stamp (tree, ACRE_ROOT), !=, root_stamp);
  g_assert_cmpuint (acre_tree_stamp (tree, calm), ==, calm_stamp);

  acre_tree_remove (tree, file);
  g_assert_cmpuint (acre_test_tree_put (tree, "renamed", 1), ==, file);
  g_assert_cmpuint (acre_tree_resolve (tree, handle), ==, ACRE_NO_NODE);
}

static void
test_listing (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");

  acre_test_tree_put (tree, "stays/file", 1);
  acre_test_tree_put (tree, "goes/file", 10);
  acre_tree_begin_listing (tree, ACRE_ROOT);
  acre_test_tree_put (tree, "stays/", 0);
  acre_test_tree_put (tree, "comes", 100);
  acre_tree_end_listing (tree, ACRE_ROOT);
  acre_tree_commit (tree);
  g_assert_cmpuint (bytes_at (tree, ""), ==, 101);
}

static void
test_depth (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/");
  g_autofree char *path = NULL;
  const gsize depth = 200000;
  AcreNode node = ACRE_ROOT;

  for (gsize i = 0; i < depth; i++)
    node = acre_tree_add (tree, node, "d", &(AcreEntry){ .kind = ACRE_KIND_FOLDER, .bytes = 1 });
  acre_tree_commit (tree);
  path = acre_tree_dup_path (tree, node);
  g_assert_cmpuint (strlen (path), ==, 2 * depth);
  g_assert_cmpuint (bytes_at (tree, ""), ==, depth);

  acre_tree_remove (tree, acre_tree_find_path (tree, "d"));
  acre_tree_commit (tree);
  g_assert_cmpuint (bytes_at (tree, ""), ==, 0);
}

/* The model: every total worked out afresh from the entries, by paths as strings. */
static void
assert_consistent (const AcreTree *tree)
{
  AcreNode limit = acre_tree_node_limit (tree);
  g_autofree AcreTotals *expected = g_new0 (AcreTotals, limit);

  for (AcreNode node = 0; node < limit; node++) {
    g_autofree char *path = NULL;
    gboolean counts, is_first = TRUE;
    const AcreNode *links;
    guint32 n_links;
    AcreEntry entry;

    if (!acre_tree_exists (tree, node))
      continue;
    entry = acre_tree_entry (tree, node);
    counts = entry.skip != ACRE_SKIP_EXCLUDED;
    path = acre_tree_dup_relative_path (tree, node);
    g_assert_cmpuint (acre_tree_find_path (tree, path), ==, node);

    links = acre_tree_links (tree, node, &n_links);
    for (guint32 i = 0; i < n_links; i++) {
      g_autofree char *other = acre_tree_dup_relative_path (tree, links[i]);

      g_assert_cmpuint (acre_tree_entry (tree, links[i]).inode, ==, entry.inode);
      is_first &= strcmp (path, other) <= 0;
    }
    for (AcreNode above = node; above != ACRE_NO_NODE; above = acre_tree_parent (tree, above)) {
      expected[above].bytes += is_first ? entry.bytes : 0;
      expected[above].files += counts && entry.kind != ACRE_KIND_FOLDER;
      expected[above].folders += counts && entry.kind == ACRE_KIND_FOLDER && above != node;
      expected[above].errors += entry.error != 0;
    }
  }

  for (AcreNode node = 0; node < limit; node++) {
    AcreTotals totals;

    if (!acre_tree_exists (tree, node))
      continue;
    totals = acre_tree_totals (tree, node);
    g_assert_cmpuint (totals.bytes, ==, expected[node].bytes);
    g_assert_cmpuint (totals.files, ==, expected[node].files);
    g_assert_cmpuint (totals.folders, ==, expected[node].folders);
    g_assert_cmpuint (totals.errors, ==, expected[node].errors);
  }
}

static AcreNode
pick (GRand *rand, const AcreTree *tree, gboolean folder)
{
  AcreNode node;

  do
    node = g_rand_int_range (rand, 0, acre_tree_node_limit (tree));
  while (!acre_tree_exists (tree, node));
  while (folder && (!acre_tree_is_folder (tree, node) || acre_tree_skip (tree, node) != ACRE_SKIP_NONE))
    node = acre_tree_parent (tree, node);
  return node;
}

static void
change_at_random (GRand *rand, AcreTree *tree)
{
  g_autofree char *name =
      g_strdup_printf ("%d%s", g_rand_int_range (rand, 0, 40), g_rand_boolean (rand) ? "-" : "");
  AcreNode node = pick (rand, tree, FALSE), folder = pick (rand, tree, TRUE);
  const AcreEntry entry = {
    .kind = g_rand_int_range (rand, 0, 8) == 0 ? ACRE_KIND_FOLDER : ACRE_KIND_FILE,
    .skip = g_rand_int_range (rand, 0, 20) == 0 ? ACRE_SKIP_EXCLUDED : ACRE_SKIP_NONE,
    .error = g_rand_int_range (rand, 0, 20) == 0 ? EIO : 0,
    /* A node has room for 32 bits, so some sizes lie just below that and some above. */
    .bytes =
        g_rand_int_range (rand, 0, 1000) + (g_rand_int_range (rand, 0, 4) == 0 ? G_MAXUINT32 - 500ull : 0),
    .inode = g_rand_int_range (rand, 0, 12),
    .n_links = g_rand_int_range (rand, 0, 3),
  };
  int choice = g_rand_int_range (rand, 0, 10);

  if (choice < 2 && node != ACRE_ROOT)
    acre_tree_remove (tree, node);
  else if (choice < 4)
    acre_tree_move (tree, node, folder, name);
  else
    acre_test_tree_set (tree, folder, name, &entry);
}

static void
test_random_changes (void)
{
  for (guint32 seed = 1; seed <= 12; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (AcreTree) tree = acre_tree_new ("/place");

    for (int round = 0; round < 100; round++) {
      for (int i = g_rand_int_range (rand, 1, 60); i > 0; i--)
        change_at_random (rand, tree);
      acre_tree_commit (tree);
      assert_consistent (tree);

      if (round % 25 == 0) {
        g_autoptr (AcreTree) original = g_steal_pointer (&tree);
        g_autofree char *before = acre_test_tree_dump (original), *after = NULL;

        tree = acre_tree_copy (original);
        after = acre_test_tree_dump (tree);
        g_assert_cmpstr (after, ==, before);
      }
    }
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/tree/totals", test_totals);
  g_test_add_func ("/tree/hard-links", test_hard_links);
  g_test_add_func ("/tree/handles-and-stamps", test_handles_and_stamps);
  g_test_add_func ("/tree/listing", test_listing);
  g_test_add_func ("/tree/depth", test_depth);
  g_test_add_func ("/tree/random-changes", test_random_changes);
  return acre_test_run ();
}
