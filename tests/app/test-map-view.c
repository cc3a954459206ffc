/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map in a window of its own, under real pointer and key events. */

#include "app/map/map-legend.h"
#include "app/map/map-marks.h"
#include "app/map/map-view.h"
#include "page-fixture.h"

static AcreMapView *
view_of (AcrePageFixture *fixture)
{
  return ACRE_MAP_VIEW (fixture->page);
}

static AcreMapCanvas *
canvas_of (AcrePageFixture *fixture)
{
  return acre_test_find (fixture->page, ACRE_TYPE_MAP_CANVAS);
}

static AcreScene *
settle (AcrePageFixture *fixture)
{
  acre_test_wait_until (acre_map_view_is_settled (view_of (fixture)));
  return acre_map_canvas_get_scene (canvas_of (fixture));
}

static AcrePageFixture *
show_map_made_by (GtkWidget *(*new_map) (AcreViewState *) )
{
  AcreTree *tree = acre_tree_new ("/home/user");
  AcrePageFixture *fixture;

  acre_test_tree_put (tree, "videos/trips/alps.mp4", 30000000);
  acre_test_tree_put (tree, "videos/trips/coast.mp4", 10000000);
  acre_test_tree_put (tree, "videos/talk.mkv", 20000000);
  acre_test_tree_put (tree, "music/song.ogg", 15000000);
  acre_test_tree_put (tree, "disk.iso", 20000000);
  for (int i = 0; i < 400; i++) {
    g_autofree char *path = g_strdup_printf ("music/%d.txt", i);

    acre_test_tree_put (tree, path, 10000);
  }
  fixture = acre_fixture_new (tree, new_map, 600, 460);
  settle (fixture);
  return fixture;
}

static AcrePageFixture *
show_map (void)
{
  return show_map_made_by (acre_map_view_new);
}

/* At the cell that holds the entry, which may be a merged one. */
static void
point_at (AcrePageFixture *fixture, const char *path)
{
  const AcreScene *scene = settle (fixture);
  guint32 cell = acre_scene_locate (scene, acre_view_state_get_tree (fixture->state),
                                    acre_fixture_handle (fixture, path));
  AcrePoint point;

  g_assert_true (acre_scene_find_point (scene, cell, &point));
  acre_test_point_at (GTK_WIDGET (canvas_of (fixture)), point.x, point.y);
}

static void
click (const char *button, const char *times)
{
  acre_test_xdotool ("click", "--repeat", times, "--delay", "1", button, NULL);
  /* GTK never lets go of a widget whose window closes before it has seen the button's release. */
  gdk_display_sync (gdk_display_get_default ());
  while (g_main_context_iteration (NULL, FALSE))
    continue;
}

static void
wait_for_zoom_root (AcrePageFixture *fixture, const char *path)
{
  acre_test_wait_until (acre_view_state_get_zoom_root (fixture->state) ==
                        acre_fixture_handle (fixture, path));
  g_assert_cmpuint (settle (fixture)->tiles[0].handle, ==, acre_fixture_handle (fixture, path));
}

static void
count (guint *n_times)
{
  (*n_times)++;
}

static void
test_hover (void)
{
  static const char *const paths[] = { "disk.iso", "videos", "videos/trips/alps.mp4" };
  g_autoptr (AcrePageFixture) fixture = show_map ();
  guint n_draws;

  point_at (fixture, "music");
  acre_test_wait_for_frame (fixture->page);
  n_draws = acre_map_canvas_count_draws (canvas_of (fixture));
  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++) {
    point_at (fixture, paths[i]);
    acre_test_wait_until (acre_view_state_get_hover (fixture->state) ==
                          acre_fixture_handle (fixture, paths[i]));
    acre_fixture_select (fixture, paths[i]);
  }
  acre_test_wait_for_frame (fixture->page);
  g_assert_cmpuint (acre_map_canvas_count_draws (canvas_of (fixture)), ==, n_draws);

  acre_test_xdotool ("mousemove", "1900", "1000", NULL);
  acre_test_wait_until (acre_view_state_get_hover (fixture->state) == ACRE_NO_HANDLE);
}

static void
test_select (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();
  guint n_menus = 0;

  g_signal_connect_swapped (fixture->state, "menu-requested", G_CALLBACK (count), &n_menus);
  point_at (fixture, "disk.iso");
  click ("1", "1");
  acre_test_wait_until (acre_fixture_has_selected (fixture, "disk.iso"));
  point_at (fixture, "videos");
  acre_test_xdotool ("keydown", "ctrl", "click", "--delay", "1", "1", "keyup", "ctrl", NULL);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "disk.iso videos"));
  click ("3", "1");
  acre_test_wait_until (n_menus == 1);
  g_assert_true (acre_fixture_has_selected (fixture, "disk.iso videos"));

  /* A merged cell is never a target. */
  point_at (fixture, "music/0.txt");
  click ("3", "1");
  acre_test_wait_until (acre_fixture_has_selected (fixture, ""));
  g_assert_cmpuint (n_menus, ==, 1);
}

static void
show_root (AcreViewState *state)
{
  acre_view_state_set_zoom_root (state, acre_tree_handle (acre_view_state_get_tree (state), ACRE_ROOT));
}

/* Each click here comes soon after the one before. */
static void
test_double_click (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();

  g_object_set (gtk_settings_get_default (), "gtk-double-click-time", 60000, NULL);
  point_at (fixture, "disk.iso");
  click ("1", "1");
  point_at (fixture, "videos");
  click ("1", "2");
  wait_for_zoom_root (fixture, "videos");
  g_assert_true (acre_fixture_has_selected (fixture, ""));
  point_at (fixture, "videos/trips/coast.mp4");
  click ("1", "2");
  wait_for_zoom_root (fixture, "videos/trips");

  /* The map may change between the two clicks. */
  show_root (fixture->state);
  point_at (fixture, "music/song.ogg");
  click ("1", "1");
  acre_test_wait_until (acre_fixture_has_selected (fixture, "music/song.ogg"));
  acre_view_state_set_zoom_root (fixture->state, acre_fixture_handle (fixture, "videos"));
  settle (fixture);
  click ("1", "1");
  wait_for_zoom_root (fixture, "music");
  gtk_settings_reset_property (gtk_settings_get_default (), "gtk-double-click-time");
}

static void
test_wheel (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();

  point_at (fixture, "videos/trips/alps.mp4");
  click ("4", "1");
  wait_for_zoom_root (fixture, "videos");
  click ("5", "1");
  wait_for_zoom_root (fixture, "");
}

static void
test_keys (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();
  const AcreScene *scene = settle (fixture);
  GtkAccessible *canvas = GTK_ACCESSIBLE (canvas_of (fixture));
  guint32 first = acre_scene_largest_child (scene, 0), next = acre_scene_neighbor (scene, first, 1, 0);
  const char *key = next != ACRE_NO_CELL ? "Right" : "Left";
  const char *description = "videos, folder, 60.0\u00A0MB, 61% of user";
  guint n_menus = 0;

  g_signal_connect_swapped (fixture->state, "menu-requested", G_CALLBACK (count), &n_menus);
  gtk_widget_grab_focus (fixture->page);
  acre_test_xdotool ("key", "Down", NULL);
  acre_test_wait_until (acre_fixture_has_selected (fixture, "videos"));
  gtk_test_accessible_assert_property (canvas, GTK_ACCESSIBLE_PROPERTY_LABEL, "Map of user");
  gtk_test_accessible_assert_property (canvas, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description);

  next = next != ACRE_NO_CELL ? next : acre_scene_neighbor (scene, first, -1, 0);
  acre_test_xdotool ("key", key, NULL);
  acre_test_wait_until (acre_view_state_is_selected (fixture->state, scene->tiles[next].handle));
  acre_test_xdotool ("key", "Home", "Next", "shift+Next", "Menu", NULL);
  acre_test_wait_until (n_menus == 1);
  g_assert_true (acre_fixture_has_selected (fixture, "videos/trips videos/trips/alps.mp4"));

  acre_test_xdotool ("key", "Prior", "Return", NULL);
  wait_for_zoom_root (fixture, "videos/trips");
  gtk_test_accessible_assert_property (canvas, GTK_ACCESSIBLE_PROPERTY_LABEL, "Map of trips");
}

typedef struct {
  AcreMapCanvas *canvas;
  guint n_between;
} Film;

static void
on_frame (Film *film)
{
  film->n_between += acre_map_canvas_get_frame (film->canvas) != acre_map_canvas_get_scene (film->canvas);
}

/* Returns how many pictures came before the last. */
static guint
film_change (AcrePageFixture *fixture, const char *zoom_root, guint64 size)
{
  Film film = { canvas_of (fixture) };
  gulong handler = g_signal_connect_swapped (film.canvas, "frame-changed", G_CALLBACK (on_frame), &film);
  const AcreTree *tree = acre_view_state_get_tree (fixture->state);

  acre_view_state_set_zoom_root (fixture->state, acre_fixture_handle (fixture, zoom_root));
  acre_fixture_put (fixture, "disk.iso", size);
  acre_test_wait_until (acre_tree_totals (tree, acre_tree_find_path (tree, "disk.iso")).apparent_bytes ==
                        size);
  wait_for_zoom_root (fixture, zoom_root);
  g_signal_handler_disconnect (film.canvas, handler);
  return film.n_between;
}

static void
test_motion (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();

  g_assert_cmpuint (film_change (fixture, "", 30000000), ==, 0);
  g_assert_cmpuint (film_change (fixture, "videos", 30000000), ==, 0);

  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  g_assert_cmpuint (film_change (fixture, "", 30000000), >, 0);
  g_assert_cmpuint (film_change (fixture, "", 50000000), >, 0);
  g_assert_cmpuint (film_change (fixture, "music", 50000000), >, 0);

  /* The window closes in the middle of a zoom. */
  show_root (fixture->state);
  acre_test_wait_until (acre_map_canvas_get_scene (canvas_of (fixture))->tiles[0].handle ==
                        acre_fixture_handle (fixture, ""));
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
}

static void
test_glow (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();
  AcreMapMarks *marks = acre_test_find (fixture->page, ACRE_TYPE_MAP_MARKS);
  AcreHandle entry = acre_fixture_handle (fixture, "disk.iso");

  acre_view_state_emit_touched (fixture->state, entry, 1000);
  acre_fixture_put (fixture, "disk.iso", 20001000);
  acre_test_wait_until (acre_map_marks_is_glowing (marks, entry));
  g_assert_false (acre_map_marks_is_glowing (marks, acre_fixture_handle (fixture, "videos/talk.mkv")));
  acre_test_wait_until (!acre_map_marks_is_glowing (marks, entry));
}

static void
resize_and_settle (AcrePageFixture *fixture, const char *path, guint64 size)
{
  const AcreTree *tree = acre_view_state_get_tree (fixture->state);

  acre_view_state_emit_touched (fixture->state, acre_fixture_handle (fixture, path), 1);
  acre_fixture_put (fixture, path, size);
  acre_test_wait_until (acre_tree_totals (tree, acre_tree_find_path (tree, path)).apparent_bytes == size);
  settle (fixture);
}

static void
rename_talk (AcreTree *tree, gpointer data)
{
  acre_tree_move (tree, acre_tree_find_path (tree, "videos/talk.mkv"), acre_tree_find_path (tree, "videos"),
                  "walk.mkv");
}

static void
test_small_changes (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();
  g_autoptr (AcreScene) first = acre_scene_ref (settle (fixture));
  guint n_all = acre_map_canvas_count_squares (canvas_of (fixture));

  resize_and_settle (fixture, "disk.iso", 20000080);
  g_assert_true (settle (fixture) == first);
  g_assert_cmpuint (acre_map_canvas_count_squares (canvas_of (fixture)), ==, n_all);
  g_assert_false (acre_map_marks_is_glowing (acre_test_find (fixture->page, ACRE_TYPE_MAP_MARKS),
                                             acre_fixture_handle (fixture, "disk.iso")));

  acre_tree_store_edit (acre_view_state_get_tree_store (fixture->state), rename_talk, NULL, NULL);
  acre_test_wait_until (acre_map_canvas_get_scene (canvas_of (fixture)) != first);
  g_assert_cmpuint (acre_map_canvas_count_squares (canvas_of (fixture)), >, n_all);
  g_assert_cmpuint (acre_map_canvas_count_squares (canvas_of (fixture)), <=, n_all + n_all / 4);
}

static void
test_hidden (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();
  const AcreTree *tree = acre_view_state_get_tree (fixture->state);
  g_autoptr (AcreScene) first = acre_scene_ref (settle (fixture));
  guint n_scenes = 0;

  g_signal_connect_swapped (canvas_of (fixture), "scene-changed", G_CALLBACK (count), &n_scenes);
  acre_test_set_minimized (fixture->window, TRUE);
  for (guint64 size = 30000000; size < 90000000; size += 20000000) {
    acre_fixture_put (fixture, "disk.iso", size);
    acre_test_wait_until (acre_tree_totals (tree, acre_tree_find_path (tree, "disk.iso")).apparent_bytes ==
                          size);
    acre_test_xdotool ("sleep", "0.1", NULL);
  }
  g_assert_cmpuint (n_scenes, ==, 0);

  acre_test_set_minimized (fixture->window, FALSE);
  g_assert_cmpuint (settle (fixture)->tiles[0].size, >, first->tiles[0].size + 40000000);
  g_assert_cmpuint (n_scenes, ==, 1);
}

static void
test_looks (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();
  const AcreTree *tree = acre_view_state_get_tree (fixture->state);
  g_autoptr (AcreDiff) diff = acre_diff_new (tree, tree, ACRE_METRIC_BYTES, NULL);

  /* The labels explain the colours of folders, so the map has the legend's room. */
  g_assert_null (acre_test_find (fixture->page, ACRE_TYPE_MAP_LEGEND));
  g_assert_cmpint (gtk_widget_get_height (GTK_WIDGET (canvas_of (fixture))), ==,
                   gtk_widget_get_height (fixture->page));
  acre_view_state_set_coloring (fixture->state, ACRE_COLORING_AGE);
  acre_fixture_find (fixture, "Past week");
  acre_view_state_set_diff (fixture->state, diff);
  acre_fixture_find (fixture, "Shrank");
  g_assert_null (acre_test_find_text (fixture->page, "Past week"));

  acre_view_state_set_metric (fixture->state, ACRE_METRIC_FILES);
  g_assert_cmpuint (settle (fixture)->tiles[0].size, ==, 405);
  gtk_widget_set_direction (GTK_WIDGET (canvas_of (fixture)), GTK_TEXT_DIR_RTL);
  g_assert_true (settle (fixture)->options.right_to_left);
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), ADW_COLOR_SCHEME_FORCE_DARK);
  g_assert_true (settle (fixture)->options.dark);
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), ADW_COLOR_SCHEME_DEFAULT);
}

static void
assert_as_if_new (AcrePageFixture *fixture)
{
  const AcreScene *scene = settle (fixture);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autoptr (AcreScene) fresh =
      acre_scene_new (layout, acre_view_state_get_tree (fixture->state), &scene->options, NULL, NULL);

  g_assert_cmpmem (scene->map->points, scene->map->n_points * sizeof (AcrePoint), fresh->map->points,
                   fresh->map->n_points * sizeof (AcrePoint));
}

/* The order in which a first scan finds things leaves no trace in the map. */
static void
test_draft (void)
{
  static const char *const paths[] = { "a/1", "a/2", "b/1", "c", "a/3", "b/2" };
  g_autoptr (AcrePageFixture) fixture =
      acre_fixture_new (acre_tree_new ("/home/user"), acre_map_view_new, 600, 460);
  const AcreTree *tree = acre_view_state_get_tree (fixture->state);

  acre_map_view_set_scanning (view_of (fixture), TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++) {
    acre_fixture_put (fixture, paths[i], 100000 * (i + 1));
    acre_test_wait_until (acre_tree_find_path (tree, paths[i]) != ACRE_NO_NODE);
    if (i % 2 == 1)
      g_assert_cmpuint (acre_scene_find (settle (fixture), acre_fixture_handle (fixture, paths[i])), !=,
                        ACRE_NO_CELL);
  }
  acre_map_view_set_scanning (view_of (fixture), FALSE);
  assert_as_if_new (fixture);
}

/* Narrowed by a margin, since a newer libadwaita makes no window under 360 pixels wide. */
static GtkWidget *
new_strip (AcreViewState *state)
{
  GtkWidget *map = acre_map_view_new (state);

  gtk_widget_set_margin_end (map, 540);
  return map;
}

static void
test_strip (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map_made_by (new_strip);

  g_assert_cmpint (settle (fixture)->options.width, <=, 60);
  gtk_widget_set_margin_end (fixture->page, 0);
  acre_test_wait_until (gtk_widget_get_width (fixture->page) > 500);
  assert_as_if_new (fixture);
}

/* Returns the contents of the file, or NULL. */
static char *
save_as (AcrePageFixture *fixture, const char *name, GError **error)
{
  g_autofree char *folder = acre_test_make_folder ();
  g_autoptr (GFile) file = g_file_new_build_filename (folder, name, NULL);
  g_autoptr (GAsyncResult) result = NULL;
  char *contents = NULL;

  acre_map_view_export_async (view_of (fixture), file, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  if (acre_map_view_export_finish (view_of (fixture), result, error))
    g_file_load_contents (file, NULL, &contents, NULL, NULL, error);
  return contents;
}

static void
test_export (void)
{
  g_autoptr (AcrePageFixture) fixture = show_map ();
  g_autoptr (GError) error = NULL;
  g_autofree char *png = save_as (fixture, "map.png", NULL), *svg = save_as (fixture, "MAP.SVG", NULL);

  g_assert_true (g_str_has_prefix (png, "\x89PNG"));
  g_assert_nonnull (strstr (svg, "</svg>"));
  g_assert_null (save_as (fixture, "missing/map.png", &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
}

int
main (int argc, char **argv)
{
  acre_test_gtk_init (&argc, &argv);
  g_test_add_func ("/map-view/hover", test_hover);
  g_test_add_func ("/map-view/select", test_select);
  g_test_add_func ("/map-view/double-click", test_double_click);
  g_test_add_func ("/map-view/wheel", test_wheel);
  g_test_add_func ("/map-view/keys", test_keys);
  g_test_add_func ("/map-view/motion", test_motion);
  g_test_add_func ("/map-view/glow", test_glow);
  g_test_add_func ("/map-view/small-changes", test_small_changes);
  g_test_add_func ("/map-view/hidden", test_hidden);
  g_test_add_func ("/map-view/looks", test_looks);
  g_test_add_func ("/map-view/draft", test_draft);
  g_test_add_func ("/map-view/strip", test_strip);
  g_test_add_func ("/map-view/export", test_export);
  return acre_test_run ();
}
