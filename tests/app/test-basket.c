/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The basket in the real window: collecting, the marks, the total and the review. */

#include <glib/gstdio.h>

#include "app/bars/basket-bar.h"
#include "app/map/map-marks.h"
#include "app/model/settings.h"
#include "window-fixture.h"

typedef struct {
  char *root;
  AcreWindow *window;
  AcreBasket *basket;
} Fixture;

static void
set_up (Fixture *f, gconstpointer data)
{
  f->root = acre_test_make_folder ();
  g_assert_no_errno (g_chdir (f->root));
  acre_test_write (f->root, "film.mkv", 900000);
  acre_test_write (f->root, "disk.iso", 700000);
  acre_test_write (f->root, "photos/trip-1.jpg", 300000);
  acre_test_write (f->root, "photos/trip-2.jpg", 200000);
  acre_test_write (f->root, "zipped/notes.zip", 400000);
  g_assert_no_errno (link ("disk.iso", "zipped/same.iso"));
  f->window = acre_test_open (f->root);
  f->basket = basket_of (f->window);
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

static gboolean
holds (Fixture *f, const char *path)
{
  const AcreTree *tree = acre_view_state_get_tree (acre_test_state (f->window));
  AcreNode node = acre_tree_find_path (tree, path);
  g_autoptr (GArray) items = acre_basket_dup_items (f->basket);

  for (guint i = 0; i < items->len; i++)
    if (acre_tree_resolve (tree, g_array_index (items, AcreHandle, i)) == node)
      return TRUE;
  return FALSE;
}

static void
toggle (Fixture *f, const char *path)
{
  gboolean held = holds (f, path);

  select_entries (f->window, path, NULL);
  acre_test_press ("ctrl+b");
  acre_test_wait_until (holds (f, path) != held);
}

static guint64
bytes_of (const char *path)
{
  GStatBuf status;

  g_assert_no_errno (g_lstat (path, &status));
  return status.st_blocks * 512;
}

static void
wait_for_total (Fixture *f, guint64 bytes)
{
  g_autofree char *size = g_format_size (bytes);
  g_autofree char *text = g_strconcat ("Frees ", size, NULL);

  acre_test_wait_until (reclaim_of (f->basket)->bytes == bytes);
  wait_anywhere (text);
}

static void
test_keys_and_menu (Fixture *f, gconstpointer data)
{
  click_cell (f->window, "film.mkv", NULL);
  acre_test_press ("ctrl+b");
  wait_anywhere ("Basket: 1 item");
  acre_test_click (wait_for_row (f->window, "zipped"), 3);
  acre_test_click (wait_anywhere ("Add to Basket"), 1);
  wait_anywhere ("Basket: 2 items");

  acre_test_present (GTK_WINDOW (f->window));
  acre_test_xdotool ("type", "trip", NULL);
  wait_anywhere ("2 matches");
  acre_test_press ("Down", "ctrl+a", "Insert");
  wait_anywhere ("Basket: 4 items");
  acre_test_press ("Insert");
  wait_anywhere ("Basket: 2 items");
  g_assert_true (holds (f, "film.mkv") && holds (f, "zipped"));

  gtk_widget_activate_action (GTK_WIDGET (f->window), "item.clear-basket", NULL);
  acre_test_wait_until (find_anywhere ("Basket:") == NULL);
  g_assert_true (has_file (f->window, "film.mkv"));
  acre_test_click (wait_anywhere ("Undo"), 1);
  wait_anywhere ("Basket: 2 items");
}

/* From where the pointer is. */
static void
drag_to_basket (Fixture *f)
{
  acre_test_xdotool ("mousedown", "1", NULL);
  for (int i = 0; i < 200 && !acre_basket_get_dragging (f->basket); i++)
    acre_test_xdotool ("mousemove_relative", "--", i % 2 == 0 ? "20" : "-8", "0", "sleep", "0.05", NULL);
  for (int x = 5; x < 15; x += 5)
    acre_test_point_at (wait_anywhere ("Drop here"), x, 5);
  acre_test_wait_until (gtk_widget_get_state_flags (adw_bin_get_child (
                            acre_test_find (GTK_WIDGET (f->window), ACRE_TYPE_BASKET_BAR))) &
                        GTK_STATE_FLAG_DROP_ACTIVE);
  acre_test_xdotool ("mouseup", "1", NULL);
  acre_test_wait_until (!acre_basket_get_dragging (f->basket));
}

static void
test_drag (Fixture *f, gconstpointer data)
{
  click_cell (f->window, "photos/trip-1.jpg", NULL);
  click_cell (f->window, "film.mkv", "ctrl");
  drag_to_basket (f);
  g_assert_true (holds (f, "photos/trip-1.jpg") && holds (f, "film.mkv"));

  acre_test_point_at (wait_for_row (f->window, "zipped"), 5, 5);
  drag_to_basket (f);
  wait_anywhere ("Basket: 3 items");
  g_assert_true (holds (f, "zipped"));
}

static void
test_total (Fixture *f, gconstpointer data)
{
  guint64 photos = bytes_of ("photos") + bytes_of ("photos/trip-1.jpg") + bytes_of ("photos/trip-2.jpg");

  toggle (f, "photos/trip-1.jpg");
  toggle (f, "photos");
  wait_for_total (f, photos);
  wait_anywhere ("Basket: 1 item");
  select_entries (f->window, "photos/trip-2.jpg", NULL);
  acre_test_press ("ctrl+b");
  wait_anywhere ("as part of a folder");

  toggle (f, "disk.iso");
  wait_anywhere ("other hard links keep");
  wait_for_total (f, photos);
  toggle (f, "zipped/same.iso");
  wait_for_total (f, photos + bytes_of ("disk.iso"));
}

static void
test_follows_the_disk (Fixture *f, gconstpointer data)
{
  toggle (f, "film.mkv");
  toggle (f, "photos/trip-1.jpg");
  acre_view_state_set_zoom_root (acre_test_state (f->window), acre_test_entry (f->window, "zipped"));
  acre_test_press ("F5");
  acre_test_wait_for_place (f->window);

  g_assert_no_errno (g_rename ("photos", "pictures"));
  g_assert_no_errno (g_unlink ("film.mkv"));
  acre_test_write (f->root, "newcomer", 900000);
  acre_test_write (f->root, "pictures/trip-1.jpg", 500000);
  wait_for_total (f, bytes_of ("pictures/trip-1.jpg"));
  acre_test_press ("ctrl+shift+b");
  answer_dialog ("/pictures/trip-1.jpg", "Delete Permanently");
  wait_anywhere ("“trip-1.jpg” deleted");
  g_assert_true (acre_basket_is_empty (f->basket) && has_file (f->window, "newcomer"));
}

static void
test_outlasts_the_place (Fixture *f, gconstpointer data)
{
  g_autoptr (GFile) root = g_file_new_for_path (f->root);

  toggle (f, "film.mkv");
  toggle (f, "photos/trip-1.jpg");
  acre_test_press ("alt+Home");
  acre_test_wait_until (acre_window_get_place (f->window) == NULL);
  g_assert_no_errno (g_rename ("disk.iso", "film.mkv"));

  acre_window_open (f->window, root);
  wait_anywhere ("Basket: 1 item");
  f->basket = basket_of (f->window);
  g_assert_true (holds (f, "photos/trip-1.jpg"));
}

/* Pixels in the colour of the basket's marks. */
static guint
count_red (GtkWidget *widget)
{
  g_autoptr (GdkPaintable) paintable = gtk_widget_paintable_new (widget);
  int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);
  cairo_t *cr = cairo_create (surface);
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  g_autoptr (GskRenderNode) node = NULL;
  guint count = 0;

  acre_test_wait_for_frame (widget);
  acre_test_wait_for_frame (widget);
  gdk_paintable_snapshot (paintable, snapshot, width, height);
  node = gtk_snapshot_free_to_node (snapshot);
  if (node != NULL)
    gsk_render_node_draw (node, cr);
  cairo_destroy (cr);
  cairo_surface_flush (surface);
  for (int i = 0; i < width * height; i++)
    count += (((const guint32 *) cairo_image_surface_get_data (surface))[i] & 0xFFFFFF) == 0xC01C28;
  cairo_surface_destroy (surface);
  return count;
}

static void
test_marks (Fixture *f, gconstpointer data)
{
  GtkWidget *marks = acre_test_find (GTK_WIDGET (f->window), ACRE_TYPE_MAP_MARKS);
  GtkWidget *film = gtk_widget_get_parent (wait_for_row (f->window, "film.mkv"));
  GtkWidget *disk = gtk_widget_get_parent (wait_for_row (f->window, "disk.iso"));
  AcreHandle entry = acre_test_entry (f->window, "film.mkv");

  g_assert_cmpuint (count_red (marks) + count_red (film), ==, 0);
  acre_basket_add (f->basket, &entry, 1);
  g_assert_cmpuint (count_red (marks), >, 500);
  g_assert_cmpuint (count_red (film), >, 50);
  g_assert_cmpuint (count_red (disk), ==, 0);

  acre_view_state_set_zoom_root (acre_test_state (f->window), acre_test_entry (f->window, "photos"));
  acre_test_wait_for_place (f->window);
  g_assert_cmpuint (count_red (marks), ==, 0);
  acre_view_state_set_zoom_root (acre_test_state (f->window), acre_test_entry (f->window, ""));
  acre_test_wait_for_place (f->window);
  g_assert_cmpuint (count_red (marks), >, 500);
}

static void
test_review (Fixture *f, gconstpointer data)
{
  g_autofree char *size = g_format_size (bytes_of ("film.mkv"));
  g_autofree char *body = g_strconcat ("Deleting frees ", size, NULL);

  toggle (f, "film.mkv");
  toggle (f, "photos/trip-1.jpg");
  toggle (f, "photos");
  select_entries (f->window, "zipped", NULL);
  acre_test_click (wait_anywhere ("Review…"), 1);
  answer_dialog ("Remove the Items in the Basket?", "Cancel");
  g_assert_true (holds (f, "film.mkv") && holds (f, "photos"));

  acre_test_press ("ctrl+shift+b");
  acre_test_click (acre_test_find_text (wait_for_clickable_dialog ("Remove the Items"), "/photos"), 1);
  answer_dialog (body, "Move to Trash");
  wait_anywhere ("“film.mkv” moved to the Trash");
  g_assert_true (acre_basket_is_empty (f->basket));
  g_assert_true (has_file (f->window, "photos/trip-1.jpg") && has_file (f->window, "zipped"));
  acre_test_click (wait_anywhere ("Undo"), 1);
  acre_test_wait_until (has_file (f->window, "film.mkv"));
}

static void
test_narrow_and_without_sidebar (Fixture *f, gconstpointer data)
{
  toggle (f, "film.mkv");
  acre_test_press ("F9");
  acre_test_wait_until (find_anywhere ("Largest") == NULL);
  wait_anywhere ("Review…");

  acre_test_press ("F9");
  gtk_window_set_default_size (GTK_WINDOW (f->window), 360, 600);
  acre_test_wait_until (gtk_widget_get_width (GTK_WIDGET (f->window)) <= 360);
  acre_test_wait_for_place (f->window);
  acre_test_click (wait_anywhere ("Review…"), 1);
  acre_test_wait_for_frame (wait_for_dialog ("Remove the Items"));
  g_assert_cmpint (gtk_widget_get_width (wait_for_dialog ("Remove the Items")), <=, 360);
  acre_test_focus_dialog (wait_for_dialog ("Remove the Items"));
  acre_test_press ("Return");
  wait_until_idle (f->window);
  g_assert_true (has_file (f->window, "film.mkv"));

  acre_test_click (wait_anywhere ("Review…"), 1);
  answer_dialog ("Remove the Items", "Delete Permanently");
  acre_test_wait_until (!has_file (f->window, "film.mkv"));
}

static void
add_test (const char *name, void (*test) (Fixture *, gconstpointer))
{
  g_autofree char *path = g_strconcat ("/basket/", name, NULL);

  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  add_test ("keys-and-menu", test_keys_and_menu);
  add_test ("total", test_total);
  add_test ("follows-the-disk", test_follows_the_disk);
  add_test ("outlasts-the-place", test_outlasts_the_place);
  add_test ("marks", test_marks);
  add_test ("review", test_review);
  add_test ("narrow-and-without-sidebar", test_narrow_and_without_sidebar);
  add_test ("drag", test_drag);
  return acre_test_run ();
}
