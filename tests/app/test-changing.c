/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The real window while files change, by its own hand or another's. */

#include <fcntl.h>
#include <glib/gstdio.h>

#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "app/window-private.h"
#include "session.h"

static char *
make_place (void)
{
  char *root = acre_test_make_folder ();

  acre_test_write (root, "downloads/image.iso", 3000000);
  acre_test_write (root, "downloads/part", 1000);
  acre_test_write (root, "kept/letter", 20000);
  return root;
}

static void
count (guint *counter)
{
  (*counter)++;
}

static void
test_trash_and_undo (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *path = g_build_filename (root, "downloads", "image.iso", NULL);
  g_autofree char *trashed = g_build_filename (g_get_user_data_dir (), "Trash", "files", "image.iso", NULL);
  AcreWindow *window = acre_test_open (root);

  acre_test_click (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW), 1);
  acre_test_wait_until (acre_view_state_is_selected (acre_test_state (window),
                                                     acre_test_entry (window, "downloads/image.iso")));
  acre_test_press ("Delete");
  acre_test_wait_until (acre_test_size (window, "downloads/image.iso") == -1);
  acre_test_wait_for_text (window, "Undo");
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  g_assert_true (g_file_test (trashed, G_FILE_TEST_EXISTS));

  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Undo"), 1);
  acre_test_wait_until (acre_test_size (window, "downloads/image.iso") == 3000000);
  g_assert_false (g_file_test (trashed, G_FILE_TEST_EXISTS));
  g_assert_cmpint (acre_test_size (window, "kept/letter"), ==, 20000);
  acre_test_close (window);
}

static void
test_delete_key_in_search_deletes_only_text (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);
  GtkEditable *entry;

  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "kept"));
  acre_test_press ("ctrl+f", "a", "Home", "Delete", "Delete", "shift+Delete", "z");
  entry = acre_test_find (GTK_WIDGET (window), GTK_TYPE_SEARCH_ENTRY);
  acre_test_wait_until (g_str_equal (gtk_editable_get_text (entry), "z"));

  /* A later change has arrived, so an earlier one would have too. */
  acre_test_write (root, "marker", 1);
  acre_test_wait_until (acre_test_size (window, "marker") == 1);
  g_assert_cmpint (acre_test_size (window, "kept/letter"), ==, 20000);
  acre_test_close (window);
}

static void
test_open_file_grows (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *path = g_build_filename (root, "downloads", "part", NULL);
  g_autofree char *block = g_strnfill (2000000, 'x');
  AcreWindow *window = acre_test_open (root);
  AcreViewState *state = acre_test_state (window);
  AcreHandle part = acre_test_entry (window, "downloads/part");
  GtkWidget *map = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);
  int fd = open (path, O_WRONLY | O_APPEND);
  guint n_drawn = 0;

  acre_view_state_set_zoom_root (state, acre_test_entry (window, "downloads"));
  acre_view_state_set_selection (state, &part, 1);
  acre_test_press ("alt+5");
  acre_test_wait_for_text (window, "Nothing Is Growing");
  acre_test_wait_for_place (window);

  g_signal_connect_swapped (map, "drawn", G_CALLBACK (count), &n_drawn);
  g_assert_cmpint (write (fd, block, 2000000), ==, 2000000);
  acre_test_wait_until (acre_test_size (window, "downloads/part") == 2001000 && n_drawn > 0);
  acre_test_wait_for_text (window, "B/s");
  g_assert_cmpuint (acre_view_state_get_zoom_root (state), ==, acre_test_entry (window, "downloads"));
  g_assert_true (acre_view_state_is_selected (state, part));

  acre_test_press ("alt+4");
  acre_test_wait_for_text (window, "+2.0");
  g_assert_nonnull (acre_view_state_get_diff (state));
  acre_test_press ("alt+1");
  acre_test_wait_until (acre_view_state_get_diff (state) == NULL);
  close (fd);
  acre_test_close (window);
}

static void
test_pause_rescan_and_resume (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);
  AcreWindow *witness = acre_test_open (root);

  gtk_widget_set_visible (GTK_WIDGET (witness), FALSE);
  acre_test_present (GTK_WINDOW (window));
  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Live"), 1);
  acre_test_wait_for_text (window, "Paused");
  acre_test_press ("alt+5");
  acre_test_wait_for_text (window, "Live Updates Are Paused");
  acre_test_write (root, "first", 10);
  acre_test_wait_until (acre_test_size (witness, "first") == 10);
  g_assert_cmpint (acre_test_size (window, "first"), ==, -1);

  acre_test_press ("F5");
  acre_test_wait_until (acre_test_size (window, "first") == 10);
  acre_test_wait_for_place (window);
  acre_test_write (root, "second", 20);
  acre_test_press ("ctrl+p");
  acre_test_wait_until (acre_test_size (window, "second") == 20);
  acre_test_close (window);
  acre_test_close (witness);
}

/* While paused, it is the scan's last batch that removes them, and the scan ends inside that edit. */
static void
test_rescan_removes_what_is_in_use (void)
{
  static const struct {
    const char *zoom_root, *selected[2];
  } cases[] = {
    { "", { "gone" } },
    { "", { "gone", "stays" } },
    { "gone" },
    { "gone", { "gone/file" } },
  };
  g_autofree char *root = acre_test_make_folder ();
  g_autofree char *folder = g_build_filename (root, "gone", NULL);
  g_autofree char *file = g_build_filename (folder, "file", NULL);

  acre_test_write (root, "stays", 100);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    AcreWindow *window;
    AcreViewState *state;

    acre_test_write (root, "gone/file", 100);
    window = acre_test_open (root);
    state = acre_test_state (window);
    acre_place_set_paused (acre_window_get_place (window), TRUE);
    acre_view_state_set_zoom_root (state, acre_test_entry (window, cases[i].zoom_root));
    for (gsize j = 0; j < 2 && cases[i].selected[j] != NULL; j++)
      acre_view_state_toggle_selected (state, acre_test_entry (window, cases[i].selected[j]));
    acre_view_state_set_hover (state, acre_test_entry (window, "gone/file"));

    g_assert_no_errno (g_remove (file));
    g_assert_no_errno (g_remove (folder));
    gtk_widget_activate_action (GTK_WIDGET (window), "win.rescan", NULL);
    acre_test_wait_until (acre_test_size (window, "gone") == -1);
    acre_test_wait_for_place (window);
    g_assert_cmpuint (acre_view_state_get_zoom_root_node (state), ==, ACRE_ROOT);
    acre_test_close (window);
  }
}

static void
test_exclude_and_undo (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window;

  /* A name that is also a glob must exclude only itself. */
  acre_test_write (root, "k*/inner", 500);
  window = acre_test_open (root);
  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "k*"));
  gtk_widget_activate_action (GTK_WIDGET (window), "item.exclude", NULL);
  acre_test_wait_until (acre_test_size (window, "k*") == 0);
  acre_test_wait_for_place (window);
  g_assert_cmpint (acre_test_size (window, "kept/letter"), ==, 20000);

  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Undo"), 1);
  acre_test_wait_until (acre_test_size (window, "k*/inner") == 500);
  acre_test_close (window);
}

static void
test_one_undo_for_many_excludes (void)
{
  g_autofree char *root = make_place ();
  g_auto (GStrv) left = NULL;
  AcreWindow *window;

  acre_test_write (root, "earlier", 500);
  window = acre_test_open (root);
  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "earlier"));
  gtk_widget_activate_action (GTK_WIDGET (window), "item.exclude", NULL);
  acre_test_wait_for_text (window, "“earlier” excluded");
  acre_test_wait_for_place (window);

  acre_view_state_toggle_selected (acre_test_state (window), acre_test_entry (window, "kept/letter"));
  acre_view_state_toggle_selected (acre_test_state (window), acre_test_entry (window, "downloads/part"));
  gtk_widget_activate_action (GTK_WIDGET (window), "item.exclude", NULL);
  acre_test_wait_until (acre_test_size (window, "kept/letter") == 0 &&
                        acre_test_size (window, "downloads/part") == 0);
  acre_test_wait_for_text (window, "2 items excluded");
  acre_test_wait_for_place (window);

  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Undo"), 1);
  acre_test_wait_until (acre_test_size (window, "kept/letter") > 0 &&
                        acre_test_size (window, "downloads/part") > 0);
  left = acre_settings_dup_excludes ();
  g_assert_cmpuint (g_strv_length (left), ==, 1);
  g_assert_true (g_str_has_suffix (left[0], "/earlier"));
  acre_test_close (window);
  g_settings_reset (acre_settings (), "excludes");
}

static void
test_root_goes (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *elsewhere = g_strconcat (root, "-moved", NULL);
  AcreWindow *window = acre_test_open (root);

  g_assert_no_errno (g_rename (root, elsewhere));
  acre_test_wait_for_text (window, "Folder Not Found");
  g_assert_no_errno (g_rename (elsewhere, root));
  acre_test_press ("F5");
  acre_test_wait_until (acre_place_get_phase (acre_window_get_place (window)) == ACRE_PHASE_READY);
  g_assert_cmpint (acre_test_size (window, "kept/letter"), ==, 20000);
  acre_test_close (window);
}

static gboolean
is_anywhere (const char *text)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *link = windows; link != NULL; link = link->next)
    if (acre_test_find_text (link->data, text) != NULL)
      return TRUE;
  return FALSE;
}

/* Each case also shows that the one before has left the keyboard working. */
static void
test_root_goes_during_an_action (void)
{
  static const struct {
    const char *keys, *shown;
    gboolean replaced;
    gboolean stays; /* Undo outlasts the place */
  } cases[] = {
    { "ctrl+f Tab space", "Archives" },
    { "F10", "New Window" },
    { "Menu", "Copy Path" },
    { "Delete", "moved to the Trash", .stays = TRUE },
    { "shift+Delete", "Permanently Delete" },
    { "Delete", "Was Not Moved", .replaced = TRUE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *root = make_place ();
    g_autofree char *elsewhere = g_strconcat (root, "-moved", NULL);
    g_autofree char *kept = g_build_filename (root, "kept", NULL);
    g_autofree char *aside = g_build_filename (root, "aside", NULL);
    g_auto (GStrv) keys = g_strsplit (cases[i].keys, " ", -1);
    AcreWindow *window = acre_test_open (root);
    AcrePlace *place = acre_window_get_place (window);

    acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "kept"));
    if (cases[i].replaced) {
      acre_place_set_paused (place, TRUE);
      g_assert_no_errno (g_rename (kept, aside));
      acre_test_write (root, "kept", 1);
    }
    g_test_message ("%s, until “%s” shows", cases[i].keys, cases[i].shown);
    for (gsize j = 0; keys[j] != NULL; j++)
      acre_test_press (keys[j]);
    acre_test_wait_until (is_anywhere (cases[i].shown));
    acre_place_set_paused (place, FALSE);

    g_assert_no_errno (g_rename (root, elsewhere));
    acre_test_wait_until (acre_place_get_error (place) != NULL &&
                          is_anywhere (cases[i].shown) == cases[i].stays);
    acre_test_close (window);
  }
}

/* Whether a dozen frames' time goes by with no frame begun. One that paints nothing still costs power. */
static gboolean
rests (AcreWindow *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gint64 before = gdk_frame_clock_get_frame_counter (clock);
  gint64 end = g_get_monotonic_time () + 200 * G_TIME_SPAN_MILLISECOND;

  acre_test_wait_until (g_get_monotonic_time () > end);
  return gdk_frame_clock_get_frame_counter (clock) == before;
}

static void
test_window_comes_to_rest (void)
{
  static const char *const keys[] = { "F5", "alt+2", "alt+3", "alt+4", "alt+5", "ctrl+f" };
  g_autofree char *root = make_place ();
  AcreWindow *window;

  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  window = acre_test_open (root);
  acre_test_write (root, "downloads/part", 2000000);
  acre_test_wait_until (acre_test_size (window, "downloads/part") == 2000000);
  acre_test_wait_until (rests (window));
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    acre_test_press (keys[i]);
    acre_test_wait_for_place (window);
    acre_test_wait_until (rests (window));
  }
  acre_test_close (window);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
}

/* Each toast comes while the one before is still sliding in or out. */
static void
test_toasts_in_quick_succession (void)
{
  static const char *const actions[] = { "item.trash",     "item.exclude", "item.trash",
                                         "item.copy-path", "item.trash",   "item.trash" };
  g_autofree char *root = acre_test_make_folder ();
  char name[] = "a";
  AcreWindow *window;

  for (name[0] = 'a'; name[0] <= 'g'; name[0]++)
    acre_test_write (root, name, 100);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  window = acre_test_open (root);
  acre_window_show_toast (window, "Earlier news");
  acre_test_wait_until (rests (window));
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++) {
    name[0] = (char) ('a' + i);
    acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, name));
    gtk_widget_activate_action (GTK_WIDGET (window), actions[i], NULL);
    acre_test_wait_until (acre_remover_can_undo (window->remover));
  }
  acre_test_wait_for_text (window, "“f” moved");
  acre_test_press ("Escape");
  acre_test_wait_until (acre_test_find_text (GTK_WIDGET (window), "“f” moved") == NULL);
  acre_test_wait_until (rests (window));
  acre_test_close (window);
  g_settings_reset (acre_settings (), "excludes");
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/changing/trash-and-undo", test_trash_and_undo);
  g_test_add_func ("/changing/delete-key-in-search", test_delete_key_in_search_deletes_only_text);
  g_test_add_func ("/changing/open-file-grows", test_open_file_grows);
  g_test_add_func ("/changing/pause-rescan-and-resume", test_pause_rescan_and_resume);
  g_test_add_func ("/changing/exclude-and-undo", test_exclude_and_undo);
  g_test_add_func ("/changing/root-goes", test_root_goes);
  g_test_add_func ("/changing/window-comes-to-rest", test_window_comes_to_rest);
  g_test_add_func ("/changing/one-undo-for-many-excludes", test_one_undo_for_many_excludes);
  g_test_add_func ("/changing/rescan-removes-what-is-in-use", test_rescan_removes_what_is_in_use);
  g_test_add_func ("/changing/toasts-in-quick-succession", test_toasts_in_quick_succession);
  g_test_add_func ("/changing/root-goes-during-an-action", test_root_goes_during_an_action);
  return acre_test_run ();
}
