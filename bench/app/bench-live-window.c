/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The real window over a changing folder of 200,000 entries: how soon a change is on screen, what idling
 * costs, and the longest stall during a storm. */

#include <glib/gstdio.h>

#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "measure.h"
#include "session.h"
#include "sparse-place.h"

#define N_CHANGES 60
#define IDLE_MS 5000
#define STORM_SECONDS 8
#define STORM_RATE 10000

static void
count (guint *counter)
{
  (*counter)++;
}

static void
measure_latency (AcreWindow *window, const char *root, GRand *random)
{
  GtkWidget *map = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);
  double times[N_CHANGES];

  for (guint i = 0; i < N_CHANGES; i++) {
    g_autofree char *path =
        acre_bench_path_in_place (root, g_rand_int_range (random, 0, ACRE_BENCH_N_FOLDERS), "download", i);
    gint64 start;

    acre_bench_run_for (g_rand_int_range (random, 100, 400));
    start = g_get_monotonic_time ();
    acre_bench_set_size (path, 5000000);
    acre_test_wait_until (acre_test_size (window, path + strlen (root) + 1) == 5000000);
    acre_test_wait_until (acre_map_view_is_settled (ACRE_MAP_VIEW (map)));
    times[i] = acre_bench_ms_since (start);
  }
  g_print ("change to map:  median %.0f ms, ", acre_bench_percentile (times, N_CHANGES, 50));
  g_print ("95th percentile %.0f ms (target 200)\n", acre_bench_percentile (times, N_CHANGES, 95));
}

static void
measure_idle (AcreWindow *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  guint n_frames = 0;
  gulong handler;
  double before;

  acre_bench_run_for (IDLE_MS);
  handler = g_signal_connect_swapped (clock, "before-paint", G_CALLBACK (count), &n_frames);
  before = acre_bench_cpu_ms ();
  acre_bench_run_for (IDLE_MS);
  g_print ("idle for %d s:   %.1f ms of CPU, %u frames\n", IDLE_MS / 1000, acre_bench_cpu_ms () - before,
           n_frames);
  g_signal_handler_disconnect (clock, handler);
}

/* Creates, grows, renames and deletes at a steady rate. Returns the rate that it reached. */
static gpointer
storm (gpointer root)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  gint64 start = g_get_monotonic_time ();
  guint n_done = 0;

  for (; acre_bench_ms_since (start) < STORM_SECONDS * 1000; n_done += 4) {
    guint folder = g_rand_int_range (random, 0, ACRE_BENCH_N_FOLDERS);
    g_autofree char *created = acre_bench_path_in_place (root, folder, "part", 0);
    g_autofree char *renamed =
        acre_bench_path_in_place (root, folder, "storm", g_rand_int_range (random, 0, 4));
    g_autofree char *grown = acre_bench_path_in_place (
        root, folder, "file", g_rand_int_range (random, 0, ACRE_BENCH_FILES_PER_FOLDER));
    gint64 ahead = start + (gint64) n_done * G_TIME_SPAN_SECOND / STORM_RATE - g_get_monotonic_time ();

    acre_bench_set_size (created, g_rand_int_range (random, 1, 100000));
    g_unlink (renamed);
    g_rename (created, renamed);
    acre_bench_set_size (grown, g_rand_int_range (random, 1, 100000));
    if (ahead > G_TIME_SPAN_MILLISECOND)
      g_usleep (ahead);
  }
  return GUINT_TO_POINTER (n_done / STORM_SECONDS);
}

static void
measure_storm (AcreWindow *window, char *root, const char *page)
{
  GtkWidget *map = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);
  guint n_maps = 0;
  gulong handler = g_signal_connect_swapped (map, "drawn", G_CALLBACK (count), &n_maps);
  GThread *thread;
  double hold;

  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", page);
  acre_bench_run_for (1000);
  n_maps = 0;
  acre_bench_take_longest_hold ();
  thread = g_thread_new ("storm", storm, root);
  acre_bench_run_for (STORM_SECONDS * 1000);
  hold = acre_bench_take_longest_hold ();
  g_print (
      "storm beside %-8s %u operations a second, %.1f maps a second, longest stall %.0f ms (target 50)\n",
      page, GPOINTER_TO_UINT (g_thread_join (thread)), (double) n_maps / STORM_SECONDS, hold);
  g_signal_handler_disconnect (map, handler);
}

int
main (int argc, char **argv)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree char *root = NULL;
  AcreWindow *window;

  acre_test_start_application (&argc, &argv);
  root = acre_bench_make_place (random);
  g_settings_set_string (acre_settings (), "area-by", "apparent-size");
  window = acre_test_open (root);
  acre_bench_run_for (2000);

  /* Without animations, a settled map is the first one that shows the change. */
  measure_latency (window, root, random);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  measure_storm (window, root, "list");
  measure_storm (window, root, "changes");
  measure_storm (window, root, "activity");
  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "list");
  measure_idle (window);

  acre_test_close (window);
  acre_test_clean_up ();
  return 0;
}
