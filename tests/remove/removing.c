/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the tests of removing share. */

#include "removing.h"

#include <sys/stat.h>

#include "remove/removal-private.h"

void
add_test_for_ways (const char *name, GTestDataFunc test, Way last)
{
  static const char *const ways[] = { "descriptors", "gio", "trash" };

  for (guint way = 0; way < G_N_ELEMENTS (ways) && way <= last; way++) {
    g_autofree char *path = g_strconcat (name, "/", ways[way], NULL);

    g_test_add_data_func (path, GINT_TO_POINTER (way), test);
  }
}

AcreTargets *
aim_at (const Scan *scan, const char *first, ...)
{
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  g_autoptr (GFile) root = g_file_new_for_commandline_arg (scan->location);
  va_list arguments;

  va_start (arguments, first);
  for (const char *path = first; path != NULL; path = va_arg (arguments, const char *)) {
    AcreHandle handle = scan_handle (scan, path);

    g_array_append_val (handles, handle);
  }
  va_end (arguments);
  return acre_targets_new_removable (scan->tree, root, (const AcreHandle *) handles->data, handles->len);
}

AcreRemoval *
run_removal (AcreRemoval *removal)
{
  g_autoptr (GAsyncResult) result = NULL;

  g_assert_nonnull (removal);
  acre_removal_run_async (removal, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  g_assert_true (acre_removal_run_finish (removal, result));
  return removal;
}

AcreRemoval *
remove_by (Way way, AcreTargets *targets)
{
  AcreRemoval *removal =
      way == BY_TRASH ? acre_removal_new_trash (targets) : acre_removal_new_delete (targets);

  if (way != BY_GIO)
    return run_removal (removal);
  for (guint i = 0; i < targets->n_items; i++)
    removal->outcomes[i] = acre_delete_by_gio (removal, &targets->items[i]);
  acre_freed_meter_finish (removal->meter, NULL);
  return removal;
}

char *
dup_in_trash (const char *relative)
{
  return g_build_filename (g_get_user_data_dir (), "Trash", relative, NULL);
}

guint
count_in_trash (const char *relative)
{
  g_autofree char *path = dup_in_trash (relative);
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  guint n = 0;

  while (folder != NULL && g_dir_read_name (folder) != NULL)
    n++;
  return n;
}

AcreRemoval *
trash_one (const char *root, const char *relative)
{
  g_autoptr (Scan) scan = scan_once (root, NULL);
  g_autoptr (AcreTargets) targets = aim_at (scan, relative, NULL);

  return remove_by (BY_TRASH, targets);
}

AcreTrashContents *
read_trash (const char *location)
{
  g_autoptr (GFile) file = g_file_new_for_path (location);
  g_autoptr (GAsyncResult) result = NULL;

  acre_trash_contents_read_async (file, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  return acre_trash_contents_read_finish (result, NULL);
}

gboolean
is_there (const char *path)
{
  struct stat status;

  return lstat (path, &status) == 0;
}

void
assert_failures (AcreRemoval *removal, const char *first, ...)
{
  guint n_failures, n_expected = 0;
  const AcreFailure *failures = acre_removal_get_failures (removal, &n_failures);
  va_list arguments;

  for (guint i = 0; i < n_failures; i++)
    g_test_message ("%s: %s", failures[i].path, failures[i].reason);

  va_start (arguments, first);
  for (const char *relative = first; relative != NULL; relative = va_arg (arguments, const char *)) {
    g_autofree char *path = g_build_filename (acre_removal_get_targets (removal)->location, relative, NULL);
    const char *reason = va_arg (arguments, const char *);
    gboolean found = FALSE;

    for (guint i = 0; i < n_failures; i++)
      found |= g_str_equal (failures[i].path, path) && strstr (failures[i].reason, reason) != NULL;
    if (!found)
      g_error ("No failure of %s for “%s”", path, reason);
    n_expected++;
  }
  va_end (arguments);
  g_assert_cmpuint (n_failures, ==, n_expected);
}

void
assert_all_done (AcreRemoval *removal)
{
  assert_failures (removal, NULL, NULL);
  for (guint i = 0; i < acre_removal_get_targets (removal)->n_items; i++)
    g_assert_cmpint (acre_removal_get_outcome (removal, i), ==, ACRE_OUTCOME_DONE);
}
