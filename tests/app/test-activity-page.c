/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the real window reports of a changing home folder: who writes, and nothing of its own records. */

#include <fcntl.h>

#include "session.h"
#include "snapshot/visits.h"

static gboolean
shows (AcreWindow *window, const char *text)
{
  return acre_test_find_text (GTK_WIDGET (window), text) != NULL;
}

static void
show_page (AcreWindow *window, const char *name)
{
  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", name);
}

/* Starts a program that copies its input to the end of the file. */
static GSubprocess *
start_writer (const char *const *argv, const char *path)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDIN_PIPE);

  g_subprocess_launcher_take_stdout_fd (launcher, open (path, O_WRONLY | O_APPEND | O_CLOEXEC));
  return g_subprocess_launcher_spawnv (launcher, argv, NULL);
}

static gboolean
feed (gpointer writer)
{
  static const char block[8192];

  return g_output_stream_write_all (g_subprocess_get_stdin_pipe (writer), block, sizeof block, NULL, NULL,
                                    NULL);
}

static void
write_until_named (AcreWindow *window, const char *program, const char *path, const char *subtitle)
{
  g_autoptr (GSubprocess) writer = start_writer ((const char *[]){ program, NULL }, path);
  guint source = g_timeout_add (50, feed, writer);

  acre_test_wait_for_text (window, subtitle);
  g_source_remove (source);
  g_subprocess_force_exit (writer);
  g_subprocess_wait (writer, NULL, NULL);
}

static void
test_who_writes (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autofree char *path = g_build_filename (root, "logs", "app.log", NULL);
  AcreWindow *window;
  int reader;

  acre_test_write (root, "logs/app.log", 1);
  reader = open (path, O_RDONLY | O_CLOEXEC);
  window = acre_test_open (root);
  show_page (window, "activity");
  write_until_named (window, "cat", path, "Written by cat · ");
  write_until_named (window, "tee", path, "Written by tee · ");
  close (reader);
  acre_test_close (window);
}

static guint
count_visits (void)
{
  g_autoptr (GArray) visits = acre_visits_list (g_get_home_dir ());

  return visits->len;
}

static void
test_own_records (void)
{
  const char *home = g_get_home_dir ();
  AcreWindow *window;

  acre_test_write (home, "notes/old.txt", 1000);
  window = acre_test_open (home);
  show_page (window, "activity");
  acre_test_wait_until (count_visits () == 1);
  acre_test_write (home, ".local/state/acreage/visits/record", 900000);
  acre_test_wait_until (acre_test_size (window, ".local/state/acreage/visits/record") == 900000);
  acre_test_write (home, "notes/new.txt", 50000);

  acre_test_wait_for_text (window, "new.txt");
  g_assert_false (shows (window, "record") || shows (window, "acreage/") || shows (window, ".local/"));
  show_page (window, "changes");
  acre_test_wait_for_text (window, "in all");
  acre_test_wait_for_text (window, "new.txt");
  g_assert_false (shows (window, "record") || shows (window, "acreage/") || shows (window, ".local/"));
  g_assert_cmpint (acre_diff_gained (acre_view_state_get_diff (acre_test_state (window))), <, 100000);
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/activity-page/own-records", test_own_records);
  g_test_add_func ("/activity-page/who-writes", test_who_writes);
  return acre_test_run ();
}
