/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the window shares its room between the map, the sidebar, toasts and dialogs. */

#include "app/bars/status-bar.h"
#include "app/map/map-marks.h"
#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "app/rows/row-view.h"
#include "app/sidebar/details.h"
#include "app/widgets/resize-handle.h"
#include "app/window-private.h"
#include "compat/dialog.h"
#include "compat/widget.h"
#include "window-fixture.h"

typedef struct {
  int width, height;
} Size;

static const Size sizes[] = { { 360, 720 }, { 700, 500 }, { 760, 600 }, { 1000, 600 }, { 1280, 800 } };

static GString *announced;

/* Takes the place of GTK's own, through which libadwaita 1.6 and later talk to a screen reader. */
#if ADW_CHECK_VERSION(1, 6, 0)
void
gtk_accessible_announce (GtkAccessible *self, const char *message, GtkAccessibleAnnouncementPriority priority)
{
  g_string_append_printf (announced, "%s\n", message);
}
#endif

static AcreWindow *
open_sized (Size size)
{
  g_autofree char *root = acre_test_make_folder ();

  acre_test_write (root, "videos/film.mkv", 300000);
  acre_test_write (root, "letter.txt", 100000);
  g_settings_set_int (acre_settings (), "window-width", size.width);
  g_settings_set_int (acre_settings (), "window-height", size.height);
  return acre_test_open (root);
}

static gpointer
find (AcreWindow *window, GType type)
{
  return acre_test_find (GTK_WIDGET (window), type);
}

static graphene_rect_t
bounds_of (GtkWidget *widget)
{
  graphene_rect_t bounds;

  g_assert_true (gtk_widget_compute_bounds (widget, GTK_WIDGET (gtk_widget_get_root (widget)), &bounds));
  return bounds;
}

static void
test_map_has_the_room (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    AcreWindow *window = open_sized (sizes[i]);
    graphene_rect_t map;

    acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "letter.txt"));
    acre_test_wait_for_place (window);
    map = bounds_of (find (window, ACRE_TYPE_MAP_VIEW));
    g_assert_cmpfloat (map.size.width, >, sizes[i].width * 0.5);
    g_assert_cmpfloat (map.size.height, >, sizes[i].height * 0.72);
    acre_test_close (window);
  }
}

static void
assert_toast_is_clear_of (AcreWindow *window, GType type)
{
  graphene_rect_t toast, other;

  acre_test_wait_for_frame (GTK_WIDGET (window));
  toast = bounds_of (GTK_WIDGET (window->toasts));
  other = bounds_of (find (window, type));
  g_assert_cmpfloat (toast.size.height, >, 0);
  g_assert_false (graphene_rect_intersection (&toast, &other, NULL));
}

static void
test_toasts_leave_the_totals (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    AcreWindow *window = open_sized (sizes[i]);

    acre_window_show_toast (
        window, "A message that is long enough to be as wide as a toast can get, and then to wrap");
    assert_toast_is_clear_of (window, ACRE_TYPE_STATUS_BAR);
    acre_test_press ("alt+1");
    acre_test_wait_until (find (window, ACRE_TYPE_DETAILS) != NULL);
    assert_toast_is_clear_of (window, ACRE_TYPE_DETAILS);
    acre_test_close (window);
  }
}

static void
test_toasts_are_spoken (void)
{
  AcreWindow *window;

  if (!ADW_CHECK_VERSION (1, 6, 0)) {
    g_test_skip ("libadwaita announces toasts from version 1.6");
    return;
  }
  window = open_sized (sizes[0]);
  acre_window_show_toast (window, "First <news> & more");
  acre_window_show_toast (window, "Second news");
  g_assert_nonnull (strstr (announced->str, "First <news> & more"));
  acre_test_press ("Escape");
  acre_test_wait_for_text (window, "Second news");
  g_assert_nonnull (strstr (announced->str, "Second news"));
  acre_test_close (window);
}

static void
test_accent_color (void)
{
  AcreWindow *window = open_sized (sizes[3]);
  GdkRGBA color = acre_widget_get_color (find (window, ACRE_TYPE_MAP_MARKS));

  /* main() asks for orange, which libadwaita grants from 1.6. Before, the accent is blue. */
  g_assert_true ((color.red > color.blue) == ADW_CHECK_VERSION (1, 6, 0));
  acre_test_close (window);
}

static void
test_narrow_sidebar (void)
{
  static const char *const keys[][2] = {
    { "F9", "F9" },
    { "alt+2", "Escape" },
    { "alt+1", "ctrl+m" },
    { "f", "Escape" },
  };
  AcreWindow *window = open_sized (sizes[0]);
  GtkWidget *map = find (window, ACRE_TYPE_MAP_VIEW);

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    g_assert_null (find (window, ACRE_TYPE_DETAILS));
    acre_test_press (keys[i][0]);
    acre_test_wait_until (find (window, ACRE_TYPE_ROW_VIEW) != NULL);
    acre_test_wait_until ((gtk_widget_get_state_flags (map) & GTK_STATE_FLAG_FOCUS_WITHIN) == 0);
    acre_test_press (keys[i][1]);
    acre_test_wait_until (find (window, ACRE_TYPE_ROW_VIEW) == NULL);
    g_assert_true (gtk_widget_get_state_flags (map) & GTK_STATE_FLAG_FOCUS_WITHIN);
    g_assert_true (g_settings_get_boolean (acre_settings (), "sidebar-visible"));
  }

  gtk_window_set_default_size (GTK_WINDOW (window), 1000, 720);
  acre_test_wait_until (find (window, ACRE_TYPE_ROW_VIEW) != NULL);
  acre_test_press ("alt+1");
  gtk_window_set_default_size (GTK_WINDOW (window), 400, 720);
  acre_test_wait_until (find (window, ACRE_TYPE_ROW_VIEW) == NULL &&
                        (gtk_widget_get_state_flags (map) & GTK_STATE_FLAG_FOCUS_WITHIN));
  acre_test_close (window);
}

static void
test_opens_without_sidebar (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i += G_N_ELEMENTS (sizes) - 1) {
    AcreWindow *window;

    g_settings_set_boolean (acre_settings (), "sidebar-visible", FALSE);
    window = open_sized (sizes[i]);
    g_assert_null (find (window, ACRE_TYPE_DETAILS));
    g_assert_true (gtk_widget_get_state_flags (find (window, ACRE_TYPE_MAP_VIEW)) &
                   GTK_STATE_FLAG_FOCUS_WITHIN);
    acre_test_close (window);
  }
  g_settings_reset (acre_settings (), "sidebar-visible");
}

static void
test_sidebar_resizes (void)
{
  AcreWindow *window = open_sized (sizes[4]);
  GtkWidget *details = find (window, ACRE_TYPE_DETAILS);
  float before = bounds_of (details).size.width;

  acre_test_point_at (find (window, ACRE_TYPE_RESIZE_HANDLE), 2, 100);
  acre_test_xdotool ("mousedown", "1", NULL);
  acre_test_xdotool ("mousemove_relative", "60", "0", NULL);
  acre_test_wait_until (fabsf (bounds_of (details).size.width - (before + 60)) <= 2);
  acre_test_xdotool ("mouseup", "1", "key", "F8", "Left", NULL);
  acre_test_wait_until (fabsf (bounds_of (details).size.width - (before + 40)) <= 3);
  acre_test_close (window);
  g_assert_cmpfloat_with_epsilon (g_settings_get_int (acre_settings (), "sidebar-width"), before + 40, 4);
  g_settings_reset (acre_settings (), "sidebar-width");
}

static void
test_keys_stay_in_dialogs (void)
{
  static const char *const dialogs[][2] = {
    { "item.delete", "Permanently Delete" },
    { "app.preferences", "Live Updates" },
    { "app.about", "The Acreage developers" },
  };
  AcreWindow *window = open_sized (sizes[3]);

  for (gsize i = 0; i < G_N_ELEMENTS (dialogs); i++) {
    GtkWidget *dialog;

    select_entries (window, "letter.txt", NULL);
    gtk_widget_activate_action (GTK_WIDGET (window), dialogs[i][0], NULL);
    dialog = wait_for_dialog (dialogs[i][1]);
    g_assert_true (gtk_widget_is_ancestor (dialog, GTK_WIDGET (window)) == ACRE_DIALOGS_ARE_IN_WINDOW);
    acre_test_focus_dialog (dialog);
    acre_test_xdotool ("key", "Delete", "ctrl+b", "alt+Home", "Escape", NULL);
    acre_test_wait_until (acre_test_find_dialog ("") == NULL);
    g_assert_nonnull (acre_window_get_place (window));
    wait_until_idle (window);
    g_assert_true (has_file (window, "letter.txt"));
    g_assert_true (acre_basket_is_empty (basket_of (window)));
  }
  acre_test_close (window);
}

static void
test_quit_with_a_question_open (void)
{
  AcreWindow *window = open_sized (sizes[3]);
  g_autofree char *file = g_build_filename (
      acre_tree_location (acre_view_state_get_tree (acre_test_state (window))), "letter.txt", NULL);

  select_entries (window, "letter.txt", NULL);
  acre_test_press ("shift+Delete");
  wait_for_dialog ("Permanently Delete");
  g_object_add_weak_pointer (G_OBJECT (window), (gpointer *) &window);
  g_action_group_activate_action (G_ACTION_GROUP (g_application_get_default ()), "quit", NULL);
  acre_test_wait_until (window == NULL);
  g_assert_true (g_file_test (file, G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  g_autoptr (GString) messages = announced = g_string_new (NULL);

  g_setenv ("ADW_DEBUG_ACCENT_COLOR", "orange", TRUE);
  acre_test_start_application (&argc, &argv);
  g_object_set (gtk_settings_get_default (), "gtk-decoration-layout", ":close", NULL);

  g_test_add_func ("/window/map-has-the-room", test_map_has_the_room);
  g_test_add_func ("/window/toasts-leave-the-totals", test_toasts_leave_the_totals);
  g_test_add_func ("/window/toasts-are-spoken", test_toasts_are_spoken);
  g_test_add_func ("/window/accent-color", test_accent_color);
  g_test_add_func ("/window/narrow-sidebar", test_narrow_sidebar);
  g_test_add_func ("/window/opens-without-sidebar", test_opens_without_sidebar);
  g_test_add_func ("/window/sidebar-resizes", test_sidebar_resizes);
  g_test_add_func ("/window/keys-stay-in-dialogs", test_keys_stay_in_dialogs);
  g_test_add_func ("/window/quit-with-a-question-open", test_quit_with_a_question_open);
  return acre_test_run ();
}
