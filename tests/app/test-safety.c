/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Nobody removes the wrong thing: what an action takes, what a question shows, and what Undo restores. */

#include <glib/gstdio.h>

#include "app/actions/path-list.h"
#include "app/model/settings.h"
#include "app/rows/row-view.h"
#include "app/start/start-page.h"
#include "window-fixture.h"

typedef struct {
  char *root;
  AcreWindow *window;
} Fixture;

/* The two notes are too small for cells of their own. */
static void
set_up (Fixture *f, gconstpointer data)
{
  f->root = acre_test_make_folder ();
  acre_test_write (f->root, "film.mkv", 9000000);
  acre_test_write (f->root, "photos/trip-1.jpg", 3000000);
  acre_test_write (f->root, "photos/trip-2.jpg", 2000000);
  acre_test_write (f->root, "papers/thesis.pdf", 1000000);
  acre_test_write (f->root, "papers/note-a", 0);
  acre_test_write (f->root, "papers/note-b", 0);
  f->window = acre_test_open (f->root);
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  acre_test_close (f->window);
  g_settings_reset (acre_settings (), "sidebar-visible");
  g_settings_reset (acre_settings (), "window-width");
  g_settings_reset (acre_settings (), "window-height");
  g_free (f->root);
}

static void
trash (Fixture *f, const char *path)
{
  select_entries (f->window, path, NULL);
  acre_test_press ("Delete");
  acre_test_wait_until (!has_file (f->window, path));
  wait_until_idle (f->window);
}

/* The selection */

static void
test_search_results (Fixture *f, gconstpointer data)
{
  click_cell (f->window, "film.mkv", NULL);
  acre_test_xdotool ("type", "trip", NULL);
  wait_anywhere ("2 matches");
  g_assert_cmpuint (count_selected (f->window), ==, 0);
  click_row (f->window, "trip-1.jpg", "ctrl");
  click_row (f->window, "trip-2.jpg", "ctrl");

  acre_test_press ("shift+Delete");
  answer_dialog ("Permanently Delete 2 Items?", "Cancel");
  acre_test_press ("Delete");
  wait_anywhere ("2 items moved to the Trash");
  g_assert_true (has_file (f->window, "film.mkv") && !has_file (f->window, "photos/trip-1.jpg"));
  acre_test_press ("ctrl+z");
  wait_anywhere ("2 items restored");
  g_assert_cmpstr (gtk_editable_get_text (acre_test_find (GTK_WIDGET (f->window), GTK_TYPE_SEARCH_ENTRY)), ==,
                   "trip");
}

static void
test_list_drops_what_it_lacks (Fixture *f, gconstpointer data)
{
  acre_test_press ("alt+2");
  wait_for_row (f->window, "trip-1.jpg");
  select_entries (f->window, "photos", NULL);
  click_row (f->window, "film.mkv", "ctrl");
  acre_test_press ("shift+Delete");
  answer_dialog ("Permanently Delete “film.mkv”?", "Cancel");
}

static void
select_notes (Fixture *f)
{
  select_entries (f->window, "papers/note-a", "papers/note-b", NULL);
  wait_for_row (f->window, "note-b");
  g_assert_cmpuint (count_selected (f->window), ==, 2);
}

static void
test_hidden_rows_are_deselected (Fixture *f, gconstpointer data)
{
  AcreViewState *state = acre_test_state (f->window);

  select_notes (f);
  acre_test_press ("alt+3");
  acre_test_wait_until (count_selected (f->window) == 0);

  acre_test_press ("alt+1");
  select_notes (f);
  acre_test_press ("F9");
  acre_test_wait_until (count_selected (f->window) == 0);

  acre_test_press ("F9");
  select_notes (f);
  /* The expander lies before the icon. */
  acre_test_point_at (wait_for_row (f->window, "papers"), -32, 8);
  acre_test_xdotool ("click", "1", NULL);
  acre_test_wait_until (count_selected (f->window) == 0);
  /* Or the next step would take these rows for its own. */
  acre_test_wait_until (
      acre_test_find_text (acre_test_find (GTK_WIDGET (f->window), ACRE_TYPE_ROW_VIEW), "note-b") == NULL);

  acre_view_state_set_zoom_root (state, acre_test_entry (f->window, "papers"));
  select_notes (f);
  acre_view_state_set_zoom_root (state, acre_test_entry (f->window, ""));
  acre_test_wait_until (count_selected (f->window) == 0);
}

static void
test_action_takes_only_the_visible (Fixture *f, gconstpointer data)
{
  acre_test_press ("alt+3");
  wait_for_row (f->window, "Videos");
  select_entries (f->window, "papers/note-a", "film.mkv", NULL);
  acre_test_press ("Delete");
  wait_anywhere ("“film.mkv” moved");
  g_assert_true (has_file (f->window, "papers/note-a"));
}

/* Questions */

static void
assert_shown_whole (GtkWidget *dialog, const char *text)
{
  GtkWidget *label = acre_test_find_text (dialog, text), *list = acre_test_find (dialog, ACRE_TYPE_PATH_LIST);
  graphene_rect_t bounds;
  int height;

  acre_test_wait_for_frame (dialog);
  g_assert_false (pango_layout_is_ellipsized (gtk_label_get_layout (GTK_LABEL (label))));
  pango_layout_get_pixel_size (gtk_label_get_layout (GTK_LABEL (label)), NULL, &height);
  g_assert_true (gtk_widget_compute_bounds (label, list, &bounds));
  g_assert_cmpfloat (bounds.origin.y + height, <=, gtk_widget_get_height (list));
  g_assert_cmpfloat (bounds.origin.x + bounds.size.width, <=, gtk_widget_get_width (list));
}

static void
test_paths_and_reasons_are_whole (Fixture *f, gconstpointer data)
{
  const char *path = "Backup of the old laptop/home/somebody/Pictures/2019/Holiday/IMG_0006.JPG";
  g_autofree char *whole = g_build_filename (f->root, path, NULL);

  gtk_window_set_default_size (GTK_WINDOW (f->window), 360, 640);
  acre_test_wait_until (gtk_widget_get_width (GTK_WIDGET (f->window)) <= 360);
  acre_test_wait_for_place (f->window);
  acre_test_press ("alt+1");
  acre_test_write (f->root, path, 1000000);
  select_entries (f->window, path, NULL);
  acre_test_press ("shift+Delete");
  assert_shown_whole (wait_for_dialog (whole), whole);
  g_assert_cmpint (gtk_widget_get_width (wait_for_dialog (whole)), <=, 360);
  answer_dialog (whole, "Cancel");

  trash (f, path);
  acre_test_write (f->root, path, 1);
  acre_test_press ("ctrl+z");
  assert_shown_whole (wait_for_dialog ("Not Restored"), "Another item has taken its name");
  answer_dialog ("Not Restored", "Close");
}

static void
ask_about_photos (Fixture *f)
{
  select_entries (f->window, "photos", NULL);
  acre_test_press ("shift+Delete");
  wait_for_dialog ("Permanently Delete “photos”?");
}

static void
test_gain_asks_again (Fixture *f, gconstpointer data)
{
  acre_place_set_paused (acre_window_get_place (f->window), TRUE);
  ask_about_photos (f);
  acre_test_write (f->root, "photos/wedding.jpg", 1000);
  answer_dialog ("Permanently Delete", "Delete");
  g_assert_nonnull (
      acre_test_find_text (wait_for_dialog ("Delete the New Content Too?"), "/photos/wedding.jpg"));
  answer_dialog ("New Content", "Cancel");
  wait_until_idle (f->window);
  g_assert_true (has_file (f->window, "photos/wedding.jpg") && has_file (f->window, "photos/trip-1.jpg"));

  acre_place_set_paused (acre_window_get_place (f->window), FALSE);
  ask_about_photos (f);
  acre_test_write (f->root, "photos/more/baby.jpg", 1000);
  acre_test_wait_until (acre_test_size (f->window, "photos/more/baby.jpg") == 1000);
  answer_dialog ("Permanently Delete", "Delete");
  answer_dialog ("/photos/more", "Delete");
  wait_anywhere ("“photos” deleted");
}

static void
assert_unchecked_gain_stays (Fixture *f)
{
  acre_test_write (f->root, "photos/wedding.jpg", 1000);
  answer_dialog ("Permanently Delete", "Delete");
  answer_dialog ("after it was shown", "Close");
  g_assert_true (has_file (f->window, "photos/wedding.jpg"));
}

static void
test_returned_folder_stays (Fixture *f, gconstpointer data)
{
  g_autofree char *elsewhere = acre_test_make_folder ();
  g_autofree char *here = g_build_filename (f->root, "photos", NULL);
  g_autofree char *away = g_build_filename (elsewhere, "photos", NULL);

  ask_about_photos (f);
  g_assert_no_errno (g_rename (here, away));
  acre_test_wait_until (acre_test_size (f->window, "photos") < 0);
  g_assert_no_errno (g_rename (away, here));
  assert_unchecked_gain_stays (f);
}

static void
test_newly_excluded_folder_stays (Fixture *f, gconstpointer data)
{
  g_autofree char *photos = g_build_filename (f->root, "photos", NULL);

  ask_about_photos (f);
  g_settings_set (acre_settings (), "excludes", "^aay", (const char *[]){ photos, NULL });
  acre_test_wait_until (acre_test_size (f->window, "photos/trip-1.jpg") < 0);
  assert_unchecked_gain_stays (f);
  g_settings_reset (acre_settings (), "excludes");
}

static void
test_busy_folder_can_be_deleted (Fixture *f, gconstpointer data)
{
  ask_about_photos (f);
  acre_test_write (f->root, "photos/first", 10);
  answer_dialog ("Permanently Delete", "Delete");
  wait_for_dialog ("/photos/first");
  acre_test_write (f->root, "photos/second", 10);
  answer_dialog ("/photos/first", "Delete");
  wait_for_dialog ("Whatever arrives from now on");
  acre_test_write (f->root, "photos/third", 10);
  answer_dialog ("/photos/second", "Delete");
  wait_anywhere ("“photos” deleted");
}

static void
assert_click_is_ignored (const char *heading, const char *button)
{
  g_autoptr (GtkWidget) dialog = g_object_ref (wait_for_dialog (heading));

  click_dialog_button (dialog, button);
  acre_test_wait_for_frame (GTK_WIDGET (acre_test_window_of_dialog (dialog)));
  g_assert_true (gtk_widget_get_mapped (dialog));
  acre_test_focus_dialog (dialog);
}

/* Every click here comes within the time of a double click. Keys answer at once. */
static void
test_double_click_answers_nothing (Fixture *f, gconstpointer data)
{
  g_object_set (gtk_settings_get_default (), "gtk-double-click-time", G_MAXINT, NULL);
  ask_about_photos (f);
  assert_click_is_ignored ("Permanently Delete", "Delete");
  acre_test_write (f->root, "photos/wedding.jpg", 1000);
  acre_test_press ("alt+d");
  assert_click_is_ignored ("New Content", "Delete");
  acre_test_press ("Escape");
  wait_until_idle (f->window);
  gtk_settings_reset_property (gtk_settings_get_default (), "gtk-double-click-time");
  g_assert_true (has_file (f->window, "photos/wedding.jpg"));
}

static void
test_dialog_blocks_one_window (Fixture *f, gconstpointer data)
{
  AcreWindow *other;

  ask_about_photos (f);
  other = acre_test_open (f->root);
  click_cell (other, "film.mkv", NULL);
  acre_test_wait_until (count_selected (other) == 1);
  acre_test_close (other);

  acre_test_present (GTK_WINDOW (f->window));
  click_cell (f->window, "film.mkv", NULL);
  g_assert_true (
      acre_view_state_is_selected (acre_test_state (f->window), acre_test_entry (f->window, "photos")));
}

/* Undo */

static void
test_undo_outlasts_the_place (Fixture *f, gconstpointer data)
{
  g_autofree char *film = g_build_filename (f->root, "film.mkv", NULL);
  g_autoptr (GFile) root = g_file_new_for_path (f->root);
  g_autoptr (GFile) papers = g_file_get_child (root, "papers");

  trash (f, "photos/trip-1.jpg");
  trash (f, "photos/trip-2.jpg");
  trash (f, "film.mkv");
  acre_test_press ("alt+Left");
  acre_test_wait_until (acre_test_find (GTK_WIDGET (f->window), ACRE_TYPE_START_PAGE) != NULL);
  acre_test_press ("ctrl+z");
  wait_anywhere ("“film.mkv” restored");
  g_assert_true (g_file_test (film, G_FILE_TEST_EXISTS));

  acre_window_open (f->window, papers);
  acre_test_wait_for_place (f->window);
  acre_test_press ("ctrl+z");
  answer_dialog ("/photos/trip-2.jpg", "Restore");
  wait_anywhere ("“trip-2.jpg” restored");

  acre_window_open (f->window, root);
  acre_test_wait_for_place (f->window);
  acre_place_set_paused (acre_window_get_place (f->window), TRUE);
  acre_test_press ("ctrl+z");
  acre_test_wait_until (acre_test_size (f->window, "photos/trip-1.jpg") == 3000000);
}

static void
test_failed_undo_is_retried (Fixture *f, gconstpointer data)
{
  g_autofree char *taken = g_build_filename (f->root, "photos/trip-1.jpg", NULL);

  trash (f, "film.mkv");
  select_entries (f->window, "photos/trip-1.jpg", "photos/trip-2.jpg", NULL);
  acre_test_press ("Delete");
  wait_anywhere ("2 items moved");
  acre_test_write (f->root, "photos/trip-1.jpg", 1);
  acre_test_press ("ctrl+z");
  answer_dialog ("1 Item Was Not Restored", "Close");
  g_assert_true (has_file (f->window, "photos/trip-2.jpg"));

  g_assert_no_errno (g_unlink (taken));
  acre_test_press ("ctrl+z");
  wait_anywhere ("“trip-1.jpg” restored");
  g_assert_false (has_file (f->window, "film.mkv"));
}

static void
test_undo_asks_past_a_gap (Fixture *f, gconstpointer data)
{
  trash (f, "film.mkv");
  trash (f, "papers");
  select_entries (f->window, "photos/trip-2.jpg", NULL);
  acre_test_press ("shift+Delete");
  answer_dialog ("Permanently Delete", "Delete");
  wait_anywhere ("“trip-2.jpg” deleted");

  acre_test_write (f->root, "papers", 1);
  acre_test_press ("ctrl+z");
  answer_dialog ("Restore 1 Item from the Trash?", "Restore");
  answer_dialog ("Not Restored", "Skip");
  acre_test_press ("ctrl+z");
  answer_dialog ("/film.mkv", "Cancel");
  g_assert_false (has_file (f->window, "film.mkv"));
  acre_test_press ("ctrl+z");
  answer_dialog ("/film.mkv", "Restore");
  wait_anywhere ("“film.mkv” restored");
}

static void
add_test (const char *name, void (*test) (Fixture *, gconstpointer))
{
  g_autofree char *path = g_strconcat ("/safety/", name, NULL);

  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  add_test ("search-results", test_search_results);
  add_test ("list-drops-what-it-lacks", test_list_drops_what_it_lacks);
  add_test ("hidden-rows-are-deselected", test_hidden_rows_are_deselected);
  add_test ("action-takes-only-the-visible", test_action_takes_only_the_visible);
  add_test ("gain-asks-again", test_gain_asks_again);
  add_test ("returned-folder-stays", test_returned_folder_stays);
  add_test ("newly-excluded-folder-stays", test_newly_excluded_folder_stays);
  add_test ("busy-folder-can-be-deleted", test_busy_folder_can_be_deleted);
  add_test ("double-click-answers-nothing", test_double_click_answers_nothing);
  add_test ("dialog-blocks-one-window", test_dialog_blocks_one_window);
  add_test ("undo-outlasts-the-place", test_undo_outlasts_the_place);
  add_test ("failed-undo-is-retried", test_failed_undo_is_retried);
  add_test ("undo-asks-past-a-gap", test_undo_asks_past_a_gap);
  add_test ("paths-and-reasons-are-whole", test_paths_and_reasons_are_whole);
  return acre_test_run ();
}
