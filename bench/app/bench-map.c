/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the map feels with a million entries at 1920 × 1080: hover, repaint, zoom, a storm of changes, and
 * rest. With a folder as its argument it measures that folder instead of a made-up tree. */

#include <math.h>

#include "app/map/map-marks.h"
#include "app/map/map-picture.h"
#include "app/map/map-view.h"
#include "desktop.h"
#include "measure.h"
#include "scan/scanner.h"

#define N_ENTRIES 1000000
#define WIDTH 1920
#define HEIGHT 1080

#define N_PAINTS 11
#define N_HOVERS 300
#define STORM_MS 4000
#define STORM_BATCH 100 /* changes in every 10 ms */

#define HOVER_TARGET_MS 2
#define REPAINT_TARGET_MS 30
#define HOLD_TARGET_MS 50

typedef struct {
  AcreViewState *state;
  AcreMapView *view;
  AcreMapCanvas *canvas;
  GRand *random;
  gint64 frame_start;
  double frame_ms; /* of the window's frames since it was last zeroed */
  guint n_frames, n_pictures;
  gboolean missed;
} Bench;

/* Sizes are log-normal. Folders take entries at very uneven rates, and nest about ten deep. */
static AcreTree *
make_tree (GRand *random)
{
  static const char *const extensions[] = { "c", "png", "so", "json", "pdf", "mp4", "gz", "ogg", "bin" };
  AcreTree *tree = acre_tree_new ("/million");
  g_autoptr (GArray) folders = g_array_new (FALSE, TRUE, sizeof (AcreNode));

  g_array_set_size (folders, 1);
  for (guint i = 1; i < N_ENTRIES; i++) {
    double normal = sqrt (-2 * log (1 - g_rand_double (random))) * cos (2 * G_PI * g_rand_double (random));
    AcreNode folder =
        g_array_index (folders, AcreNode, (guint) (folders->len * sqrt (g_rand_double (random))));
    gboolean is_folder = g_rand_int_range (random, 0, 10) == 0;
    AcreEntry entry = { .kind = is_folder ? ACRE_KIND_FOLDER : ACRE_KIND_FILE,
                        .bytes = is_folder ? 4096 : 4096 * ceil (exp (1 + 2.5 * normal)),
                        .mtime = g_get_real_time () / G_USEC_PER_SEC -
                                 (gint64) exp (g_rand_double_range (random, 9, 19)) };
    g_autofree char *name =
        is_folder ? g_strdup_printf ("folder-%u", i)
                  : g_strdup_printf ("file-%u.%s", i, extensions[i % G_N_ELEMENTS (extensions)]);
    AcreNode node;

    if (i < 100 || g_rand_boolean (random))
      folder = g_array_index (folders, AcreNode, (guint) (folders->len * pow (g_rand_double (random), 2)));
    node = acre_tree_add (tree, folder, name, &entry);
    if (is_folder)
      g_array_append_val (folders, node);
  }
  return tree;
}

static AcreTreeStore *
scan_folder (const char *path)
{
  g_autoptr (GFile) root = g_file_new_for_commandline_arg (path);
  g_autofree char *location = acre_scan_location (root);
  AcreTreeStore *store = acre_tree_store_new (acre_tree_new (location));
  g_autoptr (AcreScanner) scanner = acre_scanner_new (store, root, &(AcreScanOptions){ 0 });
  g_autoptr (GAsyncResult) result = NULL;
  g_autoptr (GError) error = NULL;

  acre_scanner_scan_async (scanner, acre_tree_handle (acre_tree_store_get_tree (store), ACRE_ROOT), NULL,
                           acre_test_store_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  acre_scanner_scan_finish (scanner, result, &error);
  g_assert_no_error (error);
  return store;
}

static void
report (Bench *bench, const char *what, double ms, double target)
{
  g_print ("%-58s %7.2f ms", what, ms);
  if (target > 0)
    g_print ("   target %g%s", target, ms < target ? "" : ", MISSED");
  g_print ("\n");
  bench->missed |= target > 0 && ms >= target;
}

static void
on_before_paint (Bench *bench)
{
  bench->frame_start = g_get_monotonic_time ();
}

static void
on_after_paint (Bench *bench)
{
  bench->frame_ms += acre_bench_ms_since (bench->frame_start);
  bench->n_frames++;
}

static void
on_picture (Bench *bench)
{
  bench->n_pictures++;
}

static void
wait_for_frame (Bench *bench)
{
  for (guint before = bench->n_frames; bench->n_frames == before;)
    g_main_context_iteration (NULL, TRUE);
}

/* Returns the milliseconds that it took. */
static double
settle (Bench *bench)
{
  gint64 start = g_get_monotonic_time ();
  double ms;

  while (!acre_map_view_is_settled (bench->view))
    g_main_context_iteration (NULL, TRUE);
  ms = acre_bench_ms_since (start);
  acre_bench_run_for (100);
  return ms;
}

/* Returns the median time to paint. */
static double
measure_steps (Bench *bench)
{
  const AcreTree *tree = acre_view_state_get_tree (bench->state);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_MAP_METHOD);
  g_autoptr (AcreTypesetter) typesetter = acre_typesetter_new (NULL, 12);
  g_autoptr (AcreScene) scene = NULL;
  AcreMapPicture *picture = NULL;
  double paints[N_PAINTS];

  acre_typesetter_line_height (typesetter, ACRE_TEXT_NORMAL);
  for (int again = 0; again < 2; again++) {
    gint64 start = g_get_monotonic_time ();

    g_clear_pointer (&scene, acre_scene_unref);
    scene = acre_scene_new (layout, tree, &(AcrePictureOptions){ WIDTH, HEIGHT, .scale = 1 }, NULL, NULL);
    report (bench, again ? "worker: layout and colours, again" : "worker: layout and colours, first time",
            acre_bench_ms_since (start), 0);
    start = g_get_monotonic_time ();
    acre_scene_arrange (scene, typesetter);
    report (bench, again ? "worker: frames and labels, again" : "worker: frames and labels, first time",
            acre_bench_ms_since (start), 0);
  }
  for (int i = 0; i < N_PAINTS; i++) {
    gint64 start = g_get_monotonic_time ();
    AcreMapPicture *before = picture;

    /* As in the window, a picture lives until the next one is ready. */
    picture = acre_map_picture_new (scene, acre_scene_ref (scene), NULL, TRUE);
    g_clear_pointer (&before, acre_map_picture_unref);
    paints[i] = acre_bench_ms_since (start);
  }
  acre_map_picture_unref (picture);
  g_print ("the map has %u cells and %u lines of text\n", scene->map->n_cells, scene->labels->len);
  return acre_bench_percentile (paints, N_PAINTS, 50);
}

/* Another colouring changes every square of the picture. */
static void
measure_repaint (Bench *bench, double paint_ms)
{
  double frames[N_PAINTS], frame_ms;

  for (int i = 0; i < N_PAINTS; i++) {
    acre_view_state_set_coloring (bench->state, i % 2 == 0 ? ACRE_COLORING_AGE : ACRE_COLORING_TYPE);
    for (guint before = bench->n_pictures; bench->n_pictures == before;)
      g_main_context_iteration (NULL, TRUE);
    bench->frame_ms = 0;
    wait_for_frame (bench);
    frames[i] = bench->frame_ms;
    settle (bench);
  }
  acre_view_state_set_coloring (bench->state, ACRE_COLORING_FOLDER);
  settle (bench);
  /* The legend has gone, so the map was resized. */
  settle (bench);
  frame_ms = acre_bench_percentile (frames, N_PAINTS, 50);
  report (bench, "worker: painting every cell and label, median", paint_ms, 0);
  report (bench, "main loop: the frame that shows it, median", frame_ms, 0);
  report (bench, "full repaint, both together", paint_ms + frame_ms, REPAINT_TARGET_MS);
}

/* The pointer crosses the map corner to corner. Each step counts from the motion to the end of its frame. */
static void
measure_hover (Bench *bench)
{
  AcreMapMarks *marks = acre_test_find (GTK_WIDGET (bench->view), ACRE_TYPE_MAP_MARKS);
  double steps[N_HOVERS];
  guint n_draws;

  acre_test_wait_for_frame (GTK_WIDGET (bench->view));
  n_draws = acre_map_canvas_count_draws (bench->canvas);
  for (int i = 0; i < N_HOVERS; i++) {
    gint64 start = g_get_monotonic_time ();

    acre_map_marks_set_pointer (
        marks, &(AcrePoint){ 10 + (WIDTH - 20.0) * i / N_HOVERS, 10 + (HEIGHT - 60.0) * i / N_HOVERS });
    gtk_widget_queue_draw (GTK_WIDGET (marks));
    bench->frame_ms = acre_bench_ms_since (start);
    wait_for_frame (bench);
    steps[i] = bench->frame_ms;
  }
  acre_map_marks_set_pointer (marks, NULL);
  n_draws = acre_map_canvas_count_draws (bench->canvas) - n_draws;
  report (bench, "hover, median", acre_bench_percentile (steps, N_HOVERS, 50), HOVER_TARGET_MS);
  report (bench, "hover, 95th percentile", acre_bench_percentile (steps, N_HOVERS, 95), HOVER_TARGET_MS);
  g_print ("repaints of the map in %d hovers: %u\n", N_HOVERS, n_draws);
  bench->missed |= n_draws > 0;
}

static void
measure_views (Bench *bench)
{
  const AcreTree *tree = acre_view_state_get_tree (bench->state);
  const AcreScene *scene = acre_map_canvas_get_scene (bench->canvas);
  g_autoptr (AcreMatches) matches =
      acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ .text = "*.png" }, 0, NULL);

  acre_bench_take_longest_hold ();
  bench->n_pictures = 0;
  acre_view_state_set_zoom_root (bench->state, scene->tiles[acre_scene_largest_child (scene, 0)].handle);
  report (bench, "zoom in, to the end of the animation", settle (bench), 0);
  g_print ("pictures in that zoom: %u\n", bench->n_pictures);
  acre_view_state_set_zoom_root (bench->state, acre_tree_handle (tree, ACRE_ROOT));
  report (bench, "zoom out, likewise", settle (bench), 0);
  acre_view_state_set_coloring (bench->state, ACRE_COLORING_TYPE);
  report (bench, "colour by type", settle (bench), 0);
  acre_view_state_set_coloring (bench->state, ACRE_COLORING_FOLDER);
  settle (bench);
  acre_view_state_set_matches (bench->state, matches);
  report (bench, "light up a search", settle (bench), 0);
  acre_view_state_set_matches (bench->state, NULL);
  settle (bench);
  report (bench, "longest hold of the main loop in those", acre_bench_take_longest_hold (), HOLD_TARGET_MS);
}

static void
grow_files (AcreTree *tree, gpointer user_data)
{
  Bench *bench = user_data;

  for (int i = 0; i < STORM_BATCH; i++) {
    AcreNode node = g_rand_int_range (bench->random, 1, acre_tree_node_limit (tree));
    AcreEntry entry = acre_tree_entry (tree, node);

    entry.bytes += 1 << 20;
    acre_tree_update (tree, node, &entry);
    acre_view_state_emit_touched (bench->state, acre_tree_handle (tree, node), 1 << 20);
  }
}

static gboolean
queue_growth (gpointer bench)
{
  acre_tree_store_edit (acre_view_state_get_tree_store (((Bench *) bench)->state), grow_files, bench, NULL);
  return G_SOURCE_CONTINUE;
}

static void
measure_storm_and_rest (Bench *bench)
{
  guint source = g_timeout_add (10, queue_growth, bench);

  acre_bench_take_longest_hold ();
  acre_bench_run_for (STORM_MS);
  g_source_remove (source);
  report (bench, "longest hold while files grow all over the tree", acre_bench_take_longest_hold (),
          HOLD_TARGET_MS);

  acre_bench_run_for (500);
  settle (bench);
  acre_bench_run_for (2000);
  bench->n_frames = 0;
  acre_bench_run_for (2000);
  g_print ("frames in 2 s at rest: %u\n", bench->n_frames);
  bench->missed |= bench->n_frames > 0;
}

int
main (int argc, char **argv)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_MAP_METHOD);
  g_autoptr (AcreTreeStore) store = NULL;
  Bench bench = { .random = random };
  GtkWindow *window;
  GdkFrameClock *clock;
  double paint_ms;

  acre_test_gtk_init (&argc, &argv);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  store = argc > 1 ? scan_folder (argv[1]) : acre_tree_store_new (make_tree (random));
  bench.state = acre_view_state_new (store, layout, TRUE);
  g_print ("%u entries\n", acre_tree_node_limit (acre_tree_store_get_tree (store)));
  paint_ms = measure_steps (&bench);

  bench.view = ACRE_MAP_VIEW (acre_map_view_new (bench.state));
  window = acre_test_show (GTK_WIDGET (bench.view), WIDTH, HEIGHT);
  bench.canvas = acre_test_find (GTK_WIDGET (bench.view), ACRE_TYPE_MAP_CANVAS);
  acre_test_point_at (GTK_WIDGET (bench.view), 1, gtk_widget_get_height (GTK_WIDGET (bench.view)) - 1);
  clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  g_signal_connect_swapped (clock, "before-paint", G_CALLBACK (on_before_paint), &bench);
  g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (on_after_paint), &bench);
  g_signal_connect_swapped (bench.canvas, "frame-changed", G_CALLBACK (on_picture), &bench);
  settle (&bench);
  g_print ("renderer: %s\n", G_OBJECT_TYPE_NAME (gtk_native_get_renderer (GTK_NATIVE (window))));

  measure_repaint (&bench, paint_ms);
  measure_hover (&bench);
  measure_views (&bench);
  measure_storm_and_rest (&bench);

  gtk_window_destroy (window);
  g_object_unref (bench.state);
  acre_test_clean_up ();
  return bench.missed;
}
