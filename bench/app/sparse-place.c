/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the folder that the benchmarks of live updates watch. */

#include "sparse-place.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "support.h"

char *
acre_bench_path_in_place (const char *root, guint folder, const char *stem, guint number)
{
  return g_strdup_printf ("%s/%u/%u/%s-%u", root, folder % 40, folder, stem, number);
}

void
acre_bench_set_size (const char *path, off_t size)
{
  int fd = open (path, O_WRONLY | O_CREAT, 0644);

  g_assert_no_errno (ftruncate (fd, size));
  close (fd);
}

char *
acre_bench_make_place (GRand *random)
{
  /* The watcher measures recent files a second time. */
  static const struct timespec long_ago[] = { { 1000000000 }, { 1000000000 } };
  char *root = acre_test_make_folder ();

  for (guint folder = 0; folder < ACRE_BENCH_N_FOLDERS; folder++) {
    g_autofree char *folder_path = g_strdup_printf ("%s/%u/%u", root, folder % 40, folder);

    g_assert_no_errno (g_mkdir_with_parents (folder_path, 0755));
    for (guint file = 0; file < ACRE_BENCH_FILES_PER_FOLDER; file++) {
      g_autofree char *path = acre_bench_path_in_place (root, folder, "file", file);

      acre_bench_set_size (path, 1000 / (g_rand_double (random) + 1e-5));
      g_assert_no_errno (utimensat (AT_FDCWD, path, long_ago, 0));
    }
  }
  return root;
}
