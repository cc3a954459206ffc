/* Scans and watches a real GVfs location: an archive, mounted by a daemon on a bus of the test's own. */

#include <signal.h>
#include <sys/prctl.h>

#include "watching.h"

static const char *const daemons[] = { "/usr/libexec/gvfsd", "/usr/lib/gvfs/gvfsd", "/usr/lib/gvfsd" };
static const char bus_config[] = "<busconfig><type>session</type><listen>unix:runtime=yes</listen>"
                                 "<policy context='default'><allow send_destination='*'/>"
                                 "<allow receive_sender='*'/><allow own='*'/></policy></busconfig>";

static void
end_with_parent (gpointer user_data)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

static gboolean
start_server (const char *const *argv)
{
  return g_spawn_async (NULL, (char **) argv, NULL,
                        G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL |
                            G_SPAWN_STDERR_TO_DEV_NULL,
                        end_with_parent, NULL, NULL, NULL);
}

static void
on_appeared (GDBusConnection *connection, const char *name, const char *owner, gpointer appeared)
{
  *(gboolean *) appeared = TRUE;
}

static gboolean
start_gvfs (void)
{
  g_autofree char *config = g_build_filename (g_get_user_runtime_dir (), "bus.conf", NULL);
  g_autofree char *address = g_strconcat ("unix:path=", g_get_user_runtime_dir (), "/bus", NULL);
  g_autoptr (GDBusConnection) bus = NULL;
  gboolean started = FALSE, appeared = FALSE;
  guint watch;

  g_setenv ("DBUS_SESSION_BUS_ADDRESS", address, TRUE);
  g_setenv ("GIO_USE_VFS", "gvfs", TRUE);
  g_assert_true (g_file_set_contents (config, bus_config, -1, NULL));
  if (!start_server ((const char *[]){ "dbus-daemon", "--config-file", config, NULL }))
    return FALSE;
  acre_test_wait_until ((bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL)) != NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (daemons) && !started; i++)
    started = start_server ((const char *[]){ daemons[i], "--no-fuse", NULL });
  if (!started)
    return FALSE;

  watch = g_bus_watch_name_on_connection (bus, "org.gtk.vfs.Daemon", 0, on_appeared, NULL, &appeared, NULL);
  acre_test_wait_until (appeared);
  g_bus_unwatch_name (watch);
  return TRUE;
}

/* NULL if there is no backend for archives. */
static GMount *
mount_location (GFile *location)
{
  g_autoptr (GAsyncResult) result = NULL;

  g_file_mount_enclosing_volume (location, 0, NULL, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  if (!g_file_mount_enclosing_volume_finish (location, result, NULL))
    return NULL;
  return g_file_find_enclosing_mount (location, NULL, NULL);
}

static char *
pack (const char *top)
{
  g_autofree char *file = g_strconcat ("file://", top, "/pack.tar", NULL);
  g_autofree char *once = g_uri_escape_string (file, NULL, FALSE);
  g_autofree char *twice = g_uri_escape_string (once, NULL, FALSE);

  acre_test_write (top, "source/a/b/deep", 30000);
  acre_test_write (top, "source/a/100% <b>&", 2000);
  acre_test_write (top, "source/left-out.o", 2000);
  for (int i = 0; i < 600; i++) {
    g_autofree char *name = g_strdup_printf ("source/wide/%d", i);

    acre_test_write (top, name, 1);
  }
  g_assert_no_errno (symlink ("a", "source/link"));
  g_assert_true (run_program ((const char *[]){ "tar", "-cf", "pack.tar", "source", NULL }, NULL));
  return g_strconcat ("archive://", twice, "/source", NULL);
}

static void
test_archive (void)
{
  const AcreScanOptions options = { .excludes = (const char *[]){ "*.o", NULL } };
  g_autofree char *top = enter_new_folder ();
  g_autofree char *uri = pack (top);
  g_autoptr (GFile) location = NULL;
  g_autoptr (GMount) mount = NULL;
  g_autoptr (GAsyncResult) result = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (Live) live = NULL;

  if (!start_gvfs () || (mount = mount_location (location = g_file_new_for_uri (uri))) == NULL) {
    g_test_skip ("Needs dbus-daemon and gvfs-backends");
    return;
  }

  live = live_start (uri, &options);
  g_assert_cmpuint (scan_totals (live->scan, "").files, ==, 603);
  g_assert_cmpuint (scan_totals (live->scan, "").folders, ==, 3);
  g_assert_cmpuint (scan_totals (live->scan, "").errors, ==, 0);
  g_assert_cmpuint (scan_totals (live->scan, "a/b/deep").apparent_bytes, ==, 30000);
  g_assert_cmpuint (scan_totals (live->scan, "a/100% <b>&").apparent_bytes, ==, 2000);
  g_assert_cmpuint (scan_totals (live->scan, "a").bytes, >=, 32000);
  g_assert_false (acre_tree_is_folder (live->scan->tree, scan_node (live->scan, "link")));
  scan_again (live->scan, "a/b");
  live_catch_up (live);
  acre_test_wait_until (acre_watcher_get_coverage (live->watcher) == ACRE_COVERAGE_POLLED);

  g_mount_unmount_with_operation (mount, G_MOUNT_UNMOUNT_FORCE, NULL, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL && live->lost != NULL);
  g_assert_true (scan_has (live->scan, "a/b/deep"));
  scan_start (live->scan, "");
  error = scan_wait (live->scan);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/gvfs/archive", test_archive);
  return acre_test_run ();
}
