/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A stand-in for the Trash portal, which runs outside the test's sandbox. It prints a line once it is ready.
 *
 * It loses the record of an item whose name starts with "unrecorded", as GLib 2.74 does on a full disk. If
 * the name also has "full" in it, the disk then is full. */

#include <fcntl.h>
#include <gio/gunixfdlist.h>
#include <stdio.h>

#include "disks.h"

#define PORTAL_NAME "org.freedesktop.portal.Desktop"

static const char interface[] =
    "<node><interface name='org.freedesktop.portal.Trash'><method name='TrashFile'>"
    "<arg type='h' direction='in'/><arg type='u' direction='out'/>"
    "</method></interface></node>";

static void
lose_record (const char *name, const AcreTestDisk *disk)
{
  g_autofree char *record = g_strconcat (g_get_user_data_dir (), "/Trash/info/", name, ".trashinfo", NULL);

  g_assert_no_errno (truncate (record, 0));
  if (strstr (name, "full") != NULL)
    acre_test_disk_fill_blocks (disk, 0);
}

static void
on_call (GDBusConnection *connection,
         const char *sender,
         const char *object,
         const char *interface_name,
         const char *method,
         GVariant *parameters,
         GDBusMethodInvocation *invocation,
         gpointer disk)
{
  GUnixFDList *fds = g_dbus_message_get_unix_fd_list (g_dbus_method_invocation_get_message (invocation));
  g_autofree char *link = g_strdup_printf ("/proc/self/fd/%d", g_unix_fd_list_peek_fds (fds, NULL)[0]);
  g_autofree char *path = g_file_read_link (link, NULL), *name = g_path_get_basename (path);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  gboolean trashed = !g_str_equal (name, "refused") && g_file_trash (file, NULL, NULL);

  if (trashed && g_str_has_prefix (name, "unrecorded"))
    lose_record (name, disk);
  g_dbus_method_invocation_return_value (invocation, g_variant_new ("(u)", trashed));
}

static void
on_name_acquired (GDBusConnection *connection, const char *name, gpointer data)
{
  puts ("ready");
  fflush (stdout);
}

/* usage: trash-portal MOUNT-POINT FILLER */
int
main (int argc, char **argv)
{
  static const GDBusInterfaceVTable calls = { on_call };
  g_autoptr (GDBusConnection) bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);
  g_autoptr (GDBusNodeInfo) node = g_dbus_node_info_new_for_xml (interface, NULL);
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  AcreTestDisk disk;

  g_assert_cmpint (argc, ==, 3);
  disk = (AcreTestDisk){ argv[1], argv[2] };
  g_dbus_connection_register_object (bus, "/org/freedesktop/portal/desktop", node->interfaces[0], &calls,
                                     &disk, NULL, NULL);
  g_bus_own_name_on_connection (bus, PORTAL_NAME, G_BUS_NAME_OWNER_FLAGS_NONE, on_name_acquired, NULL, NULL,
                                NULL);
  g_main_loop_run (loop);
  return 0;
}
