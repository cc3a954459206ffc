/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Removing in and around mounts, which are made in a namespace of the test's own. */

#include <glib/gstdio.h>
#include <sys/mount.h>
#include <utime.h>

#include "mounting.h"
#include "remove/copy-tree.h"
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
  g_assert_cmpint (acre_removal_get_no_trash (trashing, 0), ==, ACRE_NO_TRASH_ON_DISK);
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

static void
test_quota (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (AcreRemoval) trashing = NULL;

  acre_test_write (root, "source/file", 10);
  server = mount_fat ("source", "disk");
  if (server == NULL)
    return;
  trashing = trash_one ("disk", "file");
  g_assert_cmpint (acre_removal_get_no_trash (trashing, 0), ==, ACRE_NO_TRASH_QUOTA);
  g_assert_true (is_there ("source/file"));
  unmount_mirror (server, "disk");
}

static void
test_emptying_another_volume (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *own = g_strdup_printf ("disk/.Trash-%u/files", geteuid ());
  g_autofree char *shared = g_strdup_printf ("disk/.Trash/%u/files/second", geteuid ());
  g_autofree char *mounted = g_build_filename (root, own, "first", "mounted", NULL);
  g_autofree char *origin = g_build_filename (root, "disk", "a", "second", NULL);
  g_autoptr (AcreTrashContents) contents = NULL;
  g_autoptr (AcreRemoval) emptying = NULL;
  guint n_at_home;

  if (!can_mount ())
    return;
  acre_test_write (root, "at-home", 10);
  g_object_unref (trash_one (root, "at-home"));
  n_at_home = count_in_trash ("files");
  g_assert_no_errno (g_mkdir ("disk", 0755));
  g_assert_no_errno (mount ("disk", "disk", "ramfs", 0, NULL));
  acre_test_write (root, "disk/a/first/goes", 10);
  acre_test_write (root, "disk/a/second", 100000);
  acre_test_write (root, "disk/.Trash-12345/files/of-another-user", 10);
  acre_test_write (root, "elsewhere/precious", 10);
  g_object_unref (trash_one ("disk/a", "first"));
  g_assert_no_errno (g_mkdir ("disk/.Trash", 01777));
  g_object_unref (trash_one ("disk/a", "second"));

  if (is_there (shared)) {
    mount_bind ("elsewhere", mounted);
    contents = read_trash ("disk/a");
    g_assert_cmpuint (g_strv_length (contents->folders), ==, 2);
    g_assert_cmpstr (contents->origins[0], ==, origin);
    emptying = run_removal (acre_removal_new_empty_trash (contents));
    assert_failures (emptying, mounted, "mounted", NULL);
    g_assert_false (is_there (shared));
    g_assert_true (is_there ("elsewhere/precious") && is_there ("disk/.Trash-12345/files/of-another-user"));
    g_assert_cmpuint (count_in_trash ("files"), ==, n_at_home);
  } else {
    g_assert_true (is_there ("disk/a/second"));
    g_test_skip ("This GLib has no Trash on ramfs");
  }
  unmount ("disk");
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static char *
describe_files (const char *path)
{
  const char *argv[] = { "find", path, "-printf", "%p %y %m %n %s %Ts %l\\n", NULL };
  g_autofree char *text = NULL;
  g_auto (GStrv) lines = NULL;

  g_assert_true (run_program (argv, &text));
  lines = g_strsplit (text, "\n", -1);
  qsort (lines, g_strv_length (lines), sizeof *lines, compare_lines);
  return g_strjoinv ("\n", lines);
}

/* Its place is on another mount than the Trash, as in a Flatpak, and there is no GVfs to move it. */
static void
test_undo_by_copying (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *before = NULL, *after = NULL;
  guint n_items = count_in_trash ("files");
  g_autoptr (AcreRemoval) trashing = NULL, failing = NULL, restoring = NULL;

  if (!can_mount ())
    return;
  acre_test_write (root, "place/item/read-only/file", 100000);
  g_assert_no_errno (link ("place/item/read-only/file", "place/item/twin"));
  g_assert_no_errno (symlink ("nowhere", "place/item/link"));
  g_assert_no_errno (mkfifo ("place/item/pipe", 0640));
  g_assert_no_errno (utime ("place/item/twin", &(struct utimbuf){ 1000, 1000 }));
  g_assert_no_errno (utime ("place/item/read-only", &(struct utimbuf){ 2000, 2000 }));
  g_assert_true (run_program (
      (const char *[]){ "touch", "-h", "-d", "@3000", "place/item/link", "place/item/pipe", NULL }, NULL));
  g_assert_no_errno (g_chmod ("place/item/read-only", 0555));
  before = describe_files ("place/item");
  trashing = trash_one ("place", "item");

  g_assert_no_errno (mount ("tmpfs", "place", "tmpfs", 0, "size=16k"));
  failing = run_removal (acre_removal_new_restore (trashing));
  assert_failures (failing, "item", "No space left", NULL);
  g_assert_true (run_program ((const char *[]){ "find", "place", "-mindepth", "1", NULL }, &after));
  g_assert_cmpstr (after, ==, "");
  g_clear_pointer (&after, g_free);
  unmount ("place");

  mount_bind ("place", "place");
  restoring = run_removal (acre_removal_new_restore (failing));
  assert_all_done (restoring);
  after = describe_files ("place/item");
  g_assert_cmpstr (after, ==, before);
  g_assert_cmpuint (count_in_trash ("files"), ==, n_items);
  g_assert_cmpuint (count_in_trash ("info"), ==, n_items);
  unmount ("place");
}

/* One link leads to a folder of the scan, and one out of it, which the scan cannot know. */
static void
test_links_shown_as_folders (gconstpointer way)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (root, "source/precious", 100);
  acre_test_write (root, "source/loop/file", 100);
  acre_test_write (root, "source/exit/goes", 100);
  acre_test_write (root, "outside/precious", 200);
  g_assert_no_errno (symlink ("..", "source/loop/up"));
  g_assert_no_errno (symlink ("../../outside", "source/exit/link"));
  if ((server = mount_liar ("source", "mounted", "follow")) == NULL)
    return;
  scan = scan_once ("mounted", NULL);
  targets = aim_at (scan, "loop", "exit", NULL);

  removal = remove_by (WAY_OF (way), targets);
  if (WAY_OF (way) == BY_DESCRIPTORS)
    assert_failures (removal, "loop", "another path", "exit/link", "is a link", NULL);
  g_assert_true (is_there ("source/precious") && is_there ("outside/precious"));
  g_assert_false (is_there ("source/exit/goes"));
  unmount_mirror (server, "mounted");
}

static void
test_copy_with_colliding_inodes (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (Scan) scan = NULL;

  acre_test_write (root, "source/item/a1", 100);
  acre_test_write (root, "source/item/b1", 2000);
  acre_test_write (root, "source/item/c1", 30000);
  g_assert_no_errno (link ("source/item/a1", "source/item/a2"));
  g_assert_no_errno (link ("source/item/b1", "source/item/b2"));
  if ((server = mount_liar ("source", "mounted", "few-inodes")) == NULL)
    return;
  g_assert_true (acre_copy_tree ("mounted/item", "copy", NULL, NULL));
  scan = scan_once ("copy", NULL);
  g_assert_cmpuint (scan_totals (scan, "a1").apparent_bytes, ==, 100);
  g_assert_cmpuint (scan_totals (scan, "b1").apparent_bytes, ==, 2000);
  g_assert_cmpuint (scan_totals (scan, "c1").apparent_bytes, ==, 30000);
  unmount_mirror (server, "mounted");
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
  add_test_for_ways ("/mounts/links-shown-as-folders", test_links_shown_as_folders, BY_GIO);
  g_test_add_func ("/mounts/copy-with-colliding-inodes", test_copy_with_colliding_inodes);
  g_test_add_func ("/mounts/quota", test_quota);
  g_test_add_func ("/mounts/emptying-another-volume", test_emptying_another_volume);
  g_test_add_func ("/mounts/undo-by-copying", test_undo_by_copying);
  return acre_test_run ();
}
