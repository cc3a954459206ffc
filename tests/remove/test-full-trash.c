/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trashing and emptying the Trash as an unprivileged user, on a home disk that fills up. */

#include <glib/gstdio.h>

#include "disks.h"
#include "remove/trash-folders.h"
#include "removing.h"

#define MEGABYTE (1 << 20)

static const AcreTestDisk *disk;

/* With no Trash folder yet, and room on the disk. */
static char *
start_afresh (void)
{
  g_autofree char *trash = dup_in_trash (NULL);

  acre_test_disk_unfill (disk);
  run_program ((const char *[]){ "chmod", "-R", "u+rwX", "--", trash, NULL }, NULL);
  g_assert_true (run_program ((const char *[]){ "rm", "-rf", "--one-file-system", "--", trash, NULL }, NULL));
  return enter_new_folder ();
}

static void
trash (const char *root, const char *relative)
{
  g_autoptr (AcreRemoval) trashing = trash_one (root, relative);

  assert_all_done (trashing);
}

static void
assert_no_trash (const char *root, const char *relative, AcreNoTrash reason)
{
  guint n_items = count_in_trash ("files");
  g_autoptr (AcreRemoval) trashing = trash_one (root, relative);

  g_assert_cmpint (acre_removal_get_outcome (trashing, 0), ==, ACRE_OUTCOME_NO_TRASH);
  g_assert_cmpint (acre_removal_get_no_trash (trashing, 0), ==, reason);
  assert_failures (trashing, NULL, NULL);
  g_assert_true (is_there (relative));
  g_assert_cmpuint (count_in_trash ("files"), ==, n_items);
  g_assert_cmpuint (count_in_trash ("info"), ==, n_items);
}

/* First the Trash cannot be made, and then it cannot take a record. */
static void
test_no_room_for_the_record (gconstpointer data)
{
  g_autofree char *root = start_afresh ();
  AcreNoTrash reason = GPOINTER_TO_INT (data);

  for (guint round = 0; round < 2; round++) {
    acre_test_write (root, "file", 10000);
    if (reason == ACRE_NO_TRASH_SPACE)
      acre_test_disk_fill_blocks (disk, 0);
    else
      acre_test_disk_fill_inodes (disk);
    assert_no_trash (root, "file", reason);
    acre_test_disk_unfill (disk);
    trash (root, "file");
  }
}

static void
test_unwritable_trash (void)
{
  g_autofree char *root = start_afresh ();
  g_autofree char *info = dup_in_trash ("info");

  acre_test_write (root, "first", 10);
  acre_test_write (root, "second", 10);
  trash (root, "first");
  g_assert_no_errno (g_chmod (info, 0500));
  assert_no_trash (root, "second", ACRE_NO_TRASH_UNWRITABLE);
}

static void
test_disk_fills_on_the_way (void)
{
  g_autofree char *root = start_afresh ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL, done = NULL, left = NULL;
  g_autoptr (AcreRemoval) trashing = NULL, restoring = NULL;
  g_autoptr (AcreTrashContents) contents = NULL;

  for (char name[] = "a"; *name <= 'f'; name[0]++)
    acre_test_write (root, name, 10);
  trash (root, "f");
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "a", "b", "c", "d", "e", NULL);
  acre_test_disk_fill_blocks (disk, 2 * 4096);

  trashing = remove_by (BY_TRASH, targets);
  done = acre_removal_dup_targets_with (trashing, ACRE_OUTCOME_DONE);
  left = acre_removal_dup_targets_with (trashing, ACRE_OUTCOME_NO_TRASH);
  g_assert_cmpuint (done->n_items, ==, 2);
  g_assert_cmpuint (left->n_items, ==, 3);
  contents = read_trash (root);
  g_assert_cmpuint (contents->leftovers->n_items, ==, 0);
  for (guint i = 0; i < contents->items->n_items; i++)
    g_assert_true (g_str_has_prefix (contents->origins[i], root));

  restoring = run_removal (acre_removal_new_restore (trashing));
  assert_all_done (restoring);
}

static void
make_leftovers (void)
{
  g_autofree char *trash_path = dup_in_trash (NULL);

  acre_test_write (trash_path, "files/no-record", 10);
  acre_test_write (trash_path, "files/empty-record", 10);
  acre_test_write (trash_path, "info/empty-record.trashinfo", 0);
  acre_test_write (trash_path, "info/no-item.trashinfo", 10);
  acre_test_write (trash_path, "expunged/123/half-deleted", 10);
  acre_test_write (trash_path, "directorysizes", 10);
}

static void
test_emptying_with_nothing_free (void)
{
  g_autofree char *root = start_afresh ();
  g_autofree char *sizes = dup_in_trash ("directorysizes"),
                  *origin = g_build_filename (root, "modules", NULL);
  g_autofree char *precious = g_build_filename (root, "outside", NULL);
  g_autofree char *locked = dup_in_trash ("files/modules/locked");
  g_autoptr (AcreTrashContents) contents = NULL, after = NULL;
  g_autoptr (AcreRemoval) emptying = NULL;

  acre_test_write (root, "modules/read-only/large", 3 * MEGABYTE);
  acre_test_write (root, "modules/locked/file", 10);
  acre_test_write (root, "outside/precious", 10);
  g_assert_no_errno (symlink (precious, "modules/link"));
  g_assert_no_errno (symlink (precious, "link"));
  g_assert_no_errno (g_chmod ("modules/read-only", 0555));
  g_assert_no_errno (g_chmod ("outside", 0555));
  trash (root, "modules");
  trash (root, "link");
  g_assert_no_errno (g_chmod (locked, 0));
  make_leftovers ();
  acre_test_disk_fill_blocks (disk, 0);

  contents = read_trash (root);
  g_assert_cmpuint (contents->items->n_items, ==, 4);
  g_assert_cmpstr (contents->origins[0], ==, origin);
  g_assert_true (contents->items->incomplete);
  emptying = run_removal (acre_removal_new_empty_trash (contents));
  assert_all_done (emptying);
  g_assert_cmpuint (acre_removal_get_freed_bytes (emptying), ==, acre_test_disk_available (disk));
  /* The locked folder hid one block. */
  g_assert_cmpuint (acre_removal_get_freed_bytes (emptying), ==, contents->bytes + 4096);

  after = read_trash (root);
  g_assert_true (acre_trash_contents_is_empty (after));
  g_assert_cmpuint (count_in_trash ("files") + count_in_trash ("info") + count_in_trash ("expunged"), ==, 0);
  g_assert_false (is_there (sizes));
  g_assert_true (is_there ("outside/precious"));
  g_assert_cmpint (access ("outside", W_OK), !=, 0);
}

static void
test_emptying_takes_only_what_was_named (void)
{
  g_autofree char *root = start_afresh ();
  g_autofree char *trash_path = dup_in_trash (NULL);
  g_autofree char *again = g_build_filename (trash_path, "files", "again", NULL);
  g_autoptr (AcreRemoval) first = NULL, emptying = NULL;
  g_autoptr (AcreTrashContents) contents = NULL, after = NULL;

  acre_test_write (root, "old", 10);
  acre_test_write (root, "again", 10);
  acre_test_write (root, "late", 10);
  trash (root, "old");
  first = trash_one (root, "again");
  acre_test_write (trash_path, "info/arriving.trashinfo", 10);
  contents = read_trash (root);

  /* Longer than a tick of the clock that dates the records. */
  g_usleep (20 * G_TIME_SPAN_MILLISECOND);
  g_object_unref (run_removal (acre_removal_new_restore (first)));
  trash (root, "again");
  trash (root, "late");
  acre_test_write (trash_path, "files/arriving", 10);

  emptying = run_removal (acre_removal_new_empty_trash (contents));
  assert_failures (emptying, again, "after the question", NULL);
  after = read_trash (root);
  g_assert_cmpuint (after->items->n_items, ==, 3);
  g_assert_cmpuint (count_in_trash ("info"), ==, 3);
}

/* A program that works in a folder follows it into the Trash. */
static void
test_emptying_leaves_folders_that_gained (void)
{
  static const char *const names[] = { "new-file", "new-folder", "replaced", "grown", "shrunk", "same" };
  g_autofree char *root = start_afresh ();
  g_autofree char *files = dup_in_trash ("files");
  g_autofree char *new_file = dup_in_trash ("files/new-file"),
                  *new_folder = dup_in_trash ("files/new-folder");
  g_autofree char *replaced = dup_in_trash ("files/replaced");
  g_autoptr (AcreTrashContents) contents = NULL, after = NULL;
  g_autoptr (AcreRemoval) emptying = NULL, again = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    acre_test_write (names[i], "deep/file", 10);
    trash (root, names[i]);
  }
  contents = read_trash (root);

  g_assert_no_errno (g_chdir (files));
  acre_test_write (files, "new-file/deep/late", 10);
  g_assert_no_errno (g_mkdir ("new-folder/late", 0755));
  g_assert_true (g_file_set_contents ("replaced/deep/file", "saved again", -1, NULL));
  g_assert_no_errno (truncate ("grown/deep/file", 1000));
  g_assert_no_errno (g_unlink ("shrunk/deep/file"));

  emptying = run_removal (acre_removal_new_empty_trash (contents));
  assert_failures (emptying, new_file, "gained", new_folder, "gained", replaced, "gained", NULL);
  g_assert_true (is_there ("new-file/deep/late") && is_there ("replaced/deep/file"));
  g_assert_cmpuint (count_in_trash ("files"), ==, 3);
  g_assert_cmpuint (count_in_trash ("info"), ==, 3);

  after = read_trash (root);
  again = run_removal (acre_removal_new_empty_trash (after));
  assert_all_done (again);
}

static void
test_size_allows_for_hard_links (void)
{
  g_autofree char *root = start_afresh ();
  g_autoptr (AcreTrashContents) contents = NULL;
  g_autoptr (AcreRemoval) emptying = NULL;

  acre_test_write (root, "kept", 2 * MEGABYTE);
  acre_test_write (root, "folder/first", MEGABYTE);
  g_assert_no_errno (link ("kept", "folder/link"));
  g_assert_no_errno (link ("folder/first", "second"));
  trash (root, "folder");
  trash (root, "second");

  contents = read_trash (root);
  g_assert_cmpuint (contents->linked_bytes, ==, 2 * MEGABYTE);
  emptying = run_removal (acre_removal_new_empty_trash (contents));
  g_assert_cmpuint (contents->bytes, ==, acre_removal_get_freed_bytes (emptying));
}

static void
test_links_in_place_of_the_trash_folders (void)
{
  g_autofree char *root = start_afresh ();
  g_autofree char *trash_path = dup_in_trash (NULL);
  g_autofree char *files = dup_in_trash ("files"), *expunged = dup_in_trash ("expunged");
  g_autoptr (AcreTrashContents) contents = NULL, after = NULL;
  g_autoptr (AcreRemoval) emptying = NULL;

  acre_test_write (trash_path, "files/precious", 10);
  g_assert_no_errno (symlink (root, expunged));
  contents = read_trash (root);
  g_assert_no_errno (g_rename (files, "rescued"));
  g_assert_no_errno (symlink ("../../../rescued", files));
  acre_test_write (root, "file", 10);

  emptying = run_removal (acre_removal_new_empty_trash (contents));
  g_assert_cmpint (acre_removal_get_outcome (emptying, 0), ==, ACRE_OUTCOME_STALE);
  after = read_trash (root);
  g_assert_true (acre_trash_contents_is_empty (after));
  g_assert_true (is_there ("rescued/precious") && is_there ("file"));
}

static void
test_where_the_trash_is (void)
{
  g_autofree char *root = start_afresh ();
  g_autoptr (GFile) home = g_file_new_for_path (g_get_home_dir ());
  g_autoptr (GFile) other_disk = g_file_new_for_path (g_get_user_runtime_dir ());
  g_autofree char *trash_path = dup_in_trash (NULL);
  g_auto (GStrv) before = acre_trash_list_folders (home), below = acre_trash_list_folders_below (home);
  g_auto (GStrv) after = NULL, elsewhere = NULL;

  g_assert_null (before[0]);
  g_assert_cmpstrv (below, ((const char *[]){ ".local/share/Trash", NULL }));

  acre_test_write (root, "file", 10);
  trash (root, "file");
  after = acre_trash_list_folders (home);
  elsewhere = acre_trash_list_folders (other_disk);
  g_assert_cmpstrv (after, ((const char *[]){ trash_path, NULL }));
  g_assert_false (g_strv_contains ((const char *const *) elsewhere, trash_path));
}

int
main (int argc, char **argv)
{
  disk = acre_test_move_home_to_disk (32);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  g_test_add_data_func ("/full-trash/no-block", GINT_TO_POINTER (ACRE_NO_TRASH_SPACE),
                        test_no_room_for_the_record);
  g_test_add_data_func ("/full-trash/no-inode", GINT_TO_POINTER (ACRE_NO_TRASH_INODES),
                        test_no_room_for_the_record);
  g_test_add_func ("/full-trash/unwritable", test_unwritable_trash);
  g_test_add_func ("/full-trash/disk-fills-on-the-way", test_disk_fills_on_the_way);
  g_test_add_func ("/empty-trash/with-nothing-free", test_emptying_with_nothing_free);
  g_test_add_func ("/empty-trash/leaves-folders-that-gained", test_emptying_leaves_folders_that_gained);
  g_test_add_func ("/empty-trash/size-allows-for-hard-links", test_size_allows_for_hard_links);
  g_test_add_func ("/empty-trash/takes-only-what-was-named", test_emptying_takes_only_what_was_named);
  g_test_add_func ("/empty-trash/links-in-place-of-its-folders", test_links_in_place_of_the_trash_folders);
  g_test_add_func ("/empty-trash/where-the-trash-is", test_where_the_trash_is);
  return acre_test_run ();
}
