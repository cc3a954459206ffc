/* Times `acreage-cli scan` beside du, ncdu and gdu, and compares their peak memory. The programs take turns,
 * so that noise hits them alike. Cold runs need root, and empty the whole machine's page cache.
 *
 * usage: bench-scan [--warm] ACREAGE-CLI FOLDER
 *        bench-scan [--warm] ACREAGE-CLI wide|deep|mixed ENTRIES */

#include <fcntl.h>
#include <ftw.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "measure.h"
#include "shapes.h"

#define MAX_RUNS 11
#define LARGE 500000 /* entries, from which there are fewer runs */

typedef struct {
  const char *name;
  const char *argv[8]; /* the folder is appended */
  gboolean keeps_tree;
} Program;

enum {
  ACREAGE,
  DU,
  N_PROGRAMS = 4
};

static Program programs[N_PROGRAMS] = {
  [ACREAGE] = { "acreage", { "acreage-cli", "scan" }, TRUE },
  [DU] = { "du", { "du", "-sxB1" } },
  { "ncdu", { "ncdu", "-0", "-x", "-o", "/dev/null" } },
  { "gdu", { "gdu", "-n", "-p", "-x" }, TRUE },
};

static guint n_entries;

/* Returns milliseconds, or 0 if the program failed. */
static double
run (const Program *program, const char *folder, long *peak_kib)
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
  *peak_kib = MAX (*peak_kib, usage.ru_maxrss);
  return WIFEXITED (status) && WEXITSTATUS (status) <= 1 ? acre_bench_ms_since (start) : 0;
}

/* The program itself is loaded again afterwards: it is the folder that is to be cold. */
static gboolean
empty_caches (const Program *program, const char *empty)
{
  long peak_kib = 0;

  sync ();
  if (!g_file_set_contents_full ("/proc/sys/vm/drop_caches", "3", -1, G_FILE_SET_CONTENTS_NONE, 0, NULL))
    return FALSE;
  run (program, empty, &peak_kib);
  return TRUE;
}

static void
compare (const char *folder, gboolean cold, int n_runs)
{
  g_autofree char *empty = acre_test_make_folder ();
  double times[N_PROGRAMS][MAX_RUNS];
  long peak_kib[N_PROGRAMS] = { 0 };

  for (int i = 0; i < n_runs; i++) {
    for (int p = 0; p < N_PROGRAMS; p++) {
      if (cold && !empty_caches (&programs[p], empty)) {
        g_print ("  cold: skipped, as only root can empty the caches\n");
        return;
      }
      times[p][i] = run (&programs[p], folder, &peak_kib[p]);
    }
  }

  for (int p = 0; p < N_PROGRAMS; p++) {
    double time = acre_bench_percentile (times[p], n_runs, 50);
    long base_kib = 0;

    g_print ("  %s %-8s", cold ? "cold" : "warm", programs[p].name);
    if (time == 0) {
      g_print ("failed, or is not installed\n");
      continue;
    }
    g_print ("%7.0f ms  %5.2f of du", time, time / acre_bench_percentile (times[DU], n_runs, 50));
    if (programs[p].keeps_tree && run (&programs[p], empty, &base_kib) > 0)
      g_print ("  %4.0f bytes an entry", (peak_kib[p] - base_kib) * 1024.0 / n_entries);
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

int
main (int argc, char **argv)
{
  gboolean warm_only = argc > 1 && g_str_equal (argv[1], "--warm");
  g_autofree char *folder = NULL;

  acre_test_init (&argc, &argv);
  argc -= warm_only;
  argv += warm_only;
  if (argc != 3 && argc != 4) {
    g_printerr ("usage: bench-scan [--warm] ACREAGE-CLI FOLDER | wide|deep|mixed ENTRIES\n");
    acre_test_clean_up ();
    return 2;
  }

  programs[ACREAGE].argv[0] = argv[1];
  folder = argc == 4 ? generate (argv[2], g_ascii_strtoull (argv[3], NULL, 10)) : g_strdup (argv[2]);
  nftw (folder, count_entry, 256, FTW_PHYS | FTW_MOUNT);
  g_print ("%s, %u entries, %u cores\n", argv[2], n_entries, g_get_num_processors ());
  compare (folder, FALSE, n_entries < LARGE ? MAX_RUNS : 3);
  if (!warm_only)
    compare (folder, TRUE, n_entries < LARGE ? 3 : 1);
  acre_test_clean_up ();
  return 0;
}
