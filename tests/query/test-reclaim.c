/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What removing entries would free, what folders have gained, and which folder is the Trash. */

#include "query/inventory.h"
#include "query/reclaim.h"
#include "support.h"
#include "tree/trash-nodes.h"

#define N_FILES 12
#define N_NAMES 30

static AcreHandle
handle_of (const AcreTree *tree, const char *path)
{
  return acre_tree_handle (tree, acre_tree_find_path (tree, path));
}

static gboolean
is_chosen (const AcreTree *tree, const GArray *chosen, AcreNode node)
{
  for (guint i = 0; i < chosen->len; i++)
    if (acre_tree_contains (tree, acre_tree_resolve (tree, g_array_index (chosen, AcreHandle, i)), node))
      return TRUE;
  return FALSE;
}

/* Each file has a bit of the size for itself, so a sum tells which files are in it. */
static void
check_random_choice (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (GArray) chosen = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  guint file_of[N_NAMES], n_links[N_FILES], n_going[N_FILES] = { 0 };
  AcreNode nodes[N_NAMES];
  AcreReclaim reclaim, expected = { 0 };

  for (guint file = 0; file < N_FILES; file++)
    n_links[file] = g_test_rand_int_range (0, 4) == 0; /* one outside the tree */
  for (guint i = 0; i < N_NAMES; i++)
    n_links[file_of[i] = g_test_rand_int_range (0, N_FILES)]++;
  for (guint i = 0; i < N_NAMES; i++) {
    g_autofree char *path =
        g_strdup_printf ("%d/%d/f%u", g_test_rand_int_range (0, 3), g_test_rand_int_range (0, 3), i);

    nodes[i] = acre_test_tree_put (tree, path, 0);
    acre_tree_update (
        tree, nodes[i],
        &(AcreEntry){ .bytes = 1U << file_of[i], .inode = file_of[i] + 1, .n_links = n_links[file_of[i]] });
  }
  acre_tree_commit (tree);
  for (int i = g_test_rand_int_range (1, 12); i > 0; i--) {
    AcreHandle handle = acre_tree_handle (tree, g_test_rand_int_range (1, acre_tree_node_limit (tree)));

    g_array_append_val (chosen, handle);
  }

  for (guint i = 0; i < N_NAMES; i++)
    n_going[file_of[i]] += is_chosen (tree, chosen, nodes[i]);
  for (guint file = 0; file < N_FILES; file++)
    if (n_going[file] > 0)
      *(n_going[file] == n_links[file] ? &expected.bytes : &expected.linked_bytes) += 1U << file;
  reclaim = acre_tree_measure_reclaim (tree, (const AcreHandle *) chosen->data, chosen->len, NULL);
  g_assert_cmphex (reclaim.bytes, ==, expected.bytes);
  g_assert_cmphex (reclaim.linked_bytes, ==, expected.linked_bytes);
}

static void
test_links_and_nesting (void)
{
  for (int i = 0; i < 500; i++)
    check_random_choice ();
}

static void
test_items_and_unmeasured (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  AcreNode inner = acre_test_tree_put (tree, "a/b/inner", 100);
  const AcreHandle handles[] = { acre_tree_handle (tree, inner), handle_of (tree, "a"), handle_of (tree, "a"),
                                 handle_of (tree, ""), ACRE_NO_HANDLE };
  AcreReclaim reclaim = acre_tree_measure_reclaim (tree, handles, G_N_ELEMENTS (handles), NULL);

  g_assert_true (reclaim.n_items == 1 && reclaim.bytes == 100 && !reclaim.incomplete);
  acre_tree_set_unread (tree, acre_tree_parent (tree, inner), TRUE);
  acre_tree_commit (tree);
  g_assert_true (acre_tree_measure_reclaim (tree, handles, G_N_ELEMENTS (handles), NULL).incomplete);
}

static void
test_gains (void)
{
  static const char *const paths[] = { "in/same", "in/grows",    "in/shrinks",
                                       "in/goes", "in/replaced", "out/moves" };
  static const char *const gained[] = { "in/grows", "in/replaced", "in/moves", "in/new" };
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (AcreInventory) inventory = NULL;
  g_autoptr (GArray) gains = NULL;
  AcreNode in = acre_test_tree_put (tree, "in/", 0);

  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++)
    acre_test_tree_put (tree, paths[i], 100);
  g_array_append_val (folders, in);
  inventory = acre_inventory_new (tree, folders);

  acre_tree_remove (tree, acre_tree_find_path (tree, "in/goes"));
  acre_tree_move (tree, acre_tree_find_path (tree, "out/moves"), in, "moves");
  acre_test_tree_set (tree, in, "replaced", &(AcreEntry){ .identity = 7 });
  acre_test_tree_put (tree, "in/grows", 101);
  acre_test_tree_put (tree, "in/shrinks", 1);
  acre_test_tree_put (tree, "in/new/deep/file", 0);
  acre_test_tree_put (tree, "out/other", 100);

  gains = acre_inventory_list_gains (inventory, tree, folders);
  g_assert_cmpuint (gains->len, ==, G_N_ELEMENTS (gained));
  for (guint i = 0; i < gains->len; i++) {
    g_autofree char *path = acre_tree_dup_relative_path (tree, g_array_index (gains, AcreNode, i));
    gboolean expected = FALSE;

    for (gsize j = 0; j < G_N_ELEMENTS (gained); j++)
      expected |= g_str_equal (path, gained[j]);
    g_assert_true (expected);
  }
}

static void
test_trash_folders (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  AcreNode file = acre_test_tree_put (tree, ".Trash-1000/files/old", 100);
  AcreNode trash = acre_tree_find_path (tree, ".Trash-1000");
  guint32 stamp = acre_tree_stamp (tree, ACRE_ROOT);

  g_array_append_vals (folders, &(AcreHandle){ acre_tree_handle (tree, trash) }, 1);
  acre_tree_set_trash_folders (tree, folders);
  acre_tree_commit (tree);
  g_assert_cmpuint (acre_tree_stamp (tree, ACRE_ROOT), !=, stamp);
  g_assert_cmpstr (acre_tree_display_name (tree, trash), ==, "Trash");
  g_assert_cmpstr (acre_tree_display_name (tree, file), ==, "old");
  g_assert_cmpuint (acre_tree_find_trash (tree, file), ==, trash);

  /* The next entry gets its node. */
  acre_tree_remove (tree, trash);
  g_assert_cmpuint (acre_tree_find_trash (tree, acre_test_tree_put (tree, "a/b/c", 1)), ==, ACRE_NO_NODE);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/reclaim/links-and-nesting", test_links_and_nesting);
  g_test_add_func ("/reclaim/items-and-unmeasured", test_items_and_unmeasured);
  g_test_add_func ("/reclaim/gains", test_gains);
  g_test_add_func ("/reclaim/trash-folders", test_trash_folders);
  return acre_test_run ();
}
