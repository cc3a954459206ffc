/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From launch to space back in df, for an unprivileged user whose home has no free block or no free inode. */

#include <glib/gstdio.h>
#include <sys/statvfs.h>

#include "disks.h"
#include "window-fixture.h"

#define MEGABYTE (1024 * 1024)
#define DISK_MEGABYTES 64

static const char *const largest[] = { "Downloads/system.iso", "Videos/holiday.mkv",
                                       ".local/share/boxes/disk.img" };
static const char *const others[] = { "Videos/talk.mp4", "Documents/thesis.odt",
                                      "Pictures/2019/IMG_0006.JPG" };
#define LARGEST_BYTES ((9 + 8 + 7) * MEGABYTE)

static const AcreTestDisk *disk;

static void
make_home (void)
{
  acre_test_disk_unfill (disk);
  for (gsize i = 0; i < G_N_ELEMENTS (largest); i++) {
    acre_test_write (g_get_home_dir (), largest[i], (9 - i) * MEGABYTE);
    acre_test_write (g_get_home_dir (), others[i], (3 - i) * MEGABYTE);
  }
  g_assert_no_errno (g_chdir (g_get_home_dir ()));
}

static guint64
count_free_inodes (void)
{
  struct statvfs status;

  g_assert_no_errno (statvfs (disk->path, &status));
  return status.f_favail;
}

static AcreWindow *
collect_the_three_largest (void)
{
  AcreWindow *window = acre_test_open (g_get_home_dir ());

  acre_test_press ("alt+2");
  click_row (window, "system.iso", NULL);
  acre_test_press ("shift+Down", "shift+Down", "ctrl+b");
  wait_anywhere ("Basket: 3 items");
  g_assert_cmpuint (reclaim_of (basket_of (window))->bytes, >=, LARGEST_BYTES);
  acre_test_click (wait_anywhere ("Review…"), 1);
  return window;
}

static void
assert_only_the_largest_went (AcreWindow *window)
{
  for (gsize i = 0; i < G_N_ELEMENTS (largest); i++)
    g_assert_true (!has_file (window, largest[i]) && has_file (window, others[i]));
}

static void
test_no_block (void)
{
  AcreWindow *window;

  make_home ();
  acre_test_disk_fill_blocks (disk, 0);
  window = collect_the_three_largest ();
  g_assert_cmpuint (acre_test_disk_available (disk), ==, 0);
  answer_dialog ("Remove the Items", "Delete Permanently");
  wait_anywhere ("3 items deleted, which freed 25.2");

  g_assert_cmpuint (acre_test_disk_available (disk), >=, LARGEST_BYTES);
  assert_only_the_largest_went (window);
  acre_test_wait_until (find_anywhere ("free of") != NULL && find_anywhere ("0 bytes free") == NULL);
  acre_test_close (window);
}

static void
test_no_block_for_the_trash (void)
{
  AcreWindow *window;

  make_home ();
  acre_test_disk_fill_blocks (disk, 0);
  window = collect_the_three_largest ();
  answer_dialog ("Remove the Items", "Move to Trash");
  wait_for_dialog ("too full for the Trash");
  g_assert_true (has_file (window, largest[0]));
  answer_dialog ("Permanently Delete 3 Items?", "Delete");
  wait_anywhere ("3 items deleted");

  g_assert_cmpuint (acre_test_disk_available (disk), >=, LARGEST_BYTES);
  assert_only_the_largest_went (window);
  acre_test_close (window);
}

static void
test_no_inode (void)
{
  AcreWindow *window;
  guint64 before;

  make_home ();
  acre_test_disk_fill_inodes (disk);
  before = acre_test_disk_available (disk);
  window = collect_the_three_largest ();
  g_assert_cmpuint (count_free_inodes (), ==, 0);
  answer_dialog ("Remove the Items", "Move to Trash");
  answer_dialog ("can hold no more files", "Delete");
  wait_anywhere ("3 items deleted");

  g_assert_cmpuint (acre_test_disk_available (disk), >=, before + LARGEST_BYTES);
  g_assert_cmpuint (count_free_inodes (), >=, 3);
  assert_only_the_largest_went (window);
  acre_test_close (window);
}

static void
test_emptying_a_full_disk (void)
{
  AcreWindow *window;

  make_home ();
  window = collect_the_three_largest ();
  answer_dialog ("Remove the Items", "Move to Trash");
  wait_anywhere ("Empty the Trash to free 25.2");
  acre_test_disk_fill_blocks (disk, 0);
  acre_test_click (wait_anywhere ("Empty Trash (25.2"), 1);
  answer_dialog ("/Downloads/system.iso", "Empty Trash");
  wait_anywhere ("Trash emptied, which freed 25.2");

  g_assert_cmpuint (acre_test_disk_available (disk), >=, LARGEST_BYTES);
  assert_only_the_largest_went (window);
  acre_test_close (window);
}

static void
test_open_file_holds_its_space (void)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  g_autoptr (GSubprocess) holder = NULL;
  g_autofree char *process = NULL;
  AcreWindow *window;

  make_home ();
  g_subprocess_launcher_set_stdin_file_path (launcher, largest[0]);
  holder = g_subprocess_launcher_spawn (launcher, NULL, "sleep", "100", NULL);
  process = g_strdup_printf ("“sleep” (process %s)", g_subprocess_get_identifier (holder));
  acre_test_disk_fill_blocks (disk, 0);
  window = collect_the_three_largest ();
  answer_dialog ("Remove the Items", "Delete Permanently");
  wait_anywhere ("which freed 15.7");
  wait_anywhere ("“sleep” still holds 9.4");
  g_assert_cmpuint (acre_test_disk_available (disk), <, LARGEST_BYTES - 8 * MEGABYTE);

  acre_test_click (wait_anywhere ("Details"), 1);
  g_assert_nonnull (acre_test_find_text (wait_for_dialog (process), largest[0]));
  answer_dialog ("Not All the Space Came Back", "Close");
  g_subprocess_force_exit (holder);
  acre_test_wait_until (acre_test_disk_available (disk) >= LARGEST_BYTES);
  acre_test_close (window);
}

static void
test_hard_link_holds_its_space (void)
{
  AcreWindow *window;

  make_home ();
  g_assert_no_errno (link (largest[0], "z-link.iso"));
  window = acre_test_open (g_get_home_dir ());
  select_entries (window, largest[0], NULL);
  acre_test_press ("shift+Delete");
  answer_dialog ("Deleting frees 0 bytes", "Delete");
  wait_anywhere ("which freed 0 bytes. Other hard links keep 9.4");
  g_assert_no_errno (g_unlink ("z-link.iso"));
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  disk = acre_test_move_home_to_disk (DISK_MEGABYTES);
  acre_test_start_application (&argc, &argv);
  g_assert_cmpuint (geteuid (), !=, 0);
  g_test_add_func ("/freeing/no-block", test_no_block);
  g_test_add_func ("/freeing/no-block-for-the-trash", test_no_block_for_the_trash);
  g_test_add_func ("/freeing/no-inode", test_no_inode);
  g_test_add_func ("/freeing/emptying-a-full-disk", test_emptying_a_full_disk);
  g_test_add_func ("/freeing/open-file-holds-its-space", test_open_file_holds_its_space);
  g_test_add_func ("/freeing/hard-link-holds-its-space", test_hard_link_holds_its_space);
  return acre_test_run ();
}
