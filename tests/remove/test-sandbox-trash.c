/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trashing, undoing and emptying in a sandbox that, like Flatpak's, has a mount for each shared folder. The
 * host has both "home" and "srv" on one disk, and runs GVfs and a stand-in for the portal. */

#include <glib/gstdio.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/syscall.h>

#include "disks.h"
#include "remove/trash-folders.h"
#include "removing.h"
#include "servers.h"

#define HOST_ROOT "/run/host/root"

static AcreTestDisk *disk;
static char *home, *srv, *host_trash;
static gboolean has_gvfs, gvfs_moves;

static char *
enter_folder_in (const char *parent)
{
  char *path = g_build_filename (parent, "folder-XXXXXX", NULL);

  acre_test_disk_unfill (disk);
  g_assert_nonnull (g_mkdtemp (path));
  g_assert_no_errno (chdir (path));
  return path;
}

static guint64
inode_of (const char *path)
{
  GStatBuf status;

  g_assert_no_errno (g_lstat (path, &status));
  return status.st_ino;
}

static void
assert_only_trashed (const char *root, const char *name)
{
  g_autoptr (AcreTrashContents) contents = read_trash (root);
  g_autofree char *origin = name != NULL ? g_build_filename (root, name, NULL) : NULL;

  g_assert_cmpstrv (contents->folders, ((const char *[]){ host_trash, NULL }));
  g_assert_cmpuint (contents->items->n_items, ==, name != NULL);
  g_assert_cmpuint (contents->leftovers->n_items, ==, 0);
  g_assert_cmpstr (contents->origins[0], ==, origin);
}

static void
trash_and_undo (const char *root, const char *name)
{
  guint64 inode = inode_of (name);
  g_autoptr (AcreRemoval) trashing = trash_one (root, name), restoring = NULL;

  assert_all_done (trashing);
  g_assert_false (is_there (name));
  assert_only_trashed (root, name);

  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_all_done (restoring);
  assert_only_trashed (root, NULL);
  g_assert_true (is_there (name));
  if (gvfs_moves)
    g_assert_cmpuint (inode_of (name), ==, inode);
}

/* The portal would refuse a link. */
static void
test_in_the_home_mount (void)
{
  g_autofree char *root = enter_folder_in (home);

  g_assert_no_errno (symlink ("nowhere", "link"));
  trash_and_undo (root, "link");
}

static void
test_outside_the_home_mount (void)
{
  g_autofree char *root = enter_folder_in (srv);
  const char *const names[] = { "file", "folder", "\\odd \xE9%41", "unrecorded" };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    acre_test_write (root, g_str_equal (names[i], "folder") ? "folder/inner" : names[i], 10);
    trash_and_undo (root, names[i]);
  }
  g_assert_true (is_there ("folder/inner"));
}

static void
assert_no_trash (const char *root, const char *name, AcreNoTrash reason)
{
  g_autoptr (AcreRemoval) trashing = trash_one (root, name);

  assert_failures (trashing, NULL, NULL);
  g_assert_cmpint (acre_removal_get_no_trash (trashing, 0), ==, reason);
  g_assert_true (is_there (name));
  assert_only_trashed (root, NULL);
}

static void
test_refusals (void)
{
  g_autofree char *root = enter_folder_in (srv);

  acre_test_write (root, "refused", 10);
  acre_test_write (root, "file", 10);
  assert_no_trash (root, "refused", ACRE_NO_TRASH_PORTAL);
  acre_test_disk_fill_blocks (disk, 0);
  assert_no_trash (root, "file", ACRE_NO_TRASH_SPACE);
}

static void
test_disk_fills_behind_the_portal (void)
{
  g_autofree char *root = enter_folder_in (srv);

  if (!gvfs_moves) {
    g_test_skip ("Needs a GVfs that moves files for a sandbox");
    return;
  }
  acre_test_write (root, "unrecorded-on-full-disk", 10);
  assert_no_trash (root, "unrecorded-on-full-disk", ACRE_NO_TRASH_SPACE);
}

static void
test_emptying_the_hosts_trash (void)
{
  g_autofree char *root = enter_folder_in (srv);
  g_autoptr (AcreTrashContents) contents = NULL;
  g_autoptr (AcreRemoval) emptying = NULL;

  acre_test_write (root, "file", 1 << 20);
  g_object_unref (trash_one (root, "file"));
  contents = read_trash (root);
  emptying = run_removal (acre_removal_new_empty_trash (contents));
  assert_all_done (emptying);
  g_assert_cmpuint (acre_removal_get_freed_bytes (emptying), >=, 1 << 20);
  assert_only_trashed (root, NULL);
}

/* As the window names an item on the map of "/", which the sandbox shows read-only under HOST_ROOT. */
static AcreTargets *
aim_through_host_root (const char *folder, const char *name)
{
  g_autofree char *path = g_strconcat (HOST_ROOT, disk->path, NULL);
  g_autofree char *relative = g_build_filename (folder + strlen (disk->path) + 1, name, NULL);
  g_autoptr (GFile) root = g_file_new_for_path (path);
  g_autoptr (Scan) scan = scan_once (path, NULL);
  AcreHandle handle = scan_handle (scan, relative);

  return acre_targets_new_removable (scan->tree, root, &handle, 1);
}

static void
test_host_root_shared (gconstpointer parent)
{
  g_autofree char *root = enter_folder_in (parent);
  g_autofree char *path = g_build_filename (root, "file", NULL);
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL, deleting = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (GFile) file = NULL;

  acre_test_write (root, "file", 10);
  targets = aim_through_host_root (root, "file");
  file = acre_target_dup_file (targets, &targets->items[0]);
  g_assert_cmpstr (g_file_peek_path (file), ==, path);

  trashing = remove_by (BY_TRASH, targets);
  assert_all_done (trashing);
  assert_only_trashed (root, "file");
  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_all_done (restoring);
  g_assert_true (is_there ("file"));

  acre_targets_unref (targets);
  targets = aim_through_host_root (root, "file");
  deleting = run_removal (acre_removal_new_delete (targets));
  assert_all_done (deleting);
  g_assert_false (is_there ("file"));
}

static void
test_host_root_knows_the_trash (void)
{
  g_autofree char *path = g_strconcat (HOST_ROOT, home, NULL);
  g_autoptr (GFile) root = g_file_new_for_path (path);
  g_auto (GStrv) below = acre_trash_list_folders_below (root);
  g_autoptr (AcreTargets) holder = aim_through_host_root (home, ".local");
  g_autoptr (AcreTargets) inside = aim_through_host_root (host_trash, "files");
  g_autoptr (AcreRemoval) of_holder = remove_by (BY_TRASH, holder), of_inside = remove_by (BY_TRASH, inside);

  g_assert_true (g_strv_contains ((const char *const *) below, ".local/share/Trash"));
  assert_failures (of_holder, "home/.local", "The Trash itself", NULL);
  g_assert_cmpint (acre_removal_get_no_trash (of_inside, 0), ==, ACRE_NO_TRASH_ALREADY_THERE);
}

static void
set_host_root_flags (gulong flags)
{
  g_autofree char *view = g_strconcat (HOST_ROOT, disk->path, NULL);

  g_assert_no_errno (mount (NULL, view, NULL, MS_REMOUNT | MS_BIND | flags, NULL));
}

/* The portal would refuse both. */
static void
test_writable_host_root (void)
{
  g_autofree char *root = enter_folder_in (srv);
  guint64 inode;

  acre_test_write (root, "refused", 10);
  inode = inode_of ("refused");
  g_assert_no_errno (symlink ("nowhere", "link"));
  set_host_root_flags (0);
  trash_and_undo (root, "refused");
  g_assert_cmpuint (inode_of ("refused"), ==, inode);
  trash_and_undo (root, "link");
  set_host_root_flags (MS_RDONLY);
}

/* The portal or "host-root" could move it, but the user has allowed only reading. */
static void
test_read_only (void)
{
  g_autofree char *root = enter_folder_in (srv);
  g_autoptr (AcreRemoval) trashing = NULL;

  acre_test_write (root, "folder/file", 10);
  g_assert_no_errno (mount (root, root, NULL, MS_BIND, NULL));
  g_assert_no_errno (mount (NULL, root, NULL, MS_REMOUNT | MS_BIND | MS_RDONLY, NULL));
  set_host_root_flags (0);
  trashing = trash_one (root, "folder");
  set_host_root_flags (MS_RDONLY);
  g_assert_no_errno (umount (root));
  assert_failures (trashing, "folder", "Read-only", NULL);
  g_assert_true (is_there ("folder/file"));
  assert_only_trashed (root, NULL);
}

/* The servers take the host's home from the environment. Nothing here may start a thread. */
static gboolean
start_host (void)
{
  g_autofree char *portal = g_test_build_filename (G_TEST_BUILT, "remove", "trash-portal", NULL);
  g_autofree char *data = g_build_filename (home, ".local", "share", NULL);
  g_autofree char *ready = NULL;

  host_trash = g_build_filename (data, "Trash", NULL);
  g_assert_no_errno (g_mkdir_with_parents (host_trash, 0700));
  g_assert_no_errno (g_mkdir (srv, 0755));
  g_setenv ("HOME", home, TRUE);
  g_setenv ("XDG_DATA_HOME", data, TRUE);
  g_setenv ("HOST_XDG_DATA_HOME", data, TRUE);
  if (!acre_test_start_bus ())
    return FALSE;
  ready = acre_test_start_server ((const char *[]){ portal, disk->path, disk->filler, NULL });
  has_gvfs = acre_test_spawn_gvfs ();
  return ready != NULL;
}

static void
grant_host_root (void)
{
  g_autofree char *view = g_strconcat (".", HOST_ROOT, disk->path, NULL);

  g_assert_no_errno (mount ("tmpfs", "run", "tmpfs", 0, NULL));
  g_assert_no_errno (g_mkdir_with_parents (view, 0755));
  g_assert_no_errno (mount (disk->path, view, NULL, MS_BIND, NULL));
  g_assert_no_errno (mount (NULL, view, NULL, MS_REMOUNT | MS_BIND | MS_RDONLY, NULL));
}

/* A new root with all that the old one has, and the file that marks a Flatpak. */
static void
enter_sandbox (void)
{
  g_autofree char *box = acre_test_make_folder ();
  g_autoptr (GDir) old_root = g_dir_open ("/", 0, NULL);
  g_autofree char *info = g_strdup_printf (
      "[Application]\nname=org.example.App\n[Context]\nfilesystems=host-root:ro;%s;\n", disk->path);
  const char *name;

  g_assert_no_errno (unshare (CLONE_NEWNS));
  g_assert_no_errno (mount (srv, srv, NULL, MS_BIND, NULL));
  g_assert_no_errno (mount ("tmpfs", box, "tmpfs", 0, NULL));
  g_assert_no_errno (mount (NULL, box, NULL, MS_UNBINDABLE, NULL));
  g_assert_no_errno (chdir (box));
  while ((name = g_dir_read_name (old_root)) != NULL) {
    g_autofree char *path = g_strconcat ("/", name, NULL), *target = g_file_read_link (path, NULL);

    if (target != NULL)
      g_assert_no_errno (symlink (target, name));
    else if (g_file_test (path, G_FILE_TEST_IS_DIR) && g_mkdir (name, 0755) == 0)
      mount (path, name, NULL, MS_BIND | MS_REC, NULL);
  }
  grant_host_root ();
  g_assert_true (g_file_set_contents (".flatpak-info", info, -1, NULL));
  g_assert_no_errno (syscall (SYS_pivot_root, ".", "."));
  g_assert_no_errno (umount2 (".", MNT_DETACH));
  g_assert_no_errno (chdir ("/"));
  /* Or cleaning up would reach the host's folders. */
  g_assert_no_errno (g_rmdir (box));
}

/* Newer versions do not, and Undo then copies. */
static gboolean
does_gvfs_move (void)
{
  g_autoptr (GFile) source = g_file_new_for_uri ("trash:///missing");
  g_autoptr (GFile) destination = g_file_new_build_filename (srv, "missing", NULL);
  g_autoptr (GError) error = NULL;

  g_assert_false (
      g_file_move (source, destination, G_FILE_COPY_NO_FALLBACK_FOR_MOVE, NULL, NULL, NULL, &error));
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED))
    return FALSE;
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  return TRUE;
}

int
main (int argc, char **argv)
{
  int status = 0;

  acre_test_allow_disks ();
  acre_test_init (&argc, &argv);
  disk = acre_test_disk_new ("ext4", 16);
  if (disk != NULL) {
    home = g_build_filename (disk->path, "home", NULL);
    srv = g_build_filename (disk->path, "srv", NULL);
  }
  if (disk != NULL && start_host ()) {
    enter_sandbox ();
    if (has_gvfs)
      acre_test_wait_for_name ("org.gtk.vfs.Daemon");
    gvfs_moves = has_gvfs && does_gvfs_move ();
    g_test_add_func ("/sandbox-trash/in-the-home-mount", test_in_the_home_mount);
    g_test_add_func ("/sandbox-trash/outside-the-home-mount", test_outside_the_home_mount);
    g_test_add_func ("/sandbox-trash/refusals", test_refusals);
    g_test_add_func ("/sandbox-trash/disk-fills-behind-the-portal", test_disk_fills_behind_the_portal);
    g_test_add_func ("/sandbox-trash/emptying-the-hosts-trash", test_emptying_the_hosts_trash);
    g_test_add_func ("/sandbox-trash/read-only", test_read_only);
    g_test_add_data_func ("/sandbox-trash/host-root/home", home, test_host_root_shared);
    g_test_add_data_func ("/sandbox-trash/host-root/other-mount", srv, test_host_root_shared);
    g_test_add_func ("/sandbox-trash/host-root/knows-the-trash", test_host_root_knows_the_trash);
    g_test_add_func ("/sandbox-trash/host-root/writable", test_writable_host_root);
    status = g_test_run ();
  } else {
    g_print ("1..0 # SKIP Needs root, a loop device and dbus-daemon\n");
  }
  g_clear_pointer (&disk, acre_test_disk_free);
  acre_test_clean_up ();
  return status;
}
