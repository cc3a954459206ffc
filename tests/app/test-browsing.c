/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding one's way about the real window, with real pointer and key events. */

#include <glib/gstdio.h>
#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "app/bars/path-bar.h"
#include "app/bars/status-bar.h"
#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "app/rows/row-view.h"
#include "app/sidebar/sidebar.h"
#include "app/start/start-page.h"
#include "session.h"

/* The middle of its map is in videos/2024/holiday.mkv, at every zoom. */
static char *
make_place (void)
{
  char *root = acre_test_make_folder ();

  acre_test_write (root, "videos/2024/holiday.mkv", 4000000);
  acre_test_write (root, "videos/clip.mkv", 100000);
  acre_test_write (root, "notes/todo.txt", 50000);
  acre_test_write (root, "notes/<b>&caf\xE9.txt", 60000);
  return root;
}

static gboolean
is_zoom_root (AcreWindow *window, const char *relative)
{
  return acre_view_state_get_zoom_root (acre_test_state (window)) == acre_test_entry (window, relative);
}

static GtkWidget *
map_of (AcreWindow *window)
{
  acre_test_wait_for_place (window);
  return acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);
}

static void
test_start_page (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *name = g_path_get_basename (root);
  AcreWindow *window = acre_test_open (root);

  acre_test_press ("alt+Left");
  acre_test_wait_until (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_START_PAGE) != NULL);
  acre_test_wait_for_text (window, "free of");
  acre_test_wait_for_text (window, name);

  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Home"), 1);
  acre_test_wait_for_place (window);
  g_assert_cmpstr (acre_tree_location (acre_view_state_get_tree (acre_test_state (window))), ==,
                   g_get_home_dir ());
  g_assert_cmpstr (gtk_window_get_title (GTK_WINDOW (window)), ==, "Home");
  acre_test_close (window);
}

static void
test_short_recent_names_bring_no_warning (void)
{
  static const char *const uris[] = { "file:///", "file:///x", "file:///iiii", "file:///%D7%99%D7%99", NULL };
  AcreWindow *window;

  g_settings_set_strv (acre_settings (), "recent-places", uris);
  window = acre_test_new_window (NULL);
  acre_test_wait_for_text (window, "iiii");
  acre_test_wait_for_frame (GTK_WIDGET (window));
  acre_test_close (window);
  g_settings_reset (acre_settings (), "recent-places");
}

/* The drag starts on a label in another window, which stands in for a file manager. */
static void
test_dropped_folder_opens (void)
{
  g_autofree char *root = make_place ();
  g_autoptr (GFile) folder = g_file_new_for_path (root);
  GSList files = { .data = folder };
  g_autoptr (GdkContentProvider) content = gdk_content_provider_new_typed (GDK_TYPE_FILE_LIST, &files);
  AcreWindow *window = acre_test_new_window (NULL);
  GtkWidget *label = gtk_label_new ("folder");
  GtkDragSource *source = gtk_drag_source_new ();
  GtkWindow *manager = acre_test_show (label, 200, 200);

  gtk_drag_source_set_content (source, content);
  gtk_widget_add_controller (label, GTK_EVENT_CONTROLLER (source));
  acre_test_point_at (label, 50, 50);
  acre_test_xdotool ("mousedown", "1", NULL);
  acre_test_wait_until (
      (acre_test_xdotool ("mousemove_relative", "2", "0", NULL), gtk_drag_source_get_drag (source) != NULL));
  for (int y = 400; gdk_drag_get_selected_action (gtk_drag_source_get_drag (source)) == 0; y = 801 - y)
    acre_test_point_at (GTK_WIDGET (window), 600, y);
  acre_test_xdotool ("mouseup", "1", NULL);

  acre_test_wait_for_place (window);
  g_assert_cmpint (acre_test_size (window, "videos/clip.mkv"), ==, 100000);
  gtk_window_destroy (manager);
  acre_test_close (window);
}

static void
test_select_and_zoom (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);
  AcreViewState *state = acre_test_state (window);
  GtkWidget *map = map_of (window);

  acre_test_click (map, 1);
  acre_test_wait_until (
      acre_view_state_is_selected (state, acre_test_entry (window, "videos/2024/holiday.mkv")));
  acre_test_wait_for_text (window, "/videos/2024/holiday.mkv");

  acre_test_point_at (map, gtk_widget_get_width (map) / 2.0 + 30, gtk_widget_get_height (map) / 2.0);
  acre_test_xdotool ("click", "--repeat", "2", "--delay", "10", "1", NULL);
  acre_test_wait_until (is_zoom_root (window, "videos/2024"));

  acre_test_press ("Escape");
  acre_test_wait_until (is_zoom_root (window, "videos"));
  g_assert_true (acre_view_state_is_selected (state, acre_test_entry (window, "videos/2024")));
  acre_test_press ("alt+Left");
  acre_test_wait_until (is_zoom_root (window, ""));

  acre_view_state_set_zoom_root (state, acre_test_entry (window, "videos/2024"));
  acre_test_wait_for_frame (map);
  acre_test_click (acre_test_find_text (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_PATH_BAR), "videos"),
                   1);
  acre_test_wait_until (is_zoom_root (window, "videos"));
  acre_test_close (window);
}

static void
test_typing_searches (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);
  AcreViewState *state = acre_test_state (window);

  acre_test_xdotool ("type", "*.TXT", NULL);
  acre_test_wait_for_text (window, "todo.txt");
  acre_test_wait_for_text (window, "<b>&caf\\xE9.txt");
  g_assert_nonnull (acre_view_state_get_matches (state));
  acre_test_wait_until (acre_test_find_text (GTK_WIDGET (window), "holiday.mkv") == NULL);

  acre_test_press ("Escape");
  acre_test_wait_until (acre_view_state_get_matches (state) == NULL);
  acre_test_close (window);
}

static gboolean
is_searching (AcreWindow *window)
{
  return acre_test_find (GTK_WIDGET (window), GTK_TYPE_SEARCH_ENTRY) != NULL;
}

static void
test_found_folder_opens (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);

  acre_test_xdotool ("type", "notes", NULL);
  acre_test_wait_for_text (window, "1 match");
  acre_test_wait_for_frame (GTK_WIDGET (window));
  acre_test_press ("Return", "Return");
  acre_test_wait_until (is_zoom_root (window, "notes") && !is_searching (window));
  acre_test_wait_for_text (window, "todo.txt");
  g_assert_null (acre_view_state_get_matches (acre_test_state (window)));
  acre_test_close (window);
}

/* However a search ends, nothing of it narrows the next one. */
static void
test_each_search_starts_afresh (void)
{
  static const char *const ways_out[] = { "Escape", "alt+1", "F9", "Escape" };
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);

  for (gsize i = 0; i < G_N_ELEMENTS (ways_out); i++) {
    acre_test_xdotool ("type", "todo", NULL);
    acre_test_wait_for_text (window, "1 match");
    gtk_drop_down_set_selected (acre_test_find (GTK_WIDGET (window), GTK_TYPE_DROP_DOWN), 1);
    acre_test_wait_for_text (window, "No Results Found");
    acre_test_press (ways_out[i]);
    acre_test_wait_until (!is_searching (window));
  }
  /* The last search only borrowed the sidebar that F9 hid. */
  g_assert_null (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_ROW_VIEW));
  g_assert_false (g_settings_get_boolean (acre_settings (), "sidebar-visible"));
  acre_test_press ("alt+2");
  acre_test_wait_until (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_ROW_VIEW) != NULL);
  acre_test_close (window);
}

static void
test_page_keys_lead_to_the_rows (void)
{
  static const char *const pages[] = { "list", "list", "largest", "types", "types", "changes", "problems" };
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);

  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++) {
    GtkWidget *focus;

    gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", pages[i]);
    acre_test_wait_for_frame (GTK_WIDGET (window));
    focus = gtk_window_get_focus (GTK_WINDOW (window));
    g_assert_nonnull (focus);
    g_assert_true (gtk_widget_is_ancestor (focus, acre_test_find (GTK_WIDGET (window), ACRE_TYPE_ROW_VIEW)));
  }
  acre_test_close (window);
}

static void
test_missing_empty_and_unreadable (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autofree char *path = g_build_filename (root, "<later>", NULL);
  AcreWindow *window = acre_test_open (path);

  acre_test_wait_for_text (window, "Folder Not Found");
  acre_test_wait_for_text (window, "<later>” does not exist");

  g_assert_no_errno (g_mkdir (path, 0));
  acre_test_press ("F5");
  acre_test_wait_for_text (window, "No Permission to Read");

  g_assert_no_errno (g_chmod (path, 0700));
  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Try Again"), 1);
  acre_test_wait_for_text (window, "Folder Is Empty");
  acre_test_close (window);
}

static void
test_unreadable_part_is_listed (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *locked = g_build_filename (root, "notes", "locked", NULL);
  AcreWindow *window;

  g_assert_no_errno (g_mkdir (locked, 0));
  window = acre_test_open (root);
  acre_test_wait_for_text (window, "1 item could not be read");
  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "Show"), 1);
  acre_test_wait_for_text (window, "Permission denied");
  acre_test_close (window);
}

static void
test_details_explain_sizes (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *original = g_build_filename (root, "notes", "todo.txt", NULL);
  g_autofree char *other = g_build_filename (root, "z-link", NULL);
  g_autofree char *sparse = g_build_filename (root, "sparse", NULL);
  AcreWindow *window;

  g_assert_no_errno (link (original, other));
  acre_test_write (root, "sparse", 0);
  g_assert_no_errno (truncate (sparse, 1 << 30));
  window = acre_test_open (root);

  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "z-link"));
  acre_test_wait_for_text (window, "This is a hard link");
  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "notes/todo.txt"));
  acre_test_wait_for_text (window, "1 other hard link");
  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "sparse"));
  acre_test_wait_for_text (window, "This file is sparse");
  acre_test_close (window);
}

static void
assert_fits_a_phone (AcreWindow *window)
{
  const GType parts[] = { ACRE_TYPE_SIDEBAR, ACRE_TYPE_STATUS_BAR, ACRE_TYPE_MAP_VIEW };
  int width;

  acre_test_wait_for_frame (GTK_WIDGET (window));
  gtk_widget_measure (adw_application_window_get_content (ADW_APPLICATION_WINDOW (window)),
                      GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  g_assert_cmpint (width, <=, 360);

  /* A breakpoint hides the needs of what is inside it. */
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++) {
    GtkWidget *part = acre_test_find (GTK_WIDGET (window), parts[i]);

    if (part != NULL)
      g_assert_cmpint (gtk_widget_get_width (part), <=, 360);
  }
}

static void
test_every_page_fits_360_pixels (gconstpointer direction)
{
  static const char *const pages[] = {
    "list", "largest", "types", "changes", "activity", "search", "problems"
  };
  g_autofree char *root = make_place ();
  int sidebar_width = g_settings_get_int (acre_settings (), "sidebar-width");
  AcreWindow *window;

  g_object_set (gtk_settings_get_default (), "gtk-decoration-layout", ":close", NULL);
  gtk_widget_set_default_direction (GPOINTER_TO_INT (direction));
  g_settings_set_int (acre_settings (), "window-width", 360);
  window = acre_test_new_window (NULL);
  assert_fits_a_phone (window);
  acre_test_close (window);

  window = acre_test_open (root);
  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "videos"));
  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++) {
    gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", pages[i]);
    assert_fits_a_phone (window);
  }
  g_assert_cmpint (gtk_widget_get_width (map_of (window)), >=, 340);
  g_assert_cmpint (gtk_widget_get_width (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_PATH_BAR)), >, 100);
  acre_test_close (window);
  g_assert_cmpint (g_settings_get_int (acre_settings (), "sidebar-width"), ==, sidebar_width);
  g_settings_reset (acre_settings (), "window-width");
  gtk_widget_set_default_direction (GTK_TEXT_DIR_LTR);
}

static void
assert_shown_whole (gpointer top, const char *text)
{
  GtkWidget *label;

  acre_test_wait_for_text (top, text);
  acre_test_wait_for_frame (top);
  label = acre_test_find_text (top, text);
  g_assert_false (pango_layout_is_ellipsized (gtk_label_get_layout (GTK_LABEL (label))));
  for (GtkWidget *above = gtk_widget_get_parent (label); above != NULL;
       above = gtk_widget_get_parent (above)) {
    graphene_rect_t inner, outer;

    g_assert_true (gtk_widget_compute_bounds (label, above, &inner) &&
                   gtk_widget_compute_bounds (above, above, &outer));
    if (!graphene_rect_contains_rect (&outer, &inner))
      g_error ("“%s” sticks out of its %s", text, G_OBJECT_TYPE_NAME (above));
  }
}

static AcreWindow *
open_on_a_phone (const char *root)
{
  g_object_set (gtk_settings_get_default (), "gtk-decoration-layout", ":close", NULL);
  g_settings_set_int (acre_settings (), "window-width", 360);
  g_settings_set_int (acre_settings (), "window-height", 600);
  return acre_test_open (root);
}

static void
close_on_a_phone (AcreWindow *window)
{
  acre_test_close (window);
  g_settings_reset (acre_settings (), "window-width");
  g_settings_reset (acre_settings (), "window-height");
}

static void
test_toasts_fit_360_pixels (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window = open_on_a_phone (root);

  acre_window_show_toast (window,
                          "Could not save “<a long name>.json”: the reason comes last, and has to be read");
  assert_shown_whole (window, "<a long name>");
  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "videos/2024/holiday.mkv"));
  gtk_widget_activate_action (GTK_WIDGET (window), "item.trash", NULL);
  assert_shown_whole (window, "Empty the Trash");
  assert_shown_whole (window, "Undo");
  close_on_a_phone (window);
}

static void
test_placeholders_show_their_words (void)
{
  static const char *const cases[][2] = {
    { "list", "Folder Is Empty" },
    { "changes", "No Changes" },
    { "activity", "fastest first" },
    { "search", "Matches light up" },
  };
  g_autofree char *root = acre_test_make_folder ();
  AcreWindow *window = open_on_a_phone (root);

  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, ""));
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", cases[i][0]);
    assert_shown_whole (window, cases[i][1]);
  }
  close_on_a_phone (window);
}

static void
test_path_bar_shows_its_end (gconstpointer direction)
{
  static const char *const folders[] = { "first_one/second_one/third_one/last_one", "first_one/second_one",
                                         "first_one/second_one/third_one" };
  g_autofree char *root = acre_test_make_folder ();
  AcreWindow *window;

  acre_test_write (root, "first_one/second_one/third_one/last_one/file", 100);
  gtk_widget_set_default_direction (GPOINTER_TO_INT (direction));
  window = open_on_a_phone (root);
  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++) {
    acre_view_state_set_zoom_root (acre_test_state (window), acre_test_entry (window, folders[i]));
    assert_shown_whole (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_PATH_BAR),
                        strrchr (folders[i], '/') + 1);
  }
  close_on_a_phone (window);
  gtk_widget_set_default_direction (GTK_TEXT_DIR_LTR);
}

static void
test_other_windows_open (void)
{
  static const char *const cases[][2] = {
    { "app.preferences", "Live Updates" },
    { "app.about", "Acreage" },
    { "win.show-help-overlay", "Open folder" },
    { "win.open-remote", "sftp://" },
  };
  AcreWindow *window = acre_test_new_window (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    gtk_widget_activate_action (GTK_WIDGET (window), cases[i][0], NULL);
    acre_test_wait_until (acre_test_find_dialog (cases[i][1]) != NULL);
    acre_test_focus_dialog (acre_test_find_dialog (cases[i][1]));
    acre_test_press ("Escape");
    acre_test_wait_until (acre_test_find_dialog ("") == NULL);
  }
  acre_test_close (window);
}

/* There is no window manager to grant them, so this looks at what a window asks for before it is shown. */
static void
test_window_state_is_restored (void)
{
  static const char *const keys[] = { "window-width", "window-height", "window-maximized" };
  GtkWindow *window;
  int width, height;

  g_settings_set_int (acre_settings (), "window-width", 901);
  g_settings_set_int (acre_settings (), "window-height", 602);
  g_settings_set_boolean (acre_settings (), "window-maximized", TRUE);
  window = GTK_WINDOW (acre_window_new (GTK_APPLICATION (g_application_get_default ())));
  gtk_window_get_default_size (window, &width, &height);
  g_assert_cmpint (width, ==, 901);
  g_assert_cmpint (height, ==, 602);
  g_assert_true (gtk_window_is_maximized (window));
  gtk_window_destroy (window);
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    g_settings_reset (acre_settings (), keys[i]);
}

/* So that permissions hold for root too. Threads made later inherit it. */
static void
drop_capabilities (void)
{
  struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
  struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = { 0 };

  /* A server that gained them back on starting would lose the signal that ends it with this program. */
  g_assert_no_errno (prctl (PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0));
  g_assert_no_errno (syscall (SYS_capset, &header, none));
}

int
main (int argc, char **argv)
{
  drop_capabilities ();
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/browsing/start-page", test_start_page);
  g_test_add_func ("/browsing/dropped-folder-opens", test_dropped_folder_opens);
  g_test_add_func ("/browsing/select-and-zoom", test_select_and_zoom);
  g_test_add_func ("/browsing/typing-searches", test_typing_searches);
  g_test_add_func ("/browsing/missing-empty-and-unreadable", test_missing_empty_and_unreadable);
  g_test_add_func ("/browsing/unreadable-part-is-listed", test_unreadable_part_is_listed);
  g_test_add_func ("/browsing/details-explain-sizes", test_details_explain_sizes);
  g_test_add_data_func ("/browsing/narrow/left-to-right", GINT_TO_POINTER (GTK_TEXT_DIR_LTR),
                        test_every_page_fits_360_pixels);
  g_test_add_data_func ("/browsing/narrow/right-to-left", GINT_TO_POINTER (GTK_TEXT_DIR_RTL),
                        test_every_page_fits_360_pixels);
  g_test_add_func ("/browsing/other-windows-open", test_other_windows_open);
  g_test_add_func ("/browsing/window-state-is-restored", test_window_state_is_restored);
  g_test_add_func ("/browsing/narrow/toasts", test_toasts_fit_360_pixels);
  g_test_add_func ("/browsing/narrow/placeholders", test_placeholders_show_their_words);
  g_test_add_func ("/browsing/found-folder-opens", test_found_folder_opens);
  g_test_add_func ("/browsing/each-search-starts-reset", test_each_search_starts_afresh);
  g_test_add_func ("/browsing/page-keys-lead-to-the-rows", test_page_keys_lead_to_the_rows);
  g_test_add_data_func ("/browsing/path-bar/left-to-right", GINT_TO_POINTER (GTK_TEXT_DIR_LTR),
                        test_path_bar_shows_its_end);
  g_test_add_data_func ("/browsing/path-bar/right-to-left", GINT_TO_POINTER (GTK_TEXT_DIR_RTL),
                        test_path_bar_shows_its_end);
  g_test_add_func ("/browsing/short-recent-names", test_short_recent_names_bring_no_warning);
  return acre_test_run ();
}
