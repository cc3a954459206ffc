/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The real window over disks that come, go and hang, and over a remote location. */

#include "app/start/start-page.h"
#include "mounting.h"
#include "servers.h"
#include "session.h"

static gboolean has_gvfs;

static void
test_places_follow_mounts (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autofree char *stick = g_build_filename (root, "Holiday Stick", NULL);
  g_autofree char *source = acre_test_make_folder ();
  AcreWindow *window = acre_test_new_window (NULL);
  g_autoptr (GSubprocess) server = mount_mirror (source, stick);

  if (server != NULL) {
    acre_test_wait_for_text (window, "Holiday Stick");
    unmount_mirror (server, stick);
    acre_test_wait_until (acre_test_find_text (GTK_WIDGET (window), "Holiday Stick") == NULL);
  }
  acre_test_close (window);
}

static void
test_pulled_disk_is_reported (void)
{
  g_autofree char *stick = acre_test_make_folder ();
  AcreWindow *window;

  if (!can_mount ())
    return;
  mount_tmpfs (stick);
  acre_test_write (stick, "photo.jpg", 50000);
  window = acre_test_open (stick);
  acre_test_wait_for_text (window, "free of");
  unmount (stick);
  acre_test_wait_for_text (window, "unmounted");
  acre_test_close (window);
}

/* Returns the server of a mount on which a scan gets stuck, and then creates the file `waiting`. */
static GSubprocess *
mount_hanging (const char *target, char **waiting)
{
  g_autofree char *source = acre_test_make_folder ();

  acre_test_write (source, "stuck/hold", 0);
  acre_test_write (source, "fine/file", 3000);
  *waiting = g_build_filename (source, "stuck", "waiting", NULL);
  return mount_mirror (source, target);
}

static void
test_cancel_on_a_hanging_disk (void)
{
  g_autofree char *target = acre_test_make_folder ();
  g_autofree char *waiting = NULL;
  g_autoptr (GSubprocess) server = mount_hanging (target, &waiting);
  AcreWindow *window;

  if (server == NULL)
    return;
  window = acre_test_new_window (target);
  acre_test_wait_until (g_file_test (waiting, G_FILE_TEST_EXISTS));
  acre_test_wait_for_text (window, "Scanning…");
  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Cancel"), 1);
  acre_test_wait_for_text (window, "The scan was stopped");

  acre_test_press ("alt+Home");
  acre_test_wait_until (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_START_PAGE) != NULL);
  unmount_mirror (server, target);
  acre_test_close (window);
}

/* The kernel keeps a process for as long as one of its threads waits on a FUSE server, so what is checked is
 * that the main thread has ended. */
static gboolean
has_ended (const char *pid)
{
  g_autofree char *path = g_build_filename ("/proc", pid, "stat", NULL);
  g_autofree char *stat = NULL;

  return !g_file_get_contents (path, &stat, NULL, NULL) || g_str_has_prefix (strrchr (stat, ')'), ") Z");
}

static void
test_quit_on_a_hanging_disk (void)
{
  g_autofree char *target = acre_test_make_folder ();
  g_autofree char *waiting = NULL, *pid = NULL;
  g_autoptr (GSubprocess) server = mount_hanging (target, &waiting);
  g_autoptr (GSubprocess) program = NULL;

  if (server == NULL)
    return;
  /* The leak checker would wait at exit for the thread that hangs. */
  g_setenv ("ASAN_OPTIONS", "detect_leaks=0", TRUE);
  program = acre_test_launch (target);
  pid = g_strdup (g_subprocess_get_identifier (program));
  acre_test_wait_until (g_file_test (waiting, G_FILE_TEST_EXISTS));
  acre_test_press ("ctrl+q");
  acre_test_wait_until (has_ended (pid));
  unmount_mirror (server, target);
  g_assert_true (g_subprocess_wait_check (program, NULL, NULL));
}

static void
test_remote_address_is_mounted (void)
{
  g_autofree char *folder = acre_test_make_folder ();
  g_autofree char *uri = NULL;
  AcreWindow *window;

  if (!has_gvfs) {
    g_test_skip ("Needs gvfs-backends");
    return;
  }
  acre_test_write (folder, "backups/monday.img", 70000);
  uri = acre_test_pack (folder);
  window = acre_test_new_window (NULL);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.open-uri", "s", uri);
  acre_test_wait_for_place (window);
  g_assert_no_error (acre_place_get_error (acre_window_get_place (window)));
  g_assert_cmpint (acre_test_size (window, "backups/monday.img"), ==, 70000);
  acre_test_wait_for_text (window, "does not report changes");
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  acre_test_start_desktop (&argc, &argv);
  has_gvfs = acre_test_start_gvfs ();
  acre_test_register_application ();
  g_test_add_func ("/disks/places-follow-mounts", test_places_follow_mounts);
  g_test_add_func ("/disks/pulled-disk-is-reported", test_pulled_disk_is_reported);
  g_test_add_func ("/disks/cancel-while-hanging", test_cancel_on_a_hanging_disk);
  g_test_add_func ("/disks/quit-while-hanging", test_quit_on_a_hanging_disk);
  g_test_add_func ("/disks/remote-address-is-mounted", test_remote_address_is_mounted);
  return acre_test_run ();
}
