/* SPDX-License-Identifier: GPL-3.0-or-later */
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
} Scenario;

static const Scenario scenarios[] = {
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

/* The kernel merges identical consecutive events, so this alternates between two files. */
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
prepare_storm (const Scenario *scenario, const char *root, guint32 seed, guint n_operations)
{
  Storm *storm = storm_new (root, seed, scenario->flags);

  g_test_message ("seed %u", seed);
  storm_run (storm, n_operations);
  if (scenario->only_old_links)
    storm_set_flags (storm, scenario->flags & ~STORM_HARD_LINKS);
  return storm;
}

static void
run_storm (const Scenario *scenario, guint32 seed)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = prepare_storm (scenario, root, seed, 500);
  g_autoptr (Live) live = live_new (root, &(AcreScanOptions){ .excludes = scenario->excludes });

  if (!scenario->during_scan)
    scan_again (live->scan, "");

  for (int round = 0; round < 2; round++) {
    storm_start (storm, 1500);
    while (!storm_is_over (storm)) {
      if (scenario->during_scan)
        scan_again (live->scan, "");
      if (scenario->with_pauses)
        acre_watcher_set_paused (live->watcher, g_get_monotonic_time () / 30000 % 2);
      acre_test_iterate (G_MAXINT64, NULL);
    }
    acre_watcher_set_paused (live->watcher, FALSE);
    if (scenario->with_overflow) {
      overflow_queue ();
      storm_run (storm, 300);
    }
    live_expect_no_drift (live);
  }
  g_assert_no_error (live->lost);
  g_assert_cmpint (acre_watcher_get_coverage (live->watcher), ==, ACRE_COVERAGE_FULL);
}

/* A long storm hides most faults: it triggers an audit, or changes the same entry again. So here the tree is
 * compared after every few operations. */
static void
run_bursts (const Scenario *scenario, guint32 seed)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = prepare_storm (scenario, root, seed, 100);
  g_autoptr (Live) live = live_start (root, &(AcreScanOptions){ .excludes = scenario->excludes });
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  for (int burst = 0; burst < (g_test_thorough () ? 40 : 6); burst++) {
    g_test_message ("burst %d", burst);
    if (scenario->during_scan)
      scan_start (live->scan, "");
    for (int i = g_rand_int_range (random, 1, 5); i > 0; i--) {
      gint64 until = g_get_monotonic_time () + g_rand_int_range (random, 0, 25000);

      acre_watcher_set_paused (live->watcher, scenario->with_pauses && g_rand_boolean (random));
      storm_run (storm, g_rand_int_range (random, 1, 8));
      while (g_get_monotonic_time () < until)
        acre_test_iterate (G_MAXINT64, NULL);
    }
    acre_watcher_set_paused (live->watcher, FALSE);
    if (scenario->during_scan)
      g_assert_null (scan_wait (live->scan));
    live_expect_no_drift (live);
  }
}

/* ACRE_STORM_SEED repeats one that failed. */
static void
run_seeds (const Scenario *scenario, void (*run) (const Scenario *, guint32))
{
  const char *seed = g_getenv ("ACRE_STORM_SEED");

  if (seed != NULL)
    run (scenario, g_ascii_strtoull (seed, NULL, 10));
  else if (!g_test_thorough ())
    run (scenario, scenario - scenarios);
  for (int i = 0; i < 100 && g_test_thorough () && seed == NULL; i++)
    run (scenario, g_test_rand_int ());
}

static void
test_storm (gconstpointer scenario)
{
  run_seeds (scenario, run_storm);
}

static void
test_bursts (gconstpointer scenario)
{
  run_seeds (scenario, run_bursts);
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
  for (gsize i = 0; i < G_N_ELEMENTS (scenarios); i++) {
    g_autofree char *storm = g_strconcat ("/storms/", scenarios[i].name, NULL);
    g_autofree char *bursts = g_strconcat ("/bursts/", scenarios[i].name, NULL);

    g_test_add_data_func (storm, &scenarios[i], test_storm);
    if (!scenarios[i].with_overflow)
      g_test_add_data_func (bursts, &scenarios[i], test_bursts);
  }
  g_test_add_func ("/storms/burst-in-one-folder", test_burst_in_one_folder);
  return acre_test_run ();
}
