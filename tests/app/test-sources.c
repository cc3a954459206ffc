/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The window on what is not a plain local folder: a doubtful snapshot, a tagged cache, and a server. */

#include "app/model/settings.h"
#include "mock-server.h"
#include "system/cache-tag.h"
#include "window-fixture.h"

static const MockEntry smb[] = {
  { "smb://nas/", G_FILE_TYPE_DIRECTORY },
  { "smb://nas/media", G_FILE_TYPE_MOUNTABLE },
  { NULL },
};

static void
test_snapshot_warning (void)
{
  g_autofree char *folder = acre_test_make_folder ();
  g_autofree char *path = g_build_filename (folder, "cut", NULL);
  AcreWindow *window;

  g_assert_true (g_file_set_contents (path, "[qdirstat 1.0 cache file]\nD /r 0 0x1\nF a 5000 0x1", -1, NULL));
  window = acre_test_open (path);
  acre_test_wait_for_text (window, "may be cut short");
  g_assert_cmpint (acre_test_size (window, "a"), ==, 5000);
  acre_test_close (window);
}

static void
test_caches (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autofree char *tag = g_build_filename (root, "cache", ACRE_CACHE_TAG_NAME, NULL);
  AcreWindow *window;

  acre_test_write (root, "cache/file", 5000);
  g_assert_true (g_file_set_contents (tag, ACRE_CACHE_TAG_SIGNATURE, -1, NULL));
  window = acre_test_open (root);
  g_settings_set_boolean (acre_settings (), "exclude-caches", TRUE);
  acre_test_wait_until (acre_test_size (window, "cache") == 0);
  g_settings_reset (acre_settings (), "exclude-caches");
  acre_test_wait_until (acre_test_size (window, "cache/file") == 5000);
  acre_test_close (window);
}

static gboolean
shows_location (AcreWindow *window, const char *uri)
{
  g_autofree char *shown = g_file_get_uri (acre_place_get_file (acre_window_get_place (window)));

  return g_str_equal (shown, uri);
}

static void
test_share_opens (void)
{
  g_autoptr (GFile) server = g_file_new_for_uri ("smb://nas/");
  AcreWindow *window = acre_test_new_window (NULL);

  acre_window_open (window, server);
  acre_test_wait_for_place (window);
  click_row (window, "media", NULL);
  acre_test_press ("Return");
  acre_test_wait_until (shows_location (window, "smb://nas/media/"));
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  mock_server_start ("smb", smb);
  g_test_add_func ("/sources/snapshot-warning", test_snapshot_warning);
  g_test_add_func ("/sources/caches", test_caches);
  g_test_add_func ("/sources/share-opens", test_share_opens);
  return acre_test_run ();
}
