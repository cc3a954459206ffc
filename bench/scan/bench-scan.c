/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times `acreage-cli scan` beside du, ncdu, gdu, dust, dua and a bare walk, and compares their peak memory.
 * The programs take turns, so that noise hits them alike. Cold runs need root, and empty the whole machine's
 * page cache.
 *
 * usage: bench-scan [--warm] ACREAGE-CLI BARE-WALK FOLDER
 *        bench-scan [--warm] ACREAGE-CLI BARE-WALK wide|deep|mixed ENTRIES */

#include <fcntl.h>
#include <ftw.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "measure.h"
#include "shapes.h"
#include "storm.h"

#define MAX_RUNS 11

/* A program gets no more turns once it has had this long. */
#define WARM_BUDGET_MS 6000
#define COLD_BUDGET_MS 4000

#define BRANCH_DEPTH 4
#define N_REMOVERS 32

#define TARGET_RATIO 0.45
#define TARGET_BYTES 80

typedef struct {
  const char *name;
  const char *argv[8]; /* the folder is appended */
  gboolean keeps_tree;
} Program;

enum {
  ACREAGE,
  DU,
  NCDU,
  GDU,
  DUST,
  DUA,
  BARE,
  N_PROGRAMS
};

static Program programs[N_PROGRAMS] = {
  [ACREAGE] = { "acreage", { "acreage-cli", "scan" }, TRUE },
  [DU] = { "du", { "du", "-sxB1" } },
  [NCDU] = { "ncdu", { "ncdu", "-0", "-x", "-o", "/dev/null" } },
  [GDU] = { "gdu", { "gdu", "-n", "-p", "-x" }, TRUE },
  [DUST] = { "dust", { "dust", "-x", "-P" }, TRUE },
  [DUA] = { "dua", { "dua", "aggregate", "-x" } },
  [BARE] = { "bare", { "bare-walk" } },
};

typedef struct {
  double ms[MAX_RUNS];
  double peak_kib[MAX_RUNS];
  double total_ms;
  int n_runs;
} Runs;

static guint n_entries;
static GThreadPool *removers;

/* A run that fails takes 0 ms. */
static void
run (const Program *program, const char *folder, Runs *runs)
{
  Program call = *program;
  gint64 start = g_get_monotonic_time ();
  struct rusage usage;
  int status;
  pid_t child;

  call.argv[g_strv_length ((char **) call.argv)] = folder;
  /* Not posix_spawn(), whose child starts with this process's peak memory as its own. */
  if ((child = fork ()) == 0) {
    dup2 (open ("/dev/null", O_WRONLY), STDOUT_FILENO);
    dup2 (STDOUT_FILENO, STDERR_FILENO);
    execvp (call.argv[0], (char **) call.argv);
    _exit (127);
  }
  g_assert_no_errno (wait4 (child, &status, 0, &usage));
  runs->ms[runs->n_runs] = WIFEXITED (status) && WEXITSTATUS (status) <= 1 ? acre_bench_ms_since (start) : 0;
  runs->total_ms += runs->ms[runs->n_runs];
  runs->peak_kib[runs->n_runs++] = usage.ru_maxrss;
}

/* The program itself is loaded again afterwards: it is the folder that is to be cold. */
static gboolean
empty_caches (const Program *program, const char *empty)
{
  int fd = open ("/proc/sys/vm/drop_caches", O_WRONLY | O_CLOEXEC);

  if (fd < 0)
    return FALSE;
  sync ();
  g_assert_no_errno (write (fd, "3", 1));
  close (fd);
  run (program, empty, &(Runs){ 0 });
  return TRUE;
}

static double
median_ms (Runs *runs)
{
  return acre_bench_percentile (runs->ms, runs->n_runs, 50);
}

static double
bytes_an_entry (const Program *program, Runs *runs, const char *empty)
{
  Runs base = { 0 };

  while (base.n_runs < 3)
    run (program, empty, &base);
  return (acre_bench_percentile (runs->peak_kib, runs->n_runs, 50) -
          acre_bench_percentile (base.peak_kib, base.n_runs, 50)) *
         1024 / n_entries;
}

static void
compare (const char *folder, gboolean cold)
{
  g_autofree char *empty = acre_test_make_folder ();
  int n_programs = cold ? BARE : N_PROGRAMS;
  Runs runs[N_PROGRAMS] = { 0 };

  for (int i = 0; i < (cold ? 3 : MAX_RUNS); i++) {
    for (int p = 0; p < n_programs; p++) {
      /* du stays in step with Acreage, as those two make the ratio. */
      if (p == DU ? runs[DU].n_runs == runs[ACREAGE].n_runs
                  : runs[p].total_ms > (cold ? COLD_BUDGET_MS : WARM_BUDGET_MS))
        continue;
      if (cold && !empty_caches (&programs[p], empty)) {
        g_print ("  cold: skipped, as only root can empty the caches\n");
        return;
      }
      run (&programs[p], folder, &runs[p]);
    }
  }

  for (int p = 0; p < n_programs; p++) {
    g_print ("  %s %-8s", cold ? "cold" : "warm", programs[p].name);
    if (median_ms (&runs[p]) == 0) {
      g_print ("failed, or is not installed\n");
      continue;
    }
    g_print ("%2d runs %7.0f ms  %5.2f of du", runs[p].n_runs, median_ms (&runs[p]),
             median_ms (&runs[p]) / median_ms (&runs[DU]));
    if (programs[p].keeps_tree)
      g_print ("  %4.0f bytes an entry", bytes_an_entry (&programs[p], &runs[p], empty));
    if (p == ACREAGE && cold)
      g_print ("  (target: the fastest)");
    else if (p == ACREAGE)
      g_print ("  (targets: %.2f, %d)", TARGET_RATIO, TARGET_BYTES);
    g_print ("\n");
  }
}

static int
count_entry (const char *path, const struct stat *status, int type, struct FTW *position)
{
  n_entries += position->level > 0;
  return 0;
}

/* In a child, so that this process stays small. */
static char *
generate (const char *shape_name, guint count)
{
  char *folder = acre_test_make_folder ();
  Shape shape = 0;

  while (!g_str_equal (shape_names[shape], shape_name))
    g_assert_cmpint (++shape, <, N_SHAPES);
  if (fork () == 0) {
    generate_shape (folder, shape, count);
    _exit (0);
  }
  wait (NULL);
  sync ();
  return folder;
}

static void
remove_branch (gpointer path, gpointer user_data)
{
  remove_recursively (path);
  g_free (path);
}

static int
find_branch (const char *path, const struct stat *status, int type, struct FTW *position)
{
  if (type != FTW_D || position->level < BRANCH_DEPTH)
    return FTW_CONTINUE;
  g_thread_pool_push (removers, g_strdup (path), NULL);
  return FTW_SKIP_SUBTREE;
}

/* A disk that discards freed blocks makes each rmdir() wait, so many run side by side. */
static void
remove_branches (const char *folder)
{
  removers = g_thread_pool_new (remove_branch, NULL, N_REMOVERS, FALSE, NULL);
  nftw (folder, find_branch, BRANCH_DEPTH + 1, FTW_PHYS | FTW_MOUNT | FTW_ACTIONRETVAL);
  g_thread_pool_free (removers, FALSE, TRUE);
}

int
main (int argc, char **argv)
{
  gboolean warm_only = argc > 1 && g_str_equal (argv[1], "--warm");
  g_autofree char *folder = NULL;

  acre_test_init (&argc, &argv);
  argc -= warm_only;
  argv += warm_only;
  if (argc != 4 && argc != 5) {
    g_printerr ("usage: bench-scan [--warm] ACREAGE-CLI BARE-WALK FOLDER | wide|deep|mixed ENTRIES\n");
    acre_test_clean_up ();
    return 2;
  }

  programs[ACREAGE].argv[0] = argv[1];
  programs[BARE].argv[0] = argv[2];
  folder = argc == 5 ? generate (argv[3], g_ascii_strtoull (argv[4], NULL, 10)) : g_strdup (argv[3]);
  nftw (folder, count_entry, 256, FTW_PHYS | FTW_MOUNT);
  g_print ("%s, %u entries, %u cores\n", argv[3], n_entries, g_get_num_processors ());
  compare (folder, FALSE);
  if (!warm_only)
    compare (folder, TRUE);
  if (argc == 5)
    remove_branches (folder);
  acre_test_clean_up ();
  return 0;
}
