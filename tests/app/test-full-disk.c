/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The programs, run by an unprivileged user whose home has no free block or no free inode, with a real dconf.
 */

#include "config.h"

#include <glib/gstdio.h>

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

#include "app/browser.h"
#include "app/export.h"
#include "app/model/settings-mirror.h"
#include "app/model/settings.h"
#include "disks.h"
#include "servers.h"
#include "session.h"
#include "snapshot/visits.h"

#define DISK_MEGABYTES 64
#define QUICK_LAUNCHES 2
#define THOROUGH_LAUNCHES 25

typedef enum {
  NO_BLOCK,
  NO_INODE,
} Shortage;

static const AcreTestDisk *disk;

/* Returns a folder to scan. */
static char *
fill_disk (gconstpointer shortage)
{
  char *root;

  acre_test_disk_unfill (disk);
  root = acre_test_make_folder ();
  acre_test_write (root, "videos/film.mkv", 300000);
  acre_test_write (root, "notes.txt", 5000);
  if (GPOINTER_TO_INT (shortage) == NO_BLOCK)
    acre_test_disk_fill_blocks (disk, 0);
  else
    acre_test_disk_fill_inodes (disk);
  return root;
}

static guint
count_visits (const char *root)
{
  g_autoptr (GArray) visits = acre_visits_list (root);

  return visits->len;
}

static gboolean
has_warning_meter (GtkWidget *widget)
{
  if (gtk_widget_has_css_class (widget, "space-bar"))
    return gtk_widget_has_css_class (widget, "nearly-full");
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (has_warning_meter (child))
      return TRUE;
  return FALSE;
}

static void
count_call (guint *count)
{
  (*count)++;
}

/* It comes before any other test scans in this process, which is told only once. */
static void
test_no_visits (void)
{
  g_autofree char *root = acre_test_make_folder ();
  AcreWindow *window;
  guint n_warnings = 0;

  acre_test_write (root, "file", 5000);
  acre_test_disk_fill_blocks (disk, 2 << 20);
  window = acre_test_open (root);
  acre_test_wait_for_text (window, "Scans are not remembered");
  acre_test_wait_until (has_warning_meter (GTK_WIDGET (window)));
  acre_test_close (window);

  acre_test_disk_unfill (disk);
  acre_test_disk_fill_inodes (disk);
  window = acre_test_new_window (root);
  g_signal_connect_swapped (acre_window_get_place (window), "warning", G_CALLBACK (count_call), &n_warnings);
  acre_test_wait_for_place (window);
  acre_test_wait_until (has_warning_meter (GTK_WIDGET (window)));
  acre_test_wait_for_text (window, "No room for more files · ");
  acre_test_close (window);
  g_assert_cmpuint (n_warnings, ==, 0);
  g_assert_cmpuint (count_visits (root), ==, 0);

  acre_test_disk_unfill (disk);
  window = acre_test_open (root);
  acre_test_wait_for_text (window, "free of");
  g_assert_false (has_warning_meter (GTK_WIDGET (window)));
  acre_test_close (window);
  g_assert_cmpuint (count_visits (root), ==, 1);
}

static void
test_start_page_names_inodes (void)
{
  AcreWindow *window = acre_window_new (GTK_APPLICATION (g_application_get_default ()));

  acre_test_disk_fill_inodes (disk);
  acre_window_show_place (window, NULL);
  acre_test_present (GTK_WINDOW (window));
  acre_test_wait_for_text (window, "No room for more files");
  acre_test_close (window);
  acre_test_disk_unfill (disk);
}

static void
test_toast_before_the_window_has_a_size (void)
{
  AcreWindow *window = acre_window_new (GTK_APPLICATION (g_application_get_default ()));

  acre_window_show_place (window, NULL);
  acre_window_show_toast (window, "Early news");
  acre_test_present (GTK_WINDOW (window));
  acre_test_wait_for_text (window, "Early news");
  acre_test_close (window);
}

static void
test_launches (gconstpointer shortage)
{
  g_autofree char *root = fill_disk (shortage);

  for (guint i = 0; i < (g_test_thorough () ? THOROUGH_LAUNCHES : QUICK_LAUNCHES); i++) {
    g_autoptr (GSubprocess) process = acre_test_launch (i % 4 != 1 ? root : NULL);

    acre_test_press ("F9");
    acre_test_quit (process);
  }
  g_assert_cmpuint (count_visits (root), ==, 0);
}

static gboolean
is_recent (GSettings *settings, const char *root)
{
  g_auto (GStrv) uris = g_settings_get_strv (settings, "recent-places");

  return uris[0] != NULL && g_str_has_suffix (uris[0], root);
}

static void
test_choices_take_effect (gconstpointer shortage)
{
  g_autofree char *root = fill_disk (shortage);
  g_autoptr (GSettings) stored = g_settings_new (ACRE_APP_ID);
  AcreWindow *window = acre_test_open (root);
  AcreBrowser *browser = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_BROWSER);
  int coloring = acre_view_state_get_coloring (acre_test_state (window));

  g_assert_true (gtk_widget_get_mapped (GTK_WIDGET (acre_browser_get_page (browser, "list"))));
  acre_test_press ("F9");
  acre_test_wait_until (!gtk_widget_get_mapped (GTK_WIDGET (acre_browser_get_page (browser, "list"))));
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (window), "win.color-by", "s", "age"));
  g_settings_sync ();
  acre_test_wait_for_frame (GTK_WIDGET (window));
  g_assert_cmpint (acre_view_state_get_coloring (acre_test_state (window)), !=, coloring);
  g_assert_false (gtk_widget_get_mapped (GTK_WIDGET (acre_browser_get_page (browser, "list"))));
  g_assert_true (is_recent (acre_settings (), root));
  g_assert_true (g_settings_get_boolean (stored, "sidebar-visible"));

  /* They are saved once there is room. */
  acre_test_disk_unfill (disk);
  acre_test_close (window);
  acre_settings_save ();
  g_settings_sync ();
  g_assert_false (g_settings_get_boolean (stored, "sidebar-visible"));
  g_assert_true (is_recent (stored, root));

  g_settings_reset (acre_settings (), "sidebar-visible");
  g_settings_reset (acre_settings (), "color-by");
  g_settings_sync ();
  g_assert_true (g_settings_get_boolean (stored, "sidebar-visible"));
}

/* The mirror is held for as long as one of its writes is under way. */
static void
wait_for_writes (AcreSettingsMirror *mirror)
{
  acre_test_wait_until (g_atomic_int_get (&G_OBJECT (mirror)->ref_count) == 1);
}

static void
test_dconf_refuses (void)
{
  g_autofree char *folder = g_build_filename (g_get_user_config_dir (), "dconf", NULL);
  g_autoptr (GSettings) stored = g_settings_new (ACRE_APP_ID);
  g_autoptr (AcreSettingsMirror) mirror = acre_settings_mirror_new (stored);
  GSettings *live = acre_settings_mirror_get_settings (mirror);
  g_autofree char *database = g_build_filename (folder, "user", NULL);
  GLogLevelFlags fatal;

  acre_test_disk_unfill (disk);
  g_settings_set_int (live, "sidebar-width", 401);
  wait_for_writes (mirror);
  g_assert_true (g_file_test (database, G_FILE_TEST_EXISTS));

  /* dconf warns of the failure. */
  fatal = g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  g_assert_no_errno (g_chmod (folder, 0500));
  g_settings_set_int (live, "sidebar-width", 402);
  wait_for_writes (mirror);
  g_assert_no_errno (g_chmod (folder, 0700));
  g_assert_cmpint (g_settings_get_int (stored, "sidebar-width"), ==, 401);
  g_assert_cmpint (g_settings_get_int (live, "sidebar-width"), ==, 402);

  /* As another program would. */
  g_settings_set_int (stored, "sidebar-width", 403);
  acre_test_wait_until (g_settings_get_int (live, "sidebar-width") == 403);
  g_settings_sync ();
  g_log_set_always_fatal (fatal);
}

static void
test_key_file_stays_whole (gconstpointer shortage)
{
  g_autofree char *path = g_build_filename (g_get_user_config_dir (), "keyfile", NULL);
  g_autofree char *contents = NULL;
  g_autoptr (GSettingsBackend) backend = g_keyfile_settings_backend_new (path, "/", NULL);
  g_autoptr (GSettings) stored = g_settings_new_with_backend (ACRE_APP_ID, backend);
  g_autoptr (AcreSettingsMirror) mirror = acre_settings_mirror_new (stored);
  GSettings *live = acre_settings_mirror_get_settings (mirror);

  acre_test_disk_unfill (disk);
  g_settings_set_int (live, "sidebar-width", 401);
  g_free (fill_disk (shortage));
  g_settings_set_int (live, "sidebar-width", 402);
  wait_for_writes (mirror);

  g_assert_cmpint (g_settings_get_int (live, "sidebar-width"), ==, 402);
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  g_assert_nonnull (strstr (contents, "sidebar-width=401"));
}

static void
assert_unchanged (const char *root)
{
  g_autofree char *notes = g_build_filename (root, "notes.txt", NULL);
  g_autoptr (GDir) folder = g_dir_open (root, 0, NULL);
  GStatBuf status;
  guint n_entries = 0;

  g_assert_no_errno (g_stat (notes, &status));
  g_assert_cmpint (status.st_size, ==, 5000);
  while (g_dir_read_name (folder) != NULL)
    n_entries++;
  g_assert_cmpuint (n_entries, ==, 2);
}

static void
test_exports_say_why (gconstpointer shortage)
{
  static const char *const formats[] = { "snapshot", "png", "svg", "csv" };
  g_autofree char *root = fill_disk (shortage);
  g_autoptr (GFile) file = g_file_new_build_filename (root, "notes.txt", NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    AcreWindow *window = acre_test_open (root);
    const char *text;

    acre_export_to (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_BROWSER), formats[i], file);
    acre_test_wait_for_text (window, "No space left on device");
    text =
        gtk_label_get_text (GTK_LABEL (acre_test_find_text (GTK_WIDGET (window), "No space left on device")));
    g_assert_true (g_strrstr (text, "Could not save") == text);
    acre_test_close (window);
    assert_unchanged (root);
  }
}

/* Returns the exit status. */
static int
run_cli (const char *command, const char *root, const char *option, const char *value, char **complaints)
{
  g_autofree char *program = g_test_build_filename (G_TEST_BUILT, "..", "src", "cli", "acreage-cli", NULL);
  const char *argv[] = { program, command, root, option, value, NULL };
  int status;

  g_assert_true (g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                               complaints, &status, NULL));
  g_assert_true (WIFEXITED (status));
  return WEXITSTATUS (status);
}

static void
test_command_line (gconstpointer shortage)
{
  g_autofree char *root = fill_disk (shortage);
  g_autofree char *notes = g_build_filename (root, "notes.txt", NULL);
  g_autofree char *picture = g_build_filename (root, "map.png", NULL);
  g_autofree char *of_scan = NULL, *of_export = NULL, *of_picture = NULL;

  g_assert_cmpint (run_cli ("scan", root, NULL, NULL, &of_scan), ==, 0);
  g_assert_cmpstr (of_scan, ==, "");
  g_assert_cmpint (run_cli ("scan", root, "--export", notes, &of_export), ==, 2);
  g_assert_nonnull (strstr (of_export, "No space left on device"));
  g_assert_cmpint (run_cli ("render", root, "--output", picture, &of_picture), ==, 2);
  g_assert_nonnull (strstr (of_picture, "No space left on device"));
  assert_unchanged (root);
}

static void
add_test_for_shortages (const char *name, GTestDataFunc test)
{
  g_autofree char *no_block = g_strconcat ("/full-disk/", name, "/no-block", NULL);
  g_autofree char *no_inode = g_strconcat ("/full-disk/", name, "/no-inode", NULL);

  g_test_add_data_func (no_block, GINT_TO_POINTER (NO_BLOCK), test);
  g_test_add_data_func (no_inode, GINT_TO_POINTER (NO_INODE), test);
}

/* Returns what is missing, or NULL. */
static const char *
start_dconf (void)
{
  static const char *const services[] = { "/usr/libexec/dconf-service", "/usr/lib/dconf-service", NULL };

  if (access (g_test_get_dir (G_TEST_BUILT), R_OK | X_OK) != 0)
    return "Needs a build folder that other users can read";
  g_setenv ("GSETTINGS_BACKEND", "dconf", TRUE);
  return acre_test_start_service (services, NULL, "ca.desrt.dconf") ? NULL : "Needs dconf-service";
}

int
main (int argc, char **argv)
{
  const char *missing;

  disk = acre_test_move_home_to_disk (DISK_MEGABYTES);
  acre_test_start_desktop (&argc, &argv);
  missing = start_dconf ();
  if (missing != NULL) {
    g_print ("1..0 # SKIP %s\n", missing);
    acre_test_clean_up ();
    return 0;
  }
  acre_test_register_application ();

  g_test_add_func ("/full-disk/no-visits", test_no_visits);
  g_test_add_func ("/full-disk/start-page-names-inodes", test_start_page_names_inodes);
  g_test_add_func ("/full-disk/toast-before-the-window-has-a-size", test_toast_before_the_window_has_a_size);
  add_test_for_shortages ("launches", test_launches);
  add_test_for_shortages ("choices-take-effect", test_choices_take_effect);
  add_test_for_shortages ("key-file-stays-whole", test_key_file_stays_whole);
  add_test_for_shortages ("exports-say-why", test_exports_say_why);
  add_test_for_shortages ("command-line", test_command_line);
  g_test_add_func ("/full-disk/dconf-refuses", test_dconf_refuses);
  return acre_test_run ();
}
