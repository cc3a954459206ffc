/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Actual sizes in made-up trees, against a count block by block; and in the formats that store them. */

#include "query/diff.h"
#include "query/reclaim.h"
#include "reading.h"
#include "snapshot/visit-file.h"
#include "snapshot/visits.h"
#include "tree/cursor.h"
#include "tree/sharing.h"

#define N_BLOCKS 48
#define BLOCK G_GUINT64_CONSTANT (4096)

/* Shared blocks from here on have a holder outside the tree. */
#define FIRST_OUTSIDE 40

static const AcreEntry folder_entry = { .bytes = BLOCK, .kind = ACRE_KIND_FOLDER };

static AcreNode
pick (const AcreTree *tree, GRand *rand, gboolean folder)
{
  for (int i = 0; i < 100; i++) {
    AcreNode node = g_rand_int_range (rand, 0, (gint32) acre_tree_node_limit (tree));

    if (acre_tree_exists (tree, node) && acre_tree_is_folder (tree, node) == folder)
      return node;
  }
  return folder ? ACRE_ROOT : ACRE_NO_NODE;
}

static AcreRun
random_run (GRand *rand)
{
  guint64 start = g_rand_int_range (rand, 0, N_BLOCKS);
  guint64 end = start + g_rand_int_range (rand, 1, 8);

  if (start >= FIRST_OUTSIDE)
    return (AcreRun){ start * BLOCK, BLOCK, 0, ACRE_HOLDERS_UNKNOWN };
  return (AcreRun){ start * BLOCK, (MIN (end, FIRST_OUTSIDE) - start) * BLOCK, 0, 1 };
}

/* Each link of a file gets the same blocks. */
static void
add_file (AcreTree *tree, GRand *rand, guint number)
{
  AcreRun runs[] = { random_run (rand), random_run (rand), random_run (rand) };
  AcreBlocks blocks = { g_rand_int_range (rand, 0, 4) * (number % 7 == 0 ? BLOCK << 20 : BLOCK),
                        .runs = runs };
  AcreEntry entry = { .bytes = 99 * BLOCK, .inode = number, .n_links = number % 5 == 0 ? 2 : 1 };

  blocks.n_runs = g_rand_int_range (rand, 0, 4);
  for (guint i = 0; i < entry.n_links; i++) {
    g_autofree char *name = g_strdup_printf ("file %u.%u", number, i);

    acre_tree_set_blocks (tree, acre_tree_add (tree, pick (tree, rand, TRUE), name, &entry), &blocks);
  }
}

static void
change (AcreTree *tree, GRand *rand, guint number)
{
  g_autofree char *name = g_strdup_printf ("%u", number);
  int choice = g_rand_int_range (rand, 0, 12);
  AcreNode node = pick (tree, rand, g_rand_boolean (rand));

  if (choice < 3)
    acre_tree_add (tree, pick (tree, rand, TRUE), name, &folder_entry);
  else if (choice < 9)
    add_file (tree, rand, number);
  else if (node != ACRE_NO_NODE && node != ACRE_ROOT && choice < 11)
    acre_tree_move (tree, node, pick (tree, rand, TRUE), name);
  else if (node != ACRE_NO_NODE && node != ACRE_ROOT)
    acre_tree_remove (tree, node);
}

static AcreTree *
new_tree (guint32 seed, guint n_changes)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  AcreTree *tree = acre_tree_new ("/sample");

  acre_tree_add (tree, ACRE_ROOT, "unmeasured", &(AcreEntry){ .bytes = 3 * BLOCK });
  acre_tree_enable_actual (tree);
  for (guint i = 1; i <= n_changes; i++) {
    change (tree, rand, i);
    if (i % 9 == 0 || i == n_changes)
      acre_tree_update_sharing (tree);
  }
  return tree;
}

static guint64
mask_of (const AcreBlocks *blocks)
{
  guint64 mask = 0;

  for (guint32 i = 0; i < blocks->n_runs; i++)
    mask |= ((G_GUINT64_CONSTANT (1) << blocks->runs[i].bytes / BLOCK) - 1) << blocks->runs[i].start / BLOCK;
  return mask;
}

static gboolean
goes_with (const AcreTree *tree, AcreNode node, const AcreNode *items, guint n_items)
{
  guint32 n_links, n_going = 0;
  const AcreNode *links = acre_tree_links (tree, node, &n_links);

  for (guint32 i = 0; i < MAX (n_links, 1); i++) {
    gboolean goes = FALSE;

    for (guint j = 0; j < n_items; j++)
      goes |= acre_tree_contains (tree, items[j], n_links > 0 ? links[i] : node);
    n_going += goes;
  }
  return n_going == acre_tree_entry (tree, node).n_links;
}

static guint64
count_freed (const AcreTree *tree, const AcreNode *items, guint n_items)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, ACRE_ROOT);
  guint64 bytes = 0, going = 0, staying = G_MAXUINT64 << FIRST_OUTSIDE;
  AcreBlocks blocks;

  while (acre_cursor_next (&cursor)) {
    gboolean goes = goes_with (tree, cursor.node, items, n_items);

    acre_tree_get_blocks (tree, cursor.node, &blocks);
    bytes += goes && !cursor.leaving ? blocks.own_bytes : 0;
    *(goes ? &going : &staying) |= mask_of (&blocks);
  }
  return bytes + __builtin_popcountll (going & ~staying) * BLOCK;
}

static guint64
count_charged (const AcreTree *tree, AcreNode node)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, ACRE_ROOT);
  AcreBlocks blocks;
  guint64 taken = 0;

  while (acre_cursor_next (&cursor))
    if (acre_tree_get_blocks (tree, cursor.node, &blocks) &&
        acre_tree_compare_paths (tree, cursor.node, node) < 0)
      taken |= mask_of (&blocks);
  acre_tree_get_blocks (tree, node, &blocks);
  return blocks.own_bytes + __builtin_popcountll (mask_of (&blocks) & ~taken) * BLOCK;
}

static void
check_entry (const AcreTree *tree, AcreNode node, AcreNode other)
{
  const AcreHandle handles[] = { acre_tree_handle (tree, node), acre_tree_handle (tree, other) };
  guint64 sum = count_charged (tree, node);
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, node, &n_children);
  gboolean at_least;

  for (guint32 i = 0; i < n_children; i++)
    sum += acre_tree_size (tree, children[i], ACRE_METRIC_ACTUAL_BYTES);
  g_assert_cmpuint (acre_tree_size (tree, node, ACRE_METRIC_ACTUAL_BYTES), ==, sum);
  g_assert_cmpuint (acre_tree_exclusive_bytes (tree, node, &at_least), ==, count_freed (tree, &node, 1));
  g_assert_cmpuint (acre_tree_measure_ownership (tree, handles, 2, NULL).bytes, ==,
                    count_freed (tree, (AcreNode[]){ node, other }, 2));
}

static void
test_against_count (void)
{
  for (guint round = 0; round < 100; round++) {
    g_autoptr (AcreTree) original = new_tree (g_test_rand_int (), 60);
    g_autoptr (AcreTree) tree = acre_tree_copy (original);
    g_auto (AcreCursor) cursor = acre_cursor_start (tree, ACRE_ROOT);

    for (AcreNode other = ACRE_ROOT; acre_cursor_next (&cursor); other = cursor.node)
      check_entry (tree, cursor.node, other);

    acre_tree_disable_actual (original);
    acre_tree_commit (original);
    g_assert_cmpuint (acre_tree_size (original, ACRE_ROOT, ACRE_METRIC_ACTUAL_BYTES), ==,
                      acre_tree_size (original, ACRE_ROOT, ACRE_METRIC_BYTES));
  }
}

/* A tree that was never measured is compared by disk usage. */
static void
test_diff (void)
{
  g_autoptr (AcreTree) measured = new_tree (1, 60);
  g_autoptr (AcreTree) plain = acre_tree_copy (measured);
  g_autoptr (AcreDiff) diff = NULL;

  acre_tree_disable_actual (plain);
  acre_tree_commit (plain);
  diff = acre_diff_new (plain, measured, ACRE_METRIC_ACTUAL_BYTES, NULL);
  g_assert_cmpint (acre_diff_growth (diff, ACRE_ROOT), ==, 0);
}

static void
assert_same_sizes (const AcreTree *expected, const AcreTree *tree)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (expected, ACRE_ROOT);

  g_assert_nonnull (acre_tree_get_segments (tree));
  while (acre_cursor_next (&cursor)) {
    g_autofree char *path = acre_tree_dup_relative_path (expected, cursor.node);
    AcreNode node = acre_tree_find_path (tree, path);
    gboolean at_least[2];

    g_assert_cmpuint (acre_tree_size (tree, node, ACRE_METRIC_ACTUAL_BYTES), ==,
                      acre_tree_size (expected, cursor.node, ACRE_METRIC_ACTUAL_BYTES));
    g_assert_cmpuint (acre_tree_exclusive_bytes (tree, node, &at_least[0]), ==,
                      acre_tree_exclusive_bytes (expected, cursor.node, &at_least[1]));
    g_assert_cmpint (at_least[0], ==, at_least[1]);
  }
}

static void
test_stored (void)
{
  g_autofree char *folder = acre_test_make_folder ();
  g_autofree char *path = g_build_filename (folder, "visit", NULL);

  for (guint round = 0; round < 10; round++) {
    g_autoptr (AcreTree) tree = new_tree (g_test_rand_int (), 1 + 10 * round);
    g_autoptr (GBytes) json = acre_test_export (tree);
    g_autoptr (AcreTree) snapshot =
        acre_test_read (g_bytes_get_data (json, NULL), g_bytes_get_size (json), NULL);
    g_autoptr (AcreTree) visit = NULL;

    g_assert_true (acre_visit_file_save (path, tree, NULL, NULL));
    visit = acre_visit_file_load (path, NULL, NULL, NULL);
    assert_same_sizes (tree, snapshot);
    assert_same_sizes (tree, visit);
  }
}

/* All but the oldest and the newest are stored as differences. Every fourth was not measured. */
static void
test_visits_in_between (void)
{
  g_autoptr (GPtrArray) trees = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_tree_free);
  gint64 first = g_get_real_time () / G_USEC_PER_SEC - 100;
  guint32 seed = g_test_rand_int ();

  for (guint i = 0; i < 9; i++) {
    AcreTree *tree = new_tree (seed, 20 + 10 * i);

    if (i % 4 == 2)
      acre_tree_disable_actual (tree);
    acre_tree_set_time (tree, first + i);
    acre_tree_commit (tree);
    g_ptr_array_add (trees, tree);
    g_assert_true (acre_visits_save (tree, NULL, first + i, 0, NULL));
  }
  for (guint i = 0; i < trees->len; i++) {
    g_autoptr (AcreTree) tree = acre_visits_load ("/sample", first + i, NULL, NULL, NULL);
    const AcreTree *expected = trees->pdata[i];
    g_auto (AcreCursor) cursor = acre_cursor_start (expected, ACRE_ROOT);

    g_assert_nonnull (tree);
    g_assert_cmpint (acre_tree_has_actual (tree), ==, acre_tree_has_actual (expected));
    while (acre_cursor_next (&cursor)) {
      g_autofree char *path = acre_tree_dup_relative_path (expected, cursor.node);

      g_assert_cmpuint (acre_tree_size (tree, acre_tree_find_path (tree, path), ACRE_METRIC_ACTUAL_BYTES), ==,
                        acre_tree_size (expected, cursor.node, ACRE_METRIC_ACTUAL_BYTES));
    }
  }
}

static void
test_samples (void)
{
  g_autoptr (AcreTree) expected = new_tree (1, 60);
  g_autoptr (GBytes) json = acre_test_sample ("acreage-1.2-actual.json");
  g_autoptr (AcreTree) snapshot =
      acre_test_read (g_bytes_get_data (json, NULL), g_bytes_get_size (json), NULL);
  g_autoptr (AcreTree) visit = acre_visit_file_load (
      g_test_get_filename (G_TEST_DIST, "snapshot", "samples", "version-2.visit", NULL), NULL, NULL, NULL);

  assert_same_sizes (expected, snapshot);
  assert_same_sizes (expected, visit);
}

static void
test_malformed (void)
{
  static const char *const entries[] = {
    "{\"name\":\"a\",\"blocks\":[1]}",
    "{\"name\":\"a\",\"blocks\":[1,0,5,5,0]}",
    "{\"name\":\"a\",\"blocks\":[1,0,5,0,0,0]}",
    "{\"name\":\"a\",\"blocks\":[1,0,5,5,4294967296,0]}",
    "{\"name\":\"a\",\"blocks\":[1,0,18446744073709551615,5,0,0]}",
    "{\"name\":\"a\",\"blocks\":[9223372036854775807,0,5,5,0,0]}",
    "[{\"name\":\"a\",\"blocks\":[1,0]}]",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++) {
    g_autofree char *json = g_strdup_printf (
        "[1,2,{\"progname\":\"acreage\",\"actual_sizes\":true},[{\"name\":\"/\"},%s]]", entries[i]);

    acre_test_assert_refused (json, strlen (json), "*actual size*");
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/sharing/against-count", test_against_count);
  g_test_add_func ("/sharing/diff", test_diff);
  g_test_add_func ("/sharing/stored", test_stored);
  g_test_add_func ("/sharing/visits-in-between", test_visits_in_between);
  g_test_add_func ("/sharing/samples", test_samples);
  g_test_add_func ("/sharing/malformed", test_malformed);
  return acre_test_run ();
}
