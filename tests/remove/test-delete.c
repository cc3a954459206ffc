/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a removal takes, and above all what it leaves. */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/inotify.h>
#include <sys/resource.h>
#include <utime.h>

#include "removing.h"

static void
test_items_go (gconstpointer way)
{
  g_autofree char *root = enter_new_folder ();
  const char *odd = "a/caf\xE9 <b>&\n\xEF\xBB\xBF-rf %41";
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;
  guint n_handled, n_expected;

  acre_test_write (root, "a/big/one", 90000);
  acre_test_write (root, "a/big/deeper/.two", 5000);
  acre_test_write (root, odd, 10);
  acre_test_write (root, "a/stays", 10);
  g_assert_no_errno (mkfifo ("a/big/pipe", 0600));
  scan = scan_once (root, NULL);
  targets = aim_at (scan, odd, "a/big", NULL);
  g_assert_cmpstr (targets->items[0].name, ==, "big");
  g_assert_false (targets->incomplete);

  removal = remove_by (WAY_OF (way), targets);
  assert_all_done (removal);
  g_assert_false (is_there ("a/big") || is_there (odd));
  g_assert_true (is_there ("a/stays"));
  acre_removal_get_progress (removal, &n_handled, &n_expected);
  g_assert_cmpuint (n_handled, ==, WAY_OF (way) == BY_TRASH ? 2 : 6);
  g_assert_cmpuint (n_expected, ==, n_handled);
  g_assert_cmpuint (acre_removal_get_freed (removal)->deleted_bytes, ==,
                    WAY_OF (way) == BY_TRASH ? 0 : acre_targets_sum (targets).bytes);
}

static void
test_folders_in_the_document_portal_stay (void)
{
  g_autofree char *root = g_build_filename (g_get_user_runtime_dir (), "doc", "1a2b3c", "granted", NULL);
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (root, "folder/may-be-mounted", 10);
  acre_test_write (root, "file", 10);
  g_assert_no_errno (g_chdir (root));
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "folder", "file", NULL);
  removal = remove_by (BY_DESCRIPTORS, targets);
  assert_failures (removal, "folder", "cannot tell", NULL);
  g_assert_true (is_there ("folder/may-be-mounted"));
  g_assert_false (is_there ("file"));
}

static void
test_links_are_not_followed (gconstpointer way)
{
  g_autofree char *elsewhere = acre_test_make_folder ();
  g_autofree char *precious = g_build_filename (elsewhere, "precious", NULL);
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (elsewhere, "precious", 10);
  acre_test_write (root, "folder/file", 10);
  g_assert_no_errno (symlink (elsewhere, "folder/to-folder"));
  g_assert_no_errno (symlink (precious, "folder/to-file"));
  g_assert_no_errno (symlink ("nowhere", "folder/broken"));
  g_assert_no_errno (symlink ("..", "folder/up"));
  g_assert_no_errno (symlink (elsewhere, "link"));
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "folder", "link", NULL);

  removal = remove_by (WAY_OF (way), targets);
  assert_all_done (removal);
  g_assert_false (is_there ("folder") || is_there ("link"));
  g_assert_true (is_there (precious));
}

static void
test_root_stays (gconstpointer way)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) alone = NULL, with_others = NULL, unfiltered = NULL;
  g_autoptr (AcreRemoval) removal = NULL, refused = NULL;
  AcreHandle handle;

  acre_test_write (root, "chosen/inner/file", 10);
  acre_test_write (root, "stays", 10);
  scan = scan_once (root, NULL);
  alone = aim_at (scan, "", NULL);
  g_assert_cmpuint (alone->n_items, ==, 0);

  with_others = aim_at (scan, "chosen/inner/file", "", "chosen", NULL);
  g_assert_cmpuint (with_others->n_items, ==, 1);
  removal = remove_by (WAY_OF (way), with_others);
  assert_all_done (removal);
  g_assert_false (is_there ("chosen"));

  handle = scan_handle (scan, "");
  unfiltered = acre_targets_new (scan->tree, alone->root, &handle, 1);
  refused = remove_by (WAY_OF (way), unfiltered);
  assert_failures (refused, "", "inside the scanned folder", NULL);
  g_assert_true (is_there (root) && is_there ("stays"));
}

static void
test_replaced_items_stay (gconstpointer way)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL, stale = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (root, "file", 10);
  acre_test_write (root, "folder/old", 10);
  acre_test_write (root, "now-folder", 10);
  acre_test_write (root, "renamed", 10);
  acre_test_write (root, "grown", 10);
  acre_test_write (root, "new/file", 10);
  acre_test_write (root, "new/folder/work", 10);
  acre_test_write (root, "new/now-folder/work", 10);
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "file", "folder", "now-folder", "renamed", "grown", NULL);

  g_assert_no_errno (rename ("new/file", "file"));
  g_assert_no_errno (rename ("folder", "aside"));
  g_assert_no_errno (rename ("new/folder", "folder"));
  g_assert_no_errno (unlink ("now-folder"));
  g_assert_no_errno (rename ("new/now-folder", "now-folder"));
  g_assert_no_errno (rename ("renamed", "other-name"));
  g_assert_no_errno (truncate ("grown", 5000));
  /* The tree learns of it all, and the targets must not. */
  scan_again (scan, "");

  removal = remove_by (WAY_OF (way), targets);
  assert_failures (removal, "file", "replaced", "folder", "replaced", "now-folder", "replaced", "renamed",
                   "no longer there", NULL);
  stale = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_STALE);
  g_assert_cmpuint (stale->n_items, ==, 4);
  g_assert_true (is_there ("file") && is_there ("folder/work") && is_there ("aside/old"));
  g_assert_true (is_there ("now-folder/work") && is_there ("other-name"));
  g_assert_false (is_there ("grown"));
}

/* The item itself is the same file, so only the way to it tells. */
static void
test_link_on_the_way (gconstpointer way)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (root, "a/b/file", 10);
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "a/b/file", NULL);
  g_assert_no_errno (rename ("a", "moved"));
  g_assert_no_errno (symlink ("moved", "a"));

  removal = remove_by (WAY_OF (way), targets);
  assert_failures (removal, "a/b/file", "no longer there", NULL);
  g_assert_true (is_there ("moved/b/file"));
}

static void
test_root_is_a_link (gconstpointer way)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (top, "real/file", 10);
  g_assert_no_errno (symlink ("real", "link"));
  scan = scan_once ("link", NULL);
  targets = aim_at (scan, "file", NULL);

  removal = remove_by (WAY_OF (way), targets);
  assert_all_done (removal);
  g_assert_true (is_there ("link") && !is_there ("real/file"));
}

/* As on a server. */
static void
test_without_identity (gconstpointer way)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (GFile) root = g_file_new_for_path ("root");
  g_autoptr (AcreTree) tree = acre_tree_new (g_file_peek_path (root));
  const char *const names[] = { "same", "longer", "newer", "..", "../outside" };
  AcreHandle handles[G_N_ELEMENTS (names)];
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (top, "root/same", 10);
  acre_test_write (top, "root/longer", 11);
  acre_test_write (top, "root/newer", 10);
  acre_test_write (top, "outside", 10);
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = g_build_filename ("root", names[i], NULL);
    const AcreEntry entry = { .apparent_bytes = 10,
                              .mtime = 1000,
                              .kind = g_str_equal (names[i], "..") ? ACRE_KIND_FOLDER : ACRE_KIND_FILE };
    struct utimbuf times = { 1000, g_str_equal (names[i], "newer") ? 2000 : 1000 };

    g_assert_no_errno (g_utime (path, &times));
    handles[i] = acre_tree_handle (tree, acre_tree_add (tree, ACRE_ROOT, names[i], &entry));
  }
  acre_tree_commit (tree);
  targets = acre_targets_new_removable (tree, root, handles, G_N_ELEMENTS (handles));

  removal = remove_by (WAY_OF (way), targets);
  assert_failures (removal, "longer", "changed", "newer", "changed", "..", "inside", "../outside", "inside",
                   NULL);
  g_assert_true (is_there ("outside") && is_there ("root/longer") && is_there ("root/newer"));
  g_assert_false (is_there ("root/same"));
}

static void
test_each_failure_is_reported (gconstpointer way)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  if (geteuid () == 0) {
    g_test_skip ("Permissions do not hold root back");
    return;
  }
  acre_test_write (root, "top/deep/read-only/one", 10);
  acre_test_write (root, "top/deep/read-only/two", 10);
  acre_test_write (root, "top/locked/file", 10);
  acre_test_write (root, "top/deep/goes", 10);
  acre_test_write (root, "top/also/goes", 10);
  acre_test_write (root, "next", 10);
  g_assert_no_errno (chmod ("top/deep/read-only", 0555));
  g_assert_no_errno (chmod ("top/locked", 0));
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "top", "next", NULL);
  g_assert_true (targets->incomplete);

  removal = remove_by (WAY_OF (way), targets);
  assert_failures (removal, "top/deep/read-only/one", "denied", "top/deep/read-only/two", "denied",
                   "top/locked", "denied", NULL);
  g_assert_cmpint (acre_removal_get_outcome (removal, 0), ==, ACRE_OUTCOME_FAILED);
  g_assert_cmpint (acre_removal_get_outcome (removal, 1), ==, ACRE_OUTCOME_DONE);
  g_assert_false (is_there ("top/deep/goes") || is_there ("top/also") || is_there ("next"));
}

static void
test_folder_that_cannot_be_entered (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  if (geteuid () == 0) {
    g_test_skip ("Permissions do not hold root back");
    return;
  }
  acre_test_write (root, "top/a/goes", 10);
  acre_test_write (root, "top/listable/file", 10);
  acre_test_write (root, "top/z/goes", 10);
  g_assert_no_errno (chmod ("top/listable", 0664));
  g_assert_no_errno (mkdir ("top/locked-and-empty", 0));
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "top", NULL);

  removal = remove_by (BY_DESCRIPTORS, targets);
  assert_failures (removal, "top/listable", "denied", NULL);
  g_assert_false (is_there ("top/a") || is_there ("top/z") || is_there ("top/locked-and-empty"));
}

static void
test_hard_links_free_once (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  acre_test_write (root, "a", 40000);
  acre_test_write (root, "shared", 90000);
  g_assert_no_errno (link ("a", "b"));
  g_assert_no_errno (link ("shared", "stays"));
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "a", "b", "shared", NULL);

  removal = remove_by (BY_DESCRIPTORS, targets);
  assert_all_done (removal);
  g_assert_cmpuint (acre_removal_get_freed_bytes (removal), ==, scan_totals (scan, "a").bytes);
  g_assert_cmpuint (acre_removal_get_freed (removal)->linked_bytes, ==, scan_totals (scan, "shared").bytes);
}

static void
test_excluded_contents_are_owned_up_to (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) holder = NULL, plain = NULL;

  acre_test_write (root, "project/sub/.git/history", 10);
  acre_test_write (root, "plain/file", 10);
  scan = scan_once (root, &(AcreScanOptions){ .excludes = (const char *[]){ ".git", NULL } });
  holder = aim_at (scan, "project", NULL);
  plain = aim_at (scan, "plain", NULL);
  g_assert_true (holder->incomplete);
  g_assert_false (plain->incomplete);
}

static void
test_past_path_max (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (GString) middle = g_string_new ("level");
  g_autoptr (Scan) scan = NULL;
  struct rlimit usual, tight;

  for (guint depth = 0; depth < 3000; depth++) {
    g_assert_no_errno (mkdir ("level", 0755));
    g_assert_no_errno (chdir ("level"));
    g_assert_no_errno (close (creat ("file", 0644)));
    if (depth < 1500)
      g_string_append (middle, "/level");
  }
  g_assert_no_errno (chdir (root));
  scan = scan_once (root, NULL);

  g_assert_no_errno (getrlimit (RLIMIT_NOFILE, &usual));
  tight = (struct rlimit){ 32, usual.rlim_max };
  g_assert_no_errno (setrlimit (RLIMIT_NOFILE, &tight));
  for (guint round = 0; round < 2; round++) {
    g_autoptr (AcreTargets) targets = aim_at (scan, round == 0 ? middle->str : "level", NULL);
    g_autoptr (AcreRemoval) removal = remove_by (BY_DESCRIPTORS, targets);

    assert_all_done (removal);
    g_assert_cmpint (is_there ("level"), ==, round == 0);
  }
  g_assert_no_errno (setrlimit (RLIMIT_NOFILE, &usual));
}

static void
fill (const char *folder, guint n_files)
{
  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  for (guint i = 0; i < n_files; i++) {
    g_autofree char *path = g_strdup_printf ("%s/%u", folder, i);

    g_assert_no_errno (close (creat (path, 0644)));
  }
}

static void
spin_until_begun (AcreRemoval *removal)
{
  for (guint n_handled = 0, n_expected; n_handled == 0; g_thread_yield ())
    acre_removal_get_progress (removal, &n_handled, &n_expected);
}

/* The worker may win the race, so these try again with more to delete. */
#define FIRST_RACE_FILES 500
#define LAST_RACE_FILES 200000

static void
test_cancel (void)
{
  gboolean stopped = FALSE;

  for (guint n_files = FIRST_RACE_FILES; !stopped && n_files < LAST_RACE_FILES; n_files *= 2) {
    g_autofree char *root = enter_new_folder ();
    g_autoptr (GCancellable) cancellable = g_cancellable_new ();
    g_autoptr (GAsyncResult) result = NULL;
    g_autoptr (Scan) scan = NULL;
    g_autoptr (AcreTargets) targets = NULL;
    g_autoptr (AcreRemoval) removal = NULL;
    guint n_handled, n_expected;

    fill ("many", n_files);
    acre_test_write (root, "second", 0);
    scan = scan_once (root, NULL);
    targets = aim_at (scan, "many", "second", NULL);
    removal = acre_removal_new_delete (targets);
    acre_removal_run_async (removal, cancellable, acre_test_store_result, &result);
    spin_until_begun (removal);
    g_cancellable_cancel (cancellable);
    acre_test_wait_until (result != NULL);

    stopped = !acre_removal_run_finish (removal, result) && is_there ("many");
    if (!stopped)
      continue;
    assert_failures (removal, NULL, NULL);
    g_assert_cmpint (acre_removal_get_outcome (removal, 0), ==, ACRE_OUTCOME_FAILED);
    g_assert_cmpint (acre_removal_get_outcome (removal, 1), ==, ACRE_OUTCOME_UNTOUCHED);
    acre_removal_get_progress (removal, &n_handled, &n_expected);
    scan_again (scan, "");
    g_assert_cmpuint (scan_totals (scan, "").files, ==, n_files + 1 - n_handled);
  }
  g_assert_true (stopped);
}

/* ".." then leads to another folder, which has entries of the names that are still to be deleted. */
static void
test_folder_moves_meanwhile (void)
{
  gboolean noticed = FALSE;

  for (guint n_files = FIRST_RACE_FILES; !noticed && n_files < LAST_RACE_FILES; n_files *= 2) {
    g_autofree char *root = enter_new_folder ();
    g_autoptr (GAsyncResult) result = NULL;
    g_autoptr (Scan) scan = NULL;
    g_autoptr (AcreTargets) targets = NULL;
    g_autoptr (AcreRemoval) removal = NULL;
    guint n_failures;

    fill ("top/a", n_files);
    fill ("top/b", n_files);
    fill ("safe/a", 1);
    fill ("safe/b", 1);
    scan = scan_once (root, NULL);
    targets = aim_at (scan, "top", NULL);
    removal = acre_removal_new_delete (targets);
    acre_removal_run_async (removal, NULL, acre_test_store_result, &result);
    spin_until_begun (removal);
    rename ("top/a", "safe/moved-a");
    rename ("top/b", "safe/moved-b");
    acre_test_wait_until (result != NULL);

    g_assert_true (is_there ("safe/a/0") && is_there ("safe/b/0"));
    for (const AcreFailure *failures = acre_removal_get_failures (removal, &n_failures); n_failures > 0;)
      noticed |= strstr (failures[--n_failures].reason, "moved while") != NULL;
  }
  g_assert_true (noticed);
}

typedef struct {
  const char *swapped;   /* "top/inner" is being emptied when this trades places with "stand-in" */
  const char *link_to;   /* what "stand-in" is a link to, or NULL for a folder */
  const char *lookalike; /* a folder that has the same names as "top/inner", or NULL */
  const char *crowd_after;
} Swap;

typedef struct {
  const Swap *swap;
  int events;
} Swapper;

static guint
count_entries (const char *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  guint count = 0;

  while (folder != NULL && g_dir_read_name (folder) != NULL)
    count++;
  return count;
}

/* Returns whether the swap came in time. */
static gpointer
swap_at_first_deletion (gpointer data)
{
  const Swapper *swapper = data;
  const char *swapped = swapper->swap->swapped;

  g_assert_cmpint (g_poll (&(GPollFD){ swapper->events, G_IO_IN }, 1, -1), ==, 1);
  return GINT_TO_POINTER (renameat2 (AT_FDCWD, "stand-in", AT_FDCWD, swapped, RENAME_EXCHANGE) == 0 &&
                          count_entries (g_str_equal (swapped, "top") ? "stand-in/inner" : "stand-in") > 0);
}

/* Likewise. */
static gboolean
delete_during_swap (Way way, const Swap *swap, guint n_files)
{
  g_autofree char *root = enter_new_folder ();
  Swapper swapper = { swap, inotify_init1 (IN_CLOEXEC) };
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;
  gboolean swapped;
  GThread *thread;

  fill ("top/inner", n_files);
  if (swap->lookalike != NULL)
    fill (swap->lookalike, n_files);
  if (swap->link_to != NULL)
    g_assert_no_errno (symlink (swap->link_to, "stand-in"));
  else
    g_assert_no_errno (g_mkdir_with_parents ("stand-in", 0755));
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "top", NULL);

  g_assert_no_errno (inotify_add_watch (swapper.events, "top/inner", IN_DELETE));
  thread = g_thread_new ("swapper", swap_at_first_deletion, &swapper);
  removal = remove_by (way, targets);
  swapped = g_thread_join (thread) != NULL;
  close (swapper.events);
  if (!swapped)
    return FALSE;

  g_assert_true (is_there (swap->swapped));
  /* A path can change its meaning between one check and one deletion. */
  if (swap->lookalike != NULL)
    g_assert_cmpuint (count_entries (swap->crowd_after), >=, n_files - (way == BY_GIO));
  g_assert_cmpint (acre_removal_get_outcome (removal, 0), ==, ACRE_OUTCOME_FAILED);
  return TRUE;
}

static void
test_name_is_taken_meanwhile (gconstpointer way)
{
  static const Swap swaps[] = {
    { "top" },
    { "top", NULL, "stand-in/inner", "top/inner" },
    { "top", "safe", "safe/inner", "safe/inner" },
    { "top/inner" },
    { "top/inner", NULL, "stand-in", "top/inner" },
    { "top/inner", "../safe", "safe", "safe" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (swaps); i++)
    for (guint n_files = FIRST_RACE_FILES; !delete_during_swap (WAY_OF (way), &swaps[i], n_files);
         n_files *= 2)
      g_assert_cmpuint (n_files, <, LAST_RACE_FILES);
}

int
main (int argc, char **argv)
{
  give_up_root ();
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  add_test_for_ways ("/remove/items-go", test_items_go, BY_TRASH);
  add_test_for_ways ("/remove/links-are-not-followed", test_links_are_not_followed, BY_TRASH);
  add_test_for_ways ("/remove/root-stays", test_root_stays, BY_TRASH);
  add_test_for_ways ("/remove/replaced-items-stay", test_replaced_items_stay, BY_TRASH);
  add_test_for_ways ("/remove/link-on-the-way", test_link_on_the_way, BY_TRASH);
  add_test_for_ways ("/remove/root-is-a-link", test_root_is_a_link, BY_TRASH);
  add_test_for_ways ("/remove/without-identity", test_without_identity, BY_TRASH);
  add_test_for_ways ("/delete/each-failure-is-reported", test_each_failure_is_reported, BY_GIO);
  g_test_add_func ("/delete/folder-that-cannot-be-entered", test_folder_that_cannot_be_entered);
  g_test_add_func ("/delete/folders-in-the-document-portal-stay", test_folders_in_the_document_portal_stay);
  g_test_add_func ("/delete/hard-links-free-once", test_hard_links_free_once);
  g_test_add_func ("/delete/excluded-contents-are-owned-up-to", test_excluded_contents_are_owned_up_to);
  g_test_add_func ("/delete/past-path-max", test_past_path_max);
  g_test_add_func ("/delete/cancel", test_cancel);
  g_test_add_func ("/delete/folder-moves-meanwhile", test_folder_moves_meanwhile);
  add_test_for_ways ("/delete/name-is-taken-meanwhile", test_name_is_taken_meanwhile, BY_GIO);
  return acre_test_run ();
}
