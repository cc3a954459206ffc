/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The zoom root and selection follow the tree as it changes. */

#include "app/model/view-state.h"
#include "desktop.h"

static AcreViewState *
new_state (void)
{
  AcreTree *tree = acre_tree_new ("/place");
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreTreeStore) store = NULL;

  acre_test_tree_put (tree, "a/b/c/deep", 10);
  acre_test_tree_put (tree, "a/near", 20);
  acre_test_tree_put (tree, "other/far", 30);
  store = acre_tree_store_new (tree);
  return acre_view_state_new (store, layout, TRUE);
}

static AcreHandle
handle_of (AcreViewState *state, const char *path)
{
  const AcreTree *tree = acre_view_state_get_tree (state);

  return acre_tree_handle (tree, acre_tree_find_path (tree, path));
}

static void
count (guint *counter)
{
  (*counter)++;
}

/* The newcomers take over the nodes of what was removed. */
static void
replace_b (AcreTree *tree, gpointer data)
{
  acre_tree_remove (tree, acre_tree_find_path (tree, "a/b"));
  acre_test_tree_put (tree, "x/y/z", 1);
}

static void
test_removal (void)
{
  AcreViewState *state = new_state ();
  const AcreHandle entries[] = { handle_of (state, "a/b/c/deep"), handle_of (state, "a/near") };
  guint n_changes = 0, n_selected;

  acre_view_state_set_zoom_root (state, handle_of (state, "a/b/c"));
  acre_view_state_set_selection (state, entries, 2);
  acre_view_state_set_hover (state, entries[0]);
  g_signal_connect_swapped (state, "selection-changed", G_CALLBACK (count), &n_changes);
  acre_tree_store_edit (acre_view_state_get_tree_store (state), replace_b, NULL, NULL);
  acre_test_wait_until (n_changes > 0);

  g_assert_cmpuint (acre_view_state_get_zoom_root (state), ==, handle_of (state, "a"));
  g_assert_cmpuint (acre_view_state_get_hover (state), ==, ACRE_NO_HANDLE);
  g_assert_cmpuint (acre_view_state_get_selection (state, &n_selected)[0], ==, entries[1]);
  g_assert_cmpuint (n_selected, ==, 1);
  g_assert_false (acre_view_state_is_selected (state, handle_of (state, "x")));
  g_assert_false (acre_view_state_is_selected (state, handle_of (state, "x/y/z")));
  g_assert_finalize_object (state);
}

static void
test_selection (void)
{
  g_autoptr (AcreViewState) state = new_state ();
  const AcreHandle twice[] = { handle_of (state, "a"), handle_of (state, "a"), ACRE_NO_HANDLE };
  guint n_changes = 0, n_selected;

  g_signal_connect_swapped (state, "selection-changed", G_CALLBACK (count), &n_changes);
  acre_view_state_set_selection (state, twice, 3);
  acre_view_state_set_selection (state, twice, 1);
  g_assert_cmpuint (n_changes, ==, 1);

  acre_view_state_toggle_selected (state, handle_of (state, "other"));
  acre_view_state_toggle_selected (state, twice[0]);
  g_assert_cmpuint (acre_view_state_get_selection (state, &n_selected)[0], ==, handle_of (state, "other"));
  g_assert_cmpuint (n_selected, ==, 1);
}

static void
test_zooming_leaves_no_unseen_selection (void)
{
  g_autoptr (AcreViewState) state = new_state ();
  const AcreHandle entries[] = { handle_of (state, "a"), handle_of (state, "a/b"), handle_of (state, "a/b/c"),
                                 handle_of (state, "other/far") };
  guint n_selected;

  acre_view_state_set_selection (state, entries, G_N_ELEMENTS (entries));
  acre_view_state_set_zoom_root (state, handle_of (state, "a/b"));
  g_assert_cmpuint (acre_view_state_get_selection (state, &n_selected)[0], ==, handle_of (state, "a/b/c"));
  g_assert_cmpuint (n_selected, ==, 1);
}

static void
test_reveal (void)
{
  g_autoptr (AcreViewState) state = new_state ();

  acre_view_state_set_zoom_root (state, handle_of (state, "a/near"));
  g_assert_cmpuint (acre_view_state_get_zoom_root_node (state), ==, ACRE_ROOT);

  acre_view_state_set_zoom_root (state, handle_of (state, "a/b/c"));
  acre_view_state_reveal (state, handle_of (state, "a/near"));
  g_assert_cmpuint (acre_view_state_get_zoom_root (state), ==, handle_of (state, "a"));
  g_assert_true (acre_view_state_is_selected (state, handle_of (state, "a/near")));
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/view-state/removal", test_removal);
  g_test_add_func ("/view-state/selection", test_selection);
  g_test_add_func ("/view-state/zooming", test_zooming_leaves_no_unseen_selection);
  g_test_add_func ("/view-state/reveal", test_reveal);
  return acre_test_run ();
}
