/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Trash in the real window: its name, its size, and emptying it.
 *
 * Emptying takes every Trash of a disk, so the home folder lies on a disk of this program's own. */

#include <glib/gstdio.h>

#include "app/bars/status-bar.h"
#include "app/map/map-canvas.h"
#include "app/window-private.h"
#include "disks.h"
#include "window-fixture.h"

#define DISK_MEGABYTES 64
#define TRASH ".local/share/Trash"

typedef struct {
  AcreWindow *window;
} Fixture;

static void
trash_elsewhere (const char *path, gsize size)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  acre_test_write (".", path, size);
  g_assert_true (g_file_trash (file, NULL, NULL));
}

static guint
count_in_trash (const char *part)
{
  g_autofree char *path = g_build_filename (TRASH, part, NULL);
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  guint count = 0;

  while (folder != NULL && g_dir_read_name (folder) != NULL)
    count++;
  return count;
}

static void
set_up (Fixture *f, gconstpointer place)
{
  g_autofree char *root = g_build_filename (g_get_home_dir (), place, NULL);

  g_assert_no_errno (g_chdir (g_get_home_dir ()));
  acre_test_write (".", "Videos/film.mkv", 3000000);
  acre_test_write (".", "Videos/talk.mp4", 1000000);
  f->window = acre_test_open (root);
}

static void
tear_down (Fixture *f, gconstpointer place)
{
  acre_test_close (f->window);
  g_assert_true (g_spawn_sync (g_get_home_dir (), (char *[]){ "rm", "-rf", "--one-file-system", TRASH, NULL },
                               NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL));
}

static gboolean
is_marked_on_map (Fixture *f)
{
  const AcreScene *scene =
      acre_map_canvas_get_scene (acre_test_find (GTK_WIDGET (f->window), ACRE_TYPE_MAP_CANVAS));
  guint32 cell = acre_scene_find (scene, acre_test_entry (f->window, TRASH));

  return cell != ACRE_NO_CELL && scene->tiles[cell].is_trash;
}

static void
test_is_named_and_emptied (Fixture *f, gconstpointer place)
{
  g_assert_null (find_anywhere ("Empty Trash"));
  select_entries (f->window, "Videos/film.mkv", NULL);
  acre_test_press ("Delete");
  wait_anywhere ("Empty Trash (3.0");
  acre_test_wait_until (is_marked_on_map (f));

  acre_test_press ("alt+2");
  wait_for_row (f->window, "Trash/files");
  click_row (f->window, "film.mkv", NULL);
  wait_anywhere ("This is in the Trash");
  acre_test_press ("ctrl+b");
  g_assert_true (acre_basket_is_empty (basket_of (f->window)));

  select_entries (f->window, TRASH, NULL);
  acre_test_press ("Delete");
  answer_dialog ("Empty the Trash?", "Cancel");
  g_assert_cmpuint (count_in_trash ("files"), ==, 1);
  g_assert_true (acre_remover_can_undo (f->window->remover));

  acre_place_set_paused (acre_window_get_place (f->window), TRUE);
  acre_test_press ("ctrl+shift+t");
  answer_dialog ("/Videos/film.mkv", "Empty Trash");
  wait_anywhere ("Trash emptied");
  g_assert_cmpuint (count_in_trash ("files") + count_in_trash ("info"), ==, 0);
  g_assert_false (acre_remover_can_undo (f->window->remover));
  acre_test_wait_until (acre_test_size (f->window, TRASH "/files/film.mkv") < 0 &&
                        find_anywhere ("Empty Trash (") == NULL);

  acre_test_press ("ctrl+shift+t");
  wait_anywhere ("Trash is empty");
}

static void
test_outside_the_place (Fixture *f, gconstpointer place)
{
  select_entries (f->window, "talk.mp4", NULL);
  acre_test_press ("Delete");
  wait_anywhere ("Empty Trash (1.0");
  trash_elsewhere ("old.zip", 2000000);
  acre_test_click (wait_anywhere ("Empty Trash (3.0"), 1);

  wait_for_dialog ("2 items");
  trash_elsewhere ("latecomer", 500000);
  answer_dialog ("/old.zip", "Empty Trash");
  wait_anywhere ("Empty Trash (50");
  g_assert_true (g_file_test (TRASH "/files/latecomer", G_FILE_TEST_EXISTS));
  g_assert_cmpuint (count_in_trash ("files"), ==, 1);
}

static void
test_trashed_item_leaves_the_basket (Fixture *f, gconstpointer place)
{
  trash_elsewhere ("first", 1);
  select_entries (f->window, "Videos/film.mkv", "Videos/talk.mp4", NULL);
  acre_test_press ("ctrl+b");
  wait_anywhere ("Basket: 2 items");
  trash_elsewhere ("Videos/film.mkv", 3000000);
  wait_anywhere ("Basket: 1 item");
}

static void
test_scan_keeps_window_narrow (Fixture *f, gconstpointer place)
{
  int width;

  trash_elsewhere ("old.zip", 1000000);
  wait_anywhere ("Empty Trash (1.0");
  gtk_window_set_default_size (GTK_WINDOW (f->window), 360, 640);
  acre_test_wait_until (gtk_widget_get_width (GTK_WIDGET (f->window)) <= 360 &&
                        find_anywhere ("Empty Trash (") == NULL);
  /* The panes are shown again at their next allocation. */
  acre_test_wait_until (acre_test_find (GTK_WIDGET (f->window), ACRE_TYPE_STATUS_BAR) != NULL);

  gtk_widget_activate_action (GTK_WIDGET (f->window), "win.rescan", NULL);
  g_assert_nonnull (find_anywhere ("Cancel"));
  gtk_widget_measure (acre_test_find (GTK_WIDGET (f->window), ACRE_TYPE_STATUS_BAR),
                      GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  g_assert_cmpint (width, <=, gtk_widget_get_width (GTK_WIDGET (f->window)));
}

int
main (int argc, char **argv)
{
  acre_test_move_home_to_disk (DISK_MEGABYTES);
  acre_test_start_application (&argc, &argv);
  g_test_add ("/trash/is-named-and-emptied", Fixture, "", set_up, test_is_named_and_emptied, tear_down);
  g_test_add ("/trash/outside-the-place", Fixture, "Videos", set_up, test_outside_the_place, tear_down);
  g_test_add ("/trash/trashed-item-leaves-the-basket", Fixture, "", set_up,
              test_trashed_item_leaves_the_basket, tear_down);
  g_test_add ("/trash/scan-keeps-window-narrow", Fixture, "", set_up, test_scan_keeps_window_narrow,
              tear_down);
  return acre_test_run ();
}
