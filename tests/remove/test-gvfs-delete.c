/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Deleting through a real GVfs backend that takes a folder only whole. */

#include "mock-server.h"
#include "removing.h"
#include "servers.h"

static gboolean has_gvfs;

static void
test_folder_goes_whole (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  if (!has_gvfs) {
    g_test_skip ("Needs dbus-daemon and GVfs");
    return;
  }
  acre_test_write (root, "folder/inner/file", 50000);
  acre_test_write (root, "stays", 10);
  g_object_unref (trash_one (root, "folder"));
  g_object_unref (trash_one (root, "stays"));
  scan = scan_once ("trash:///", NULL);
  targets = aim_at (scan, "folder", NULL);

  removal = remove_by (BY_DESCRIPTORS, targets);
  assert_all_done (removal);
  g_assert_cmpuint (count_in_trash ("files"), ==, 1);
  g_assert_false (acre_removal_get_freed (removal)->measured);
  g_assert_cmpuint (acre_removal_get_freed_bytes (removal), >=, 50000);
}

static void
test_share_stays (void)
{
  static const MockEntry server[] = {
    { "mock://nas/", G_FILE_TYPE_DIRECTORY },
    { "mock://nas/media", G_FILE_TYPE_MOUNTABLE },
    { NULL },
  };
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  mock_server_start ("mock", server);
  scan = scan_once ("mock://nas/", NULL);
  targets = aim_at (scan, "media", NULL);
  removal = remove_by (BY_DESCRIPTORS, targets);
  assert_failures (removal, "media", "mounted here", NULL);
}

static void
test_nothing_goes_as_administrator (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *uri = g_strconcat ("admin://", root, NULL);
  g_autoptr (GFile) admin = g_file_new_for_uri (uri);
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  GFile *own;

  acre_test_write (root, "file", 10);
  scan = scan_once (root, NULL);
  targets = aim_at (scan, "file", NULL);
  own = targets->items[0].root;
  targets->items[0].root = admin;
  for (Way way = BY_DESCRIPTORS; way <= BY_TRASH; way++) {
    g_autoptr (AcreRemoval) removal = remove_by (way, targets);

    assert_failures (removal, "file", "as administrator", NULL);
  }
  targets->items[0].root = own;
  g_assert_true (is_there ("file"));
}

int
main (int argc, char **argv)
{
  give_up_root ();
  acre_test_init (&argc, &argv);
  has_gvfs = acre_test_start_bus () && acre_test_start_gvfs ();

  g_test_add_func ("/gvfs-delete/folder-goes-whole", test_folder_goes_whole);
  g_test_add_func ("/gvfs-delete/share-stays", test_share_stays);
  g_test_add_func ("/gvfs-delete/nothing-goes-as-administrator", test_nothing_goes_as_administrator);
  return acre_test_run ();
}
