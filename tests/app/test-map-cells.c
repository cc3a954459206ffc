/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map's smallest cells in the real window: merged ones under pointer and keys, and the basket's badges.
 */

#include <fcntl.h>
#include <glib/gstdio.h>

#include "app/map/map-basket.h"
#include "app/map/map-canvas.h"
#include "app/map/map-marks.h"
#include "app/map/map-merged.h"
#include "app/map/map-view.h"
#include "app/rows/row-cells.h"
#include "app/sidebar/details.h"
#include "text/text.h"
#include "window-fixture.h"

#define N_SMALL 300

/* The files of "music" but its song are too small for cells, even when it fills the map. The largest of them
 * is "cover". */
static AcreWindow *
open_sample (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autofree char *song = NULL;
  int fd;

  acre_test_write (root, "film.mkv", 4000000);
  acre_test_write (root, "music/song.ogg", 0);
  song = g_build_filename (root, "music/song.ogg", NULL);
  fd = g_open (song, O_WRONLY, 0);
  g_assert_cmpint (posix_fallocate (fd, 0, 150000000), ==, 0);
  g_close (fd, NULL);
  acre_test_write (root, "music/cover", 5000);
  for (int i = 1; i < N_SMALL; i++) {
    g_autofree char *path = g_strdup_printf ("music/%d.txt", i);

    acre_test_write (root, path, 1500);
  }
  return acre_test_open (root);
}

static AcreMapCanvas *
canvas_of (AcreWindow *window)
{
  return acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_CANVAS);
}

static AcreScene *
settle (AcreWindow *window)
{
  acre_test_wait_until (acre_map_canvas_is_settled (canvas_of (window)));
  return acre_map_canvas_get_scene (canvas_of (window));
}

static void
point_at_merged (AcreWindow *window)
{
  const AcreScene *scene = settle (window);
  guint32 cell = acre_map_find_merged (scene, acre_test_entry (window, "music"));
  AcrePoint point;

  g_assert_cmpuint (cell, !=, ACRE_NO_CELL);
  g_assert_true (acre_scene_find_point (scene, cell, &point));
  acre_test_point_at (GTK_WIDGET (canvas_of (window)), point.x, point.y);
}

static gboolean
is_picked (AcreWindow *window)
{
  return acre_view_state_get_merged_cell (acre_test_state (window)) != NULL;
}

static void
wait_for_details (AcreWindow *window, const char *text)
{
  acre_test_wait_for_text (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_DETAILS), text);
}

static void
wait_for_zoom (AcreWindow *window)
{
  acre_test_wait_until (acre_view_state_get_zoom_root (acre_test_state (window)) ==
                        acre_test_entry (window, "music"));
  acre_test_wait_until (settle (window)->tiles[0].handle == acre_test_entry (window, "music"));
}

static gboolean
has_list_cursor (AcreWindow *window, const char *name)
{
  GtkWidget *row = acre_row_of (gtk_window_get_focus (GTK_WINDOW (window)));

  return row != NULL && acre_test_find_text (row, name) != NULL;
}

/* Whether the marks over the map enclose the merged cell, and little more. */
static gboolean
is_outlined (AcreWindow *window)
{
  const AcreScene *scene = settle (window);
  AcreBox box = scene->tiles[acre_map_find_merged (scene, acre_test_entry (window, "music"))].box;
  GtkWidget *marks = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_MARKS);
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  g_autoptr (GskRenderNode) node = NULL;
  graphene_rect_t bounds = { 0 };

  GTK_WIDGET_GET_CLASS (marks)->snapshot (marks, snapshot);
  node = gtk_snapshot_free_to_node (snapshot);
  if (node != NULL)
    gsk_render_node_get_bounds (node, &bounds);
  return node != NULL && ABS (bounds.origin.x - box.left) < 4 && ABS (bounds.origin.y - box.top) < 4 &&
         ABS (bounds.size.width - acre_box_width (box)) < 8;
}

static void
test_merged_by_pointer (void)
{
  AcreWindow *window = open_sample ();
  const char *root = acre_tree_location (acre_view_state_get_tree (acre_test_state (window)));
  g_autofree char *small_file = g_build_filename (root, "music/1.txt", NULL);

  select_entries (window, "film.mkv", NULL);
  point_at_merged (window);
  acre_test_xdotool ("click", "1", NULL);
  wait_for_details (window, "300 small items");
  wait_for_row (window, "cover");
  g_assert_cmpuint (count_selected (window), ==, 0);
  acre_test_xdotool ("mousemove", "1900", "1000", NULL);
  acre_test_wait_until (is_outlined (window));

  /* The figures follow the disk. */
  g_assert_no_errno (g_remove (small_file));
  wait_for_details (window, "299 small items");
  acre_test_press ("Escape");
  acre_test_wait_until (!is_picked (window));

  point_at_merged (window);
  acre_test_xdotool ("click", "--repeat", "2", "--delay", "1", "1", NULL);
  wait_for_zoom (window);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "types");
  point_at_merged (window);
  acre_test_xdotool ("click", "--repeat", "2", "--delay", "1", "1", NULL);
  acre_test_wait_until (has_list_cursor (window, "cover"));
  g_assert_cmpuint (count_selected (window), ==, 0);
  acre_test_close (window);
}

/* From the song, which is its only sibling. */
static void
step_to_merged (AcreWindow *window)
{
  static const struct {
    const char *key;
    int dx, dy;
  } arrows[] = { { "Right", 1, 0 }, { "Left", -1, 0 }, { "Down", 0, 1 }, { "Up", 0, -1 } };
  const AcreScene *scene = settle (window);
  guint32 song = acre_scene_find (scene, acre_test_entry (window, "music/song.ogg"));
  gsize i = 0;

  select_entries (window, "music/song.ogg", NULL);
  while (!acre_map_is_merged (scene, acre_scene_neighbor (scene, song, arrows[i].dx, arrows[i].dy)))
    g_assert_cmpuint (++i, <, G_N_ELEMENTS (arrows));
  acre_test_press (arrows[i].key);
  acre_test_wait_until (is_picked (window));
}

static void
test_merged_by_keyboard (void)
{
  AcreWindow *window = open_sample ();
  g_autofree char *size = NULL, *spoken = NULL;

  step_to_merged (window);
  size = acre_text_from_bytes (acre_view_state_get_merged_cell (acre_test_state (window))->size);
  spoken = g_strconcat ("300 small items in music, ", size, NULL);
  gtk_test_accessible_assert_property (canvas_of (window), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, spoken);

  /* No key makes a target of an entry that the map does not show. */
  acre_test_press ("space", "ctrl+space", "Menu", "ctrl+b", "Delete", "Return");
  wait_for_zoom (window);
  g_assert_cmpuint (count_selected (window), ==, 0);
  g_assert_true (acre_basket_is_empty (basket_of (window)));
  g_assert_true (has_file (window, "music/cover"));

  step_to_merged (window);
  acre_test_press ("Return");
  acre_test_wait_until (has_list_cursor (window, "cover"));
  acre_test_close (window);
}

/* Returns how many cells have a badge. */
static guint
check_badges (const AcreScene *scene, int size)
{
  guint n_placed = 0;

  for (guint32 cell = 0; cell < scene->map->n_cells; cell++) {
    AcreBox badge;

    if (!acre_map_place_badge (scene, cell, size, &badge))
      continue;
    n_placed++;
    g_assert_true (acre_boxes_overlap (badge, acre_shape_bounds (acre_scene_shape (scene, cell))));
    for (guint i = 0; i < scene->labels->len; i++)
      g_assert_false (acre_boxes_overlap (badge, g_array_index (scene->labels, AcreLabel, i).box));
  }
  return n_placed;
}

static AcreTree *
make_random_tree (guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  AcreTree *tree = acre_tree_new ("/place");

  for (int i = 0; i < 30; i++) {
    g_autofree char *path = g_strdup_printf ("folder %d/a file with a long name %d", i % 4, i);

    acre_test_tree_put (tree, path, (guint64) 100000 << g_rand_int_range (rand, 0, 6));
  }
  return tree;
}

static void
test_badges_cover_no_label (void)
{
  g_autofree char *root = acre_test_make_folder ();
  AcreWindow *window = acre_test_open (root); /* for its typesetter */
  guint n_cells = 0, n_placed = 0;

  for (guint32 seed = 0; seed < 12; seed++) {
    g_autoptr (AcreTree) tree = make_random_tree (seed);
    g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_MAP_METHOD);
    AcrePictureOptions options = { .width = 350, .height = 200 + 20 * seed, .right_to_left = seed % 2 };
    g_autoptr (AcreScene) scene = acre_scene_new (layout, tree, &options, NULL, NULL);

    acre_scene_arrange (scene, acre_map_canvas_get_typesetter (canvas_of (window)));
    g_assert_cmpuint (scene->labels->len, >, 0);
    n_placed += check_badges (scene, 22) + check_badges (scene, 8);
    n_cells += 2 * scene->map->n_cells;
  }
  g_assert_cmpuint (n_placed, >, n_cells * 3 / 4);
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/map-cells/merged-by-pointer", test_merged_by_pointer);
  g_test_add_func ("/map-cells/merged-by-keyboard", test_merged_by_keyboard);
  g_test_add_func ("/map-cells/badges-cover-no-label", test_badges_cover_no_label);
  return acre_test_run ();
}
