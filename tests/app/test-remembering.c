/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the real window keeps: remembered visits, snapshots and exports. */

#include <glib/gstdio.h>

#include "app/browser.h"
#include "app/export.h"
#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "session.h"
#include "snapshot/visits.h"

static char *
make_place (void)
{
  char *root = acre_test_make_folder ();

  for (int i = 1; i <= 12; i++) {
    g_autofree char *name = g_strdup_printf ("folder-%d/file-%d", i % 4, i);

    acre_test_write (root, name, 40000 * i);
  }
  return root;
}

static guint
count_visits (const char *root)
{
  g_autoptr (GArray) visits = acre_visits_list (root);

  return visits->len;
}

static void
note_refreshing (AcrePlace *place, gint64 *size_then)
{
  if (acre_place_get_phase (place) == ACRE_PHASE_REFRESHING && *size_then == 0)
    *size_then =
        acre_tree_totals (acre_view_state_get_tree (acre_place_get_state (place)), ACRE_ROOT).apparent_bytes;
}

static void
test_reopening_starts_from_the_last_visit (void)
{
  g_autofree char *root = make_place ();
  AcreWindow *window = acre_test_open (root);
  gint64 size_before = acre_test_size (window, ""), size_shown_first = 0;

  acre_test_close (window);
  g_assert_cmpuint (count_visits (root), ==, 1);
  acre_test_write (root, "folder-1/newcomer", 50000);

  window = acre_test_new_window (root);
  g_signal_connect (acre_window_get_place (window), "changed", G_CALLBACK (note_refreshing),
                    &size_shown_first);
  acre_test_wait_for_place (window);
  g_assert_cmpint (size_shown_first, ==, size_before);
  g_assert_cmpint (acre_test_size (window, "folder-1/newcomer"), ==, 50000);

  acre_test_press ("alt+4");
  acre_test_wait_for_text (window, "newcomer");
  acre_test_close (window);
  g_assert_cmpuint (count_visits (root), ==, 2);
}

static void
damage_all_below (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name;

  while ((name = g_dir_read_name (dir)) != NULL) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    GStatBuf status;

    g_assert_no_errno (g_lstat (path, &status));
    if (S_ISDIR (status.st_mode))
      damage_all_below (path);
    else
      g_assert_no_errno (truncate (path, status.st_size * 2 / 3));
  }
}

static void
test_damaged_visit_is_reported (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *store = g_build_filename (g_get_user_state_dir (), "acreage", NULL);
  AcreWindow *window;

  acre_test_close (acre_test_open (root));
  damage_all_below (store);
  window = acre_test_open (root);
  acre_test_wait_for_text (window, "set aside");
  g_assert_cmpint (acre_test_size (window, "folder-1/file-1"), ==, 40000);
  acre_test_close (window);
}

static void
test_switch_and_forget (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *uri = g_filename_to_uri (root, NULL, NULL);
  g_auto (GStrv) recent = NULL;
  AcreWindow *window;

  g_settings_set_boolean (acre_settings (), "remember-scans", FALSE);
  acre_test_close (acre_test_open (root));
  g_assert_cmpuint (count_visits (root), ==, 0);
  g_settings_reset (acre_settings (), "remember-scans");

  window = acre_test_open (root);
  acre_test_wait_until (count_visits (root) == 1);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.forget-uri", "s", uri);
  acre_test_wait_for_text (window, "forgotten");
  /* Closing would otherwise remember the place again. */
  acre_test_close (window);
  g_assert_cmpuint (count_visits (root), ==, 0);
  recent = g_settings_get_strv (acre_settings (), "recent-places");
  g_assert_false (g_strv_contains ((const char *const *) recent, uri));
}

static char *
export_as (AcreWindow *window, const char *format, const char *name)
{
  char *path = g_build_filename (g_get_home_dir (), name, NULL);
  g_autoptr (GFile) file = g_file_new_for_path (path);

  acre_export_to (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_BROWSER), format, file);
  return path;
}

static void
test_snapshot_has_a_date_and_no_file_actions (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *first = g_build_filename (root, "folder-1", "file-1", NULL);
  g_autofree char *path = NULL, *scanned = NULL, *loaded = NULL;
  AcreWindow *window = acre_test_open (root);

  scanned = acre_test_tree_dump (acre_view_state_get_tree (acre_test_state (window)));
  path = export_as (window, "snapshot", "scan.json.zst");
  acre_test_wait_for_text (window, "Saved “scan.json.zst”");
  acre_test_close (window);

  window = acre_test_open (path);
  loaded = acre_test_tree_dump (acre_view_state_get_tree (acre_test_state (window)));
  g_assert_cmpstr (loaded, ==, scanned);
  acre_test_wait_for_text (window, "Snapshot of");
  g_assert_null (acre_test_find_text (GTK_WIDGET (window), "Live"));
  g_assert_null (acre_test_find_text (GTK_WIDGET (window), "Activity"));
  g_assert_null (acre_browser_get_page (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_BROWSER), "activity"));

  acre_view_state_reveal (acre_test_state (window), acre_test_entry (window, "folder-1/file-1"));
  acre_test_press ("Delete", "shift+Delete", "Escape");
  acre_test_wait_until (
      !acre_view_state_is_selected (acre_test_state (window), acre_test_entry (window, "folder-1/file-1")));
  acre_test_close (window);
  g_assert_true (g_file_test (first, G_FILE_TEST_EXISTS));
}

static void
test_exports (void)
{
  static const struct {
    const char *format, *name, *message, *contents;
  } cases[] = {
    { "png", "map.png", "Saved “map.png”", "PNG" },
    { "svg", "map.svg", "Saved “map.svg”", "<svg" },
    { "csv", "list.csv", "Saved “list.csv”", "folder-3" },
    { "snapshot", "missing/scan.json", "scan.json”: No such file", NULL },
  };
  g_autofree char *root = make_place ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    AcreWindow *window = acre_test_open (root);
    g_autofree char *path = export_as (window, cases[i].format, cases[i].name);
    g_autofree char *contents = NULL;

    acre_test_wait_for_text (window, cases[i].message);
    g_assert_cmpint (g_file_get_contents (path, &contents, NULL, NULL), ==, cases[i].contents != NULL);
    if (cases[i].contents != NULL)
      g_assert_nonnull (strstr (contents, cases[i].contents));
    acre_test_close (window);
  }
}

static void
test_foreign_file (void)
{
  g_autofree char *root = make_place ();
  g_autofree char *path = g_build_filename (root, "foreign.json", NULL);
  AcreWindow *window;

  /* Under another name it would be measured, as any file is. */
  g_assert_true (g_file_set_contents (path, "Not a snapshot", -1, NULL));
  window = acre_test_open (path);
  acre_test_wait_for_text (window, "Could Not Open");
  acre_test_wait_for_text (window, "foreign.json");
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/remembering/reopening", test_reopening_starts_from_the_last_visit);
  g_test_add_func ("/remembering/damaged-visit", test_damaged_visit_is_reported);
  g_test_add_func ("/remembering/switch-and-forget", test_switch_and_forget);
  g_test_add_func ("/remembering/snapshot", test_snapshot_has_a_date_and_no_file_actions);
  g_test_add_func ("/remembering/exports", test_exports);
  g_test_add_func ("/remembering/foreign-file", test_foreign_file);
  return acre_test_run ();
}
