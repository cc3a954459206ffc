/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Clean Up page in the real window, for an unprivileged user with a home on a disk of its own. */

#include <glib/gstdio.h>

#include "disks.h"
#include "running.h"
#include "window-fixture.h"

#define DISK_MEGABYTES 3400
#define GIGABYTE G_GUINT64_CONSTANT (1000000000)

#define HOME_FOLDER                                                                                              \
  "node Projects/site; put Projects/site/index.js; cargo Projects/tool; "                                        \
  "put Projects/notebook/requirements.txt; venv Projects/notebook/.venv; put .cache/pip/http-v2/a; "             \
  "put .cache/keepassxc/state; put Pictures/cache/kept.jpg; put .local/share/flatpak/repo/config; "              \
  "mkdir -p Pictures/Trip Backup; for i in 1 2 3; do head -c 2000000 /dev/urandom >Pictures/Trip/$i.jpg; done; " \
  "rm -rf Backup/*; cp -r Pictures/Trip Backup/Photos"

static const AcreTestDisk *disk;
static char *functions;

static void
run_in_home (const char *script)
{
  g_autofree char *whole = g_strconcat (functions, script, NULL);

  g_assert_no_errno (g_chdir (g_get_home_dir ()));
  g_free (output_of (whole));
}

static void
make_home (void)
{
  run_in_home ("rm -rf Projects; " HOME_FOLDER);
}

static AcreMatch
match_of (AcreWindow *window, const char *path)
{
  AcreViewState *state = acre_test_state (window);
  AcreNode node = acre_tree_resolve (acre_view_state_get_tree (state), acre_test_entry (window, path));

  return acre_view_state_get_matches (state) != NULL
             ? acre_matches_get (acre_view_state_get_matches (state), node)
             : ACRE_MATCH_NONE;
}

static void
click_text (const char *text)
{
  acre_test_click (wait_anywhere (text), 1);
}

static void
test_five_steps (void)
{
  AcreWindow *window;
  guint64 before;

  make_home ();
  run_in_home (
      "fallocate -l 1400M Projects/tool/target/debug/program; fallocate -l 700M .cache/pip/http-v2/a; "
      "fallocate -l 500M Projects/site/node_modules/left-pad/blob; "
      "fallocate -l 300M Projects/notebook/.venv/lib/python3.11/site-packages/torch.so");
  before = acre_test_disk_available (disk);
  window = acre_test_new_window (NULL);

  click_text ("Home");
  acre_test_wait_for_place (window);
  click_text ("Clean Up");
  wait_anywhere ("4 folders can be made again");
  g_assert_true (acre_basket_is_empty (basket_of (window)) && count_selected (window) == 0);
  g_assert_cmpint (match_of (window, "Projects/tool/target"), ==, ACRE_MATCH_SELF);
  g_assert_cmpint (match_of (window, "Pictures"), ==, ACRE_MATCH_NONE);
  click_text ("Add to Basket");
  click_text ("Review…");
  answer_dialog ("Remove the Items", "Delete Permanently");

  wait_anywhere ("4 items deleted, which freed 3.0");
  g_assert_cmpuint (acre_test_disk_available (disk), >=, before + 3 * GIGABYTE);
  run_in_home (
      "test -f Projects/site/index.js -a -f Projects/tool/Cargo.toml -a -f Pictures/cache/kept.jpg "
      "-a -f .cache/keepassxc/state -a -f .local/share/flatpak/repo/config -a -f Backup/Photos/1.jpg");
  acre_test_wait_until (find_anywhere ("can be made again") == NULL);
  acre_test_close (window);
}

static void
test_explanations (void)
{
  g_autoptr (GAsyncResult) result = NULL;
  g_autofree char *copied = NULL;
  GdkClipboard *clipboard;
  AcreWindow *window;
  GtkWidget *command;

  make_home ();
  window = acre_test_open (g_get_home_dir ());
  acre_test_press ("alt+6");
  click_row (window, "tool/target", NULL);
  wait_anywhere ("“Cargo.toml”, and git tracks nothing in it. The next build");

  acre_test_press ("alt+1");
  acre_test_wait_until (acre_view_state_get_matches (acre_test_state (window)) == NULL);
  select_entries (window, ".local/share/flatpak/repo", NULL);
  wait_anywhere ("Flatpak’s apps and runtimes");
  command = wait_anywhere ("flatpak uninstall --user --unused");
  acre_test_click (gtk_widget_get_next_sibling (command), 1);
  clipboard = gtk_widget_get_clipboard (command);
  acre_test_wait_until (gdk_clipboard_is_local (clipboard));
  gdk_clipboard_read_text_async (clipboard, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  copied = gdk_clipboard_read_text_finish (clipboard, result, NULL);
  g_assert_cmpstr (copied, ==, "flatpak uninstall --user --unused");
  acre_test_close (window);
}

static AcreWindow *
collect_the_copied_folder (void)
{
  AcreWindow *window;

  make_home ();
  window = acre_test_open (g_get_home_dir ());
  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "duplicates");
  click_text ("Search");
  wait_anywhere ("2 equal folders of 6.0");
  wait_anywhere ("1 set of copies");
  g_assert_cmpint (match_of (window, "Backup/Photos"), ==, ACRE_MATCH_SELF);
  click_row (window, "Trip", NULL);
  click_text ("Keep Only This");
  wait_anywhere ("Basket: 1 item");
  return window;
}

static void
test_the_last_copy_stays (void)
{
  AcreWindow *window = collect_the_copied_folder ();

  click_text ("Review…");
  answer_dialog ("first compared with the copy that stays", "Delete Permanently");
  wait_anywhere ("“Photos” deleted");
  wait_anywhere ("No Duplicates");
  wait_until_idle (window);

  acre_basket_add (basket_of (window), &(AcreHandle){ acre_test_entry (window, "Pictures") }, 1);
  click_text ("Review…");
  answer_dialog ("every copy of a duplicate", "Move to Trash");
  answer_dialog ("It holds the last copy", "Close");
  g_assert_true (has_file (window, "Pictures/Trip/1.jpg") && !has_file (window, "Backup/Photos"));
  acre_test_close (window);
}

static void
test_the_guard_lasts_as_long_as_the_basket (void)
{
  AcreWindow *window = collect_the_copied_folder ();

  click_text ("Clear Results");
  acre_test_press ("alt+Home");
  run_in_home ("printf changed | dd of=Pictures/Trip/2.jpg bs=1 seek=1000000 conv=notrunc status=none");
  click_text ("Home");
  acre_test_wait_for_place (window);
  click_text ("Review…");
  answer_dialog ("Remove the Items", "Delete Permanently");
  answer_dialog ("“2.jpg” is no longer the same", "Close");
  g_assert_true (has_file (window, "Backup/Photos/2.jpg"));
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  g_autofree char *path = g_build_filename (g_getenv ("G_TEST_SRCDIR"), "cleanup", "projects.sh", NULL);

  /* The user that the test becomes may not be allowed to read it. */
  g_assert_true (g_file_get_contents (path, &functions, NULL, NULL));
  disk = acre_test_move_home_to_disk (DISK_MEGABYTES);
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/clean-up/five-steps", test_five_steps);
  g_test_add_func ("/clean-up/explanations", test_explanations);
  g_test_add_func ("/clean-up/the-last-copy-stays", test_the_last_copy_stays);
  g_test_add_func ("/clean-up/the-guard-lasts-as-long-as-the-basket",
                   test_the_guard_lasts_as_long_as_the_basket);
  return acre_test_run ();
}
