/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scans across real mounts, in a namespace of the test's own. */

#include <glib/gstdio.h>
#include <signal.h>

#include "mounting.h"

static void
assert_skip (const Scan *scan, const char *relative, AcreSkip skip)
{
  g_assert_cmpint (acre_tree_skip (scan->tree, scan_node (scan, relative)), ==, skip);
}

/* With both readers, which have to agree. */
static Scan *
scan_twice (const char *root, gboolean cross_mounts)
{
  g_autoptr (Scan) gio = scan_once (root, &(AcreScanOptions){ ACRE_BACKEND_GIO, cross_mounts });
  Scan *local = scan_once (root, &(AcreScanOptions){ ACRE_BACKEND_AUTO, cross_mounts });

  assert_same_tree (gio->tree, local->tree);
  return local;
}

static void
test_like_a_system_root (void)
{
  const char *mounts[] = { "a copy\\", "data/loop", "memory", "memory-again", "proc", "single" };
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL, crossed = NULL;

  if (!can_mount ())
    return;
  acre_test_write (root, "data/file", 10000);
  acre_test_write (root, "memory/buried", 20000);
  acre_test_write (root, "single", 0);
  mount_bind ("data", "a copy\\");
  mount_bind (".", "data/loop");
  mount_bind ("data/file", "single");
  mount_bind ("/proc", "proc");
  mount_tmpfs ("memory");
  acre_test_write (root, "memory/file", 40000);
  mount_bind ("memory", "memory-again");

  scan = scan_twice (root, FALSE);
  for (gsize i = 0; i < G_N_ELEMENTS (mounts); i++) {
    assert_skip (scan, mounts[i], g_str_equal (mounts[i], "proc") ? ACRE_SKIP_VIRTUAL : ACRE_SKIP_MOUNT);
    g_assert_cmpuint (scan_totals (scan, mounts[i]).bytes, ==, 0);
  }
  g_assert_cmpuint (scan_totals (scan, "data/file").apparent_bytes, ==, 10000);
  g_assert_cmpuint (scan_totals (scan, "").errors, ==, 0);

  crossed = scan_twice (root, TRUE);
  assert_skip (crossed, "proc", ACRE_SKIP_VIRTUAL);
  g_assert_cmpuint (scan_totals (crossed, "memory/file").apparent_bytes, ==, 40000);
  g_assert_cmpuint (scan_totals (crossed, "").bytes, ==,
                    scan_totals (scan, "").bytes + scan_totals (crossed, "memory").bytes);

  for (gsize i = 0; i < G_N_ELEMENTS (mounts); i++)
    unmount (mounts[i]);
}

static void
test_mount_that_holds_the_root (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;

  if (!can_mount ())
    return;
  acre_test_write (top, "root/file", 10000);
  acre_test_write (top, "beside", 20000);
  mount_bind (".", "root/all");
  scan = scan_twice ("root", TRUE);
  g_assert_cmpuint (scan_totals (scan, "all/beside").apparent_bytes, ==, 20000);
  assert_skip (scan, "all/root", ACRE_SKIP_MOUNT);
  g_assert_cmpuint (scan_totals (scan, "").files, ==, 2);
  unmount ("root/all");
}

static void
test_buried_mount (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;

  if (!can_mount ())
    return;
  mount_tmpfs ("root/inner");
  mount_tmpfs ("root");
  acre_test_write (top, "root/inner/file", 10000);
  scan = scan_twice ("root", FALSE);
  assert_skip (scan, "inner", ACRE_SKIP_NONE);
  assert_matches_du (scan);
  unmount ("root");
  unmount ("root/inner");
}

static void
test_btrfs_subvolumes (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;

  if (!can_mount ())
    return;
  g_assert_no_errno (mkdir ("disk", 0755));
  if (!run_program ((const char *[]){ "truncate", "-s", "128M", "image", NULL }, NULL) ||
      !run_program ((const char *[]){ "mkfs.btrfs", "-q", "image", NULL }, NULL) ||
      !run_program ((const char *[]){ "mount", "-o", "loop", "image", "disk", NULL }, NULL)) {
    g_test_skip ("Needs root, btrfs-progs, a loop device and btrfs in the kernel");
    return;
  }

  /* The files of a snapshot have the inode numbers of the originals, and are no links to them. */
  g_assert_true (run_program ((const char *[]){ "btrfs", "subvolume", "create", "disk/sub", NULL }, NULL));
  acre_test_write (top, "disk/sub/file", 100000);
  g_assert_no_errno (link ("disk/sub/file", "disk/sub/link"));
  g_assert_true (run_program (
      (const char *[]){ "btrfs", "subvolume", "snapshot", "disk/sub", "disk/snap", NULL }, NULL));
  mount_bind ("disk/sub", "disk/mounted");

  scan = scan_twice ("disk", FALSE);
  g_assert_cmpuint (scan_totals (scan, "sub/file").apparent_bytes, ==, 100000);
  g_assert_cmpuint (scan_totals (scan, "snap/file").apparent_bytes, ==, 100000);
  g_assert_cmpuint (scan_totals (scan, "snap/link").apparent_bytes, ==, 0);
  assert_skip (scan, "mounted", ACRE_SKIP_MOUNT);
  g_clear_pointer (&scan, scan_free);

  scan = scan_twice ("disk", TRUE);
  assert_skip (scan, "mounted", ACRE_SKIP_MOUNT);
  unmount ("disk");
}

static void
test_fuse_errors (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (Scan) scan = NULL;

  acre_test_write (top, "source/a/broken/file", 1000);
  acre_test_write (top, "source/a/broken-file", 1000);
  acre_test_write (top, "source/a/fine", 3000);
  if ((server = mount_mirror ("source", "mirror")) == NULL)
    return;
  scan = scan_once ("mirror", NULL);
  g_assert_cmpint (acre_tree_error (scan->tree, scan_node (scan, "a/broken")), ==, EIO);
  g_assert_cmpint (acre_tree_error (scan->tree, scan_node (scan, "a/broken-file")), ==, EIO);
  g_assert_cmpuint (scan_totals (scan, "").errors, ==, 2);
  g_assert_cmpuint (scan_totals (scan, "a/fine").apparent_bytes, ==, 3000);
  unmount_mirror (server, "mirror");
}

static Scan *
get_stuck (const char *top, gconstpointer options)
{
  Scan *scan = scan_new ("mirror", options);

  acre_test_write (top, "source/stuck/hold", 0);
  acre_test_write (top, "source/fine/file", 3000);
  scan_start (scan, "");
  acre_test_wait_until (g_file_test ("source/stuck/waiting", G_FILE_TEST_EXISTS) &&
                        scan_has (scan, "fine/file"));
  g_assert_true (acre_tree_is_unread (scan->tree, scan_node (scan, "stuck")));
  return scan;
}

static void
test_cancel_while_hanging (gconstpointer options)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (GError) error = NULL;
  Scan *scan;

  g_assert_no_errno (mkdir ("source", 0755));
  if ((server = mount_mirror ("source", "mirror")) == NULL)
    return;
  scan = get_stuck (top, options);
  g_cancellable_cancel (scan->cancellable);
  error = scan_wait (scan);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  scan_free (scan);

  /* A worker still hangs, and other scans go on. */
  scan = scan_once ("source", options);
  assert_matches_du (scan);
  scan_free (scan);
  unmount_mirror (server, "mirror");
}

static void
test_pulled_during_scan (gconstpointer options)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (Scan) scan = NULL;

  g_assert_no_errno (mkdir ("source", 0755));
  if ((server = mount_mirror ("source", "mirror")) == NULL)
    return;
  scan = get_stuck (top, options);
  unmount ("mirror");
  unmount_mirror (server, "mirror");
  error = scan_wait (scan);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  g_assert_nonnull (strstr (error->message, "unmounted"));
}

static void
test_dead_mount_is_left_alone (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (Scan) scan = NULL;

  acre_test_write (top, "source/file", 1000);
  if ((server = mount_mirror ("source", "mirror")) == NULL)
    return;
  g_subprocess_send_signal (server, SIGSTOP);
  scan = scan_once (top, NULL);
  assert_skip (scan, "mirror", ACRE_SKIP_MOUNT);
  unmount_mirror (server, "mirror");
}

int
main (int argc, char **argv)
{
  static const AcreScanOptions by_gio = { .backend = ACRE_BACKEND_GIO };

  enter_namespace (FALSE);
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_test_add_func ("/mounts/like-a-system-root", test_like_a_system_root);
  g_test_add_func ("/mounts/mount-that-holds-the-root", test_mount_that_holds_the_root);
  g_test_add_func ("/mounts/buried-mount", test_buried_mount);
  g_test_add_func ("/mounts/btrfs-subvolumes", test_btrfs_subvolumes);
  g_test_add_func ("/mounts/fuse/errors", test_fuse_errors);
  g_test_add_func ("/mounts/fuse/dead-mount-is-left-alone", test_dead_mount_is_left_alone);
  g_test_add_data_func ("/mounts/fuse/local/cancel-while-hanging", NULL, test_cancel_while_hanging);
  g_test_add_data_func ("/mounts/fuse/gio/cancel-while-hanging", &by_gio, test_cancel_while_hanging);
  g_test_add_data_func ("/mounts/fuse/local/pulled-during-scan", NULL, test_pulled_during_scan);
  g_test_add_data_func ("/mounts/fuse/gio/pulled-during-scan", &by_gio, test_pulled_during_scan);
  return acre_test_run ();
}
