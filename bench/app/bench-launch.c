/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Launch to finished map, and peak memory, beside QDirStat and baobab.
 *
 * All three are judged from outside, on the same Xvfb: a map is finished at the last change of the screen
 * before the program falls idle. Each run has an empty home, so nothing is remembered.
 *
 * usage: bench-launch ACREAGE [FOLDER]
 * With ACREAGE_RELEASE set to an earlier build, that is the only peer. */

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include "desktop.h"
#include "measure.h"

#define N_RUNS 5
#define WIDTH 1280
#define HEIGHT 800

/* The screen is sampled on so many rows, this often. */
#define N_ROWS 20
#define SAMPLE_US 10000

/* A change of a smaller share of the samples is a spinner, or a message that times out. */
#define CHANGE_SHARE 0.02

#define IDLE_US (1500 * G_TIME_SPAN_MILLISECOND)
#define GIVE_UP_US (60 * G_TIME_SPAN_SECOND)

typedef struct {
  const char *name;
  const char *program;
  const char *settings_file; /* below XDG_CONFIG_HOME; gives each window the same size */
  const char *settings;
  double seconds[N_RUNS];
  double megabytes[N_RUNS];
} Viewer;

static gboolean
screen_changed (Display *display)
{
  static guint32 before[N_ROWS][WIDTH];
  guint n_changed = 0;

  for (int row = 0; row < N_ROWS; row++) {
    XImage *image = XGetImage (display, DefaultRootWindow (display), 0, (2 * row + 1) * HEIGHT / (2 * N_ROWS),
                               WIDTH, 1, AllPlanes, ZPixmap);

    for (int x = 0; x < WIDTH; x++) {
      guint32 pixel = XGetPixel (image, x, 0);

      n_changed += pixel != before[row][x];
      before[row][x] = pixel;
    }
    XDestroyImage (image);
  }
  return n_changed > CHANGE_SHARE * N_ROWS * WIDTH;
}

static char *
read_proc (GSubprocess *process, const char *name)
{
  g_autofree char *path = g_build_filename ("/proc", g_subprocess_get_identifier (process), name, NULL);
  char *text;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static guint64
cpu_ticks (GSubprocess *process)
{
  g_autofree char *stat = read_proc (process, "stat");
  g_auto (GStrv) fields = g_strsplit (strrchr (stat, ')'), " ", -1);

  return g_ascii_strtoull (fields[12], NULL, 10) + g_ascii_strtoull (fields[13], NULL, 10);
}

static double
peak_megabytes (GSubprocess *process)
{
  g_autofree char *status = read_proc (process, "status");

  return g_ascii_strtod (strstr (status, "VmHWM:") + strlen ("VmHWM:"), NULL) * 1024 / 1e6;
}

static GSubprocess *
launch (const Viewer *viewer, const char *folder)
{
  static const char *const homes[] = { "HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME",
                                       "XDG_STATE_HOME" };
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_autofree char *home = acre_test_make_folder ();
  g_autofree char *settings = g_build_filename (home, viewer->settings_file, NULL);

  acre_test_write (home, viewer->settings_file, 0);
  g_assert_true (g_file_set_contents (settings, viewer->settings, -1, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (homes); i++)
    g_subprocess_launcher_setenv (launcher, homes[i], home, TRUE);
  g_subprocess_launcher_setenv (launcher, "GSETTINGS_BACKEND", "keyfile", TRUE);
  /* Each program picks its renderer as it would for a user. */
  g_subprocess_launcher_unsetenv (launcher, "GSK_RENDERER");
  g_subprocess_launcher_unsetenv (launcher, "GDK_DEBUG");
  return g_subprocess_launcher_spawn (launcher, NULL, viewer->program, folder, NULL);
}

static void
measure (Viewer *viewer, int run, const char *folder, Display *display)
{
  g_autoptr (GSubprocess) process = NULL;
  gint64 start, changed, busy;
  guint64 ticks = 0;

  screen_changed (display);
  process = launch (viewer, folder);
  start = changed = busy = g_get_monotonic_time ();
  for (gint64 now = start; now - MAX (changed, busy) < IDLE_US; now = g_get_monotonic_time ()) {
    g_assert_cmpint (now - start, <, GIVE_UP_US);
    if (screen_changed (display))
      changed = now;
    /* A few ticks may go to timers. */
    if (cpu_ticks (process) > ticks + 10) {
      ticks = cpu_ticks (process);
      busy = now;
    }
    g_usleep (SAMPLE_US);
  }
  viewer->seconds[run] = (double) (changed - start) / G_TIME_SPAN_SECOND;
  viewer->megabytes[run] = peak_megabytes (process);

  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);
  g_usleep (200 * G_TIME_SPAN_MILLISECOND);
}

int
main (int argc, char **argv)
{
  Viewer viewers[] = {
    { "Acreage", argv[1], "glib-2.0/settings/keyfile",
      "[io/github/acreage/Acreage]\nwindow-width=1280\nwindow-height=800\n" },
    { "QDirStat", "qdirstat", "QDirStat/QDirStat.conf",
      "[MainWindow]\nWindowPos=@Point(0 0)\nWindowSize=@Size(1280 800)\n" },
    { "baobab", "baobab", "glib-2.0/settings/keyfile", "[org/gnome/baobab/ui]\nwindow-size=(1280, 800)\n" },
  };
  const char *folder = argc > 2 ? argv[2] : "/usr";
  double seconds[G_N_ELEMENTS (viewers)], megabytes[G_N_ELEMENTS (viewers)];
  const char *release = g_getenv ("ACREAGE_RELEASE");
  gsize n_viewers = release != NULL ? 2 : G_N_ELEMENTS (viewers);
  Display *display;

  if (release != NULL)
    viewers[1] = (Viewer){ "release", release, viewers[0].settings_file, viewers[0].settings };
  for (gsize i = 0; i < n_viewers; i++) {
    g_autofree char *path = g_find_program_in_path (viewers[i].program);

    if (path == NULL) {
      g_print ("Skipped: %s is not installed\n", viewers[i].program);
      return ACRE_BENCH_SKIPPED;
    }
  }
  acre_test_start_desktop (&argc, &argv);
  display = XOpenDisplay (NULL);

  /* The first round only warms the caches. */
  for (int run = -1; run < N_RUNS; run++)
    for (gsize i = 0; i < n_viewers; i++)
      measure (&viewers[i], MAX (run, 0), folder, display);

  g_print ("%s, median of %d runs\n", folder, N_RUNS);
  for (gsize i = 0; i < n_viewers; i++) {
    seconds[i] = acre_bench_percentile (viewers[i].seconds, N_RUNS, 50);
    megabytes[i] = acre_bench_percentile (viewers[i].megabytes, N_RUNS, 50);
    g_print ("%-10s %5.2f s %6.0f MB\n", viewers[i].name, seconds[i], megabytes[i]);
  }
  g_print ("time:   %.2f of %s's (target %s)\n", seconds[0] / seconds[1], viewers[1].name,
           release != NULL ? "1" : "0.35");
  if (release == NULL)
    g_print ("memory: %.2f of baobab's (target below 1)\n", megabytes[0] / megabytes[2]);

  XCloseDisplay (display);
  acre_test_clean_up ();
  return 0;
}
