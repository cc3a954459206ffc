/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A libFuzzer target for the readers of snapshots and visits. Whatever the bytes, the result is either a
 * message of one line, or a tree that survives being saved. scripts/fuzz runs it. */

#include <sys/mman.h>
#include <unistd.h>

#include "query/diff.h"
#include "reading.h"
#include "snapshot/visit-file.h"

int LLVMFuzzerTestOneInput (const guint8 *bytes, gsize size);

static AcreTree *
read_visit (const guint8 *bytes, gsize size, GError **error)
{
  int fd = memfd_create ("visit", MFD_CLOEXEC);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", fd);
  g_autoptr (GBytes) sites = NULL;
  AcreTree *tree;

  g_assert_cmpint (write (fd, bytes, size), ==, size);
  tree = acre_visit_file_load (path, &sites, NULL, error);
  close (fd);
  return tree;
}

static void
assert_diff_adds_up (const AcreTree *before, const AcreTree *after)
{
  g_autoptr (AcreDiff) diff = acre_diff_new (before, after, ACRE_METRIC_BYTES, NULL);
  guint64 size = acre_tree_size (before, ACRE_ROOT, ACRE_METRIC_BYTES);
  guint n_changes;
  const AcreChange *changes = acre_diff_changes (diff, &n_changes);

  for (guint i = 0; i < n_changes; i++)
    size += changes[i].growth;
  g_assert_cmpuint (size, ==, acre_tree_size (after, ACRE_ROOT, ACRE_METRIC_BYTES));
}

static void
check_tree (const AcreTree *tree)
{
  g_autoptr (GBytes) export = acre_test_export (tree);
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreTree) again =
      acre_test_read (g_bytes_get_data (export, NULL), g_bytes_get_size (export), &error);
  g_autoptr (AcreTree) empty = acre_tree_new ("/");

  for (AcreNode node = 1; node < acre_tree_node_limit (tree); node++) {
    const char *name = acre_tree_name (tree, node);

    g_assert_true (*name != '\0' && strchr (name, '/') == NULL && !g_str_equal (name, ".") &&
                   !g_str_equal (name, ".."));
  }
  assert_diff_adds_up (empty, tree);
  assert_diff_adds_up (tree, empty);

  /* Links that disagree on their size are all saved with the last, which may be too much together. */
  if (error != NULL && strstr (error->message, "add up") != NULL)
    return;
  g_assert_no_error (error);
  g_assert_cmpuint (acre_tree_node_limit (again), ==, acre_tree_node_limit (tree));
  assert_diff_adds_up (tree, again);
  if (acre_tree_totals (tree, ACRE_ROOT).errors == acre_tree_totals (again, ACRE_ROOT).errors) {
    g_autofree char *expected = acre_test_tree_dump (tree);
    g_autofree char *found = acre_test_tree_dump (again);

    g_assert_cmpstr (found, ==, expected);
  }
}

int
LLVMFuzzerTestOneInput (const guint8 *bytes, gsize size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreTree) tree =
      size > 0 && *bytes == 'A' ? read_visit (bytes, size, &error) : acre_test_read (bytes, size, &error);

  g_assert_true ((tree == NULL) == (error != NULL));
  if (tree != NULL)
    check_tree (tree);
  else
    g_assert_true (g_utf8_validate (error->message, -1, NULL) && strchr (error->message, '\n') == NULL);
  return 0;
}
