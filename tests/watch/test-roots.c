/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Several roots in one live tree: changes between them, roots that go, and mounts that make them overlap. */

#include <glib/gstdio.h>

#include "mounting.h"
#include "tree/roots.h"
#include "watching.h"

static void
make_folders (void)
{
  g_free (enter_new_folder ());
  acre_test_write (".", "a/src/one", 100000);
  acre_test_write (".", "b/src/two", 20000);
  acre_test_write (".", "log", 3000);
}

static AcreNode
node_at (const Scan *scan, const char *relative)
{
  g_autofree char *path = g_canonicalize_filename (relative, NULL);

  return acre_tree_find_path (scan->tree, path);
}

static guint32
count_roots (const Scan *scan)
{
  guint32 n_roots;

  acre_tree_children (scan->tree, ACRE_ROOT, &n_roots);
  return n_roots;
}

static guint32
count_files (const Scan *scan)
{
  return acre_tree_totals (scan->tree, ACRE_ROOT).files;
}

static void
test_changes (void)
{
  g_autofree char *roots = (make_folders (), dup_root_set ("a", "b", "log", NULL));
  g_autoptr (Live) live = live_start (roots, NULL);
  AcreHandle moved = acre_tree_handle (live->scan->tree, node_at (live->scan, "a/src"));

  live_wait_until_idle (live);
  acre_test_write (".", "b/new/three", 5000);
  g_assert_no_errno (g_rename ("a/src", "b/moved"));
  g_assert_no_errno (link ("log", "a/linked"));
  live_wait_until_idle (live);
  g_assert_cmpuint (acre_tree_resolve (live->scan->tree, moved), ==, node_at (live->scan, "b/moved"));

  /* As when a log is rotated. */
  acre_test_write (".", "next", 90000);
  g_assert_no_errno (g_rename ("next", "log"));
  live_wait_until_idle (live);
  g_assert_no_errno (truncate ("log", 10));
  live_wait_until_idle (live);
  g_assert_cmpint (acre_watcher_get_coverage (live->watcher), ==, ACRE_COVERAGE_FULL);
}

static void
test_polled (void)
{
  g_autofree char *roots = (make_folders (), dup_root_set ("a", "b", NULL));
  g_autoptr (Live) live = live_start (roots, &(AcreScanOptions){ .backend = ACRE_BACKEND_GIO });

  acre_test_write (".", "a/three", 5000);
  acre_test_write (".", "b/src/four", 5000);
  live_catch_up (live);
}

static void
test_roots_go (void)
{
  g_autofree char *roots = (make_folders (), dup_root_set ("a", "a/src", "b", NULL));
  g_autoptr (Live) live = live_start (roots, NULL);
  const Scan *scan = live->scan;

  live_wait_until_idle (live);
  g_assert_no_errno (g_rename ("b", "a/b"));
  acre_test_wait_until (acre_tree_error (scan->tree, node_at (scan, "b")) == ACRE_ERRNO_NO_ROOT);
  live_wait_until_idle (live);
  acre_test_write (".", "a/b/src/three", 1);
  live_wait_until_idle (live);
  g_assert_cmpuint (count_files (scan), ==, 3);
  g_assert_no_error (live->lost);

  acre_test_write (".", "b/back", 1);
  scan_again (live->scan, "");
  live_wait_until_idle (live);
  g_assert_cmpuint (acre_tree_totals (scan->tree, ACRE_ROOT).errors, ==, 0);

  g_assert_no_errno (g_rename ("a", "c"));
  g_assert_no_errno (g_rename ("b", "d"));
  acre_test_wait_until (live->lost != NULL);
  g_assert_error (live->lost, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
}

static void
test_nested_root_follows_excludes (void)
{
  g_autofree char *roots = (make_folders (), dup_root_set ("a", "a/src", NULL));
  g_autoptr (Scan) scan = scan_once (roots, NULL);
  const char *const excludes[] = { "src", NULL };

  for (guint n_roots = 2; n_roots > 0; n_roots--) {
    acre_scanner_set_options (scan->scanner,
                              &(AcreScanOptions){ .excludes = n_roots == 2 ? excludes : NULL });
    scan_again (scan, "");
    g_assert_cmpuint (count_roots (scan), ==, n_roots);
    g_assert_cmpuint (count_files (scan), ==, 1);
  }
}

static void
test_cancel (void)
{
  g_autofree char *roots = (make_folders (), dup_root_set ("a", "b", "log", NULL));
  g_autoptr (Scan) expected = scan_once (roots, NULL);

  for (guint n_steps = 0; n_steps < 12; n_steps++) {
    g_autoptr (Scan) scan = scan_new (roots, NULL);
    g_autoptr (GError) error = NULL;

    scan_start (scan, "");
    for (guint i = 0; i < n_steps && scan->result == NULL; i++)
      g_main_context_iteration (NULL, TRUE);
    g_cancellable_cancel (scan->cancellable);
    error = scan_wait (scan);
    g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_cancellable_reset (scan->cancellable);
    scan_again (scan, "");
    assert_same_tree (scan->tree, expected->tree);
  }
}

static void
assert_counts (const char *first, const char *second, gboolean cross_mounts, guint n_roots, guint n_files)
{
  g_autofree char *roots = dup_root_set (first, second, NULL);
  g_autoptr (Scan) scan = scan_once (roots, &(AcreScanOptions){ .cross_mounts = cross_mounts });

  g_test_message ("%s and %s, cross-mounts=%d", first, second, cross_mounts);
  g_assert_cmpuint (count_roots (scan), ==, n_roots);
  g_assert_cmpuint (count_files (scan), ==, n_files);
}

static void
assert_file_counts_once (const char *folder, const char *file)
{
  const AcreScanOptions options = { .cross_mounts = TRUE };
  g_autofree char *roots = dup_root_set (folder, file, NULL);
  g_autoptr (Scan) both = scan_once (roots, &options);
  g_autoptr (Scan) outer = scan_once (folder, &options);

  g_assert_cmpuint (scan_totals (both, "").bytes, ==, scan_totals (outer, "").bytes);
}

static void
test_mounts (void)
{
  if (!can_mount ())
    return;
  make_folders ();
  mount_bind ("a", "same");
  mount_bind ("a/src", "part");
  mount_bind ("b/src", "a/of-b");
  mount_tmpfs ("a/disk");
  acre_test_write (".", "a/disk/inner/three", 1);
  acre_test_write (".", "a/disk/four", 1);
  mount_bind ("a/disk", "b/disk");

  assert_counts ("a", "same", FALSE, 1, 1);
  assert_counts ("part", "a", FALSE, 1, 1);
  assert_counts ("a/of-b", "b", FALSE, 1, 1);
  assert_counts ("a", "a/disk", FALSE, 2, 3);
  assert_counts ("a", "a/disk", TRUE, 2, 4);
  assert_counts ("a", "a/disk/inner", TRUE, 2, 4);
  assert_counts ("a", "b", TRUE, 2, 4);
  assert_counts ("a", "same", TRUE, 1, 4);
  assert_counts ("a", "part", TRUE, 1, 4);
  assert_file_counts_once ("a", "a/disk/four");

  for (const char *const *path = (const char *[]){ "b/disk", "a/disk", "a/of-b", "part", "same", NULL };
       *path != NULL; path++)
    unmount (*path);
}

static void
test_disk_is_pulled (void)
{
  g_autofree char *roots = (make_folders (), dup_root_set ("a", "a/disk", NULL));
  g_autoptr (Live) live = NULL;

  if (!can_mount ())
    return;
  mount_tmpfs ("a/disk");
  acre_test_write (".", "a/disk/three", 1);
  live = live_start (roots, NULL);
  live_wait_until_idle (live);
  unmount ("a/disk");
  acre_test_wait_until (acre_tree_error (live->scan->tree, node_at (live->scan, "a/disk")) ==
                        ACRE_ERRNO_NO_ROOT);
  g_assert_cmpuint (count_files (live->scan), ==, 1);
  acre_test_write (".", "a/src/four", 1);
  acre_test_wait_until (count_files (live->scan) == 2 && live_is_idle (live));
  g_assert_no_error (live->lost);
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_test_add_func ("/roots/changes", test_changes);
  g_test_add_func ("/roots/polled", test_polled);
  g_test_add_func ("/roots/go", test_roots_go);
  g_test_add_func ("/roots/nested-root-follows-excludes", test_nested_root_follows_excludes);
  g_test_add_func ("/roots/cancel", test_cancel);
  g_test_add_func ("/roots/disk-is-pulled", test_disk_is_pulled);
  g_test_add_func ("/roots/mounts", test_mounts);
  return acre_test_run ();
}
