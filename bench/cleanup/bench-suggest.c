/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times the suggestions for a home folder of a million entries, from the scan's end. The target is a second.
 */

#include <glib/gstdio.h>
#include <stdio.h>

#include "cleanup/suggest.h"
#include "measure.h"
#include "scanning.h"
#include "shapes.h"

#define N_PROJECTS 200
#define N_PACKAGES 200
#define FILES_PER_PACKAGE 11
#define N_SOURCES 500
#define N_OTHER_ENTRIES 420000

#define N_RUNS 5
#define TARGET_MS 1000

/* A repository with sources, and a node_modules that passes every check, which is the slowest case. */
static void
make_project (const char *root, guint number)
{
  g_autofree char *project = g_strdup_printf ("%s/Projects/project-%u", root, number);
  g_autofree char *marker = g_build_filename (project, "node_modules", ".package-lock.json", NULL);
  g_autoptr (GString) record = g_string_new (NULL);
  char path[100];

  for (guint i = 0; i < N_SOURCES; i++) {
    g_snprintf (path, sizeof path, "src/part-%u/file-%u.js", i / 50, i);
    acre_test_write (project, path, 0);
  }
  for (guint i = 0; i < N_PACKAGES * FILES_PER_PACKAGE; i++) {
    g_snprintf (path, sizeof path, "node_modules/package-%03u/file-%u.js", i / FILES_PER_PACKAGE, i);
    acre_test_write (project, path, 0);
    if (i % FILES_PER_PACKAGE == 0)
      g_string_append_printf (record, "\"node_modules/package-%03u\": {%400s},\n", i / FILES_PER_PACKAGE, "");
  }
  acre_test_write (project, "package.json", 10);
  acre_test_write (project, "package-lock.json", 10);
  g_assert_true (g_file_set_contents (marker, record->str, -1, NULL));
  g_assert_true (run_program ((const char *[]){ "git", "init", "-q", project, NULL }, NULL));
  g_assert_true (run_program ((const char *[]){ "git", "-C", project, "add", "src", NULL }, NULL));
}

int
main (int argc, char **argv)
{
  g_autofree char *root = NULL, *others = NULL;
  g_autoptr (Scan) scan = NULL;
  double ms[N_RUNS], first;
  AcreTotals totals;

  work_in_memory (argv);
  acre_test_init (&argc, &argv);
  root = acre_test_make_folder ();
  others = g_build_filename (root, "Documents", NULL);
  for (guint i = 0; i < N_PROJECTS; i++)
    make_project (root, i);
  g_mkdir (others, 0700);
  g_ptr_array_unref (generate_shape (others, SHAPE_MIXED, N_OTHER_ENTRIES));
  scan = scan_once (root, NULL);

  /* With the copy of the tree that the window works on. */
  for (guint i = 0; i < N_RUNS; i++) {
    gint64 start = g_get_monotonic_time ();
    g_autoptr (AcreTree) copy = acre_tree_copy (scan->tree);
    g_autoptr (GArray) suggestions = acre_suggest (copy, NULL);

    ms[i] = acre_bench_ms_since (start);
    g_assert_cmpuint (suggestions->len, ==, N_PROJECTS);
  }
  first = ms[0];
  totals = scan_totals (scan, "");
  printf ("%u entries, %d suggestions: %.0f ms at first, median %.0f ms (target %d)\n",
          totals.files + totals.folders, N_PROJECTS, first, acre_bench_percentile (ms, N_RUNS, 50),
          TARGET_MS);
  acre_test_clean_up ();
  return first > TARGET_MS;
}
