/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The timeline in the real window, with a million entries and a hundred records: the time from a step to the
 * frame that shows it, and the memory.
 *
 * usage: bench-timeline [FOLDER]   FOLDER is made if it is missing, and is kept for the next run. */

#include <glib/gstdio.h>
#include <malloc.h>
#include <math.h>

#include "app/map/map-canvas.h"
#include "app/model/settings.h"
#include "measure.h"
#include "session.h"
#include "snapshot/delta-file.h"
#include "snapshot/tree-delta.h"
#include "snapshot/visit-folder.h"
#include "sparse-place.h"

#define N_TOP_FOLDERS 40
#define N_SUBFOLDERS 500
#define N_FILES 49

#define N_RECORDS 100
#define CHANGES_PER_RECORD 2000
#define DAY (24 * 60 * 60)

#define N_STEPS 30
#define STEP_TARGET_MS 100

static void
make_place (const char *root, GRand *random)
{
  for (guint folder = 0; folder < N_TOP_FOLDERS * N_SUBFOLDERS; folder++) {
    g_autofree char *path = g_strdup_printf ("%s/%u/%u", root, folder % N_TOP_FOLDERS, folder);

    g_assert_no_errno (g_mkdir_with_parents (path, 0755));
    for (guint i = 0; i < N_FILES; i++) {
      g_autofree char *file = g_strdup_printf ("%s/file-%x.dat", path, g_rand_int (random));

      acre_bench_set_size (file, (off_t) (1000 / pow (1 - g_rand_double (random), 0.9)));
    }
  }
}

/* A line of /proc/self/status, in megabytes. */
static double
read_memory (const char *name)
{
  g_autofree char *status = NULL;

  g_assert_true (g_file_get_contents ("/proc/self/status", &status, NULL, NULL));
  return g_ascii_strtod (strstr (status, name) + strlen (name), NULL) * 1.024 / 1000;
}

/* Files come, go and change all over, and one swells enough to move the whole map. */
static void
change (AcreTree *tree, GRand *random, guint day)
{
  guint64 total = acre_tree_totals (tree, ACRE_ROOT).apparent_bytes;

  for (guint i = 0; i < CHANGES_PER_RECORD; i++) {
    AcreNode node = g_rand_int_range (random, 1, (gint32) acre_tree_node_limit (tree));
    g_autofree char *name = g_strdup_printf ("new-%u-%u", day, i);
    AcreEntry entry;

    if (!acre_tree_exists (tree, node) || acre_tree_is_folder (tree, node))
      continue;
    entry = acre_tree_entry (tree, node);
    entry.apparent_bytes += g_rand_int_range (random, 1, 10000);
    entry.mtime -= day * DAY;
    if (i % 3 == 0)
      acre_tree_remove (tree, node);
    else if (i % 3 == 1)
      acre_tree_add (tree, acre_tree_parent (tree, node), name, &entry);
    else
      acre_tree_update (tree, node, &entry);
  }
  acre_test_tree_put (tree, "7/7/swelling.log", total / 300 * day);
}

static AcreTreeStore *
scan (const char *root)
{
  g_autoptr (GFile) file = g_file_new_for_path (root);
  AcreTreeStore *store = acre_tree_store_new (acre_scan_new_tree (file));
  g_autoptr (AcreScanner) scanner = acre_scanner_new (store, file, &(AcreScanOptions){ 0 });
  g_autoptr (GAsyncResult) result = NULL;

  acre_scanner_scan_async (scanner, acre_tree_handle (acre_tree_store_get_tree (store), ACRE_ROOT), NULL,
                           acre_test_store_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  return store;
}

/* Backwards from the folder as it is, and without the whole visit that each real save writes first. Returns
 * the megabytes of one tree. */
static double
make_history (const char *root, GRand *random)
{
  double before = read_memory ("VmRSS:");
  g_autoptr (AcreTreeStore) store = scan (root);
  double megabytes = read_memory ("VmRSS:") - before;
  g_autoptr (AcreTree) tree = acre_tree_copy (acre_tree_store_get_tree (store));
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (root);
  gint64 time = g_get_real_time () / G_USEC_PER_SEC - DAY;

  g_print ("%u entries\n", acre_tree_node_limit (tree));
  g_assert_true (acre_visits_save (tree, NULL, time, 0, NULL));
  for (guint day = 1; day < N_RECORDS; day++, time -= DAY) {
    g_autoptr (AcreTree) later = acre_tree_copy (tree);
    g_autofree char *path = acre_visit_folder_dup_file_path (folder, (AcreVisitFile){ time - DAY, time });
    g_autoptr (GBytes) delta = NULL;

    change (tree, random, day);
    delta = acre_delta_new (tree, later);
    g_assert_true (
        acre_delta_file_save (path,
                              (AcreVisit[]){ { time - DAY, acre_tree_totals (tree, ACRE_ROOT).bytes },
                                             { time, acre_tree_totals (later, ACRE_ROOT).bytes } },
                              delta, NULL));
  }
  return megabytes;
}

static void
print_store (const char *root)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (root);
  double whole = 0, all = 0;

  for (guint i = 0; i < folder->files->len; i++) {
    g_autofree char *path =
        acre_visit_folder_dup_file_path (folder, g_array_index (folder->files, AcreVisitFile, i));
    GStatBuf status;

    g_assert_no_errno (g_stat (path, &status));
    whole = MAX (whole, status.st_size / 1e6);
    all += status.st_size / 1e6;
  }
  g_print ("%u records take %.1f MB, and one %.1f MB\n", folder->visits->len, all, whole);
}

static AcreMapCanvas *
find_canvas (AcreWindow *window)
{
  return acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_CANVAS);
}

static void
set_flag (gboolean *flag)
{
  *flag = TRUE;
}

/* Until the window has drawn a picture of the target's map. The glide to it then ends unmeasured. */
static double
time_steps (AcreWindow *window, int n_steps)
{
  AcreTimeline *timeline = acre_place_get_timeline (acre_window_get_place (window));
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gint64 start = g_get_monotonic_time ();
  gboolean painted = FALSE;
  double ms;

  acre_timeline_step (timeline, n_steps);
  while (acre_timeline_get_time (timeline) != acre_timeline_get_target (timeline) ||
         acre_map_canvas_get_scene (find_canvas (window))->options.now != acre_timeline_get_target (timeline))
    g_main_context_iteration (NULL, TRUE);
  g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (set_flag), &painted);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  while (!painted)
    g_main_context_iteration (NULL, TRUE);
  ms = acre_bench_ms_since (start);
  g_signal_handlers_disconnect_by_data (clock, &painted);
  acre_test_wait_until (acre_map_canvas_is_settled (find_canvas (window)));
  acre_bench_run_for (100);
  return ms;
}

static gboolean
measure_steps (AcreWindow *window)
{
  double steps[N_STEPS], median;

  g_print ("the first step, from now: %.0f ms\n", time_steps (window, -1));
  acre_bench_run_for (1500);
  for (int i = 0; i < N_STEPS; i++)
    steps[i] = time_steps (window, i < 2 * N_STEPS / 3 ? -1 : 1);
  median = acre_bench_percentile (steps, N_STEPS, 50);
  g_print ("a step: median %.0f ms, slowest %.0f ms, target %d\n", median,
           acre_bench_percentile (steps, N_STEPS, 100), STEP_TARGET_MS);
  g_print ("80 records at once: %.0f ms\n", time_steps (window, -80));
  return median <= STEP_TARGET_MS;
}

int
main (int argc, char **argv)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree char *root = NULL;
  AcreWindow *window;
  double one_tree, with_one_tree, in_past;
  gboolean met;

  acre_test_start_application (&argc, &argv);
  root = argc > 1 ? g_strdup (argv[1]) : acre_test_make_folder ();
  if (argc < 2 || !g_file_test (root, G_FILE_TEST_EXISTS))
    make_place (root, random);
  one_tree = make_history (root, random);
  g_settings_set_string (acre_settings (), "area-by", "apparent-size");
  window = acre_test_open (root);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  acre_bench_run_for (6000);
  print_store (root);

  /* The window also holds the start of its run, to compare with. */
  malloc_trim (0);
  with_one_tree = read_memory ("VmRSS:") - one_tree;
  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "changes");
  acre_bench_run_for (2000);
  g_print (
      "memory of a tree %.0f MB, of the window with one %.0f MB, and comparing now with a visit %.0f MB\n",
      one_tree, with_one_tree, read_memory ("VmRSS:"));
  met = measure_steps (window);
  in_past = read_memory ("VmRSS:");
  g_print ("memory in the past %.0f MB: %.2f times that with one tree, target 2\n", in_past,
           in_past / with_one_tree);

  acre_test_close (window);
  acre_test_clean_up ();
  return !met || in_past > 2 * with_one_tree;
}
