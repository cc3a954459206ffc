/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each kind of change, one at a time: it reaches the tree, and the watcher says what it was. */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/mman.h>

#include "storm.h"
#include "watching.h"

static Live *
watch_sample (void)
{
  g_autofree char *root = enter_new_folder ();

  acre_test_write (root, "a/file", 10000);
  acre_test_write (root, "a/inner/deep", 20000);
  acre_test_write (root, "b/other", 30000);
  return live_start (root, NULL);
}

/* The watcher's reports add up to what the tree gained. */
static void
expect_growth (Live *live, const char *touched)
{
  gint64 before = scan_totals (live->scan, "").bytes;

  live->growth = 0;
  live_catch_up (live);
  g_assert_cmpint (live->growth, ==, (gint64) scan_totals (live->scan, "").bytes - before);
  g_assert_cmpuint (live->touched, ==, scan_handle (live->scan, touched));
}

static void
test_life_of_a_file (void)
{
  g_autoptr (Live) live = watch_sample ();
  int fd = open ("b/new", O_RDWR | O_CREAT, 0644);
  char block[8192] = { 0 };

  expect_growth (live, "b/new");
  for (int i = 0; i < 2; i++) {
    g_assert_cmpint (write (fd, block, sizeof block), ==, sizeof block);
    expect_growth (live, "b/new");
    g_assert_cmpint (live->growth, >, 0);
  }
  g_assert_no_errno (ftruncate (fd, 10));
  expect_growth (live, "b/new");
  g_assert_no_errno (unlink ("b/new"));
  expect_growth (live, "b");
  close (fd);
}

static void
test_mapped_writes (void)
{
  g_autoptr (Live) live = watch_sample ();
  const gsize length = 1 << 16;
  int fd = open ("mapped", O_RDWR | O_CREAT, 0644);
  char *memory;

  g_assert_no_errno (ftruncate (fd, length));
  live_catch_up (live);
  memory = mmap (NULL, length, PROT_WRITE, MAP_SHARED, fd, 0);
  g_assert_true (memory != MAP_FAILED);
  memset (memory, 1, length);
  munmap (memory, length);
  close (fd);
  live_catch_up (live);
}

static void
test_renames_keep_handles (void)
{
  g_autoptr (Live) live = watch_sample ();
  AcreHandle file = scan_handle (live->scan, "a/file"), deep = scan_handle (live->scan, "a/inner/deep");

  g_assert_no_errno (rename ("a/file", "a/renamed"));
  live_catch_up (live);
  g_assert_cmpuint (scan_handle (live->scan, "a/renamed"), ==, file);

  g_assert_no_errno (rename ("a/renamed", "b/other"));
  g_assert_no_errno (rename ("a", "b/moved"));
  g_assert_no_errno (rename ("b", "c"));
  live_catch_up (live);
  g_assert_cmpuint (scan_handle (live->scan, "c/other"), ==, file);
  g_assert_cmpuint (scan_handle (live->scan, "c/moved/inner/deep"), ==, deep);
  g_assert_cmpint (live->growth, ==, 0);

  acre_test_write (".", "c/moved/inner/deep", 90000);
  expect_growth (live, "c/moved/inner/deep");
}

static void
test_moving_out_and_in (void)
{
  g_autoptr (Live) live = watch_sample ();
  g_autofree char *elsewhere = acre_test_make_folder ();
  g_autofree char *away = g_build_filename (elsewhere, "away", NULL);

  g_assert_no_errno (rename ("a", away));
  expect_growth (live, "");
  acre_test_write (away, "inner/more", 50000);
  g_assert_no_errno (rename (away, "b/back"));
  live_catch_up (live);
  acre_test_write (".", "b/back/inner/more", 90000);
  expect_growth (live, "b/back/inner/more");
}

/* A folder that has left keeps its watch for a while. Renames out of it, into it and within it are not those
 * of the folder that took its name. */
static void
test_renames_in_folder_that_left (void)
{
  static const char *const renames[][2] = { { "../away/file", "../away/new" },
                                            { "../away/file", "b/new" },
                                            { "b/other", "../away/new" } };

  for (gsize i = 0; i < G_N_ELEMENTS (renames); i++) {
    g_autofree char *top = enter_new_folder ();
    g_autofree char *root = g_build_filename (top, "root", NULL);
    g_autoptr (Live) live = NULL;

    acre_test_write (root, "a/file", 10000);
    acre_test_write (root, "b/other", 30000);
    g_assert_no_errno (chdir (root));
    live = live_start (root, NULL);
    live_wait_until_idle (live);

    g_assert_no_errno (rename ("a", "../away"));
    acre_test_write (root, "a/file", 50000);
    live_wait_until_idle (live);
    g_assert_no_errno (rename (renames[i][0], renames[i][1]));
    acre_test_write (root, "last", 100);
    live_wait_until_idle (live);
  }
}

static void
test_hard_links (void)
{
  g_autoptr (Live) live = watch_sample ();
  guint64 bytes = scan_totals (live->scan, "").bytes;

  g_assert_no_errno (link ("b/other", "a/link"));
  live_catch_up (live);
  g_assert_cmpuint (scan_totals (live->scan, "").bytes, ==, bytes);
  g_assert_cmpuint (scan_totals (live->scan, "b/other").bytes, ==, 0);

  acre_test_write (".", "b/other", 90000);
  live_catch_up (live);
  g_assert_cmpuint (scan_totals (live->scan, "a/link").apparent_bytes, ==, 90000);

  g_assert_no_errno (rename ("a", "c"));
  live_catch_up (live);
  g_assert_cmpuint (scan_totals (live->scan, "b/other").apparent_bytes, ==, 90000);

  acre_test_write (".", "c/link", 50000);
  remove_recursively ("c");
  live_catch_up (live);
}

typedef struct {
  const char *name;
  const char *script; /* in the root, where "old/link" is a second name of "file" */
  gboolean paused;
} Vanishing;

static const Vanishing vanishings[] = {
  { "removed", "echo >> old/link; rm old/link" },
  { "replaced", "echo >> old/link; mv other old/link" },
  { "moved-out", "echo >> old/link; mv old/link .." },
  { "excluded", "echo >> old/link; mv old/link excluded" },
  { "folder-moved-out", "echo >> old/link; mv old .." },
  { "folder-replaced", "echo >> old/link; mv old ..; mkdir old" },
  { "folder-excluded", "echo >> old/link; mv old excluded" },
  { "folder-locked", "echo >> old/link; chmod 0 old" },
  { "new-removed", "ln other new; echo >> new; rm new" },
  { "new-moved-out", "ln other new; echo >> new; mv new .." },
  { "new-folder-removed", "mkdir new; ln other new; echo >> new/other; rm -r new" },
  { "new-folder-moved-out", "mkdir new; ln other new; echo >> new/other; mv new .." },
  { "paused-in-new-folder", "mkdir new; ln other new; echo >> new/other; rm new/other", TRUE },
  { "paused-and-replaced", "ln other new; echo >> new; touch next; mv next new", TRUE },
};

/* The only event names a link that is gone before anyone looks. */
static void
test_write_through_vanishing_link (gconstpointer data)
{
  const Vanishing *vanishing = data;
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Live) live = NULL;

  acre_test_write (top, "root/old/kept", 100);
  acre_test_write (top, "root/file", 4096);
  acre_test_write (top, "root/other", 4096);
  g_assert_no_errno (chdir ("root"));
  g_assert_no_errno (link ("file", "old/link"));
  live = live_start (".", &(AcreScanOptions){ .excludes = (const char *[]){ "excluded", NULL } });
  live_wait_until_idle (live);

  acre_watcher_set_paused (live->watcher, vanishing->paused);
  g_assert_true (run_program ((const char *[]){ "sh", "-ec", vanishing->script, NULL }, NULL));
  acre_test_wait_until (live_is_idle (live));
  acre_watcher_set_paused (live->watcher, FALSE);
  live_expect_no_drift (live);
}

/* A file that changes through a link elsewhere raises no event, so only a rescan would find its new size. */
static void
test_no_rescan (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *elsewhere = acre_test_make_folder ();
  g_autofree char *alias = g_build_filename (elsewhere, "alias", NULL);
  g_autoptr (Live) live = NULL;

  acre_test_write (root, "still/canary", 100);
  acre_test_write (root, "busy/old", 100);
  live = live_start (root, NULL);
  g_assert_no_errno (link ("still/canary", alias));
  acre_test_write (elsewhere, "alias", 200);

  acre_test_write (root, "busy/new/file", 100);
  acre_test_write (root, "busy/saved.part", 100);
  g_assert_no_errno (rename ("busy/saved.part", "busy/saved"));
  g_assert_no_errno (unlink ("busy/old"));
  acre_test_wait_until (scan_has (live->scan, "busy/new/file") && live_is_idle (live));
  g_assert_cmpuint (scan_totals (live->scan, "still/canary").apparent_bytes, ==, 100);
}

static void
test_pause (void)
{
  g_autoptr (Live) live = watch_sample ();
  g_autoptr (Live) witness = live_start (live->scan->location, NULL);
  AcreHandle file = scan_handle (live->scan, "a/file");
  guint32 stamp = acre_tree_stamp (live->scan->tree, ACRE_ROOT);

  acre_watcher_set_paused (live->watcher, TRUE);
  g_assert_no_errno (rename ("a/file", "b/file"));
  acre_test_write (".", "c/new", 5000);
  live_wait_until_idle (witness);
  g_assert_cmpuint (acre_tree_stamp (live->scan->tree, ACRE_ROOT), ==, stamp);

  acre_watcher_set_paused (live->watcher, FALSE);
  live_catch_up (live);
  g_assert_cmpuint (scan_handle (live->scan, "b/file"), ==, file);
}

static void
test_past_path_max (void)
{
  g_autoptr (Live) live = watch_sample ();
  g_autofree char *name = g_strnfill (200, 'd');

  for (int i = 0; i < 30; i++) {
    g_assert_no_errno (mkdir (name, 0755));
    g_assert_no_errno (chdir (name));
  }
  live_catch_up (live);
  acre_test_write (".", "file", 5000);
  live_catch_up (live);
}

static void
expect_loss (Live *live)
{
  acre_test_wait_until (live->lost != NULL);
  g_assert_nonnull (strstr (live->lost->message, live->scan->location));
  g_clear_error (&live->lost);
}

static void
test_root_is_lost (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Live) live = live_new ("parent/root", NULL);

  for (int way = 0; way < 5; way++) {
    int held = -1;

    acre_test_write (top, "parent/root/file", 100);
    scan_again (live->scan, "");
    acre_test_write (top, "parent/root/new", 100);
    live_catch_up (live);
    remove_recursively ("gone");

    if (way == 0)
      held = open ("parent/root", O_RDONLY);
    if (way < 2)
      remove_recursively ("parent/root");
    else
      g_assert_no_errno (rename (way == 2 ? "parent" : "parent/root", "gone"));
    if (way == 4)
      g_assert_no_errno (mkdir ("parent/root", 0755));
    expect_loss (live);
    if (held >= 0)
      close (held);
  }
}

static void
test_stop_while_busy (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = storm_new (root, 1, STORM_HARD_LINKS);

  storm_start (storm, g_test_thorough () ? 30000 : 1000);
  for (int i = 0; !storm_is_over (storm); i++) {
    g_autoptr (Live) live = live_start (root, NULL);
    gint64 end = g_get_monotonic_time () + i % 16 * G_TIME_SPAN_MILLISECOND;

    acre_test_wait_until (g_get_monotonic_time () > end);
  }
}

int
main (int argc, char **argv)
{
  give_up_root ();
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_test_add_func ("/changes/life-of-a-file", test_life_of_a_file);
  g_test_add_func ("/changes/mapped-writes", test_mapped_writes);
  g_test_add_func ("/changes/renames-keep-handles", test_renames_keep_handles);
  g_test_add_func ("/changes/moving-out-and-in", test_moving_out_and_in);
  g_test_add_func ("/changes/renames-in-folder-that-left", test_renames_in_folder_that_left);
  g_test_add_func ("/changes/hard-links", test_hard_links);
  for (gsize i = 0; i < G_N_ELEMENTS (vanishings); i++) {
    g_autofree char *path = g_strconcat ("/changes/write-through-vanishing-link/", vanishings[i].name, NULL);

    g_test_add_data_func (path, &vanishings[i], test_write_through_vanishing_link);
  }
  g_test_add_func ("/changes/no-rescan", test_no_rescan);
  g_test_add_func ("/changes/pause", test_pause);
  g_test_add_func ("/changes/past-path-max", test_past_path_max);
  g_test_add_func ("/changes/root-is-lost", test_root_is_lost);
  g_test_add_func ("/changes/stop-while-busy", test_stop_while_busy);
  return acre_test_run ();
}
