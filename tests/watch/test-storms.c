/* Seeded storms of random operations, as an unprivileged user: once the disk is quiet, the tree equals a
 * fresh scan. `-m thorough` runs many more of them. */

#include <fcntl.h>
#include <glib/gstdio.h>

#include "storm.h"
#include "watching.h"

typedef struct {
  const char *path;
  StormFlags flags;
  gboolean during_scan;
  gboolean with_pauses;
  gboolean with_overflow;
  const char *excludes[3];
} Weather;

static const Weather weathers[] = {
  { "/storms/plain" },
  { "/storms/hard-links", STORM_HARD_LINKS },
  { "/storms/permissions", STORM_PERMISSIONS },
  { "/storms/during-scans", STORM_HARD_LINKS, .during_scan = TRUE },
  { "/storms/pauses", STORM_HARD_LINKS, .with_pauses = TRUE },
  { "/storms/overflow", STORM_HARD_LINKS, .with_overflow = TRUE },
  { "/storms/excludes", .excludes = { "c", "a/b" } },
};

/* Equal neighbours would be merged, so two files take turns. */
static void
overflow_queue (void)
{
  g_autofree char *limit = NULL;
  int fds[] = { creat ("flood-0", 0644), creat ("flood-1", 0644) };

  g_assert_true (g_file_get_contents ("/proc/sys/fs/inotify/max_queued_events", &limit, NULL, NULL));
  for (guint64 i = g_ascii_strtoull (limit, NULL, 10) + 2; i > 0; i--)
    g_assert_cmpint (pwrite (fds[i % 2], "x", 1, 0), ==, 1);
  close (fds[0]);
  close (fds[1]);
}

static void
ride_out (const Weather *weather, guint32 seed)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = storm_new (root, seed, weather->flags);
  g_autoptr (Live) live = live_new (root, &(AcreScanOptions){ .excludes = weather->excludes });

  g_test_message ("seed %u", seed);
  storm_run (storm, 500);
  if (!weather->during_scan)
    scan_again (live->scan, "");

  for (int round = 0; round < 2; round++) {
    storm_start (storm, 1500);
    while (!storm_is_over (storm)) {
      if (weather->during_scan)
        scan_again (live->scan, "");
      if (weather->with_pauses)
        acre_watcher_set_paused (live->watcher, g_get_monotonic_time () / 30000 % 2);
      acre_test_iterate (G_MAXINT64, NULL);
    }
    acre_watcher_set_paused (live->watcher, FALSE);
    if (weather->with_overflow) {
      overflow_queue ();
      storm_run (storm, 300);
    }
    live_catch_up (live);
  }
  live_come_to_rest (live);
  g_assert_no_error (live->lost);
  g_assert_cmpint (acre_watcher_get_coverage (live->watcher), ==, ACRE_COVERAGE_FULL);
}

static void
test_storm (gconstpointer weather)
{
  if (!g_test_thorough ())
    ride_out (weather, (const Weather *) weather - weathers);
  for (int i = 0; i < 100 && g_test_thorough (); i++)
    ride_out (weather, g_test_rand_int ());
}

/* So many names that they fill several batches, and then too many to be worth remembering one by one. */
static void
test_burst_in_one_folder (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = live_start (root, NULL);

  for (int round = 0; round < 2; round++) {
    for (int i = 0; i < 4000 + 1000 * round; i++) {
      g_autofree char *name = g_strdup_printf ("%d-%d", round, i);

      g_assert_no_errno (mknod (name, S_IFREG | 0644, 0));
    }
    live_catch_up (live);
  }
}

int
main (int argc, char **argv)
{
  give_up_root ();
  work_in_memory (argv);
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (weathers); i++)
    g_test_add_data_func (weathers[i].path, &weathers[i], test_storm);
  g_test_add_func ("/storms/burst-in-one-folder", test_burst_in_one_folder);
  return acre_test_run ();
}
