/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the real window costs while a log grows in a folder of 200,000 entries, and while it is hidden.
 *
 * usage: bench-quiet [PAGE]   With a page of the sidebar, only that is measured. */

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "app/map/map-canvas.h"
#include "app/model/settings.h"
#include "measure.h"
#include "session.h"
#include "sparse-place.h"

#define WARM_UP_MS 2000
#define MEASURE_MS 6000
#define LINE_BYTES 80

typedef struct {
  const char *what;
  const char *page;
  const char *log;
  guint lines_per_second;
  guint line_bytes;
  double target_percent;
} Case;

typedef struct {
  AcreWindow *window;
  AcreMapCanvas *canvas;
  const char *root;
  guint n_scenes, n_frames;
  gboolean missed;
} Bench;

static void
count (guint *counter)
{
  (*counter)++;
}

/* A process of its own, so that its time is not counted and Activity has a program to name. */
static pid_t
start_writer (const char *root, const Case *test)
{
  g_autofree char *path = g_build_filename (root, test->log, NULL);
  g_autofree char *line = g_strnfill (test->line_bytes, '-');
  pid_t writer = fork ();
  int fd;

  g_assert_no_errno (writer);
  if (writer > 0)
    return writer;

  prctl (PR_SET_PDEATHSIG, SIGKILL);
  fd = open (path, O_WRONLY | O_CREAT | O_APPEND, 0644);
  while (write (fd, line, test->line_bytes) > 0)
    g_usleep (G_USEC_PER_SEC / test->lines_per_second);
  _exit (1);
}

static void
measure (Bench *bench, const Case *test)
{
  pid_t writer = start_writer (bench->root, test);
  guint n_squares;
  double percent;

  gtk_widget_activate_action (GTK_WIDGET (bench->window), "win.page", "s", test->page);
  acre_bench_run_for (WARM_UP_MS);
  bench->n_scenes = bench->n_frames = 0;
  n_squares = acre_map_canvas_count_squares (bench->canvas);
  percent = acre_bench_cpu_ms ();
  acre_bench_run_for (MEASURE_MS);
  percent = (acre_bench_cpu_ms () - percent) * 100 / MEASURE_MS;
  kill (writer, SIGKILL);
  waitpid (writer, NULL, 0);

  g_print ("%-22s %-9s %7u %6.2f%% %6g%% %7u %7u %7u%s\n", test->what, test->page, test->lines_per_second,
           percent, test->target_percent, bench->n_scenes,
           acre_map_canvas_count_squares (bench->canvas) - n_squares, bench->n_frames,
           percent > test->target_percent ? "  MISSED" : "");
  bench->missed |= percent > test->target_percent;
}

int
main (int argc, char **argv)
{
  static const Case cases[] = {
    { "a log deep down", "list", "7/7/app.log", 1, LINE_BYTES, 1 },
    { "a log deep down", "list", "7/7/app.log", 100, LINE_BYTES, 4 },
    { "a log with a row", "list", "top.log", 1, LINE_BYTES, 1 },
    { "a log with a row", "list", "top.log", 100, LINE_BYTES, 4 },
    { "a log deep down", "largest", "7/7/app.log", 1, LINE_BYTES, 1 },
    { "a log deep down", "largest", "7/7/app.log", 100, LINE_BYTES, 4 },
    { "a log deep down", "changes", "7/7/app.log", 1, LINE_BYTES, 1 },
    { "a log deep down", "changes", "7/7/app.log", 100, LINE_BYTES, 4 },
    { "a log deep down", "activity", "7/7/app.log", 1, LINE_BYTES, 1 },
    { "a log deep down", "activity", "7/7/app.log", 100, LINE_BYTES, 4 },
  };
  static const Case hidden = { "a download, hidden", "list", "7/7/download", 100, 50000, 4 };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree char *root = NULL;
  Bench bench = { 0 };

  acre_test_start_application (&argc, &argv);
  bench.root = root = acre_bench_make_place (random);
  g_settings_set_string (acre_settings (), "area-by", "apparent-size");
  bench.window = acre_test_open (root);
  bench.canvas = acre_test_find (GTK_WIDGET (bench.window), ACRE_TYPE_MAP_CANVAS);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  g_signal_connect_swapped (bench.canvas, "scene-changed", G_CALLBACK (count), &bench.n_scenes);
  g_signal_connect_swapped (gtk_widget_get_frame_clock (GTK_WIDGET (bench.window)), "paint",
                            G_CALLBACK (count), &bench.n_frames);
  acre_bench_run_for (3 * WARM_UP_MS);

  g_print ("%-22s %-9s %7s %7s %7s %7s %7s %7s\n", "", "page", "lines/s", "core", "target", "scenes",
           "squares", "frames");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    if (argc < 2 || g_str_equal (argv[1], cases[i].page))
      measure (&bench, &cases[i]);
  }
  acre_test_set_minimized (GTK_WINDOW (bench.window), TRUE);
  measure (&bench, &hidden);
  bench.missed |= bench.n_scenes > 0 || bench.n_frames > 0;
  acre_test_set_minimized (GTK_WINDOW (bench.window), FALSE);

  acre_test_close (bench.window);
  acre_test_clean_up ();
  return bench.missed;
}
