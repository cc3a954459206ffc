/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The real window over a place of several roots. */

#include <glib/gstdio.h>

#include "app/model/settings.h"
#include "disks.h"
#include "scanning.h"
#include "servers.h"
#include "window-fixture.h"

static gboolean has_gvfs;

/* Good until the next call. */
static const char *
full (const char *relative)
{
  static char path[PATH_MAX];
  g_autofree char *whole = g_canonicalize_filename (relative, NULL);

  g_strlcpy (path, whole, sizeof path);
  return path;
}

static AcreWindow *
open_uri (const char *uri)
{
  AcreWindow *window = acre_test_new_window (NULL);

  gtk_widget_activate_action (GTK_WIDGET (window), "win.open-uri", "s", uri);
  acre_test_wait_for_place (window);
  g_assert_no_error (acre_place_get_error (acre_window_get_place (window)));
  return window;
}

static AcreWindow *
open_two (void)
{
  g_autofree char *roots = (g_free (enter_new_folder ()), dup_root_set ("Music", "Videos", NULL));

  acre_test_write (".", "Music/song.ogg", 200000);
  acre_test_write (".", "Videos/film.mkv", 500000);
  return open_uri (roots);
}

static void
test_removing (void)
{
  AcreWindow *window = open_two ();
  g_autofree char *song = g_strdup (full ("Music/song.ogg"));

  g_assert_cmpstr (gtk_window_get_title (GTK_WINDOW (window)), ==, "Music + Videos");
  click_row (window, "Videos", NULL);
  acre_test_press ("ctrl+b", "Delete", "shift+Delete");
  acre_basket_add (basket_of (window), &(AcreHandle){ acre_test_entry (window, full ("Music")) }, 1);
  g_assert_true (acre_basket_is_empty (basket_of (window)));

  select_entries (window, song, full ("Videos/film.mkv"), NULL);
  acre_test_press ("Delete");
  wait_anywhere ("2 items moved to the Trash");
  wait_anywhere ("Empty Trash");
  g_assert_false (g_file_test (song, G_FILE_TEST_EXISTS));
  acre_test_press ("ctrl+z");
  acre_test_wait_until (acre_test_size (window, song) == 200000 &&
                        acre_test_size (window, full ("Videos/film.mkv")) == 500000);
  acre_test_close (window);
}

static void
test_search_and_delete (void)
{
  AcreWindow *window = open_two ();

  acre_test_press ("ctrl+f");
  acre_test_xdotool ("type", "o", NULL);
  wait_for_row (window, "song.ogg");
  /* A root matches by its last name, not by the folders that lead to it. */
  g_assert_nonnull (strstr (full ("Music"), "folder"));
  acre_test_wait_for_text (window, "2 matches");
  click_row (window, "song.ogg", NULL);
  acre_test_press ("shift+Delete");
  answer_dialog (full ("Music/song.ogg"), "Delete");
  acre_test_wait_until (acre_test_size (window, full ("Music/song.ogg")) < 0);
  wait_until_idle (window);
  g_assert_false (g_file_test ("Music/song.ogg", G_FILE_TEST_EXISTS));
  g_assert_true (g_file_test ("Videos/film.mkv", G_FILE_TEST_EXISTS));
  acre_test_close (window);
}

static void
test_command_line (void)
{
  g_autofree char *program = g_test_build_filename (G_TEST_BUILT, "..", "src", "app", "acreage", NULL);
  g_autofree char *folder = enter_new_folder ();
  g_autoptr (GSubprocess) process = NULL;

  acre_test_write (folder, "first/one", 1);
  acre_test_write (folder, "second/two", 1);
  process =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL, program, "--combine", "first", "second", NULL);
  acre_test_xdotool ("search", "--sync", "--onlyvisible", "--name", "first . second", "windowfocus", "--sync",
                     NULL);
  acre_test_quit (process);
}

/* The one that is nearest to the start page. */
static GtkDropTarget *
find_drop_target (void)
{
  for (GtkWidget *widget = wait_anywhere ("Open Folder"); widget != NULL;
       widget = gtk_widget_get_parent (widget)) {
    g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

    for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_DROP_TARGET (controller))
        return GTK_DROP_TARGET (controller);
    }
  }
  g_assert_not_reached ();
}

static void
test_dropped (void)
{
  g_autofree char *folder = enter_new_folder ();
  g_autoptr (GFile) first = g_file_new_for_path ("x/src"), second = g_file_new_for_path ("y/src");
  GSList files = { first, &(GSList){ second } };
  GValue value = G_VALUE_INIT;
  AcreWindow *window = acre_test_new_window (NULL);
  gboolean accepted = FALSE;

  acre_test_write (folder, "x/src/one", 30000);
  acre_test_write (folder, "y/src/two", 50000);
  g_value_set_static_boxed (g_value_init (&value, GDK_TYPE_FILE_LIST), &files);
  g_signal_emit_by_name (find_drop_target (), "drop", &value, 0.0, 0.0, &accepted);
  g_assert_true (accepted);
  acre_test_wait_for_place (window);
  wait_for_row (window, "x/src");
  wait_for_row (window, "y/src");
  acre_test_close (window);
}

static void
note_refreshing (AcrePlace *place, gboolean *refreshed)
{
  *refreshed |= acre_place_get_phase (place) == ACRE_PHASE_REFRESHING;
}

static void
test_remembered (void)
{
  AcreWindow *window = (g_settings_reset (acre_settings (), "recent-places"), open_two ());
  g_auto (GStrv) recent = g_settings_get_strv (acre_settings (), "recent-places");
  gboolean refreshed = FALSE;

  acre_test_close (window);
  acre_test_write (".", "Music/newcomer.ogg", 70000);
  window = acre_test_new_window (NULL);
  acre_test_wait_for_text (window, "Music + Videos");
  gtk_widget_activate_action (GTK_WIDGET (window), "win.open-uri", "s", recent[0]);
  g_signal_connect (acre_window_get_place (window), "changed", G_CALLBACK (note_refreshing), &refreshed);
  acre_test_wait_for_place (window);
  g_assert_true (refreshed);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "changes");
  acre_test_wait_for_text (window, "newcomer.ogg");
  acre_test_close (window);
}

/* The file becomes a folder, whose place has the same location and so the same visits. */
static void
test_file (void)
{
  AcreWindow *window;

  g_free (enter_new_folder ());
  acre_test_write (".", "image", 90000);
  window = acre_test_open (full ("image"));
  g_assert_cmpint (acre_test_size (window, ""), ==, 90000);
  g_assert_no_errno (truncate ("image", 1000));
  acre_test_wait_until (acre_test_size (window, "") == 1000);
  acre_test_close (window);

  g_assert_no_errno (g_remove ("image"));
  acre_test_write (".", "image/inside", 2000);
  window = acre_test_open (full ("image"));
  g_assert_cmpint (acre_test_size (window, "inside"), ==, 2000);
  acre_test_close (window);
}

static void
test_remote_root (void)
{
  g_autofree char *folder = enter_new_folder ();
  g_autofree char *remote = NULL, *roots = NULL;
  AcreWindow *window;

  if (!has_gvfs) {
    g_test_skip ("Needs gvfs-backends");
    return;
  }
  acre_test_write (".", "local/file", 70000);
  remote = acre_test_pack (folder);
  roots = dup_root_set (remote, "local", NULL);
  window = open_uri (roots);
  acre_test_wait_for_text (window, "in 2 files");
  acre_test_close (window);
}

static void
test_disks (void)
{
  g_autoptr (AcreTestDisk) first = acre_test_disk_new ("ext4", 16);
  g_autoptr (AcreTestDisk) second = first != NULL ? acre_test_disk_new ("ext4", 16) : NULL;
  g_autofree char *roots = NULL;
  AcreWindow *window;

  if (second == NULL)
    return;
  window = acre_test_new_window (NULL);
  acre_test_wait_for_text (window, "All Disks");
  acre_test_close (window);

  acre_test_write (first->path, "inner/file", 1000);
  g_assert_no_errno (g_chdir (first->path));
  roots = dup_root_set (first->path, "inner", second->path, NULL);
  g_assert_no_errno (g_chdir ("/"));
  window = open_uri (roots);
  acre_test_wait_for_text (window, "on 2 disks");
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  acre_test_start_desktop (&argc, &argv);
  has_gvfs = acre_test_start_gvfs ();
  acre_test_register_application ();
  g_test_add_func ("/roots/removing", test_removing);
  g_test_add_func ("/roots/remembered", test_remembered);
  g_test_add_func ("/roots/dropped", test_dropped);
  g_test_add_func ("/roots/search-and-delete", test_search_and_delete);
  g_test_add_func ("/roots/command-line", test_command_line);
  g_test_add_func ("/roots/file", test_file);
  g_test_add_func ("/roots/remote", test_remote_root);
  g_test_add_func ("/roots/disks", test_disks);
  return acre_test_run ();
}
