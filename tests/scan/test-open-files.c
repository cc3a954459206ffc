/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which files /proc shows as open for writing, or as deleted and still held. */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/mman.h>

#include "scan/open-files.h"
#include "support.h"

static int
open_new (const char *folder, const char *name, int flags)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  int fd;

  acre_test_write (folder, name, 8192);
  g_assert_no_errno (fd = open (path, flags | O_CLOEXEC));
  if (g_str_has_prefix (name, "gone"))
    g_assert_no_errno (g_unlink (path));
  return fd;
}

/* Takes the list. */
static void
assert_names (GArray *files, const char *folder, const char *expected)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < files->len; i++) {
    const AcreOpenFile *file = &g_array_index (files, AcreOpenFile, i);
    g_autofree char *target = g_file_read_link (file->link, NULL);

    if (!g_str_has_prefix (file->path, folder))
      continue;
    g_assert_cmpint (file->pid, ==, getpid ());
    g_assert_cmpstr (file->process, ==, "test-open-files");
    g_assert_true (g_str_has_prefix (target, file->path));
    g_string_append (names, file->path + strlen (folder));
  }
  g_assert_cmpstr (names->str, ==, expected);
  g_array_unref (files);
}

static void
test_lists (void)
{
  g_autofree char *folder = acre_test_make_folder ();
  g_autofree char *inner = g_build_filename (folder, "in", NULL);
  const int fds[] = {
    open_new (folder, "in/log (deleted)", O_WRONLY),
    open_new (folder, "in/read", O_RDONLY),
    open_new (folder, "inside", O_RDWR),
    open_new (folder, "gone", O_WRONLY),
  };
  int mapped = open_new (folder, "gone-mapped", O_RDONLY);
  gpointer memory = mmap (NULL, 8192, PROT_READ, MAP_SHARED, mapped, 0);

  close (mapped);
  assert_names (acre_open_files_list_written (folder), folder, "/in/log (deleted)/inside");
  assert_names (acre_open_files_list_written (inner), folder, "/in/log (deleted)");
  assert_names (acre_open_files_list_deleted (), folder, "/gone/gone-mapped");

  munmap (memory, 8192);
  for (gsize i = 0; i < G_N_ELEMENTS (fds); i++)
    close (fds[i]);
  assert_names (acre_open_files_list_written (folder), folder, "");
  assert_names (acre_open_files_list_deleted (), folder, "");
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/open-files/lists", test_lists);
  return acre_test_run ();
}
