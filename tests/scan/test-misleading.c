/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scans file systems that mislead, with both readers. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#include "mounting.h"
#include "snapshot/snapshot.h"
#include "snapshot/visit-file.h"

#define SAMPLE_BYTES 650001

typedef struct {
  char *top;
  GSubprocess *server;
  AcreScanOptions options;
  Scan *scan;
} Fixture;

static void
set_up (Fixture *fixture, gconstpointer backend)
{
  fixture->top = enter_new_folder ();
  fixture->options.backend = GPOINTER_TO_UINT (backend);
}

static void
unmount_liar (Fixture *fixture)
{
  g_clear_pointer (&fixture->scan, scan_free);
  if (fixture->server != NULL)
    unmount_mirror (fixture->server, "mounted");
  g_clear_object (&fixture->server);
}

static void
tear_down (Fixture *fixture, gconstpointer backend)
{
  unmount_liar (fixture);
  g_free (fixture->top);
}

/* FALSE if the test is skipped. */
static gboolean
scan_with (Fixture *fixture, const char *lies)
{
  g_test_message ("Lies: %s", lies);
  unmount_liar (fixture);
  fixture->server = mount_liar ("source", "mounted", lies);
  if (fixture->server != NULL)
    fixture->scan = scan_once ("mounted", &fixture->options);
  return fixture->server != NULL;
}

static void
write_sample (Fixture *fixture)
{
  acre_test_write (fixture->top, "source/a/b/one", 300000);
  acre_test_write (fixture->top, "source/a/two", 200000);
  acre_test_write (fixture->top, "source/c/three", 150000);
  acre_test_write (fixture->top, "source/c/d/four", 1);
}

static void
write_sparse (const char *path, off_t length)
{
  int fd = open (path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);

  g_assert_no_errno (ftruncate (fd, length));
  close (fd);
}

static guint64
sum_files (const Scan *scan, AcreMetric metric)
{
  guint64 sum = 0;

  for (AcreNode node = 0; node < acre_tree_node_limit (scan->tree); node++)
    if (acre_tree_exists (scan->tree, node) && !acre_tree_is_folder (scan->tree, node))
      sum += acre_tree_size (scan->tree, node, metric);
  return sum;
}

static void
assert_sample (const Scan *scan)
{
  g_assert_cmpuint (scan_totals (scan, "").files, ==, 4);
  g_assert_cmpuint (scan_totals (scan, "").errors, ==, 0);
  g_assert_cmpuint (sum_files (scan, ACRE_METRIC_APPARENT_BYTES), ==, SAMPLE_BYTES);
}

static void
assert_marks_are_stored (const Scan *scan, const char *relative)
{
  g_autoptr (GFile) file = g_file_new_for_path ("saved.json");
  AcreEntry expected = acre_tree_entry (scan->tree, scan_node (scan, relative));

  g_assert_true (acre_snapshot_save (scan->tree, file, NULL, NULL));
  g_assert_true (acre_visit_file_save ("visit", scan->tree, NULL, NULL));
  for (int i = 0; i < 2; i++) {
    g_autoptr (AcreTree) tree = i == 0 ? acre_snapshot_load (file, NULL, NULL, NULL)
                                       : acre_visit_file_load ("visit", NULL, NULL, NULL);
    AcreEntry entry = acre_tree_entry (tree, acre_tree_find_path (tree, relative));

    g_assert_cmpint (entry.skip, ==, expected.skip);
    g_assert_cmpint (entry.estimate, ==, expected.estimate);
    g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).bytes, ==, scan_totals (scan, "").bytes);
    g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).usage_estimates, ==,
                      scan_totals (scan, "").usage_estimates);
  }
}

static void
test_false_blocks (Fixture *fixture, gconstpointer backend)
{
  const char *const lies[] = { "no-blocks", "one-block", "huge-blocks", "byte-blocks" };

  write_sample (fixture);
  acre_test_write (fixture->top, "source/c/d/four", 5001);
  acre_test_write (fixture->top, "source/c/three", 145000);
  for (gsize i = 0; i < G_N_ELEMENTS (lies) && scan_with (fixture, lies[i]); i++) {
    assert_sample (fixture->scan);
    g_assert_cmpuint (sum_files (fixture->scan, ACRE_METRIC_BYTES), ==, SAMPLE_BYTES);
    g_assert_cmpuint (scan_totals (fixture->scan, "").usage_estimates, ==, 4);
    g_assert_cmpuint (scan_totals (fixture->scan, "a").usage_estimates, ==, 2);
    assert_marks_are_stored (fixture->scan, "a/two");
  }
}

static void
test_honest (Fixture *fixture, gconstpointer backend)
{
  write_sample (fixture);
  write_sparse ("source/sparse", 1 << 30);
  acre_test_write (fixture->top, "source/one-block/file", 4096);
  g_assert_no_errno (link ("source/a/two", "source/c/two"));
  if (!scan_with (fixture, ""))
    return;
  assert_matches_du (fixture->scan);
  g_assert_cmpuint (scan_totals (fixture->scan, "sparse").bytes, ==, 0);
  g_assert_cmpuint (scan_totals (fixture->scan, "").usage_estimates, ==, 0);
}

static void
test_summed_folders (Fixture *fixture, gconstpointer backend)
{
  write_sample (fixture);
  if (!scan_with (fixture, "summed"))
    return;
  g_assert_cmpuint (scan_totals (fixture->scan, "").apparent_bytes, ==, SAMPLE_BYTES);

  /* The root's listing now takes several chunks. */
  for (guint i = 0; i < 600; i++) {
    g_autofree char *name = g_strdup_printf ("source/file-%u", i);

    acre_test_write (fixture->top, name, 1000);
  }
  g_assert_true (scan_with (fixture, "summed rounded"));
  g_assert_cmpuint (scan_totals (fixture->scan, "").apparent_bytes, ==, SAMPLE_BYTES + 600 * 1000);
  g_assert_cmpuint (scan_totals (fixture->scan, "").bytes, ==, sum_files (fixture->scan, ACRE_METRIC_BYTES));
  scan_again (fixture->scan, "a/b");
  g_assert_cmpuint (scan_totals (fixture->scan, "").apparent_bytes, ==, SAMPLE_BYTES + 600 * 1000);
}

static void
test_other_sums (Fixture *fixture, gconstpointer backend)
{
  acre_test_write (fixture->top, "source/a/b/one", 8192);
  acre_test_write (fixture->top, "source/a/two", 300);
  if (!scan_with (fixture, "summed"))
    return;
  g_assert_cmpuint (scan_totals (fixture->scan, "").apparent_bytes, ==, 8492);

  write_sample (fixture);
  acre_test_write (fixture->top, "source/c/d/four", 100000);
  g_assert_true (scan_with (fixture, "summed-blocks"));
  g_assert_cmpuint (scan_totals (fixture->scan, "").bytes, ==, sum_files (fixture->scan, ACRE_METRIC_BYTES));
}

static void
scan_roots (Fixture *fixture, const char *first, const char *second)
{
  g_autofree char *set = dup_root_set (first, second, NULL);

  g_clear_pointer (&fixture->scan, scan_free);
  fixture->scan = scan_once (set, &fixture->options);
}

static void
test_roots_are_checked (Fixture *fixture, gconstpointer backend)
{
  const char *const lies[] = { "no-blocks", "huge-blocks", "byte-blocks", "no-blocks one-inode" };

  write_sample (fixture);
  g_assert_no_errno (link ("source/a/two", "source/c/two"));
  g_assert_no_errno (link ("source/c/three", "source/three"));
  for (gsize i = 0; i < G_N_ELEMENTS (lies) && scan_with (fixture, lies[i]); i++) {
    scan_roots (fixture, "mounted/a/two", "mounted/three");
    g_assert_cmpuint (scan_totals (fixture->scan, "").bytes, ==, 350000);
    g_assert_cmpuint (scan_totals (fixture->scan, "").usage_estimates, ==, 2);
    scan_roots (fixture, "mounted/a/two", "mounted/c");
    g_assert_cmpuint (sum_files (fixture->scan, ACRE_METRIC_APPARENT_BYTES), ==, 350001);
  }
  if (!scan_with (fixture, "huge-folders"))
    return;
  scan_roots (fixture, "mounted/a", "mounted/c");
  g_assert_cmpuint (scan_totals (fixture->scan, "").apparent_bytes, ==, SAMPLE_BYTES);
}

/* Without inode numbers to go by, and with a server that follows any number of links. */
static void
test_endless_loops (Fixture *fixture, gconstpointer backend)
{
  write_sample (fixture);
  g_assert_no_errno (symlink ("../..", "source/a/b/top"));
  if (scan_with (fixture, "follow unlimited path-inodes"))
    assert_sample (fixture->scan);
}

static void
test_false_inodes (Fixture *fixture, gconstpointer backend)
{
  const char *const lies[] = { "one-inode", "few-inodes", "new-inodes", "path-inodes" };

  write_sample (fixture);
  /* A real chain of equal folders. */
  g_assert_no_errno (g_mkdir_with_parents ("source/e/e/e/e/e/e/e/e/e/e/e/e", 0755));
  g_assert_no_errno (rename ("source/c/three", "source/e/e/e/e/e/e/e/e/e/e/e/e/three"));
  for (char path[] = "source/e/e/e/e/e/e/e/e/e/e/e/e", *slash; (slash = strrchr (path, '/')) != NULL;
       *slash = '\0')
    g_assert_no_errno (utimensat (AT_FDCWD, path, (struct timespec[]){ { 1000 }, { 1000 } }, 0));
  for (gsize i = 0; i < G_N_ELEMENTS (lies) && scan_with (fixture, lies[i]); i++) {
    assert_sample (fixture->scan);
    g_assert_cmpuint (scan_totals (fixture->scan, "").folders, ==, 16);
  }
}

static void
test_colliding_links (Fixture *fixture, gconstpointer backend)
{
  acre_test_write (fixture->top, "source/a1", 10000);
  acre_test_write (fixture->top, "source/b1", 40000);
  acre_test_write (fixture->top, "source/c1", 40000);
  g_assert_no_errno (utimensat (AT_FDCWD, "source/c1", (struct timespec[]){ { 1000 }, { 1000 } }, 0));
  g_assert_no_errno (link ("source/a1", "source/a2"));
  g_assert_no_errno (link ("source/b1", "source/b2"));
  g_assert_no_errno (link ("source/c1", "source/c2"));
  if (!scan_with (fixture, "few-inodes"))
    return;
  g_assert_cmpuint (sum_files (fixture->scan, ACRE_METRIC_APPARENT_BYTES), ==, 90000);
  g_assert_cmpuint (acre_tree_counted_at (fixture->scan->tree, scan_node (fixture->scan, "b2")), ==,
                    scan_node (fixture->scan, "b1"));
  assert_marks_are_stored (fixture->scan, "b2");
}

static void
test_loops (Fixture *fixture, gconstpointer backend)
{
  const char *const lies[] = { "follow", "follow path-inodes", "follow one-inode" };
  const char *const loops[] = { "a/again", "a/once-more", "a/b/up", "c/d/top" };

  write_sample (fixture);
  g_assert_no_errno (symlink (".", "source/a/again"));
  g_assert_no_errno (symlink (".", "source/a/once-more"));
  g_assert_no_errno (symlink ("..", "source/a/b/up"));
  g_assert_no_errno (symlink ("../..", "source/c/d/top"));
  for (gsize i = 0; i < G_N_ELEMENTS (lies) && scan_with (fixture, lies[i]); i++) {
    assert_sample (fixture->scan);
    for (gsize j = 0; j < G_N_ELEMENTS (loops); j++)
      g_assert_cmpint (acre_tree_skip (fixture->scan->tree, scan_node (fixture->scan, loops[j])), ==,
                       ACRE_SKIP_REPEAT);
    assert_marks_are_stored (fixture->scan, "a/again");
    scan_again (fixture->scan, "a/b");
    assert_sample (fixture->scan);
  }
}

static void
test_folders_linked_to_each_other (Fixture *fixture, gconstpointer backend)
{
  write_sample (fixture);
  g_assert_no_errno (symlink ("../c", "source/a/to-c"));
  g_assert_no_errno (symlink ("../a", "source/c/to-a"));
  g_assert_no_errno (symlink ("a/b", "source/to-b"));
  if (!scan_with (fixture, "follow"))
    return;
  assert_sample (fixture->scan);
  scan_again (fixture->scan, "");
  assert_sample (fixture->scan);
  scan_roots (fixture, "mounted/a", "mounted/c");
  assert_sample (fixture->scan);
}

static void
test_listed_not_found (Fixture *fixture, gconstpointer backend)
{
  const char *const names[] = { "ghost-folder", "a/ghost-file", "c/unlistable" };

  write_sample (fixture);
  acre_test_write (fixture->top, "source/ghost-folder/file", 1000);
  acre_test_write (fixture->top, "source/a/ghost-file", 1000);
  acre_test_write (fixture->top, "source/c/unlistable/file", 1000);
  if (!scan_with (fixture, ""))
    return;
  scan_again (fixture->scan, "a/ghost-file");
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    g_assert_cmpint (acre_tree_error (fixture->scan->tree, scan_node (fixture->scan, names[i])), ==, ENOENT);
  g_assert_cmpuint (scan_totals (fixture->scan, "").errors, ==, G_N_ELEMENTS (names));
  g_assert_cmpuint (sum_files (fixture->scan, ACRE_METRIC_APPARENT_BYTES), ==, SAMPLE_BYTES);
}

static void
test_endless_listing (Fixture *fixture, gconstpointer backend)
{
  acre_test_write (fixture->top, "source/endless/one", 1000);
  acre_test_write (fixture->top, "source/endless/two", 2000);
  if (!scan_with (fixture, ""))
    return;
  g_assert_cmpuint (sum_files (fixture->scan, ACRE_METRIC_APPARENT_BYTES), ==, 3000);
  g_assert_cmpint (acre_tree_error (fixture->scan->tree, scan_node (fixture->scan, "endless")), !=, 0);
}

static void
test_sum_does_not_wrap (Fixture *fixture, gconstpointer backend)
{
  const char *const paths[] = { "disk/1", "disk/2", "disk/3", "disk/4", "disk/5" };
  const guint64 length = G_GUINT64_CONSTANT (1) << 62;

  if (!can_mount ())
    return;
  mount_tmpfs ("disk");
  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++)
    write_sparse (paths[i], (off_t) length);
  fixture->scan = scan_once ("disk", &fixture->options);
  scan_again (fixture->scan, "");
  g_assert_cmpuint (sum_files (fixture->scan, ACRE_METRIC_APPARENT_BYTES), ==, length);
  g_assert_cmpuint (scan_totals (fixture->scan, "").length_estimates, ==, G_N_ELEMENTS (paths) - 1);
  scan_roots (fixture, paths[0], paths[1]);
  g_assert_cmpuint (scan_totals (fixture->scan, "").apparent_bytes, ==, length);
  unmount ("disk");
}

static void
add (const char *name, void (*test) (Fixture *, gconstpointer))
{
  g_autofree char *local = g_strconcat ("/misleading/local/", name, NULL);
  g_autofree char *gio = g_strconcat ("/misleading/gio/", name, NULL);

  g_test_add (local, Fixture, GUINT_TO_POINTER (ACRE_BACKEND_AUTO), set_up, test, tear_down);
  g_test_add (gio, Fixture, GUINT_TO_POINTER (ACRE_BACKEND_GIO), set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  work_in_memory (argv);
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  add ("honest", test_honest);
  add ("false-blocks", test_false_blocks);
  add ("summed-folders", test_summed_folders);
  add ("other-sums", test_other_sums);
  add ("roots-are-checked", test_roots_are_checked);
  add ("endless-loops", test_endless_loops);
  add ("false-inodes", test_false_inodes);
  add ("colliding-links", test_colliding_links);
  add ("loops", test_loops);
  add ("folders-linked-to-each-other", test_folders_linked_to_each_other);
  add ("listed-not-found", test_listed_not_found);
  add ("endless-listing", test_endless_listing);
  add ("sum-does-not-wrap", test_sum_does_not_wrap);
  return acre_test_run ();
}
