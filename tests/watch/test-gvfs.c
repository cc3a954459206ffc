/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scans and watches a real GVfs location: an archive, mounted by a daemon on a bus of the test's own. */

#include "servers.h"
#include "watching.h"

/* NULL if there is no backend for archives. */
static GMount *
mount_location (GFile *location)
{
  g_autoptr (GAsyncResult) result = NULL;

  g_file_mount_enclosing_volume (location, 0, NULL, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  if (!g_file_mount_enclosing_volume_finish (location, result, NULL))
    return NULL;
  return g_file_find_enclosing_mount (location, NULL, NULL);
}

static char *
pack (const char *top)
{
  g_autofree char *source = g_build_filename (top, "source", NULL);

  acre_test_write (top, "source/a/b/deep", 30000);
  acre_test_write (top, "source/a/100% <b>&", 2000);
  acre_test_write (top, "source/left-out.o", 2000);
  for (int i = 0; i < 600; i++) {
    g_autofree char *name = g_strdup_printf ("source/wide/%d", i);

    acre_test_write (top, name, 1);
  }
  g_assert_no_errno (symlink ("a", "source/link"));
  return acre_test_pack (source);
}

static void
test_archive (void)
{
  const AcreScanOptions options = { .excludes = (const char *[]){ "*.o", NULL } };
  g_autofree char *top = enter_new_folder ();
  g_autofree char *uri = pack (top);
  g_autoptr (GFile) location = NULL;
  g_autoptr (GMount) mount = NULL;
  g_autoptr (GAsyncResult) result = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (Live) live = NULL;

  if (acre_test_start_bus () && acre_test_start_gvfs ()) {
    location = g_file_new_for_uri (uri);
    mount = mount_location (location);
  }
  if (mount == NULL) {
    g_test_skip ("Needs dbus-daemon and gvfs-backends");
    return;
  }

  live = live_start (uri, &options);
  g_assert_cmpuint (scan_totals (live->scan, "").files, ==, 603);
  g_assert_cmpuint (scan_totals (live->scan, "").folders, ==, 3);
  g_assert_cmpuint (scan_totals (live->scan, "").errors, ==, 0);
  g_assert_cmpuint (scan_totals (live->scan, "a/b/deep").apparent_bytes, ==, 30000);
  g_assert_cmpuint (scan_totals (live->scan, "a/100% <b>&").apparent_bytes, ==, 2000);
  g_assert_cmpuint (scan_totals (live->scan, "a").bytes, >=, 32000);
  g_assert_false (acre_tree_is_folder (live->scan->tree, scan_node (live->scan, "link")));
  scan_again (live->scan, "a/b");
  live_catch_up (live);
  acre_test_wait_until (acre_watcher_get_coverage (live->watcher) == ACRE_COVERAGE_POLLED);

  g_mount_unmount_with_operation (mount, G_MOUNT_UNMOUNT_FORCE, NULL, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL && live->lost != NULL);
  g_assert_true (scan_has (live->scan, "a/b/deep"));
  scan_start (live->scan, "");
  error = scan_wait (live->scan);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/gvfs/archive", test_archive);
  return acre_test_run ();
}
