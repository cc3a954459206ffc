/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Knowing a file again where its name has several spellings, or its inode number or birth time can change. */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/mount.h>
#include <utime.h>

#include "disks.h"
#include "mounting.h"
#include "removing.h"

#define LONG_AGO 1000000000

static AcreTestDisk *
enter_exfat (void)
{
  AcreTestDisk *disk = acre_test_disk_new ("exfat", 16);

  if (disk != NULL)
    g_assert_no_errno (chdir (disk->path));
  return disk;
}

static void
age (const char *path)
{
  g_assert_no_errno (g_utime (path, &(struct utimbuf){ LONG_AGO, LONG_AGO }));
}

static guint64
inode_of (const char *path)
{
  GStatBuf status;

  g_assert_no_errno (g_lstat (path, &status));
  return status.st_ino;
}

/* Remounting drops the cache of this disk alone. */
static void
renumber (const AcreTestDisk *disk, const char *witness)
{
  guint64 before = inode_of (witness);

  acre_test_wait_until (mount (NULL, disk->path, NULL, MS_REMOUNT, NULL) == 0 &&
                        inode_of (witness) != before);
}

/* As a scan remembered from an earlier version can have them. */
static AcreTargets *
aim_at_second_spellings (const char *root)
{
  g_autoptr (Scan) scan = scan_once (root, NULL);
  g_autoptr (AcreTree) tree = acre_tree_copy (scan->tree);
  g_autoptr (GFile) file = g_file_new_for_path (root);
  AcreEntry save = acre_tree_entry (tree, scan_node (scan, "Save.dat"));
  AcreEntry folder = acre_tree_entry (tree, scan_node (scan, "Folder"));
  AcreEntry inner = acre_tree_entry (tree, scan_node (scan, "Folder/inner"));
  AcreNode nodes[] = {
    acre_tree_add (tree, ACRE_ROOT, "SAVE.DAT", &save),
    acre_tree_add (tree, acre_tree_add (tree, ACRE_ROOT, "FOLDER", &folder), "inner", &inner),
  };
  AcreHandle handles[] = { acre_tree_handle (tree, nodes[0]), acre_tree_handle (tree, nodes[1]) };

  acre_tree_commit (tree);
  return acre_targets_new_removable (tree, file, handles, G_N_ELEMENTS (handles));
}

static void
test_second_spelling_is_refused (gconstpointer way)
{
  g_autoptr (AcreTestDisk) disk = enter_exfat ();
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  if (disk == NULL)
    return;
  acre_test_write (".", "Save.dat", 10);
  acre_test_write (".", "Folder/inner", 10);
  targets = aim_at_second_spellings (disk->path);

  removal = remove_by (WAY_OF (way), targets);
  assert_failures (removal, "SAVE.DAT", "spelled", "FOLDER/inner", "spelled", NULL);
  g_assert_true (is_there ("Save.dat") && is_there ("Folder/inner"));
}

static void
test_renumbered (gconstpointer way)
{
  g_autoptr (AcreTestDisk) disk = enter_exfat ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;
  const char *const paths[] = { "same", "folder/file", "longer", "newer", "swapped/old", "stand-in/new" };

  if (disk == NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++) {
    acre_test_write (".", paths[i], 10);
    age (paths[i]);
  }
  age ("swapped");
  scan = scan_once (disk->path, NULL);
  targets = aim_at (scan, "same", "folder", "longer", "newer", "swapped", NULL);

  g_assert_no_errno (g_unlink ("longer"));
  g_assert_no_errno (g_unlink ("newer"));
  acre_test_write (".", "longer", 11);
  age ("longer");
  acre_test_write (".", "newer", 10);
  g_assert_no_errno (g_rename ("swapped", "aside"));
  g_assert_no_errno (g_rename ("stand-in", "swapped"));
  age ("swapped");
  renumber (disk, "same");

  removal = remove_by (WAY_OF (way), targets);
  assert_failures (removal, "longer", "replaced", "newer", "replaced", "swapped", "replaced", NULL);
  g_assert_false (is_there ("same") || is_there ("folder"));
  g_assert_true (is_there ("longer") && is_there ("newer") && is_there ("swapped/new"));
}

static void
test_undo_after_renumbering (void)
{
  g_autoptr (AcreTestDisk) disk = enter_exfat ();
  g_autofree char *file_in_trash = g_strdup_printf (".Trash-%u/files/file", geteuid ());
  g_autofree char *stranger = g_strdup_printf (".Trash-%u/files/stranger", geteuid ());
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL;

  if (disk == NULL)
    return;
  acre_test_write (".", "file", 10);
  acre_test_write (".", "stranger", 10);
  acre_test_write (".", "folder/inner", 10);
  scan = scan_once (disk->path, NULL);
  targets = aim_at (scan, "file", "stranger", "folder", NULL);
  trashing = remove_by (BY_TRASH, targets);
  assert_all_done (trashing);

  g_assert_no_errno (g_unlink (stranger));
  acre_test_write (".", stranger, 20);
  renumber (disk, file_in_trash);
  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_failures (restoring, "stranger", "not found", NULL);
  g_assert_true (is_there ("file") && is_there ("folder/inner") && is_there (stranger));
}

/* The home Trash has to be on the overlay too, as it is in a container. */
static gboolean
mount_overlay (const char *top)
{
  const char *data = g_get_user_data_dir ();
  g_autofree char *options =
      g_strdup_printf ("lowerdir=%s/lower,upperdir=%s/upper,workdir=%s/work", top, top, top);
  const char *const paths[] = { "lower/a/trashed", "lower/a/touched", "lower/a/replaced", "lower/b/c/file" };

  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++)
    acre_test_write (top, paths[i], 10);
  g_assert_no_errno (g_mkdir ("upper", 0755));
  g_assert_no_errno (g_mkdir ("work", 0755));
  if (can_mount () && mount ("overlay", data, "overlay", 0, options) == 0)
    return chdir (data) == 0;
  g_test_skip ("Needs overlayfs");
  return FALSE;
}

static guint32
identity_of (const char *root, const char *relative)
{
  g_autoptr (Scan) scan = scan_once (root, NULL);

  return acre_tree_identity (scan->tree, scan_node (scan, relative));
}

static void
test_overlay (void)
{
  g_autofree char *top = enter_new_folder ();
  const char *root = g_get_user_data_dir ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) to_trash = NULL, to_delete = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL, deleting = NULL;

  if (!mount_overlay (top))
    return;
  scan = scan_once (root, NULL);
  to_trash = aim_at (scan, "a/trashed", NULL);
  to_delete = aim_at (scan, "a/touched", "a/replaced", "b", NULL);

  /* Longer than a tick of the clock that birth times come from. */
  g_usleep (20 * G_TIME_SPAN_MILLISECOND);
  trashing = remove_by (BY_TRASH, to_trash);
  assert_all_done (trashing);
  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_all_done (restoring);
  g_assert_true (is_there ("a/trashed"));

  g_assert_no_errno (g_chmod ("a/touched", 0600));
  g_assert_no_errno (g_chmod ("b/c/file", 0600));
  g_test_message ("The copy has %s identity",
                  identity_of (root, "b") == acre_tree_identity (scan->tree, scan_node (scan, "b"))
                      ? "the same"
                      : "a new");
  acre_test_write (".", "new", 10);
  g_assert_no_errno (g_rename ("new", "a/replaced"));
  deleting = remove_by (BY_DESCRIPTORS, to_delete);
  assert_failures (deleting, "a/replaced", "replaced", NULL);
  g_assert_false (is_there ("a/touched") || is_there ("b"));
  g_assert_no_errno (chdir (top));
  unmount (root);
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  enter_namespace (FALSE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  add_test_for_ways ("/identity/second-spelling-is-refused", test_second_spelling_is_refused, BY_TRASH);
  g_test_add_data_func ("/identity/renumbered/descriptors", GINT_TO_POINTER (BY_DESCRIPTORS),
                        test_renumbered);
  g_test_add_data_func ("/identity/renumbered/trash", GINT_TO_POINTER (BY_TRASH), test_renumbered);
  g_test_add_func ("/identity/undo-after-renumbering", test_undo_after_renumbering);
  g_test_add_func ("/identity/overlay", test_overlay);
  return acre_test_run ();
}
