/* SPDX-License-Identifier: GPL-3.0-or-later */
/* In the real window, every map starts from the sites of the one before. */

#include <glib/gstdio.h>
#include <math.h>

#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "session.h"

#define N_FILES 16
#define BLOCK 4096

/* Mean movements of a file, as shares of the map's diagonal. */
#define STILL 0.001
#define NEAR 0.06
#define FAR 0.15

typedef struct {
  AcrePoint files[N_FILES];
  double diagonal;
} Places;

static char *
name_file (guint index)
{
  return g_strdup_printf ("folder-%u/file-%u", index % 4, index);
}

/* Their sizes are nearly equal, so either order fits the same cells. A fresh layout goes by the order. */
static void
write_files (const char *root, gboolean is_reversed)
{
  for (guint i = 0; i < N_FILES; i++) {
    g_autofree char *name = name_file (i);

    acre_test_write (root, name, BLOCK * (gsize) (200 + (is_reversed ? N_FILES - i : i)));
  }
}

static Places
locate_files (AcreWindow *window)
{
  AcreMapView *map = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);
  Places places;

  acre_test_wait_until (acre_map_view_is_settled (map));
  for (guint i = 0; i < N_FILES; i++) {
    g_autofree char *name = name_file (i);

    g_assert_true (
        acre_map_view_locate (map, acre_test_entry (window, name), &places.files[i].x, &places.files[i].y));
  }
  places.diagonal = hypot (gtk_widget_get_width (GTK_WIDGET (map)), gtk_widget_get_height (GTK_WIDGET (map)));
  return places;
}

/* How far the files have moved. Brings `places` up to date. */
static double
follow_files (AcreWindow *window, Places *places)
{
  Places before = *places;
  double sum = 0;

  *places = locate_files (window);
  for (guint i = 0; i < N_FILES; i++)
    sum += hypot (places->files[i].x - before.files[i].x, places->files[i].y - before.files[i].y);
  return sum / N_FILES / places->diagonal;
}

static void
note_rescan (AcrePlace *place, gboolean *has_begun)
{
  *has_begun |= acre_place_get_phase (place) != ACRE_PHASE_READY;
}

static void
test_sites_last (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autofree char *old = g_build_filename (root, "old.zip", NULL);
  gboolean has_rescanned = FALSE;
  AcreWindow *window;
  Places places;

  write_files (root, FALSE);
  acre_test_write (root, "old.zip", 60 * (gsize) BLOCK);
  window = acre_test_open (root);
  places = locate_files (window);

  /* From here on, a fresh start would give another map. */
  write_files (root, TRUE);
  acre_test_wait_until (acre_test_size (window, "folder-3/file-15") == 201 * (gint64) BLOCK);
  g_assert_cmpfloat (follow_files (window, &places), <, NEAR);

  for (gint64 size = 20 * (gint64) BLOCK; size <= 80 * (gint64) BLOCK; size *= 2) {
    acre_test_write (root, "download.iso", size);
    acre_test_wait_until (acre_test_size (window, "download.iso") == size);
    g_assert_cmpfloat (follow_files (window, &places), <, NEAR);
  }

  g_assert_no_errno (g_unlink (old));
  acre_test_wait_until (acre_test_size (window, "old.zip") == -1);
  g_assert_cmpfloat (follow_files (window, &places), <, NEAR);

  g_signal_connect (acre_window_get_place (window), "changed", G_CALLBACK (note_rescan), &has_rescanned);
  acre_test_press ("F5");
  acre_test_wait_until (has_rescanned);
  acre_test_wait_for_place (window);
  g_assert_cmpfloat (follow_files (window, &places), <, STILL);

  acre_test_close (window);
  window = acre_test_open (root);
  g_assert_cmpfloat (follow_files (window, &places), <, STILL);
  acre_test_close (window);

  g_settings_set_boolean (acre_settings (), "remember-scans", FALSE);
  window = acre_test_open (root);
  g_assert_cmpfloat (follow_files (window, &places), >, FAR);
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/sites/change-rescan-and-restart", test_sites_last);
  return acre_test_run ();
}
