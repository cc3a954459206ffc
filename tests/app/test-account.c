/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The account and the administrator's scan in the real window, for an unprivileged user on a disk of its own.
 */

#include <fcntl.h>
#include <glib/gstdio.h>

#include "app/map/map-canvas.h"
#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "compat/dialog.h"
#include "disks.h"
#include "snapshot/visits.h"
#include "system/root-set.h"
#include "window-fixture.h"

#define MIB ((gsize) 1 << 20)

static const AcreTestDisk *disk;
static char *scripts;

static void
set_pkexec (const char *script)
{
  g_autofree char *path = g_build_filename (scripts, "pkexec", NULL);
  g_autofree char *text = g_strconcat ("#!/bin/sh\nshift\n", script, "\n", NULL);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  g_assert_no_errno (chmod (path, 0755));
}

static int
hold_deleted (const char *folder, gsize size)
{
  g_autofree char *path = g_build_filename (folder, "held.log", NULL);
  int fd;

  acre_test_write (folder, "held.log", size);
  g_assert_no_errno (fd = open (path, O_RDONLY | O_CLOEXEC));
  g_assert_no_errno (fsync (fd));
  g_assert_no_errno (g_unlink (path));
  return fd;
}

static AcreMapCanvas *
canvas_of (AcreWindow *window)
{
  return acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_CANVAS);
}

static guint32
find_extra (AcreWindow *window, const char *title)
{
  const AcreScene *scene = acre_map_canvas_get_scene (canvas_of (window));

  for (guint32 cell = 0; scene != NULL && cell < scene->map->n_cells; cell++)
    if (scene->tiles[cell].kind == ACRE_TILE_EXTRA && g_str_equal (scene->tiles[cell].name, title))
      return cell;
  return ACRE_NO_CELL;
}

static void
point_at_extra (AcreWindow *window, const char *title)
{
  AcrePoint point;

  acre_test_wait_until (find_extra (window, title) != ACRE_NO_CELL &&
                        acre_map_view_is_settled (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW)));
  g_assert_true (acre_scene_find_point (acre_map_canvas_get_scene (canvas_of (window)),
                                        find_extra (window, title), &point));
  acre_test_point_at (GTK_WIDGET (canvas_of (window)), point.x, point.y);
}

static void
close_dialog (AcreWindow *window, const char *text)
{
  acre_dialog_close (wait_for_dialog (text));
  acre_test_wait_until (acre_test_find_dialog (text) == NULL);
  acre_test_give_keyboard (GTK_WIDGET (window));
}

static void
test_meter (void)
{
  g_autofree char *folder = acre_test_make_folder ();
  int held = hold_deleted (folder, 8 * MIB);
  AcreWindow *window;

  acre_test_write (folder, "file", MIB);
  window = acre_test_open (folder);
  acre_test_wait_for_text (window, "free of");
  acre_test_click (acre_test_find_text (GTK_WIDGET (window), "free of"), 1);
  wait_for_dialog ("Deleted but Still Open");
  wait_anywhere ("held.log\nOpen in test-account (process");
  wait_anywhere ("8.4");
  wait_anywhere ("Ordinary files");
  g_assert_cmpuint (find_extra (window, "Deleted but Still Open"), ==, ACRE_NO_CELL);

  close (held);
  acre_test_wait_until (find_anywhere ("Deleted but Still Open") == NULL);
  acre_test_click (wait_anywhere ("Whole Disk"), 1);
  acre_test_wait_until (
      g_strcmp0 (g_file_peek_path (acre_place_get_file (acre_window_get_place (window))), disk->path) == 0);
  acre_test_wait_for_place (window);
  acre_test_close (window);
}

static void
test_cells (void)
{
  int held = hold_deleted (g_get_home_dir (), 16 * MIB);
  AcreWindow *window;
  const AcreScene *scene;
  const AcreTree *tree;

  acre_test_write (g_get_home_dir (), "big", 16 * MIB);
  window = acre_test_open (disk->path);
  tree = acre_view_state_get_tree (acre_test_state (window));
  point_at_extra (window, "Deleted but Still Open");
  scene = acre_map_canvas_get_scene (canvas_of (window));
  g_assert_cmpfloat_with_epsilon (
      (double) scene->map->cells[find_extra (window, "Deleted but Still Open")].weight /
          scene->map->cells[0].weight,
      16.0 * MIB /
          (scene->options.extra_cells.slots[ACRE_PART_RESERVED].bytes +
           acre_tree_totals (tree, ACRE_ROOT).bytes + 16 * MIB),
      0.03);
  g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).bytes, <, 20 * MIB);

  /* No way of picking a cell selects it, or leaves an earlier selection to be taken for it. */
  acre_test_xdotool ("keydown", "ctrl", "click", "1", "keyup", "ctrl", "click", "3", NULL);
  g_assert_cmpuint (count_selected (window), ==, 0);
  select_entries (window, "home/big", NULL);
  acre_test_xdotool ("click", "1", NULL);
  close_dialog (window, "Deleted but Still Open");
  g_assert_cmpuint (count_selected (window), ==, 0);
  acre_test_press ("Delete", "ctrl+b", "shift+Delete");
  wait_until_idle (window);
  g_assert_true (has_file (window, "home/big"));
  acre_test_press ("ctrl+m", "Left", "Up", "Right", "Right", "Down", "Down", "Left");
  g_assert_cmpuint (count_selected (window), ==, 1);

  g_assert_cmpuint (find_extra (window, "Free Space"), ==, ACRE_NO_CELL);
  g_settings_set_boolean (acre_settings (), "show-free-space", TRUE);
  point_at_extra (window, "Free Space");
  g_settings_set_enum (acre_settings (), "area-by", ACRE_METRIC_FILES);
  acre_test_wait_until (find_extra (window, "Free Space") == ACRE_NO_CELL);
  g_settings_reset (acre_settings (), "area-by");
  g_settings_reset (acre_settings (), "show-free-space");

  point_at_extra (window, "Deleted but Still Open");
  close (held);
  acre_test_wait_until (find_extra (window, "Deleted but Still Open") == ACRE_NO_CELL);
  acre_test_close (window);
}

static void
test_several_roots (void)
{
  g_autoptr (GPtrArray) roots = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GFile) set = NULL;
  AcreWindow *window = acre_test_new_window (NULL);

  for (guint i = 0; i < 2; i++) {
    g_autofree char *folder = acre_test_make_folder ();

    acre_test_write (folder, "file", 5000);
    g_ptr_array_add (roots, g_file_new_for_path (folder));
  }
  set = acre_root_set_new (roots, ACRE_ROOT_SET_CHOSEN);
  acre_window_open (window, set);
  acre_test_wait_for_place (window);
  acre_test_press ("ctrl+d");
  gtk_drop_down_set_selected (acre_test_find (wait_for_dialog ("Ordinary files"), GTK_TYPE_DROP_DOWN), 1);
  close_dialog (window, "Ordinary files");
  acre_test_close (window);
}

static char *
make_locked (void)
{
  char *folder = acre_test_make_folder ();
  g_autofree char *locked = g_build_filename (folder, "locked", NULL);

  acre_test_write (folder, "open", 50000);
  acre_test_write (locked, "secret", 90000);
  g_assert_no_errno (chmod (locked, 0));
  g_setenv ("LOCKED", locked, TRUE);
  return folder;
}

static void
test_refused (void)
{
  g_autofree char *folder = make_locked ();
  AcreWindow *window = acre_test_open (folder);
  AcrePlace *place = acre_window_get_place (window);

  set_pkexec ("echo 'Not authorized' >&2; exit 127");
  acre_test_press ("ctrl+shift+r");
  acre_test_wait_for_text (window, "permission was refused");
  acre_test_wait_until (acre_test_find_dialog ("Scanning as") == NULL);
  acre_test_give_keyboard (GTK_WIDGET (window));

  set_pkexec ("exec sleep 60");
  acre_test_press ("ctrl+shift+r");
  answer_dialog ("Waiting for permission", "Cancel");
  g_assert_true (acre_window_get_place (window) == place);
  g_assert_true (acre_view_state_is_live (acre_test_state (window)));
  acre_test_close (window);
}

/* The script stands in for the privilege by unlocking the folder while the helper runs. */
static void
test_granted (void)
{
  g_autofree char *folder = make_locked ();
  AcreWindow *window = acre_test_open (folder);
  g_autoptr (GArray) visits = NULL;

  acre_place_set_paused (acre_window_get_place (window), TRUE);
  set_pkexec ("chmod 700 \"$LOCKED\"; \"$@\" >\"$0.out\"; chmod 0 \"$LOCKED\"; cat \"$0.out\"");
  acre_test_click (wait_anywhere ("Scan as Administrator"), 1);
  acre_test_wait_for_text (window, "not live");
  acre_test_wait_for_place (window);
  acre_test_give_keyboard (GTK_WIDGET (window));
  g_assert_cmpint (acre_test_size (window, "locked/secret"), ==, 90000);
  g_assert_null (acre_test_find_text (GTK_WIDGET (window), "could not be read"));

  click_cell (window, "open", NULL);
  acre_test_press ("Delete", "ctrl+b", "shift+Delete");
  wait_until_idle (window);
  g_assert_false (acre_view_state_is_live (acre_test_state (window)));
  g_assert_null (acre_test_find_dialog ("open"));

  acre_test_click (wait_anywhere ("Back to Live"), 1);
  acre_test_wait_for_text (window, "could not be read");
  acre_test_wait_for_place (window);
  g_assert_true (has_file (window, "open"));
  acre_test_close (window);

  visits = acre_visits_list (folder);
  for (guint i = 0; i < visits->len; i++) {
    g_autoptr (GBytes) sites = NULL;
    g_autoptr (AcreTree) tree =
        acre_visits_load (folder, g_array_index (visits, AcreVisit, i).time, &sites, NULL, NULL);

    g_assert_cmpuint (acre_tree_find_path (tree, "locked/secret"), ==, ACRE_NO_NODE);
  }
}

static void
test_command (void)
{
  g_autofree char *folder = make_locked ();
  AcreWindow *window = acre_test_open (g_getenv ("LOCKED"));

  g_setenv ("ACREAGE_HELPER", "/missing", TRUE);
  acre_test_click (wait_anywhere ("Scan as Administrator"), 1);
  wait_anywhere ("sudo find -H");
  answer_dialog ("Scan From a Terminal", "Copy Command");
  acre_test_wait_until (gdk_clipboard_is_local (gtk_widget_get_clipboard (GTK_WIDGET (window))));
  g_setenv ("ACREAGE_HELPER", ACREAGE_HELPER, TRUE);
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  g_autofree char *path = NULL;

  disk = acre_test_move_home_to_disk (128);
  acre_test_start_application (&argc, &argv);
  scripts = acre_test_make_folder ();
  path = g_strconcat (scripts, ":", g_getenv ("PATH"), NULL);
  g_setenv ("PATH", path, TRUE);
  g_setenv ("ACREAGE_HELPER", ACREAGE_HELPER, TRUE);

  g_test_add_func ("/account/meter", test_meter);
  g_test_add_func ("/account/cells", test_cells);
  g_test_add_func ("/account/several-roots", test_several_roots);
  g_test_add_func ("/account/admin/refused", test_refused);
  g_test_add_func ("/account/admin/granted", test_granted);
  g_test_add_func ("/account/admin/command", test_command);
  return acre_test_run ();
}
