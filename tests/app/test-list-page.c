/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The List under real pointer and key events, and while its tree changes. */

#include <errno.h>
#include <signal.h>
#include <sys/resource.h>

#include "app/rows/row-cells.h"
#include "app/rows/throttle.h"
#include "app/sidebar/list-page.h"
#include "page-fixture.h"

static AcrePageFixture *
show_sample (int width)
{
  AcreTree *tree = acre_tree_new ("/place");

  acre_test_tree_put (tree, "music/live/encore", 4000);
  acre_test_tree_put (tree, "music/song", 3000);
  acre_test_tree_put (tree, "book", 5000);
  acre_test_tree_put (tree, "art/sketch", 2000);
  acre_test_tree_put (tree, "<b>&\xE9", 1000);
  return acre_fixture_new_page (tree, ACRE_TYPE_LIST_PAGE, width, 400);
}

/* From "n0000", the largest, to "n4999". */
static AcrePageFixture *
show_long_list (void)
{
  AcreTree *tree = acre_tree_new ("/place");

  for (guint i = 0; i < 5000; i++) {
    g_autofree char *name = g_strdup_printf ("n%04u", i);

    acre_test_tree_put (tree, name, 10 * (5000 - i));
  }
  return acre_fixture_new_page (tree, ACRE_TYPE_LIST_PAGE, 440, 400);
}

static void
press (const char *key)
{
  acre_test_xdotool ("key", key, NULL);
}

static void
test_sorting (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (440);

  acre_test_wait_until (acre_fixture_shows (fixture, "music book art <b>&\\xE9"));
  acre_fixture_find (fixture, "7.0");
  acre_test_click (acre_fixture_find (fixture, "Name"), 1);
  acre_test_wait_until (acre_fixture_shows (fixture, "<* art book music"));
  acre_test_click (acre_fixture_find (fixture, "Items"), 1);
  acre_test_wait_until (acre_fixture_shows (fixture, "music art <* book"));
  press ("ctrl+2");
  acre_test_wait_until (acre_fixture_shows (fixture, "music book art <*"));
  press ("ctrl+2");
  acre_test_wait_until (acre_fixture_shows (fixture, "<* art book music"));
  acre_view_state_set_metric (fixture->state, ACRE_METRIC_FILES);
  acre_fixture_find (fixture, "Files");
}

static void
test_keyboard (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (440);

  acre_test_click (acre_fixture_find (fixture, "music"), 1);
  press ("Right");
  acre_test_wait_until (acre_fixture_shows (fixture, "music live song book *"));
  acre_test_xdotool ("key", "Right", "shift+Down", NULL);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "music/live music/song"));
  acre_test_xdotool ("key", "Left", "Left", NULL);
  acre_test_wait_until (acre_fixture_shows (fixture, "music book *"));
  g_assert_true (acre_fixture_has_selected (fixture, "music"));
  press ("shift+Right");
  acre_test_wait_until (acre_fixture_shows (fixture, "music live encore song book *"));

  acre_test_xdotool ("key", "ctrl+Down", "space", NULL);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "music music/live"));
  press ("Tab");
  acre_test_wait_until (GTK_IS_BUTTON (gtk_window_get_focus (fixture->window)));
  press ("shift+Tab");
  acre_test_wait_until (acre_fixture_has_cursor (fixture, "live"));

  acre_test_xdotool ("key", "End", "Up", "Return", NULL);
  acre_test_wait_until (acre_fixture_shows (fixture, "sketch") &&
                        acre_fixture_has_cursor (fixture, "sketch"));
  acre_view_state_set_zoom_root (fixture->state, acre_fixture_handle (fixture, ""));
  acre_test_wait_until (acre_fixture_has_cursor (fixture, "art"));
}

static void
click_expander (AcrePageFixture *fixture, const char *name)
{
  GtkWidget *cell = gtk_widget_get_parent (acre_fixture_find (fixture, name));
  gboolean rtl = gtk_widget_get_direction (cell) == GTK_TEXT_DIR_RTL;

  acre_test_point_at (cell, rtl ? gtk_widget_get_width (cell) - 8 : 8, gtk_widget_get_height (cell) / 2.0);
  acre_test_xdotool ("click", "1", NULL);
}

static void
test_narrow_right_to_left (void)
{
  g_autoptr (AcrePageFixture) fixture = NULL;
  graphene_rect_t name, size;

  gtk_widget_set_default_direction (GTK_TEXT_DIR_RTL);
  fixture = show_sample (360);
  acre_test_wait_until (acre_test_find_text (fixture->page, "Modified") == NULL);
  click_expander (fixture, "art");
  g_assert_true (gtk_widget_compute_bounds (acre_fixture_find (fixture, "sketch"), fixture->page, &name));
  g_assert_true (gtk_widget_compute_bounds (acre_fixture_find (fixture, "7.0"), fixture->page, &size));
  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (fixture->window)), <=, 360);
  g_assert_cmpfloat (size.origin.x, >=, 0);
  g_assert_cmpfloat (size.origin.x + size.size.width, <=, name.origin.x);
  g_assert_true (acre_fixture_has_selected (fixture, ""));

  acre_test_click (acre_fixture_find (fixture, "music"), 1);
  press ("Left");
  acre_fixture_find (fixture, "song");
  gtk_widget_set_default_direction (GTK_TEXT_DIR_LTR);
}

static void
count (guint *counter)
{
  (*counter)++;
}

static void
test_sharing (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (440);
  GtkWidget *music = acre_row_of (acre_fixture_find (fixture, "music"));
  guint n_menus = 0;

  acre_view_state_set_hover (fixture->state, acre_fixture_handle (fixture, "music/live/encore"));
  g_assert_true (gtk_widget_has_css_class (music, "pointed"));
  acre_test_point_at (acre_fixture_find (fixture, "book"), 5, 5);
  acre_test_wait_until (acre_view_state_get_hover (fixture->state) == acre_fixture_handle (fixture, "book"));
  g_assert_false (gtk_widget_has_css_class (music, "pointed"));

  /* What opens for one entry of the map closes for the next. */
  acre_fixture_select (fixture, "music/live/encore");
  acre_test_wait_until (acre_fixture_shows (fixture, "music live encore song book art <*"));
  g_assert_true (gtk_widget_get_state_flags (acre_row_of (acre_fixture_find (fixture, "encore"))) &
                 GTK_STATE_FLAG_SELECTED);
  acre_fixture_select (fixture, "art/sketch");
  acre_test_wait_until (acre_fixture_shows (fixture, "music book art sketch <*"));

  g_signal_connect_swapped (fixture->state, "menu-requested", G_CALLBACK (count), &n_menus);
  acre_test_click (acre_fixture_find (fixture, "book"), 3);
  acre_test_wait_until (n_menus == 1);
  g_assert_true (acre_fixture_has_selected (fixture, "book"));
  press ("shift+Down");
  acre_test_click (acre_fixture_find (fixture, "book"), 3);
  press ("Menu");
  acre_test_wait_until (n_menus == 3);
  g_assert_true (acre_fixture_has_selected (fixture, "book art"));
}

static void
break_art (AcreTree *tree, gpointer data)
{
  acre_tree_set_error (tree, acre_test_tree_put (tree, "art/locked/", 0), EACCES);
}

static void
assert_fits (GtkWidget *cell)
{
  g_autoptr (PangoLayout) layout =
      gtk_widget_create_pango_layout (cell, gtk_inscription_get_text (GTK_INSCRIPTION (cell)));
  int width;

  pango_layout_get_pixel_size (layout, &width, NULL);
  g_assert_cmpint (width, <=, gtk_widget_get_width (cell));
}

static void
test_longest_sizes_are_whole (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (440);

  acre_fixture_put (fixture, "art/film", 888800000);
  assert_fits (acre_fixture_find (fixture, "888.8"));
  acre_tree_store_edit (acre_view_state_get_tree_store (fixture->state), break_art, NULL, NULL);
  acre_fixture_find (fixture, "≥ 888.8");
  acre_test_wait_for_frame (fixture->page);
  assert_fits (acre_fixture_find (fixture, "≥ 888.8"));
}

static gboolean
has_column (AcrePageFixture *fixture, const char *title)
{
  return acre_test_find_text (fixture->page, title) != NULL;
}

static void
test_columns_give_way_to_names (void)
{
  static const char *const names[] = { "Holiday in 2024.mkv", "Big Buck Bunny 1080p.mkv",
                                       "debian-13.1.0-amd64-netinst.iso" };
  g_autoptr (AcrePageFixture) fixture = show_sample (440);

  click_expander (fixture, "art");
  acre_fixture_find (fixture, "sketch");
  g_assert_true (has_column (fixture, "Items") && has_column (fixture, "Modified"));
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = g_build_filename ("art", names[i], NULL);

    acre_fixture_put (fixture, path, 100);
    acre_fixture_find (fixture, names[i]);
    acre_test_wait_for_frame (fixture->page);
    assert_fits (acre_fixture_find (fixture, names[i]));
  }
  g_assert_false (has_column (fixture, "Items") || has_column (fixture, "Modified"));

  /* What the rows are sorted by is never hidden. */
  acre_test_click (acre_fixture_find (fixture, "book"), 1);
  press ("ctrl+4");
  acre_fixture_find (fixture, "Modified");
  press ("ctrl+2");
  acre_test_wait_until (!has_column (fixture, "Modified"));

  click_expander (fixture, "art");
  acre_fixture_find (fixture, "Items");

  /* Files have no items to count. */
  acre_view_state_set_zoom_root (fixture->state, acre_fixture_handle (fixture, "music/live"));
  acre_test_wait_until (acre_fixture_shows (fixture, "encore"));
  g_assert_true (has_column (fixture, "Modified") && !has_column (fixture, "Items"));
}

static void
click_holding (AcrePageFixture *fixture, const char *name, const char *key)
{
  acre_test_point_at (acre_fixture_find (fixture, name), 5, 5);
  acre_test_xdotool ("keydown", key, "click", "1", "keyup", key, NULL);
}

static void
test_clicks_with_modifiers (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (440);

  acre_test_click (acre_fixture_find (fixture, "music"), 1);
  click_holding (fixture, "art", "ctrl");
  acre_test_wait_until (acre_fixture_has_selected (fixture, "music art"));
  click_holding (fixture, "music", "ctrl");
  acre_test_wait_until (acre_fixture_has_selected (fixture, "art"));
  click_holding (fixture, "book", "shift");
  acre_test_wait_until (acre_fixture_has_selected (fixture, "music book"));
}

static void
test_updates (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (440);
  GtkWidget *art;

  click_expander (fixture, "art");
  acre_test_click (acre_fixture_find (fixture, "sketch"), 1);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "art/sketch"));
  acre_fixture_put (fixture, "art/mural", 9000);
  acre_fixture_remove (fixture, "book");
  acre_tree_store_edit (acre_view_state_get_tree_store (fixture->state), break_art, NULL, NULL);
  acre_test_wait_until (acre_fixture_shows (fixture, "art mural sketch locked music <*"));
  g_assert_true (acre_fixture_has_selected (fixture, "art/sketch"));
  acre_test_wait_until (acre_fixture_has_cursor (fixture, "sketch"));

  art = acre_row_of (acre_fixture_find (fixture, "≥ 11.0"));
  gtk_test_accessible_assert_state (art, GTK_ACCESSIBLE_STATE_EXPANDED, TRUE);
  gtk_test_accessible_assert_property (acre_row_of (acre_fixture_find (fixture, "locked")),
                                       GTK_ACCESSIBLE_PROPERTY_LABEL, "locked\nPermission denied");
  press ("shift+Up");
  acre_test_wait_until (acre_fixture_has_selected (fixture, "art/mural art/sketch"));

  acre_view_state_set_zoom_root (fixture->state, acre_fixture_handle (fixture, "art"));
  acre_fixture_remove (fixture, "art");
  acre_test_wait_until (acre_fixture_shows (fixture, "music <*"));
}

static float
top_of (AcrePageFixture *fixture, const char *name)
{
  graphene_rect_t bounds;

  acre_test_wait_for_frame (fixture->page);
  g_assert_true (gtk_widget_compute_bounds (acre_fixture_find (fixture, name), fixture->page, &bounds));
  return bounds.origin.y;
}

static void
test_scroll_position (void)
{
  g_autoptr (AcrePageFixture) fixture = show_long_list ();
  float top;

  /* At the top, a new leader comes into view. */
  acre_fixture_find (fixture, "n0000");
  acre_fixture_put (fixture, "leader", 1000000);
  acre_test_wait_until (acre_fixture_shows (fixture, "leader n0000 *"));

  acre_fixture_select (fixture, "n3000");
  acre_fixture_find (fixture, "n3000");
  acre_test_click (acre_fixture_find (fixture, "n2997"), 1);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "n2997"));
  top = top_of (fixture, "n2995");

  /* Entries come and go above the view, and the cursor's entry leaps out of it. */
  for (guint i = 0; i < 300; i++) {
    g_autofree char *name = g_strdup_printf ("new%u", i);

    acre_fixture_put (fixture, name, 900000);
  }
  acre_fixture_remove (fixture, "n0001");
  acre_fixture_put (fixture, "n2997", 15);
  acre_test_wait_until (acre_fixture_shows (fixture, "* n2995 n2996 n2998 *"));
  g_assert_cmpfloat (top_of (fixture, "n2995"), ==, top);
  g_assert_true (acre_fixture_has_selected (fixture, "n2997"));

  for (guint i = 2; i < 2900; i++) {
    g_autofree char *name = g_strdup_printf ("n%04u", i);

    acre_fixture_remove (fixture, name);
  }
  acre_fixture_remove (fixture, "n3000");
  acre_test_wait_until (acre_fixture_shows (fixture, "* n2999 n3001*"));
  g_assert_cmpfloat (top_of (fixture, "n2995"), ==, top);

  press ("Down");
  acre_test_wait_until (acre_fixture_has_selected (fixture, "n4999"));
}

static gboolean export(AcrePageFixture *fixture, const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GAsyncResult) result = NULL;

  acre_list_page_export_async (ACRE_LIST_PAGE (fixture->page), file, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  return acre_list_page_export_finish (ACRE_LIST_PAGE (fixture->page), result, error);
}

static void
test_export (void)
{
  g_autoptr (AcrePageFixture) fixture = show_sample (440);
  g_autofree char *folder = acre_test_make_folder ();
  g_autofree char *path = g_build_filename (folder, "list.csv", NULL);
  g_autofree char *new_path = g_build_filename (folder, "new.csv", NULL);
  g_autofree char *csv = NULL, *after_failure = NULL;
  g_autoptr (GError) error = NULL;
  struct rlimit limit;

  click_expander (fixture, "art");
  acre_fixture_find (fixture, "sketch");
  gtk_widget_set_visible (fixture->page, FALSE);
  acre_fixture_put (fixture, "=late", 6000);
  g_assert_true (export(fixture, path, NULL));
  g_assert_true (g_file_get_contents (path, &csv, NULL, NULL));
  g_assert_true (
      g_pattern_match_simple ("*note\r\n\"music\"*\n\"'=late\"*\n\"book\"*\n\"art\"*\n\"sketch\"*", csv));
  g_assert_null (strstr (csv, "song"));

  /* The limit stands in for a full disk. */
  signal (SIGXFSZ, SIG_IGN);
  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &limit));
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 100, limit.rlim_max }));
  export(fixture, path, &error);
  export(fixture, new_path, NULL);
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &limit));
  g_assert_nonnull (error);
  g_assert_true (g_file_get_contents (path, &after_failure, NULL, NULL));
  g_assert_cmpstr (after_failure, ==, csv);
  g_assert_false (g_file_test (new_path, G_FILE_TEST_EXISTS));
}

static guint n_answers;

static void
count_answer (gpointer owner, gpointer answer, gboolean reset)
{
  n_answers++;
}

static void
test_end_of_scan_cuts_the_rest_short (void)
{
  static const AcreThrottledQuery query = { .show = count_answer };
  g_autoptr (AcrePageFixture) fixture = show_sample (440);
  AcreThrottle *throttle = acre_throttle_new (GTK_WIDGET (fixture->window), fixture->state, &query);

  acre_test_wait_until (n_answers == 1);
  acre_fixture_put (fixture, "last", 1);
  acre_test_wait_until (acre_tree_find_path (acre_view_state_get_tree (fixture->state), "last") !=
                        ACRE_NO_NODE);
  acre_view_state_emit_scanned (fixture->state);
  g_main_context_iteration (NULL, FALSE);
  g_assert_cmpuint (n_answers, ==, 2);
  acre_throttle_free (throttle);
}

int
main (int argc, char **argv)
{
  acre_test_gtk_init (&argc, &argv);
  g_test_add_func ("/list/sorting", test_sorting);
  g_test_add_func ("/list/keyboard", test_keyboard);
  g_test_add_func ("/list/narrow-right-to-left", test_narrow_right_to_left);
  g_test_add_func ("/list/sharing", test_sharing);
  g_test_add_func ("/list/clicks-with-modifiers", test_clicks_with_modifiers);
  g_test_add_func ("/list/updates", test_updates);
  g_test_add_func ("/list/scroll-position", test_scroll_position);
  g_test_add_func ("/list/export", test_export);
  g_test_add_func ("/list-page/longest-sizes-are-whole", test_longest_sizes_are_whole);
  g_test_add_func ("/list-page/columns-give-way-to-names", test_columns_give_way_to_names);
  g_test_add_func ("/list-page/end-of-scan", test_end_of_scan_cuts_the_rest_short);
  return acre_test_run ();
}
