/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Helpers for waiting for scans, comparing trees, and dropping root. */

#include "scanning.h"

#include <glib/gstdio.h>
#include <grp.h>
#include <sys/prctl.h>

#include "system/root-set.h"

#define NOBODY 65534

char *
dup_root_set (const char *first, ...)
{
  g_autoptr (GPtrArray) roots = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GFile) set = NULL;
  va_list arguments;

  va_start (arguments, first);
  for (const char *root = first; root != NULL; root = va_arg (arguments, const char *))
    g_ptr_array_add (roots, g_file_new_for_commandline_arg (root));
  va_end (arguments);
  set = acre_root_set_new (roots, ACRE_ROOT_SET_CHOSEN);
  return g_file_get_uri (set);
}

Scan *
scan_new (const char *location, const AcreScanOptions *options)
{
  g_autoptr (GFile) root = g_file_new_for_commandline_arg (location);
  Scan *scan = g_new0 (Scan, 1);

  scan->location = acre_is_root_set (root) ? g_strdup (location) : acre_scan_location (root);
  scan->store = acre_tree_store_new (acre_scan_new_tree (root));
  scan->tree = acre_tree_store_get_tree (scan->store);
  scan->scanner = acre_scanner_new (scan->store, root, options != NULL ? options : &(AcreScanOptions){ 0 });
  scan->cancellable = g_cancellable_new ();
  return scan;
}

void
scan_free (Scan *scan)
{
  g_cancellable_cancel (scan->cancellable);
  g_clear_object (&scan->result);
  g_object_unref (scan->cancellable);
  g_object_unref (scan->scanner);
  g_object_add_weak_pointer (G_OBJECT (scan->store), (gpointer *) &scan->store);
  g_object_unref (scan->store);
  acre_test_wait_until (scan->store == NULL);
  g_free (scan->location);
  g_free (scan);
}

void
scan_start (Scan *scan, const char *relative)
{
  g_clear_object (&scan->result);
  g_cancellable_reset (scan->cancellable);
  acre_scanner_scan_async (scan->scanner, scan_handle (scan, relative), scan->cancellable,
                           acre_test_store_result, &scan->result);
}

GError *
scan_wait (Scan *scan)
{
  GError *error = NULL;

  acre_test_wait_until (scan->result != NULL);
  acre_scanner_scan_finish (scan->scanner, scan->result, &error);
  return error;
}

void
scan_again (Scan *scan, const char *relative)
{
  g_autoptr (GError) error = NULL;

  scan_start (scan, relative);
  error = scan_wait (scan);
  g_assert_no_error (error);
}

Scan *
scan_once (const char *location, const AcreScanOptions *options)
{
  Scan *scan = scan_new (location, options);

  scan_again (scan, "");
  return scan;
}

gboolean
scan_has (const Scan *scan, const char *relative)
{
  return acre_tree_find_path (scan->tree, relative) != ACRE_NO_NODE;
}

AcreNode
scan_node (const Scan *scan, const char *relative)
{
  if (!scan_has (scan, relative))
    g_error ("“%s” is not in the tree", relative);
  return acre_tree_find_path (scan->tree, relative);
}

AcreHandle
scan_handle (const Scan *scan, const char *relative)
{
  return acre_tree_handle (scan->tree, scan_node (scan, relative));
}

AcreTotals
scan_totals (const Scan *scan, const char *relative)
{
  return acre_tree_totals (scan->tree, scan_node (scan, relative));
}

static char *
describe_entry (const AcreTree *tree, AcreNode node)
{
  AcreEntry entry = acre_tree_entry (tree, node);

  return g_strdup_printf ("kind=%d skip=%d error=%d unread=%d bytes=%" G_GUINT64_FORMAT
                          " apparent=%" G_GUINT64_FORMAT " counted=%d mtime=%u owner=%u identity=%x",
                          entry.kind, entry.skip, entry.error, acre_tree_is_unread (tree, node), entry.bytes,
                          entry.apparent_bytes, acre_tree_counted_at (tree, node) == node, entry.mtime,
                          entry.owner, entry.identity);
}

static char *
describe_first_mismatch (const AcreTree *tree, const AcreTree *other, const char *if_absent)
{
  g_autoptr (GArray) pairs = g_array_new (FALSE, TRUE, sizeof (AcreNode[2]));

  g_array_set_size (pairs, 1);
  for (guint i = 0; i < pairs->len; i++) {
    AcreNode node = ((AcreNode *) pairs->data)[2 * i], twin = ((AcreNode *) pairs->data)[2 * i + 1];
    g_autofree char *ours = describe_entry (tree, node);
    g_autofree char *theirs = twin != ACRE_NO_NODE ? describe_entry (other, twin) : g_strdup (if_absent);
    guint32 n_children;
    const AcreNode *children = acre_tree_children (tree, node, &n_children);

    if (!g_str_equal (ours, theirs)) {
      g_autofree char *path = acre_tree_dup_relative_path (tree, node);

      return g_strdup_printf ("/%s: %s, but %s", path, ours, theirs);
    }
    for (guint32 j = 0; j < n_children; j++) {
      AcreNode pair[] = { children[j],
                          acre_tree_find_child (other, twin, acre_tree_name (tree, children[j])) };

      g_array_append_vals (pairs, pair, 1);
    }
  }
  return NULL;
}

char *
describe_difference (const AcreTree *tree, const AcreTree *expected)
{
  AcreTotals ours = acre_tree_totals (tree, ACRE_ROOT), theirs = acre_tree_totals (expected, ACRE_ROOT);
  char *difference = describe_first_mismatch (tree, expected, "it should not be there");

  if (difference == NULL)
    difference = describe_first_mismatch (expected, tree, "it is missing");
  if (difference == NULL &&
      (ours.bytes != theirs.bytes || ours.apparent_bytes != theirs.apparent_bytes ||
       ours.files != theirs.files || ours.folders != theirs.folders || ours.errors != theirs.errors))
    difference = g_strdup ("the totals differ");
  return difference;
}

void
assert_same_tree (const AcreTree *tree, const AcreTree *expected)
{
  g_autofree char *difference = describe_difference (tree, expected);

  g_assert_cmpstr (difference, ==, NULL);
}

static guint64
ask_du (const char *path)
{
  g_autofree char *output = NULL;

  run_program ((const char *[]){ "du", "-sxHB1", "--", path, NULL }, &output);
  g_assert_true (output != NULL && g_ascii_isdigit (*output));
  return g_ascii_strtoull (output, NULL, 10);
}

/* Not du's --apparent-size, which from coreutils 9.2 on leaves out folders. */
static guint64
add_up_lengths (const char *path)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char *output = NULL;
  guint64 sum = 0;

  run_program ((const char *[]){ "find", "-H", path, "-printf", "%s %D %i\n", NULL }, &output);
  for (char *rest = output, *line; (line = strsep (&rest, "\n")) != NULL;)
    if (g_hash_table_add (seen, line))
      sum += g_ascii_strtoull (line, NULL, 10);
  return sum;
}

void
assert_matches_du (const Scan *scan)
{
  g_assert_cmpuint (scan_totals (scan, "").bytes, ==, ask_du (scan->location));
  g_assert_cmpuint (scan_totals (scan, "").apparent_bytes, ==, add_up_lengths (scan->location));
}

char *
enter_new_folder (void)
{
  char *path = acre_test_make_folder ();

  g_assert_no_errno (chdir (path));
  return path;
}

gboolean
run_program (const char *const *argv, char **output)
{
  GSpawnFlags flags =
      G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL | (output == NULL ? G_SPAWN_STDOUT_TO_DEV_NULL : 0);
  int status;

  return g_spawn_sync (NULL, (char **) argv, NULL, flags, NULL, NULL, output, NULL, &status, NULL) &&
         g_spawn_check_wait_status (status, NULL);
}

void
work_in_memory (char **argv)
{
  if (!g_strv_contains ((const char *const *) argv, "thorough") && access ("/dev/shm", W_OK) == 0)
    g_setenv ("TMPDIR", "/dev/shm", TRUE);
}

void
give_up_root (void)
{
  if (geteuid () != 0 || setgroups (0, NULL) != 0 || setgid (NOBODY) != 0 || setuid (NOBODY) != 0)
    return;
  /* Or /proc/self would still be root's, and the leak checker could not look at the threads. */
  prctl (PR_SET_DUMPABLE, 1);
  g_unsetenv ("TMPDIR");
  g_assert_no_errno (chdir ("/"));
}
