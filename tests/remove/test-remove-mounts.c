/* Removing in and around mounts, which are made in a namespace of the test's own. */

#include <glib/gstdio.h>
#include <sys/mount.h>

#include "mounting.h"
#include "removing.h"

/* The bind mount is of the same file system, so no device number gives it away. */
static void
make_folder_with_mounts (const char *root)
{
  acre_test_write (root, "elsewhere/precious", 10);
  acre_test_write (root, "top/goes", 10);
  mount_bind ("elsewhere", "top/deep/bound");
  mount_tmpfs ("top/other");
  acre_test_write (root, "top/other/precious", 10);
}

static void
assert_mounts_intact (void)
{
  g_assert_true (is_there ("top/deep/bound/precious") && is_there ("top/other/precious"));
  unmount ("top/deep/bound");
  unmount ("top/other");
}

static void
test_delete_stops_at_mounts (gconstpointer cross_mounts)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  if (!can_mount ())
    return;
  make_folder_with_mounts (root);
  scan = scan_once (root, &(AcreScanOptions){ .cross_mounts = GPOINTER_TO_INT (cross_mounts) });
  targets = aim_at (scan, "top", NULL);

  removal = remove_by (BY_DESCRIPTORS, targets);
  assert_failures (removal, "top/deep/bound", "mounted", "top/other", "mounted", NULL);
  g_assert_false (is_there ("top/goes"));
  assert_mounts_intact ();
}

static void
test_trash_takes_no_mount_along (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  if (!can_mount ())
    return;
  make_folder_with_mounts (root);
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "top/deep", "top/other", "top/goes", NULL);

  removal = remove_by (BY_TRASH, targets);
  assert_failures (removal, "top/deep", "mounted inside", "top/other", "mounted here", NULL);
  g_assert_false (is_there ("top/goes"));
  assert_mounts_intact ();
}

static void
test_mounted_after_it_was_shown (gconstpointer way)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  if (!can_mount ())
    return;
  acre_test_write (root, "point/old", 10);
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "point", NULL);
  mount_tmpfs ("point");
  acre_test_write (root, "point/precious", 10);

  removal = remove_by (WAY_OF (way), targets);
  assert_failures (removal, "point", "mounted", NULL);
  g_assert_true (is_there ("point/precious"));
  unmount ("point");
}

/* A bind mount is another mount than the home folder's, and its files cannot be renamed into that Trash. */
static void
test_no_trash_deletes_nothing (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, deleting = NULL;

  if (!can_mount ())
    return;
  acre_test_write (root, "source/file", 10);
  mount_bind ("source", "bound");
  scan = scan_once ("bound", NULL);
  targets = aim_at (scan, "file", NULL);

  trashing = remove_by (BY_TRASH, targets);
  g_assert_cmpint (acre_removal_get_outcome (trashing, 0), ==, ACRE_OUTCOME_NO_TRASH);
  assert_failures (trashing, NULL, NULL);
  g_assert_true (is_there ("bound/file"));

  deleting = remove_by (BY_DESCRIPTORS, targets);
  assert_all_done (deleting);
  g_assert_false (is_there ("bound/file"));
  unmount ("bound");
}

static void
test_trash_of_another_volume (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *in_trash = g_strdup_printf ("source/.Trash-%u/files/file", geteuid ());
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL;

  if (!can_mount ())
    return;
  g_assert_no_errno (g_mkdir ("source", 0755));
  /* GIO goes by the type and the source's name to tell a disk from a file system of the system's own. */
  g_assert_no_errno (mount ("disk", "source", "ramfs", 0, NULL));
  acre_test_write (root, "source/a/b/file", 10);
  scan = scan_once ("source/a", NULL);
  targets = aim_at (scan, "b/file", NULL);

  trashing = remove_by (BY_TRASH, targets);
  if (acre_removal_get_outcome (trashing, 0) == ACRE_OUTCOME_NO_TRASH) {
    g_test_skip ("This GLib has no Trash on ramfs");
  } else {
    g_assert_true (is_there (in_trash));
    restoring = run_removal (acre_removal_new_restore (trashing));
    assert_all_done (restoring);
    g_assert_true (is_there ("source/a/b/file"));
  }
  unmount ("source");
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  g_test_add_data_func ("/mounts/delete-stops", GINT_TO_POINTER (FALSE), test_delete_stops_at_mounts);
  g_test_add_data_func ("/mounts/delete-stops-though-scanned", GINT_TO_POINTER (TRUE),
                        test_delete_stops_at_mounts);
  g_test_add_func ("/mounts/trash-takes-none-along", test_trash_takes_no_mount_along);
  add_test_for_ways ("/mounts/mounted-after-it-was-shown", test_mounted_after_it_was_shown, BY_TRASH);
  g_test_add_func ("/mounts/no-trash-deletes-nothing", test_no_trash_deletes_nothing);
  g_test_add_func ("/mounts/trash-of-another-volume", test_trash_of_another_volume);
  return acre_test_run ();
}
