/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The watcher where inotify does not do: too few watches, mounts, and file systems that report nothing. The
 * limits that it lowers are those of the test's own user namespace. */

#include <glib/gstdio.h>
#include <sys/inotify.h>
#include <sys/mount.h>

#include "mounting.h"
#include "storm.h"
#include "watching.h"

#define N_FOLDERS 40

static gboolean
set_limit (const char *name, guint limit)
{
  g_autofree char *path = g_strconcat ("/proc/sys/user/max_inotify_", name, NULL);
  g_autofree char *text = g_strdup_printf ("%u", limit);

  if (!can_mount ())
    return FALSE;
  if (write_setting (path, text))
    return TRUE;
  g_test_skip ("The namespace's limits are read-only");
  return FALSE;
}

/* Folder n is the n-th smallest. */
static void
make_folders (void)
{
  for (int i = 0; i < N_FOLDERS; i++) {
    g_autofree char *path = g_strdup_printf ("%d/file", i);

    acre_test_write (".", path, 4096 * (i + 1));
  }
}

/* As the kernel sees it. */
static gboolean
is_watched (const char *path)
{
  g_autoptr (GDir) descriptors = g_dir_open ("/proc/self/fdinfo", 0, NULL);
  g_autofree char *needle = NULL;
  GStatBuf status;

  g_assert_no_errno (g_stat (path, &status));
  needle = g_strdup_printf (" ino:%lx sdev:", (gulong) status.st_ino);
  for (const char *name; (name = g_dir_read_name (descriptors)) != NULL;) {
    g_autofree char *file = g_build_filename ("/proc/self/fdinfo", name, NULL);
    g_autofree char *text = NULL;

    if (g_file_get_contents (file, &text, NULL, NULL) && strstr (text, needle) != NULL)
      return TRUE;
  }
  return FALSE;
}

/* As another program would. Returns how many it got. */
static int
take_watches (int fd, int wanted)
{
  int taken = 0;

  for (; taken < wanted; taken++) {
    g_autofree char *path = g_strdup_printf ("%d/file", taken);

    if (inotify_add_watch (fd, path, IN_DELETE_SELF) < 0)
      break;
  }
  return taken;
}

static gboolean
others_can_watch (int wanted)
{
  int fd = inotify_init1 (IN_CLOEXEC);
  int taken = take_watches (fd, wanted);

  close (fd);
  return taken == wanted;
}

static void
test_too_few_watches (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = NULL;

  if (!set_limit ("watches", N_FOLDERS))
    return;
  make_folders ();
  live = live_start (root, NULL);
  acre_test_wait_until (acre_watcher_get_coverage (live->watcher) == ACRE_COVERAGE_PARTIAL);
  acre_test_wait_until (is_watched ("39") && is_watched ("25") && !is_watched ("0") && !is_watched ("1"));
  g_assert_true (others_can_watch (N_FOLDERS / 4));

  acre_test_write (root, "1/new/file", 100);
  acre_watcher_set_visible_folder (live->watcher, scan_handle (live->scan, "0"));
  acre_test_wait_until (is_watched ("0"));
  live_catch_up (live);

  for (int i = 2; i < N_FOLDERS; i++) {
    g_autofree char *path = g_strdup_printf ("%d", i);

    remove_recursively (path);
  }
  acre_test_wait_until (acre_watcher_get_coverage (live->watcher) == ACRE_COVERAGE_FULL);
  live_wait_until_idle (live);
}

/* The small folders take all the watches first, and are more than can lose them in one go. */
static void
test_many_misplaced_watches (void)
{
  const guint n_folders = 1200;
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = NULL;

  if (!set_limit ("watches", 2 * (n_folders + 3)))
    return;
  mount_tmpfs ("disk");
  live = live_new ("disk", NULL);
  for (guint i = 0; i < 2 * n_folders; i++) {
    g_autofree char *path = g_strdup_printf ("disk/%s/%u/file", i < n_folders ? "small" : "large", i);

    acre_test_write (root, path, i / n_folders);
    if (i + 1 == n_folders)
      scan_again (live->scan, "");
  }
  for (guint i = n_folders; i < 2 * n_folders; i += 100) {
    g_autofree char *path = g_strdup_printf ("disk/large/%u", i);

    acre_test_wait_until (is_watched (path));
  }
  unmount ("disk");
}

static void
test_others_took_the_watches (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = NULL;
  int fd;

  if (!set_limit ("watches", N_FOLDERS + 16))
    return;
  make_folders ();
  fd = inotify_init1 (IN_CLOEXEC);
  acre_test_wait_until (take_watches (fd, N_FOLDERS) == N_FOLDERS);
  live = live_start (root, NULL);
  acre_test_wait_until (acre_watcher_get_coverage (live->watcher) == ACRE_COVERAGE_PARTIAL);
  acre_test_wait_until (is_watched ("39") && others_can_watch (1));
  close (fd);
}

static void
run_storm_with_few_watches (StormFlags flags, const char *const *excludes)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = storm_new (root, g_test_thorough () ? g_test_rand_int () : 1, flags);
  g_autoptr (Live) live = NULL;

  storm_run (storm, 300);
  live = live_start (root, &(AcreScanOptions){ .excludes = excludes });
  for (int round = 0; round < (g_test_thorough () ? 8 : 1); round++) {
    storm_start (storm, 600 >> round);
    acre_test_wait_until (storm_is_over (storm));
    live_catch_up (live);
  }
}

static void
test_storm_with_few_watches (void)
{
  if (!set_limit ("watches", 24))
    return;
  run_storm_with_few_watches (STORM_OUTSIDE | STORM_HARD_LINKS, NULL);
  run_storm_with_few_watches (STORM_OUTSIDE, (const char *[]){ "c", "a/b", NULL });
}

static void
expect_polling (Live *live, const char *written_at)
{
  acre_test_wait_until (acre_watcher_get_coverage (live->watcher) != ACRE_COVERAGE_FULL);
  acre_test_write (written_at, "a/file", 9000);
  acre_test_write (written_at, "a/new/file", 5000);
  live_catch_up (live);
}

static void
test_no_instance (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = NULL;

  if (!set_limit ("instances", 0))
    return;
  acre_test_write (root, "a/file", 100);
  live = live_start (root, NULL);
  set_limit ("instances", 128);
  expect_polling (live, root);
}

static void
test_gio_is_polled (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = NULL;

  acre_test_write (root, "a/file", 100);
  live = live_start (root, &(AcreScanOptions){ .backend = ACRE_BACKEND_GIO });
  expect_polling (live, root);
  g_assert_cmpint (acre_watcher_get_coverage (live->watcher), ==, ACRE_COVERAGE_POLLED);
}

static void
test_fuse_is_polled (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (Live) live = NULL;

  acre_test_write (top, "source/a/file", 100);
  acre_test_write (top, "source/stuck/kept", 100);
  if ((server = mount_mirror ("source", "mirror")) == NULL)
    return;
  live = live_start ("mirror", NULL);
  expect_polling (live, "source");
  g_assert_cmpint (acre_watcher_get_coverage (live->watcher), ==, ACRE_COVERAGE_POLLED);

  /* The server dies in the middle of a listing. */
  acre_test_write (top, "source/stuck/hold", 0);
  acre_test_wait_until (g_file_test ("source/stuck/waiting", G_FILE_TEST_EXISTS));
  unmount_mirror (server, "mirror");
  acre_test_wait_until (live->lost != NULL);
  g_assert_true (scan_has (live->scan, "stuck/kept"));
}

static void
test_mounts_come_and_go (void)
{
  if (!set_limit ("watches", 1000))
    return;
  for (int cross = 0; cross < 2; cross++) {
    g_autofree char *root = enter_new_folder ();
    g_autoptr (Live) live = NULL;

    acre_test_write (root, "a/point/buried/file", 9000);
    live = live_start (root, &(AcreScanOptions){ .cross_mounts = cross });
    mount_tmpfs ("a/point");
    live_catch_up (live);
    acre_test_write (root, "a/point/file", 5000);
    live_catch_up (live);
    g_assert_no_errno (rename ("a", "b"));
    live_catch_up (live);
    unmount ("b/point");
    live_catch_up (live);
    acre_test_write (root, "b/point/buried/file", 100);
    live_wait_until_idle (live);
  }
}

static void
test_root_is_unmounted (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Live) live = NULL;

  if (!set_limit ("watches", 1000))
    return;
  mount_tmpfs ("disk");
  acre_test_write (top, "disk/a/file", 5000);
  live = live_start ("disk", NULL);
  live_wait_until_idle (live);
  /* Not lazily: watching must not keep a drive from being ejected. */
  g_assert_no_errno (umount ("disk"));
  acre_test_wait_until (live->lost != NULL);
  g_assert_nonnull (strstr (live->lost->message, "unmounted"));
  g_assert_true (scan_has (live->scan, "a/file"));
}

int
main (int argc, char **argv)
{
  enter_namespace (TRUE);
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_test_add_func ("/limits/too-few-watches", test_too_few_watches);
  g_test_add_func ("/limits/others-took-the-watches", test_others_took_the_watches);
  g_test_add_func ("/limits/storm-with-few-watches", test_storm_with_few_watches);
  g_test_add_func ("/limits/no-instance", test_no_instance);
  g_test_add_func ("/limits/gio-is-polled", test_gio_is_polled);
  g_test_add_func ("/limits/fuse-is-polled", test_fuse_is_polled);
  g_test_add_func ("/limits/mounts-come-and-go", test_mounts_come_and_go);
  g_test_add_func ("/limits/root-is-unmounted", test_root_is_unmounted);
  if (g_test_thorough ())
    g_test_add_func ("/limits/many-misplaced-watches", test_many_misplaced_watches);
  return acre_test_run ();
}
