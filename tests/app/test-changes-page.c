/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Changes page against the start of a run, earlier visits and snapshots. */

#include "app/sidebar/baseline-picker.h"
#include "app/sidebar/changes-page.h"
#include "page-fixture.h"
#include "snapshot/snapshot.h"
#include "snapshot/visits.h"

static AcreTree *
new_sample (const char *location, guint64 log_size)
{
  AcreTree *tree = acre_tree_new (location);

  acre_test_tree_put (tree, "films/trip.mkv", 5000000);
  acre_test_tree_put (tree, "var/logs/app.log", log_size);
  return tree;
}

static AcrePageFixture *
show_sample (void)
{
  g_assert_true (acre_visits_forget (NULL, NULL));
  return acre_fixture_new_page (new_sample ("/place", 9000), ACRE_TYPE_CHANGES_PAGE, 360, 480);
}

static gboolean
has_grown (AcrePageFixture *fixture, const char *path, gint64 growth)
{
  AcreDiff *diff = acre_view_state_get_diff (fixture->state);

  return diff != NULL &&
         acre_diff_growth (diff, acre_tree_find_path (acre_view_state_get_tree (fixture->state), path)) ==
             growth;
}

static void
start (AcrePageFixture *fixture)
{
  acre_baseline_picker_set_start (acre_test_find (fixture->page, ACRE_TYPE_BASELINE_PICKER),
                                  acre_tree_copy (acre_view_state_get_tree (fixture->state)));
}

static void
test_since_start (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample ();

  acre_fixture_find (fixture, "Nothing to Compare Yet");
  g_assert_null (acre_view_state_get_diff (fixture->state));
  start (fixture);
  acre_fixture_find (fixture, "No Changes");

  acre_fixture_put (fixture, "var/logs/app.log", 10000);
  acre_fixture_put (fixture, "<b>&new", 20000);
  acre_fixture_remove (fixture, "films/trip.mkv");
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv <b>&new app.log"));
  acre_fixture_find (fixture, "Removed file · films");
  acre_fixture_find (fixture, " came, ");
  g_assert_true (has_grown (fixture, "var", 1000) && has_grown (fixture, "films", -5000000));

  acre_test_click (acre_fixture_find (fixture, "app.log"), 1);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "var/logs/app.log"));

  /* The row of a removed file leads to its folder, but must not put that up for deletion. */
  acre_test_click (acre_fixture_find (fixture, "trip.mkv"), 1);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv"));
  g_assert_cmpuint (acre_view_state_get_zoom_root (fixture->state), ==,
                    acre_fixture_handle (fixture, "films"));
  g_assert_false (acre_view_state_is_selected (fixture->state, acre_fixture_handle (fixture, "films")));

  gtk_widget_set_visible (fixture->page, FALSE);
  g_assert_null (acre_view_state_get_diff (fixture->state));
  gtk_widget_set_visible (fixture->page, TRUE);
  acre_test_wait_until (has_grown (fixture, "var", 1000));
}

static void
test_since_visits (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample ();
  GtkDropDown *menu = acre_test_find (fixture->page, GTK_TYPE_DROP_DOWN);
  g_autoptr (GArray) visits = NULL;

  for (int i = 1; i <= 3; i++) {
    g_autoptr (AcreTree) earlier = new_sample ("/place", i * 1000);

    g_assert_true (acre_visits_save (earlier, NULL, 1700000000 + i, 0, NULL));
  }
  visits = acre_visits_list ("/place");
  acre_baseline_picker_set_visits (acre_test_find (fixture->page, ACRE_TYPE_BASELINE_PICKER), visits);
  start (fixture);
  acre_test_wait_until (has_grown (fixture, "", 6000));
  gtk_drop_down_set_selected (menu, 2);
  gtk_drop_down_set_selected (menu, 3);
  acre_test_wait_until (has_grown (fixture, "", 8000));

  g_assert_true (acre_visits_forget ("/place", NULL));
  gtk_drop_down_set_selected (menu, 1);
  acre_fixture_find (fixture, "no longer remembered");
  g_assert_null (acre_view_state_get_diff (fixture->state));

  gtk_drop_down_set_selected (menu, 0);
  gtk_widget_set_visible (fixture->page, FALSE);
  gtk_widget_set_visible (fixture->page, TRUE);
  acre_test_wait_until (g_list_model_get_n_items (gtk_drop_down_get_model (menu)) == 1 &&
                        has_grown (fixture, "", 0));
}

static void
test_since_snapshot (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample ();
  AcreBaselinePicker *picker = acre_test_find (fixture->page, ACRE_TYPE_BASELINE_PICKER);
  GtkDropDown *menu = acre_test_find (fixture->page, GTK_TYPE_DROP_DOWN);
  g_autofree char *folder = acre_test_make_folder ();
  g_autofree char *name = g_strnfill (200, 'n');
  g_autoptr (GFile) file = g_file_new_build_filename (folder, name, NULL);
  g_autoptr (AcreTree) other = new_sample ("/elsewhere", 2000);

  acre_test_write (folder, name, 10);
  acre_baseline_picker_pick_snapshot (picker, file);
  acre_fixture_find (fixture, "not a snapshot");

  g_assert_true (acre_snapshot_save (other, file, NULL, NULL));
  acre_baseline_picker_pick_snapshot (picker, file);
  acre_test_wait_until (has_grown (fixture, "var/logs", 7000));
  acre_fixture_find (fixture, "another folder, “/elsewhere”");
  g_assert_cmpuint (g_list_model_get_n_items (gtk_drop_down_get_model (menu)), ==, 2);
  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (fixture->window)), <=, 360);

  /* The window closes during this load. */
  acre_baseline_picker_pick_snapshot (picker, file);
}

int
main (int argc, char **argv)
{
  acre_test_gtk_init (&argc, &argv);
  g_test_add_func ("/changes/since-snapshot", test_since_snapshot);
  g_test_add_func ("/changes/since-start", test_since_start);
  g_test_add_func ("/changes/since-visits", test_since_visits);
  return acre_test_run ();
}
