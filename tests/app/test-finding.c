/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search, Largest, Types and unreadable pages, and the throttle behind them. */

#include <errno.h>

#include "app/rows/throttle.h"
#include "app/sidebar/largest-page.h"
#include "app/sidebar/problems-page.h"
#include "app/sidebar/search-page.h"
#include "page-fixture.h"

static AcrePageFixture *
show_sample (GType type)
{
  AcreTree *tree = acre_tree_new ("/place");

  acre_test_tree_put (tree, "films/trip.mkv", 5000000);
  acre_test_tree_put (tree, "films/clip.mp4", 300000);
  acre_test_tree_put (tree, "photos/Trip.JPG", 2000000);
  acre_tree_update (tree, acre_test_tree_put (tree, "trip.txt", 0),
                    &(AcreEntry){ .bytes = 100, .apparent_bytes = 9000000, .mtime = time (NULL) });
  return acre_fixture_new_page (tree, type, 360, 480);
}

static gboolean
is_highlighted (AcrePageFixture *fixture, const char *path)
{
  AcreMatches *matches = acre_view_state_get_matches (fixture->state);

  return matches != NULL &&
         acre_matches_get (matches, acre_tree_find_path (acre_view_state_get_tree (fixture->state), path)) ==
             ACRE_MATCH_SELF;
}

static void
set_filters (AcrePageFixture *fixture, guint type, guint size, guint age)
{
  GtkWidget *filter = acre_test_find (fixture->page, GTK_TYPE_DROP_DOWN);
  const guint choices[] = { type, size, age };

  for (gsize i = 0; i < G_N_ELEMENTS (choices); i++, filter = gtk_widget_get_next_sibling (filter))
    gtk_drop_down_set_selected (GTK_DROP_DOWN (filter), choices[i]);
}

static void
test_search (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (ACRE_TYPE_SEARCH_PAGE);

  acre_fixture_find (fixture, "Search This Folder");
  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (fixture->window)), <=, 360);
  acre_test_xdotool ("type", "trip", NULL);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv Trip.JPG trip.txt"));
  acre_fixture_find (fixture, "3 matches, 7.0");
  g_assert_true (is_highlighted (fixture, "photos/Trip.JPG") && !is_highlighted (fixture, "films/clip.mp4"));
  acre_test_xdotool ("key", "Down", "Down", NULL);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "photos/Trip.JPG"));

  set_filters (fixture, ACRE_FILE_TYPE_IMAGE, 0, 0);
  acre_test_wait_until (acre_fixture_shows (fixture, "Trip.JPG"));
  set_filters (fixture, 0, 1, 0);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv Trip.JPG"));
  set_filters (fixture, 0, 0, 1);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.txt"));
  set_filters (fixture, 0, 0, 0);
  acre_fixture_put (fixture, "strip", 1);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv * strip") &&
                        is_highlighted (fixture, "strip"));

  gtk_widget_set_visible (fixture->page, FALSE);
  g_assert_null (acre_view_state_get_matches (fixture->state));
  gtk_widget_set_visible (fixture->page, TRUE);
  acre_test_wait_until (is_highlighted (fixture, "strip"));
}

static void
test_search_scope (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (ACRE_TYPE_SEARCH_PAGE);
  GtkEditable *entry = GTK_EDITABLE (acre_search_page_get_entry (ACRE_SEARCH_PAGE (fixture->page)));

  acre_view_state_set_zoom_root (fixture->state, acre_fixture_handle (fixture, "photos"));
  gtk_editable_set_text (entry, "*.m??");
  acre_fixture_find (fixture, "No Results Found");
  acre_test_click (acre_fixture_find (fixture, "Search All Folders"), 1);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv clip.mp4"));
  gtk_editable_set_text (entry, "");
  acre_test_wait_until (acre_view_state_get_matches (fixture->state) == NULL);
}

static void
test_largest (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (ACRE_TYPE_LARGEST_PAGE);

  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv Trip.JPG clip.mp4 trip.txt"));
  acre_fixture_find (fixture, "place/photos");
  acre_view_state_set_metric (fixture->state, ACRE_METRIC_APPARENT_BYTES);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.txt trip.mkv *"));
  g_assert_null (acre_view_state_get_matches (fixture->state));

  acre_test_point_at (acre_fixture_find (fixture, "clip.mp4"), 5, 5);
  acre_test_xdotool ("click", "--repeat", "2", "--delay", "1", "1", NULL);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv clip.mp4"));
  g_assert_true (acre_fixture_has_selected (fixture, "films/clip.mp4"));
  g_assert_cmpuint (acre_view_state_get_zoom_root (fixture->state), ==,
                    acre_fixture_handle (fixture, "films"));
}

static void
test_types (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (ACRE_TYPE_LARGEST_PAGE);

  acre_test_click (acre_fixture_find (fixture, "Types"), 1);

  acre_test_wait_until (acre_fixture_shows (fixture, "Videos Images Documents"));
  acre_fixture_find (fixture, "73% · 2 files · mkv, mp4");
  acre_fixture_select (fixture, "trip.txt");
  acre_test_click (acre_fixture_find (fixture, "Videos"), 1);
  acre_test_wait_until (acre_fixture_shows (fixture, "trip.mkv clip.mp4") &&
                        is_highlighted (fixture, "films/clip.mp4"));
  acre_test_wait_until (acre_fixture_has_cursor (fixture, "trip.mkv"));
  acre_test_xdotool ("key", "Escape", NULL);
  acre_test_wait_until (acre_view_state_get_matches (fixture->state) == NULL);

  acre_test_click (acre_fixture_find (fixture, "Extensions"), 1);
  acre_test_wait_until (acre_fixture_shows (fixture, ".mkv .jpg .mp4 .txt"));
  acre_test_wait_until (acre_fixture_has_cursor (fixture, ".mkv"));
  acre_test_xdotool ("key", "Down", "Return", NULL);
  acre_test_wait_until (acre_fixture_shows (fixture, "Trip.JPG"));
  acre_test_xdotool ("key", "Escape", NULL);
  acre_test_wait_until (acre_fixture_has_cursor (fixture, ".jpg"));
}

static void
add_errors (AcreTree *tree, gpointer data)
{
  acre_tree_set_error (tree, acre_test_tree_put (tree, "photos/private/", 0), EACCES);
  acre_tree_set_error (tree, acre_tree_find_path (tree, "films/clip.mp4"), EIO);
}

static void
test_problems (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (ACRE_TYPE_PROBLEMS_PAGE);

  acre_fixture_find (fixture, "No Unreadable Items");
  acre_tree_store_edit (acre_view_state_get_tree_store (fixture->state), add_errors, NULL, NULL);
  acre_test_wait_until (acre_fixture_shows (fixture, "films/clip.mp4 photos/private"));
  acre_fixture_find (fixture, "2 items");
  acre_fixture_find (fixture, "Input/output error");
  acre_test_click (acre_fixture_find (fixture, "Permission denied"), 1);
  acre_test_xdotool ("key", "Return", NULL);
  acre_test_wait_until (acre_view_state_get_zoom_root (fixture->state) ==
                        acre_fixture_handle (fixture, "photos"));
  g_assert_true (acre_fixture_has_selected (fixture, "photos/private"));
}

static guint n_started, n_shown, shown_size;

static gpointer
new_request (gpointer owner)
{
  n_started++;
  return NULL;
}

static gpointer
read_size (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  return GUINT_TO_POINTER (acre_tree_size (tree, ACRE_ROOT, ACRE_METRIC_FILES));
}

static void
show_size (gpointer owner, gpointer result, gboolean reset)
{
  n_shown++;
  shown_size = GPOINTER_TO_UINT (result);
}

static void
add_file (AcrePageFixture *fixture)
{
  const AcreTree *tree = acre_view_state_get_tree (fixture->state);
  guint32 before = acre_tree_totals (tree, ACRE_ROOT).files;
  g_autofree char *name = g_strdup_printf ("%u", before);

  acre_fixture_put (fixture, name, 1);
  acre_test_wait_until (acre_tree_totals (tree, ACRE_ROOT).files > before);
}

static void
test_throttle (void)
{
  static const AcreThrottledQuery query = { .new_request = new_request,
                                            .read = read_size,
                                            .show = show_size };
  g_autoptr (AcrePageFixture) fixture = show_sample (ACRE_TYPE_PROBLEMS_PAGE);
  AcreThrottle *throttle = acre_throttle_new (fixture->page, fixture->state, &query);
  gint64 start = g_get_monotonic_time ();
  guint before;

  for (int i = 0; i < 200; i++)
    add_file (fixture);
  acre_test_wait_until (shown_size == 204);
  g_assert_cmpint (n_started, <=, 1 + (g_get_monotonic_time () - start) / (250 * G_TIME_SPAN_MILLISECOND));

  gtk_widget_set_visible (fixture->page, FALSE);
  before = n_started;
  add_file (fixture);
  acre_throttle_restart (throttle);
  acre_test_wait_for_frame (GTK_WIDGET (fixture->window));
  g_assert_cmpuint (n_started, ==, before);
  gtk_widget_set_visible (fixture->page, TRUE);
  acre_test_wait_until (shown_size == 205);

  /* The edit comes after the read in the tree store's queue, so the result would have been shown by then. */
  acre_throttle_restart (throttle);
  acre_test_wait_until (n_started == before + 2);
  before = n_shown;
  acre_throttle_free (throttle);
  add_file (fixture);
  g_assert_cmpuint (n_shown, ==, before);
}

int
main (int argc, char **argv)
{
  acre_test_gtk_init (&argc, &argv);
  g_test_add_func ("/finding/search", test_search);
  g_test_add_func ("/finding/search-scope", test_search_scope);
  g_test_add_func ("/finding/largest", test_largest);
  g_test_add_func ("/finding/types", test_types);
  g_test_add_func ("/finding/problems", test_problems);
  g_test_add_func ("/finding/throttle", test_throttle);
  return acre_test_run ();
}
