/* Seeded storms of random operations, as an unprivileged user: once the disk is quiet, the tree equals a
 * fresh scan. `-m thorough` runs many more of them. */

#include <fcntl.h>
#include <glib/gstdio.h>

#include "storm.h"
#include "watching.h"

typedef struct {
  const char *name;
  StormFlags flags;
  gboolean only_old_links; /* none is made once watching has begun, so no audit is due on their account */
  gboolean during_scan;
  gboolean with_pauses;
  gboolean with_overflow;
  const char *excludes[3];
} Weather;

static const Weather weathers[] = {
  { "plain" },
  { "outside", STORM_OUTSIDE },
  { "hard-links", STORM_HARD_LINKS | STORM_OUTSIDE },
  { "old-hard-links", STORM_HARD_LINKS | STORM_OUTSIDE, .only_old_links = TRUE },
  { "permissions", STORM_PERMISSIONS | STORM_OUTSIDE },
  { "during-scans", STORM_HARD_LINKS | STORM_OUTSIDE, .during_scan = TRUE },
  { "pauses", STORM_HARD_LINKS | STORM_OUTSIDE, .with_pauses = TRUE },
  { "overflow", STORM_HARD_LINKS | STORM_OUTSIDE, .with_overflow = TRUE },
  { "excludes", STORM_OUTSIDE, .excludes = { "c", "a/b" } },
  { "excluded-names", STORM_OUTSIDE | STORM_PERMISSIONS, .with_pauses = TRUE, .excludes = { "c" } },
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

static Storm *
gather (const Weather *weather, const char *root, guint32 seed, guint n_operations)
{
  Storm *storm = storm_new (root, seed, weather->flags);

  g_test_message ("seed %u", seed);
  storm_run (storm, n_operations);
  if (weather->only_old_links)
    storm_set_flags (storm, weather->flags & ~STORM_HARD_LINKS);
  return storm;
}

static void
ride_out (const Weather *weather, guint32 seed)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = gather (weather, root, seed, 500);
  g_autoptr (Live) live = live_new (root, &(AcreScanOptions){ .excludes = weather->excludes });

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
    live_expect_no_drift (live);
  }
  g_assert_no_error (live->lost);
  g_assert_cmpint (acre_watcher_get_coverage (live->watcher), ==, ACRE_COVERAGE_FULL);
}

/* A long storm mends most of its own damage: it brings on an audit, or changes the same entry again. So here
 * the tree is compared after every few operations. */
static void
ride_out_gusts (const Weather *weather, guint32 seed)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = gather (weather, root, seed, 100);
  g_autoptr (Live) live = live_start (root, &(AcreScanOptions){ .excludes = weather->excludes });
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  for (int gust = 0; gust < (g_test_thorough () ? 40 : 6); gust++) {
    g_test_message ("gust %d", gust);
    if (weather->during_scan)
      scan_start (live->scan, "");
    for (int i = g_rand_int_range (random, 1, 5); i > 0; i--) {
      gint64 until = g_get_monotonic_time () + g_rand_int_range (random, 0, 25000);

      acre_watcher_set_paused (live->watcher, weather->with_pauses && g_rand_boolean (random));
      storm_run (storm, g_rand_int_range (random, 1, 8));
      while (g_get_monotonic_time () < until)
        acre_test_iterate (G_MAXINT64, NULL);
    }
    acre_watcher_set_paused (live->watcher, FALSE);
    if (weather->during_scan)
      g_assert_null (scan_wait (live->scan));
    live_expect_no_drift (live);
  }
}

/* ACRE_STORM_SEED repeats one that failed. */
static void
ride_seeds (const Weather *weather, void (*ride) (const Weather *, guint32))
{
  const char *seed = g_getenv ("ACRE_STORM_SEED");

  if (seed != NULL)
    ride (weather, g_ascii_strtoull (seed, NULL, 10));
  else if (!g_test_thorough ())
    ride (weather, weather - weathers);
  for (int i = 0; i < 100 && g_test_thorough () && seed == NULL; i++)
    ride (weather, g_test_rand_int ());
}

static void
test_storm (gconstpointer weather)
{
  ride_seeds (weather, ride_out);
}

static void
test_gusts (gconstpointer weather)
{
  ride_seeds (weather, ride_out_gusts);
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
  for (gsize i = 0; i < G_N_ELEMENTS (weathers); i++) {
    g_autofree char *storm = g_strconcat ("/storms/", weathers[i].name, NULL);
    g_autofree char *gusts = g_strconcat ("/gusts/", weathers[i].name, NULL);

    g_test_add_data_func (storm, &weathers[i], test_storm);
    if (!weathers[i].with_overflow)
      g_test_add_data_func (gusts, &weathers[i], test_gusts);
  }
  g_test_add_func ("/storms/burst-in-one-folder", test_burst_in_one_folder);
  return acre_test_run ();
}
