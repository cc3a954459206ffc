/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What servers have and local folders do not: kernel folders without a mount table, display names, shares. */

#include "mock-server.h"
#include "scanning.h"
#include "system/servers.h"
#include "text/text.h"
#include "tree/remote-nodes.h"
#include "tree/trash-nodes.h"

#define FOLDER G_FILE_TYPE_DIRECTORY
#define REGULAR G_FILE_TYPE_REGULAR

static const MockEntry sftp[] = {
  { "sftp://h/", FOLDER },
  { "sftp://h/proc", FOLDER },
  { "sftp://h/proc/kcore", REGULAR, G_GOFFSET_CONSTANT (1) << 47 },
  { "sftp://h/sys", FOLDER },
  { "sftp://h/sys/devices", FOLDER },
  { "sftp://h/sys/devices/system", FOLDER, 1 },
  { "sftp://h/container", FOLDER },
  { "sftp://h/container/proc", FOLDER },
  { "sftp://h/container/proc/self", G_FILE_TYPE_SYMBOLIC_LINK, 1 },
  { "sftp://h/backup", FOLDER },
  { "sftp://h/backup/proc", FOLDER, 4096 },
  { "sftp://h/backup/proc/kcore", REGULAR, 50 },
  { "sftp://chroot/", FOLDER },
  { "sftp://chroot/sys", FOLDER },
  { "sftp://chroot/sys/kernel.c", REGULAR, 7 },
  { "sftp://chroot/sys/a b", REGULAR, 100 },
  { NULL },
};

static MockEntry drive[] = {
  { "google-drive://me/", FOLDER },
  { "google-drive://me/1a", FOLDER, 0, "Films" },
  { "google-drive://me/1a/2b", REGULAR, 10, "AC/DC.mkv" },
  { "google-drive://me/1a/3c", REGULAR, 20, "AC/DC.mkv" },
  { NULL },
};

static const MockEntry smb[] = {
  { "smb://nas/", FOLDER },       { "smb://nas/media", G_FILE_TYPE_MOUNTABLE }, { "smb://share/", FOLDER },
  { "smb://share/proc", FOLDER }, { "smb://share/proc/kcore", REGULAR, 50 },    { NULL },
};

static void
test_kernel_folders (void)
{
  g_autoptr (Scan) server = scan_once ("sftp://h/", NULL);
  g_autoptr (Scan) chrooted = scan_once ("sftp://chroot/", NULL);
  g_autoptr (Scan) share = scan_once ("smb://share/", NULL);

  for (int round = 0; round < 2; round++) {
    g_assert_cmpint (acre_tree_skip (server->tree, scan_node (server, "proc")), ==, ACRE_SKIP_VIRTUAL);
    g_assert_cmpuint (scan_totals (server, "").apparent_bytes, ==, 4096 + 50);
    scan_again (server, "proc");
  }
  g_assert_cmpuint (scan_totals (chrooted, "").apparent_bytes, ==, 107);
  g_assert_cmpuint (scan_totals (share, "").apparent_bytes, ==, 50);
}

static void
test_excludes (void)
{
  static const char *const patterns[] = { "sftp://chroot/sys/a b", "sftp://chroot//sys/a%20b", "/sys/a b" };

  for (gsize i = 0; i < G_N_ELEMENTS (patterns); i++) {
    const AcreScanOptions options = { .excludes = (const char *[]){ patterns[i], NULL },
                                      .working_folder = "/" };
    g_autoptr (Scan) scan = scan_once ("sftp://chroot/", &options);

    g_assert_cmpuint (scan_totals (scan, "").apparent_bytes, ==, 7);
  }
}

static void
test_display_names (void)
{
  g_autoptr (Scan) scan = scan_once ("google-drive://me/", NULL);
  g_autoptr (AcreTree) copy = acre_tree_copy (scan->tree);
  AcreNode film = scan_node (scan, "1a/2b");
  g_autofree char *path = acre_tree_dup_path (scan->tree, film);

  g_assert_cmpstr (acre_tree_display_name (scan->tree, scan_node (scan, "1a")), ==, "Films");
  g_assert_cmpstr (acre_tree_display_name (scan->tree, film), ==, "AC/DC.mkv");
  g_assert_cmpstr (acre_tree_name (scan->tree, film), ==, "2b");
  g_assert_cmpstr (path, ==, "google-drive://me/1a/2b");
  g_assert_cmpuint (scan_totals (scan, "1a").files, ==, 2);

  drive[1].display_name = "Renamed";
  drive[2].display_name = NULL;
  scan_again (scan, "");
  g_assert_cmpstr (acre_tree_label (scan->tree, scan_node (scan, "1a")), ==, "Renamed");
  g_assert_cmpstr (acre_tree_label (scan->tree, film), ==, "2b");

  /* The next entry takes the node of the removed one. */
  g_assert_cmpstr (acre_tree_label (copy, film), ==, "AC/DC.mkv");
  acre_tree_remove (copy, film);
  g_assert_cmpstr (acre_tree_label (copy, acre_test_tree_put (copy, "new", 1)), ==, "new");
}

static void
test_shares (void)
{
  g_autoptr (Scan) scan = scan_once ("smb://nas/", NULL);

  g_assert_cmpstr (acre_text_from_state (scan->tree, scan_node (scan, "media")), ==, "Share");
  g_assert_cmpuint (scan_totals (scan, "").folders, ==, 1);
  g_assert_cmpuint (scan_totals (scan, "").files, ==, 0);
}

static void
test_bare_addresses (void)
{
  g_assert_true (acre_address_is_bare ("sftp://me@host:22"));
  g_assert_false (acre_address_is_bare ("sftp://host/"));
  g_assert_false (acre_address_is_bare ("trash://"));
  g_assert_false (acre_address_is_bare ("host"));
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  mock_server_start ("sftp", sftp);
  mock_server_start ("google-drive", drive);
  mock_server_start ("smb", smb);
  g_test_add_func ("/remote/kernel-folders", test_kernel_folders);
  g_test_add_func ("/remote/excludes", test_excludes);
  g_test_add_func ("/remote/display-names", test_display_names);
  g_test_add_func ("/remote/shares", test_shares);
  g_test_add_func ("/remote/bare-addresses", test_bare_addresses);
  return acre_test_run ();
}
