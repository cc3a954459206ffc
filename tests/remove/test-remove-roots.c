/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Removing from a tree of several roots, which hold entries of the same names. */

#include <glib/gstdio.h>

#include "removing.h"
#include "tree/roots.h"

typedef struct {
  char *top;
  Scan *scan;
} Fixture;

static void
fixture_clear (Fixture *f)
{
  scan_free (f->scan);
  g_free (f->top);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Fixture, fixture_clear)

static Fixture
scan_roots (void)
{
  Fixture f = { enter_new_folder () };
  g_autofree char *roots = dup_root_set ("x/src", "y/src", "z/src", "file", NULL);

  for (const char *const *root = (const char *[]){ "x/src", "y/src", "z/src", NULL }; *root != NULL; root++) {
    acre_test_write (*root, "lib/same", 5000);
    acre_test_write (*root, "same", 5000);
  }
  acre_test_write (".", "file", 100);
  f.scan = scan_once (roots, NULL);
  return f;
}

/* The paths are from the current folder. The top of the tree is always among the items. */
static AcreTargets *
aim (const Fixture *f, const char *const *paths)
{
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  g_autoptr (GFile) roots = g_file_new_for_uri (f->scan->location);

  g_array_append_vals (handles, &(AcreHandle){ scan_handle (f->scan, "") }, 1);
  for (; *paths != NULL; paths++) {
    g_autofree char *path = g_canonicalize_filename (*paths, NULL);

    g_array_append_vals (handles, &(AcreHandle){ scan_handle (f->scan, path) }, 1);
  }
  return acre_targets_new_removable (f->scan->tree, roots, (const AcreHandle *) handles->data, handles->len);
}

static void
test_each_item_in_its_root (gconstpointer way)
{
  g_auto (Fixture) f = scan_roots ();
  g_autoptr (AcreTargets) targets =
      aim (&f, (const char *[]){ "x/src/lib", "y/src/same", "y/src/lib/same", "z/src", "file", NULL });
  g_autoptr (AcreRemoval) removal = remove_by (WAY_OF (way), targets);
  g_autoptr (AcreRemoval) restore = NULL;

  g_assert_cmpuint (targets->n_items, ==, 3);
  assert_all_done (removal);
  g_assert_false (is_there ("x/src/lib") || is_there ("y/src/same") || is_there ("y/src/lib/same"));
  g_assert_true (is_there ("x/src/same") && is_there ("y/src/lib") && is_there ("file"));
  g_assert_true (is_there ("z/src/same") && is_there ("z/src/lib/same"));
  if (WAY_OF (way) != BY_TRASH)
    return;

  restore = run_removal (acre_removal_new_restore (removal));
  assert_all_done (restore);
  g_assert_true (is_there ("x/src/lib/same") && is_there ("y/src/same") && is_there ("y/src/lib/same"));
}

/* A list that is made for opening or copying does hold roots. */
static void
test_root_is_refused (gconstpointer way)
{
  g_auto (Fixture) f = scan_roots ();
  g_autoptr (GFile) roots = g_file_new_for_uri (f.scan->location);
  guint32 n_roots;
  const AcreNode *nodes = acre_tree_children (f.scan->tree, ACRE_ROOT, &n_roots);

  for (guint32 i = 0; i <= n_roots; i++) {
    AcreHandle handle = acre_tree_handle (f.scan->tree, i < n_roots ? nodes[i] : ACRE_ROOT);
    g_autoptr (AcreTargets) targets = acre_targets_new (f.scan->tree, roots, &handle, 1);
    g_autoptr (AcreRemoval) removal = remove_by (WAY_OF (way), targets);

    g_assert_cmpint (acre_removal_get_outcome (removal, 0), ==, ACRE_OUTCOME_FAILED);
  }
  g_assert_true (is_there ("x/src/same") && is_there ("y/src/same") && is_there ("file"));
}

static void
test_swapped_roots (gconstpointer way)
{
  g_auto (Fixture) f = scan_roots ();
  g_autoptr (AcreTargets) targets = aim (&f, (const char *[]){ "x/src/lib", "x/src/same", NULL });
  g_autoptr (AcreRemoval) removal = NULL;

  g_assert_no_errno (g_rename ("x", "old"));
  g_assert_no_errno (symlink ("y", "x"));
  removal = remove_by (WAY_OF (way), targets);
  for (guint i = 0; i < targets->n_items; i++)
    g_assert_cmpint (acre_removal_get_outcome (removal, i), ==, ACRE_OUTCOME_STALE);
  g_assert_true (is_there ("y/src/lib/same") && is_there ("y/src/same") && is_there ("old/src/same"));
}

/* As a remembered tree could have. */
static void
test_foreign_root (void)
{
  g_auto (Fixture) f = scan_roots ();
  g_autofree char *fewer = dup_root_set ("x/src", "y/src", NULL);
  g_autoptr (AcreTargets) targets = NULL;

  g_free (f.scan->location);
  f.scan->location = g_steal_pointer (&fewer);
  targets = aim (&f, (const char *[]){ "z/src/same", NULL });
  g_assert_cmpuint (targets->n_items, ==, 0);
}

int
main (int argc, char **argv)
{
  give_up_root ();
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  add_test_for_ways ("/roots/each-item-in-its-root", test_each_item_in_its_root, BY_TRASH);
  add_test_for_ways ("/roots/root-is-refused", test_root_is_refused, BY_TRASH);
  add_test_for_ways ("/roots/swapped", test_swapped_roots, BY_TRASH);
  g_test_add_func ("/roots/foreign", test_foreign_root);
  return acre_test_run ();
}
