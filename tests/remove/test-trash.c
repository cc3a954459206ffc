/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trashing, and putting back exactly what was trashed. */

#include <glib/gstdio.h>

#include "removing.h"

static gsize
size_of (const char *path)
{
  GStatBuf status;

  g_assert_no_errno (g_stat (path, &status));
  return status.st_size;
}

static void
test_round_trip (void)
{
  g_autofree char *root = enter_new_folder ();
  const char *odd = " caf\xE9 %41\n\\n=[x] ";
  guint n_before = count_in_trash ("files");
  g_autoptr (Scan) before = NULL, after = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL;

  acre_test_write (root, "a/same.txt", 100);
  acre_test_write (root, "b/same.txt", 200);
  acre_test_write (root, "folder/inner/file", 300);
  acre_test_write (root, odd, 400);
  g_assert_no_errno (link ("a/same.txt", "same.txt"));
  g_assert_no_errno (symlink ("a", "link"));
  before = scan_once (root, NULL);
  targets = aim_at (before, "a/same.txt", "b/same.txt", "same.txt", "folder", "link", odd, NULL);

  trashing = remove_by (BY_TRASH, targets);
  assert_all_done (trashing);
  g_assert_cmpuint (count_in_trash ("files"), ==, n_before + 6);

  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_all_done (restoring);
  after = scan_once (root, NULL);
  g_assert_cmpuint (scan_totals (after, "").apparent_bytes, ==, scan_totals (before, "").apparent_bytes);
  for (guint i = 0; i < targets->n_items; i++) {
    g_autofree char *path = g_build_filename (targets->items[i].folder, targets->items[i].name, NULL);

    g_assert_cmpuint (acre_tree_identity (after->tree, scan_node (after, path)), ==,
                      targets->items[i].entry.identity);
  }
  g_assert_cmpuint (count_in_trash ("files"), ==, n_before);
  g_assert_cmpuint (count_in_trash ("info"), ==, n_before);
}

static void
test_earlier_files_of_the_same_path (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (GPtrArray) trashings = g_ptr_array_new_with_free_func (g_object_unref);

  for (gsize size = 0; size < 5; size++) {
    acre_test_write (root, "report", size);
    g_ptr_array_add (trashings, trash_one (root, "report"));
  }
  for (gsize size = 0; size < 5; size++) {
    g_autoptr (AcreRemoval) restoring = run_removal (acre_removal_new_restore (trashings->pdata[size]));

    assert_all_done (restoring);
    g_assert_cmpuint (size_of ("report"), ==, size);
    g_assert_no_errno (unlink ("report"));
  }
}

static void
test_restoring_replaces_nothing (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *in_trash = dup_in_trash ("files/taken");
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL;

  acre_test_write (root, "taken", 1);
  trashing = trash_one (root, "taken");
  acre_test_write (root, "taken", 2);

  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_failures (restoring, "taken", "taken its name", NULL);
  g_assert_cmpuint (size_of ("taken"), ==, 2);
  g_assert_cmpuint (size_of (in_trash), ==, 1);
}

/* More than go in one batch, with one name, which leaves no room for a record's suffix. */
static void
test_many_of_one_long_name (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (GFile) root_file = g_file_new_for_path (root);
  g_autoptr (GString) name = g_string_new ("x");
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL;
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  AcreHandle handles[100];

  while (name->len < NAME_MAX)
    g_string_append (name, "é");
  for (guint i = 0; i < G_N_ELEMENTS (handles); i++) {
    g_ptr_array_add (paths, g_strdup_printf ("%u/%s", i, name->str));
    acre_test_write (root, paths->pdata[i], i);
  }
  scan = scan_once (root, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (handles); i++)
    handles[i] = scan_handle (scan, paths->pdata[i]);
  targets = acre_targets_new_removable (scan->tree, root_file, handles, G_N_ELEMENTS (handles));

  trashing = remove_by (BY_TRASH, targets);
  assert_all_done (trashing);
  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_all_done (restoring);
  for (guint i = 0; i < G_N_ELEMENTS (handles); i++)
    g_assert_cmpuint (size_of (paths->pdata[i]), ==, i);
}

static void
test_restoring_too_late (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *emptied = dup_in_trash ("files/emptied");
  g_autofree char *orphan = dup_in_trash ("files/orphan");
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL;

  acre_test_write (root, "emptied", 1);
  acre_test_write (root, "stranger", 2);
  acre_test_write (root, "folder/orphan", 1);
  acre_test_write (root, "fine", 1);
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "emptied", "folder/orphan", "fine", NULL);
  trashing = remove_by (BY_TRASH, targets);
  g_assert_no_errno (rename ("stranger", emptied));
  g_assert_no_errno (rmdir ("folder"));

  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_failures (restoring, "emptied", "not found", "folder/orphan", "folder is gone", NULL);
  g_assert_true (is_there ("fine") && is_there (orphan) && !is_there ("emptied"));
}

static void
test_already_in_the_trash (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *in_trash = dup_in_trash ("files/twice");
  const char *const paths[] = { "Trash/files/twice", "Trash/files", "Trash" };

  acre_test_write (root, "twice", 1);
  g_object_unref (trash_one (root, "twice"));

  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++) {
    g_autoptr (AcreRemoval) again = trash_one (g_get_user_data_dir (), paths[i]);

    g_assert_cmpint (acre_removal_get_outcome (again, 0), ==, ACRE_OUTCOME_NO_TRASH);
    g_assert_null (acre_removal_new_restore (again));
    g_assert_true (is_there (in_trash));
  }
}

static void
test_folder_that_holds_the_trash (void)
{
  g_autofree char *above = g_path_get_dirname (g_get_user_data_dir ());
  g_autofree char *name = g_path_get_basename (g_get_user_data_dir ());
  g_autoptr (AcreRemoval) trashing = NULL;

  acre_test_write (g_get_user_data_dir (), "precious", 1);
  trashing = trash_one (above, name);
  assert_failures (trashing, name, "Trash itself", NULL);
  g_assert_true (is_there (g_get_user_data_dir ()));
}

/* Without the link, neither Undo nor the desktop would find the Trash. */
static void
test_link_that_leads_to_the_trash (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *away = g_build_filename (root, "away", NULL);
  g_autofree char *trash = dup_in_trash (NULL);
  const char *const links[] = { trash, g_get_user_data_dir () };

  g_assert_no_errno (g_mkdir_with_parents (trash, 0700));
  for (gsize i = 0; i < G_N_ELEMENTS (links); i++) {
    g_assert_no_errno (rename (links[i], away));
    g_assert_no_errno (symlink (away, links[i]));

    /* The link itself, and the folder that holds it. */
    for (int up = 0; up < 2; up++) {
      g_autofree char *item = g_canonicalize_filename (up ? ".." : ".", links[i]);
      g_autofree char *above = g_path_get_dirname (item), *name = g_path_get_basename (item);
      g_autoptr (AcreRemoval) trashing = trash_one (above, name);

      assert_failures (trashing, name, "Trash itself", NULL);
    }
    g_assert_no_errno (unlink (links[i]));
    g_assert_no_errno (rename (away, links[i]));
  }
}

static void
test_refusal_has_its_reason (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (AcreRemoval) trashing = NULL;

  if (geteuid () == 0) {
    g_test_skip ("Permissions do not hold root back");
    return;
  }
  acre_test_write (root, "read-only/file", 1);
  g_assert_no_errno (chmod ("read-only", 0555));

  trashing = trash_one (root, "read-only/file");
  assert_failures (trashing, "read-only/file", "denied", NULL);
  g_assert_true (is_there ("read-only/file"));
}

int
main (int argc, char **argv)
{
  give_up_root ();
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  g_test_add_func ("/trash/round-trip", test_round_trip);
  g_test_add_func ("/trash/earlier-files-of-the-same-path", test_earlier_files_of_the_same_path);
  g_test_add_func ("/trash/restoring-replaces-nothing", test_restoring_replaces_nothing);
  g_test_add_func ("/trash/many-of-one-long-name", test_many_of_one_long_name);
  g_test_add_func ("/trash/restoring-too-late", test_restoring_too_late);
  g_test_add_func ("/trash/already-in-the-trash", test_already_in_the_trash);
  g_test_add_func ("/trash/folder-that-holds-the-trash", test_folder_that_holds_the_trash);
  g_test_add_func ("/trash/link-that-leads-to-the-trash", test_link_that_leads_to_the_trash);
  g_test_add_func ("/trash/refusal-has-its-reason", test_refusal_has_its_reason);
  return acre_test_run ();
}
