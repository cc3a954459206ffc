/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures the engine of live updates, without a window, on a folder of 200,000 entries.
 *
 * usage: bench-live [latency|idle|storm|moves|memory] */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "measure.h"
#include "shapes.h"
#include "watching.h"

#define N_ENTRIES 200000
#define N_CHANGES 200
#define IDLE_MS 5000
#define STORM_RATE 10000
#define STORM_SECONDS 10
#define N_CYCLES 1000000

/* A file lives for so many cycles, which is long enough to get into the tree. */
#define CYCLES_ALIVE 5000

typedef struct {
  Live *live;
  GPtrArray *folders;
  GRand *random;
} Bench;

static const char *
pick_folder (const Bench *bench)
{
  return bench->folders->pdata[g_rand_int_range (bench->random, 0, bench->folders->len)];
}

static void
append (const char *path, gsize length)
{
  static const char zeros[4096];
  int fd = open (path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);

  g_assert_cmpint (write (fd, zeros, length), ==, length);
  close (fd);
}

/* In milliseconds, from before the change until the tree has it. */
static double
time_one_change (const Bench *bench)
{
  static guint serial;
  g_autofree char *path = g_strdup_printf ("%s/probe-%u", pick_folder (bench), serial++);
  gint64 start = g_get_monotonic_time ();

  append (path, 100);
  while (!scan_has (bench->live->scan, path + strlen (bench->live->scan->location) + 1))
    g_main_context_iteration (NULL, TRUE);
  return acre_bench_ms_since (start);
}

static void
print_latencies (const char *title, double *times, gsize n_times)
{
  g_print ("%s: median %.0f ms, 95th percentile %.0f ms (target: 200), of %zu\n", title,
           acre_bench_percentile (times, n_times, 50), acre_bench_percentile (times, n_times, 95), n_times);
}

static void
measure_latency (Bench *bench)
{
  double times[N_CHANGES];

  for (int i = 0; i < N_CHANGES; i++) {
    acre_bench_run_for (g_rand_int_range (bench->random, 0, 60));
    times[i] = time_one_change (bench);
  }
  print_latencies ("a change reaches the tree", times, N_CHANGES);
}

static void
measure_idle (Bench *bench)
{
  struct rusage before, after;
  double cpu;

  acre_bench_run_for (1000);
  getrusage (RUSAGE_SELF, &before);
  cpu = acre_bench_cpu_ms ();
  acre_bench_run_for (IDLE_MS);
  getrusage (RUSAGE_SELF, &after);
  g_print ("idle for %d s: %.2f ms of CPU, %ld wake-ups, the benchmark's own timer included\n",
           IDLE_MS / 1000, acre_bench_cpu_ms () - cpu, after.ru_nvcsw - before.ru_nvcsw);
}

/* Each slot is a name in a random folder, and goes round: create, grow, rename, delete, mkdir, rmdir. */
static void
make_storm (const Bench *bench)
{
  struct {
    char *path;
    guint phase;
  } slots[2000] = { 0 };
  gint64 start = g_get_monotonic_time ();

  for (gint64 i = 0; i < STORM_RATE * STORM_SECONDS; i++) {
    gint64 early = start + i * G_USEC_PER_SEC / STORM_RATE - g_get_monotonic_time ();
    guint slot = g_rand_int_range (bench->random, 0, G_N_ELEMENTS (slots));
    guint phase = slots[slot].phase++ % 6;
    g_autofree char *old = NULL;

    if (early > 1000)
      g_usleep (early);
    if (phase % 2 == 0) {
      old = slots[slot].path;
      slots[slot].path = g_strdup_printf ("%s/storm-%" G_GINT64_FORMAT, pick_folder (bench), i);
    }
    if (phase < 2)
      append (slots[slot].path, 4096);
    else if (phase == 2)
      rename (old, slots[slot].path);
    else if (phase == 4)
      mkdir (slots[slot].path, 0755);
    else
      remove (slots[slot].path);
  }
}

/* In another process, so that its work is not counted. */
static pid_t
start_child (void (*work) (const Bench *), const Bench *bench)
{
  pid_t child = fork ();

  if (child == 0) {
    work (bench);
    _exit (0);
  }
  return child;
}

static void
measure_storm (Bench *bench)
{
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (double));
  pid_t child = start_child (make_storm, bench);
  gint64 start = g_get_monotonic_time ();
  double cpu = acre_bench_cpu_ms (), elapsed;

  acre_bench_take_longest_hold ();
  while (waitpid (child, NULL, WNOHANG) == 0) {
    double time = time_one_change (bench);

    g_array_append_val (times, time);
    acre_bench_run_for (g_rand_int_range (bench->random, 0, 40));
  }
  elapsed = acre_bench_ms_since (start);
  g_print ("storm of %.0f operations a second: longest hold of the main loop %.1f ms (target: 50), "
           "%.0f%% of a core\n",
           STORM_RATE * STORM_SECONDS * 1000 / elapsed, acre_bench_take_longest_hold (),
           100 * (acre_bench_cpu_ms () - cpu) / elapsed);
  print_latencies ("a change reaches the tree during the storm", (double *) times->data, times->len);
}

static void
measure_moves (Bench *bench)
{
  g_autofree char *elsewhere = acre_test_make_folder ();
  g_autofree char *away = g_build_filename (elsewhere, "away", NULL);
  guint32 n_files;
  gint64 start;

  live_catch_up (bench->live);
  n_files = scan_totals (bench->live->scan, "").files;
  acre_bench_take_longest_hold ();
  g_assert_no_errno (rename (bench->folders->pdata[0], away));
  acre_bench_run_for (1000);
  g_assert_cmpuint (scan_totals (bench->live->scan, "").files, ==, 0);
  g_print ("everything moved out: longest hold %.1f ms\n", acre_bench_take_longest_hold ());

  start = g_get_monotonic_time ();
  g_assert_no_errno (rename (away, bench->folders->pdata[0]));
  while (scan_totals (bench->live->scan, "").files < n_files)
    g_main_context_iteration (NULL, TRUE);
  g_print ("and back in: %.0f ms, longest hold %.1f ms\n", acre_bench_ms_since (start),
           acre_bench_take_longest_hold ());
}

/* Every name is new, and one in fifty is a folder. */
static void
make_cycles (const Bench *bench)
{
  char *paths[CYCLES_ALIVE] = { 0 };

  for (guint i = 0; i < N_CYCLES / 4 + CYCLES_ALIVE; i++) {
    char **path = &paths[i % CYCLES_ALIVE];

    if (*path != NULL)
      remove (*path);
    g_clear_pointer (path, g_free);
    if (i >= N_CYCLES / 4)
      continue;
    *path = g_strdup_printf ("%s/cycle-%d-%u", (char *) bench->folders->pdata[i / 100 % bench->folders->len],
                             getpid (), i);
    g_assert_true ((i % 50 == 0 ? mkdir (*path, 0755) : mknod (*path, S_IFREG | 0644, 0)) == 0);
  }
}

static double
resident_mb (void)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents ("/proc/self/statm", &text, NULL, NULL));
  return g_ascii_strtod (strchr (text, ' '), NULL) * sysconf (_SC_PAGESIZE) / 1e6;
}

static void
measure_memory (Bench *bench)
{
  g_print ("resident memory at each quarter of %d create-and-delete cycles: %.1f", N_CYCLES, resident_mb ());
  for (int quarter = 0; quarter < 4; quarter++) {
    for (pid_t child = start_child (make_cycles, bench); waitpid (child, NULL, WNOHANG) == 0;)
      acre_bench_run_for (100);
    g_print (", %.1f", resident_mb ());
  }
  g_print (" MB\n");
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *name;
    void (*measure) (Bench *bench);
  } parts[] = {
    { "latency", measure_latency }, { "idle", measure_idle },   { "storm", measure_storm },
    { "memory", measure_memory },   { "moves", measure_moves },
  };
  g_autofree char *root = NULL, *inner = NULL;
  Bench bench = { .random = g_rand_new_with_seed (1) };
  gint64 start;

  /* A slow disk would not keep up with the storm. */
  work_in_memory (argv);
  acre_test_init (&argc, &argv);
  root = acre_test_make_folder ();
  inner = g_build_filename (root, "all", NULL);
  g_assert_no_errno (mkdir (inner, 0755));
  bench.folders = generate_shape (inner, SHAPE_MIXED, N_ENTRIES);
  sync ();

  start = g_get_monotonic_time ();
  bench.live = live_start (root, NULL);
  g_print ("first scan of %d entries, with %u watches: %.0f ms\n", N_ENTRIES, bench.folders->len,
           acre_bench_ms_since (start));
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    if (argc < 2 || g_str_equal (argv[1], parts[i].name))
      parts[i].measure (&bench);
  live_catch_up (bench.live);
  g_print ("in the end the tree equals a fresh scan\n");

  live_free (bench.live);
  g_ptr_array_unref (bench.folders);
  g_rand_free (bench.random);
  acre_test_clean_up ();
  return 0;
}
