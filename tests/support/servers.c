/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Servers that one test program starts for itself, and that end with it. */

#include "servers.h"

#include <signal.h>
#include <sys/prctl.h>

#define SPAWN_FLAGS (G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL)

static const char bus_config[] = "<busconfig><type>session</type><listen>unix:runtime=yes</listen>"
                                 "<policy context='default'><allow send_destination='*'/>"
                                 "<allow receive_sender='*'/><allow own='*'/></policy></busconfig>";

static void
end_with_parent (gpointer user_data)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

char *
acre_test_start_server (const char *const *argv)
{
  g_autoptr (GIOChannel) output = NULL;
  char *line = NULL;
  int fd;

  if (!g_spawn_async_with_pipes (NULL, (char **) argv, NULL, SPAWN_FLAGS, end_with_parent, NULL, NULL, NULL,
                                 &fd, NULL, NULL))
    return NULL;
  output = g_io_channel_unix_new (fd);
  g_assert_cmpint (g_io_channel_read_line (output, &line, NULL, NULL, NULL), ==, G_IO_STATUS_NORMAL);
  return g_strchomp (line);
}

gboolean
acre_test_start_bus (void)
{
  g_autofree char *config = g_build_filename (g_get_user_runtime_dir (), "bus.conf", NULL);
  g_autofree char *address = NULL;

  g_assert_true (g_file_set_contents (config, bus_config, -1, NULL));
  address = acre_test_start_server (
      (const char *[]){ "dbus-daemon", "--print-address", "--config-file", config, NULL });
  return address != NULL && g_setenv ("DBUS_SESSION_BUS_ADDRESS", address, TRUE);
}

static void
on_appeared (GDBusConnection *connection, const char *name, const char *owner, gpointer appeared)
{
  *(gboolean *) appeared = TRUE;
}

void
acre_test_wait_for_name (const char *name)
{
  gboolean appeared = FALSE;
  guint watch = g_bus_watch_name (G_BUS_TYPE_SESSION, name, G_BUS_NAME_WATCHER_FLAGS_NONE, on_appeared, NULL,
                                  &appeared, NULL);

  acre_test_wait_until (appeared);
  g_bus_unwatch_name (watch);
}

static gboolean
spawn_service (const char *const *programs, const char *argument)
{
  for (; *programs != NULL; programs++)
    if (g_spawn_async (NULL, (char *[]){ (char *) *programs, (char *) argument, NULL }, NULL,
                       SPAWN_FLAGS | G_SPAWN_STDOUT_TO_DEV_NULL, end_with_parent, NULL, NULL, NULL))
      return TRUE;
  return FALSE;
}

gboolean
acre_test_start_service (const char *const *programs, const char *argument, const char *name)
{
  if (!spawn_service (programs, argument))
    return FALSE;
  acre_test_wait_for_name (name);
  return TRUE;
}

gboolean
acre_test_spawn_gvfs (void)
{
  static const char *const daemons[] = { "/usr/libexec/gvfsd", "/usr/lib/gvfs/gvfsd", "/usr/lib/gvfsd",
                                         NULL };

  g_setenv ("GIO_USE_VFS", "gvfs", TRUE);
  return spawn_service (daemons, "--no-fuse");
}

gboolean
acre_test_start_gvfs (void)
{
  if (!acre_test_spawn_gvfs ())
    return FALSE;
  acre_test_wait_for_name ("org.gtk.vfs.Daemon");
  return TRUE;
}

char *
acre_test_pack (const char *folder)
{
  g_autofree char *parent = g_path_get_dirname (folder);
  g_autofree char *name = g_path_get_basename (folder);
  g_autofree char *archive = g_strconcat (folder, ".tar", NULL);
  g_autofree char *uri = g_filename_to_uri (archive, NULL, NULL);
  g_autofree char *once = g_uri_escape_string (uri, NULL, FALSE);
  g_autofree char *twice = g_uri_escape_string (once, NULL, FALSE);
  int status;

  if (!g_file_test ("/usr/share/gvfs/mounts/archive.mount", G_FILE_TEST_EXISTS))
    return g_strconcat ("localtest://", folder, NULL);
  g_assert_true (g_spawn_sync (parent, (char *[]){ "tar", "-cf", archive, name, NULL }, NULL,
                               G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
  return g_strconcat ("archive://", twice, "/", name, NULL);
}
