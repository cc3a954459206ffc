/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The timeline in the real window: moving through the past, what may be done there, and the daily record. */

#include <glib/gstdio.h>

#include "app/map/map-canvas.h"
#include "app/map/map-view.h"
#include "app/preferences/schedule-row.h"
#include "app/sidebar/timeline-chart.h"
#include "render/animation.h"
#include "snapshot/visits.h"
#include "window-fixture.h"

#define DAY (24 * 60 * 60)
#define N_DAYS 10
#define LOG_STEP 409600

static gint64 first_day;

/* A log that has grown each day, and a file that was there on the first days only. */
static AcreWindow *
open_with_history (void)
{
  g_autofree char *root = acre_test_make_folder ();
  AcreWindow *window;

  first_day = g_get_real_time () / G_USEC_PER_SEC - N_DAYS * DAY;
  for (gint64 day = 0; day < N_DAYS; day++) {
    g_autoptr (AcreTree) tree = acre_tree_new (root);

    acre_test_tree_put (tree, "films/trip.mkv", 2000000);
    acre_test_tree_put (tree, "logs/app.log", (day + 1) * LOG_STEP);
    if (day < 3)
      acre_test_tree_put (tree, "gone.txt", 50000);
    acre_tree_set_time (tree, first_day + day * DAY);
    g_assert_true (acre_visits_save (tree, NULL, first_day + day * DAY, 0, NULL));
  }
  acre_test_write (root, "films/trip.mkv", 2000000);
  acre_test_write (root, "logs/app.log", (N_DAYS + 1) * LOG_STEP);
  window = acre_test_open (root);
  acre_test_press ("alt+4");
  acre_test_wait_for_text (window, "a week");
  acre_test_wait_for_text (window, "app.log");
  gtk_widget_grab_focus (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_TIMELINE_CHART));
  return window;
}

static AcreTimeline *
timeline_of (AcreWindow *window)
{
  return acre_place_get_timeline (acre_window_get_place (window));
}

static AcreScene *
wait_for_scene (AcreWindow *window)
{
  AcreMapView *map = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);

  /* The first scene may bring a legend, which resizes the map. */
  for (int i = 0; i < 2; i++) {
    acre_test_wait_for_frame (GTK_WIDGET (map));
    acre_test_wait_until (acre_map_view_is_settled (map));
  }
  return acre_map_canvas_get_scene (acre_test_find (GTK_WIDGET (map), ACRE_TYPE_MAP_CANVAS));
}

static AcreViewState *
wait_for_day (AcreWindow *window, gint64 day)
{
  AcreViewState *state;
  const AcreTree *tree;

  acre_test_wait_until (acre_timeline_get_time (timeline_of (window)) == first_day + day * DAY);
  acre_test_wait_for_text (window, "As it was on");
  state = acre_timeline_get_state (timeline_of (window));
  tree = acre_view_state_get_tree (state);
  g_assert_cmpuint (acre_tree_totals (tree, acre_tree_find_path (tree, "logs/app.log")).bytes, ==,
                    (day + 1) * LOG_STEP);
  g_assert_cmpint (acre_tree_find_path (tree, "gone.txt") != ACRE_NO_NODE, ==, day < 3);
  return state;
}

static void
wait_for_now (AcreWindow *window)
{
  acre_test_wait_until (acre_test_find_text (GTK_WIDGET (window), "As it was on") == NULL);
  g_assert_false (acre_timeline_is_in_past (timeline_of (window)));
}

static void
test_keys_and_back (void)
{
  AcreWindow *window = open_with_history ();
  g_autoptr (AcreScene) before = acre_scene_ref (wait_for_scene (window));
  AcreScene *after;

  acre_test_press ("Left");
  wait_for_day (window, N_DAYS - 1);
  acre_test_press ("Home", "Right");
  wait_for_day (window, 1);
  g_assert_cmpfloat (acre_scene_max_distance (before, wait_for_scene (window)), >, 10);

  acre_test_press ("End");
  wait_for_now (window);
  acre_test_wait_for_text (window, "app.log");
  after = wait_for_scene (window);
  g_assert_cmpuint (after->map->n_cells, ==, before->map->n_cells);
  g_assert_cmpfloat (acre_scene_max_distance (before, after), ==, 0);

  acre_test_press ("Left", "Left", "space");
  wait_for_day (window, N_DAYS - 1);
  wait_for_now (window);
  acre_test_press ("space");
  wait_for_day (window, 0);
  acre_test_close (window);
}

static void
test_drag_and_compare (void)
{
  AcreWindow *window = open_with_history ();
  GtkWidget *chart = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_TIMELINE_CHART);
  double width = gtk_widget_get_width (chart);

  select_entries (window, "logs", NULL);
  acre_test_wait_for_text (window, "“logs” has grown");
  acre_test_point_at (chart, width * 0.8, 50);
  acre_test_xdotool ("mousedown", "1", NULL);
  wait_for_day (window, 8);
  acre_test_point_at (chart, width * 0.5, 50);
  wait_for_day (window, 5);
  acre_test_xdotool ("mouseup", "1", NULL);
  acre_test_wait_for_text (window, "Pick a Second Point");

  acre_test_point_at (chart, 2, 50);
  acre_test_xdotool ("keydown", "shift", "click", "1", "keyup", "shift", NULL);
  acre_test_wait_for_text (window, "gone.txt");
  g_assert_cmpint (acre_diff_gained (acre_view_state_get_diff (wait_for_day (window, 5))), ==, 5 * LOG_STEP);

  /* The start of the run was packed away meanwhile. */
  acre_test_press ("Escape");
  wait_for_now (window);
  gtk_drop_down_set_selected (
      acre_test_find (gtk_widget_get_ancestor (chart, GTK_TYPE_STACK), GTK_TYPE_DROP_DOWN), 0);
  acre_test_wait_for_text (window, "No Changes");
  acre_test_close (window);
}

static void
test_no_file_actions (void)
{
  static const char *const actions[] = { "item.trash",         "item.delete",      "item.open",
                                         "item.show-in-files", "item.empty-trash", "item.toggle-basket",
                                         "item.review-basket", "item.exclude",     "win.account" };
  AcreWindow *window = open_with_history ();
  AcreViewState *past;

  select_entries (window, "films", NULL);
  gtk_widget_activate_action (GTK_WIDGET (window), "item.toggle-basket", NULL);
  select_entries (window, "logs", NULL);
  acre_test_press ("Left");
  past = wait_for_day (window, N_DAYS - 1);
  g_assert_true (acre_view_state_is_selected (past, acre_test_entry (window, "logs")));
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_activate_action (GTK_WIDGET (window), actions[i], NULL);
  acre_test_press ("ctrl+m", "Delete", "shift+Delete", "ctrl+b", "ctrl+shift+b");
  g_assert_null (acre_test_find_dialog (""));

  acre_test_press ("alt+1");
  wait_for_now (window);
  wait_until_idle (window);
  g_assert_true (has_file (window, "logs/app.log") && has_file (window, "films/trip.mkv"));
  select_entries (window, "logs", NULL);
  acre_test_press ("Delete");
  acre_test_wait_for_text (window, "Undo");
  g_assert_false (has_file (window, "logs"));

  acre_timeline_step (timeline_of (window), -1);
  wait_for_day (window, N_DAYS - 1);
  acre_test_press ("ctrl+z");
  wait_until_idle (window);
  g_assert_null (acre_test_find_text (GTK_WIDGET (window), "Undo"));
  g_assert_false (has_file (window, "logs"));
  acre_test_close (window);
}

static void
test_schedule_switch (void)
{
  g_autofree char *program = g_build_filename (g_get_home_dir (), "systemctl", NULL);
  g_autofree char *enabled = g_strconcat (program, ".on", NULL);
  g_autofree char *path = g_strconcat (g_get_home_dir (), ":", g_getenv ("PATH"), NULL);
  GtkWidget *list = gtk_list_box_new ();
  GtkWindow *window;
  GtkSwitch *toggle;

  g_assert_true (g_file_set_contents_full (program,
                                           "#!/bin/sh\n"
                                           "case $* in\n"
                                           "'--user is-enabled acreage-record.timer') echo disabled;;\n"
                                           "'--user enable acreage-record.timer --now') touch \"$0.on\";;\n"
                                           "*) echo 'No <bus>' >&2; exit 1;;\n"
                                           "esac\n",
                                           -1, 0, 0700, NULL));
  g_setenv ("PATH", path, TRUE);
  gtk_list_box_append (GTK_LIST_BOX (list), g_object_new (ACRE_TYPE_SCHEDULE_ROW, NULL));
  window = acre_test_show (list, 400, 100);
  toggle = acre_test_find (list, GTK_TYPE_SWITCH);
  acre_test_wait_until (gtk_widget_get_sensitive (GTK_WIDGET (toggle)));
  g_assert_false (gtk_switch_get_active (toggle));

  gtk_switch_set_active (toggle, TRUE);
  gtk_switch_set_active (toggle, FALSE);
  acre_test_wait_for_text (window, "No <bus>");
  g_assert_true (g_file_test (enabled, G_FILE_TEST_EXISTS) && gtk_switch_get_active (toggle));
  gtk_window_destroy (window);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/timeline/keys-and-back", test_keys_and_back);
  g_test_add_func ("/timeline/drag-and-compare", test_drag_and_compare);
  g_test_add_func ("/timeline/no-file-actions", test_no_file_actions);
  g_test_add_func ("/timeline/schedule-switch", test_schedule_switch);
  return acre_test_run ();
}
