/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Saving a snapshot loses nothing of the tree, and a failure nothing of the old file. */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "reading.h"
#include "system/output.h"

static guint
count_entries (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  guint count = 0;

  while (g_dir_read_name (dir) != NULL)
    count++;
  return count;
}

static void
assert_holds (GFile *file, const AcreTree *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreTree) tree = acre_snapshot_load (file, NULL, NULL, &error);

  g_assert_no_error (error);
  acre_test_assert_same_tree (expected, tree, FALSE);
}

static void
test_round_trip (void)
{
  static const char *const cases[][2] = { { "a.json", "[1," },
                                          { "a.json.gz", "\x1F\x8B" },
                                          { "a.zst", "\x28\xB5" } };
  g_autofree char *folder = acre_test_make_folder ();

  for (guint32 seed = 0; seed < 12; seed++) {
    g_autoptr (AcreTree) tree = acre_test_random_tree ("/caf\xE9/\"root\"", seed, seed * seed * 10);
    g_autoptr (GFile) file = g_file_new_build_filename (folder, cases[seed % 3][0], NULL);
    g_autofree char *contents = NULL;

    g_assert_true (acre_snapshot_save (tree, file, NULL, NULL));
    assert_holds (file, tree);
    g_assert_true (g_file_load_contents (file, NULL, &contents, NULL, NULL, NULL));
    g_assert_true (g_str_has_prefix (contents, cases[seed % 3][1]));
  }
  g_assert_cmpuint (count_entries (folder), ==, 3);
}

static void
test_unread_folder (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/r");
  g_autoptr (GBytes) export = NULL;
  g_autoptr (AcreTree) read = NULL;

  acre_tree_set_unread (tree, acre_test_tree_put (tree, "not-reached/", 0), TRUE);
  export = acre_test_export (tree);
  read = acre_test_read (g_bytes_get_data (export, NULL), g_bytes_get_size (export), NULL);
  g_assert_cmpuint (acre_tree_totals (read, ACRE_ROOT).errors, ==, 1);
}

/* A limit on file sizes fails a write part of the way, as a full disk does, and needs no privilege. */
static void
save_without_room (const AcreTree *tree, GFile *file, rlim_t room)
{
  g_autoptr (GError) error = NULL;
  struct rlimit limit;
  gboolean saved;

  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &limit);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ room, limit.rlim_max });
  saved = acre_snapshot_save (tree, file, NULL, &error);
  setrlimit (RLIMIT_FSIZE, &limit);
  g_assert_false (saved);
  g_assert_true (g_pattern_match_simple ("Could not save “*”: *too large", error->message));
}

static void
test_failure_keeps_old_file (void)
{
  static const char *const names[] = { "a.json", "a.gz", "a.zst" };
  g_autoptr (AcreTree) old = acre_test_random_tree ("/r", 1, 10);
  g_autoptr (AcreTree) new = acre_test_random_tree ("/r", 2, 2000);
  g_autoptr (GCancellable) cancelled = g_cancellable_new ();

  g_cancellable_cancel (cancelled);
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *folder = acre_test_make_folder ();
    g_autoptr (GFile) file = g_file_new_build_filename (folder, names[i], NULL);
    g_autoptr (GFile) other = g_file_new_build_filename (folder, "link", NULL);
    GStatBuf status;

    save_without_room (new, file, 100);
    g_assert_cmpuint (count_entries (folder), ==, 0);

    g_assert_true (acre_snapshot_save (new, file, NULL, NULL));
    g_assert_no_errno (g_stat (g_file_peek_path (file), &status));
    g_assert_true (acre_snapshot_save (old, file, NULL, NULL));
    g_assert_no_errno (link (g_file_peek_path (file), g_file_peek_path (other)));
    save_without_room (new, file, 100);
    save_without_room (new, file, status.st_size - 1);
    g_assert_false (acre_snapshot_save (new, file, cancelled, NULL));
    assert_holds (file, old);
    g_assert_cmpuint (count_entries (folder), ==, 2);
  }
}

static void
write_and_die (AcreOutput *output, gconstpointer data)
{
  g_string_append_printf (output->pending, "%100000s", "");
  acre_output_continue (output);
  raise (SIGKILL);
}

static void
test_killed_midway (void)
{
  g_autoptr (AcreTree) old = acre_test_random_tree ("/r", 1, 10);
  g_autofree char *folder = acre_test_make_folder ();
  g_autoptr (GFile) file = g_file_new_build_filename (folder, "a.json", NULL);
  int nameless = open (folder, O_TMPFILE | O_WRONLY, 0600), status;
  pid_t child;

  g_assert_true (acre_snapshot_save (old, file, NULL, NULL));
  child = fork ();
  if (child == 0)
    _exit (acre_output_to_file (file, 0666, NULL, write_and_die, NULL, NULL, NULL));
  g_assert_cmpint (waitpid (child, &status, 0), ==, child);
  g_assert_true (WIFSIGNALED (status));

  assert_holds (file, old);
  g_assert_cmpuint (count_entries (folder), ==, nameless >= 0 ? 1 : 2);
  if (nameless >= 0)
    close (nameless);
}

static void
test_replacing_keeps_link_and_mode (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 10);
  g_autofree char *folder = acre_test_make_folder ();
  g_autoptr (GFile) target = g_file_new_build_filename (folder, "target", NULL);
  g_autoptr (GFile) symbolic = g_file_new_build_filename (folder, "latest", NULL);
  GStatBuf status;

  acre_test_write (folder, "target", 1);
  g_assert_no_errno (g_chmod (g_file_peek_path (target), 0640));
  g_assert_true (g_file_make_symbolic_link (symbolic, "target", NULL, NULL));
  g_assert_true (acre_snapshot_save (tree, symbolic, NULL, NULL));

  assert_holds (target, tree);
  g_assert_no_errno (g_stat (g_file_peek_path (target), &status));
  g_assert_cmpint (status.st_mode & 0777, ==, 0640);
}

static gpointer
load_in_thread (gpointer file)
{
  return acre_snapshot_load (file, NULL, NULL, NULL);
}

static void
test_pipe (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 10);
  g_autofree char *folder = acre_test_make_folder ();
  g_autoptr (GFile) fifo = g_file_new_build_filename (folder, "pipe", NULL);
  g_autoptr (AcreTree) read = NULL;
  GThread *reader;

  g_assert_no_errno (mkfifo (g_file_peek_path (fifo), 0600));
  reader = g_thread_new ("reader", load_in_thread, fifo);
  g_assert_true (acre_snapshot_save (tree, fifo, NULL, NULL));
  read = g_thread_join (reader);
  acre_test_assert_same_tree (tree, read, FALSE);
  g_assert_cmpint (g_file_query_file_type (fifo, G_FILE_QUERY_INFO_NONE, NULL), ==, G_FILE_TYPE_SPECIAL);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/save/round-trip", test_round_trip);
  g_test_add_func ("/save/unread-folder", test_unread_folder);
  g_test_add_func ("/save/failure-keeps-old-file", test_failure_keeps_old_file);
  g_test_add_func ("/save/replacing-keeps-link-and-mode", test_replacing_keeps_link_and_mode);
  g_test_add_func ("/save/killed-midway", test_killed_midway);
  g_test_add_func ("/save/pipe", test_pipe);
  return acre_test_run ();
}
