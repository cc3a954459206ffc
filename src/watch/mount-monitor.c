/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Monitors the mount table for changes. */

#include "watch/mount-monitor.h"

#include <fcntl.h>
#include <glib-unix.h>

#include "system/mounts.h"
#include "system/name-text.h"

struct _AcreMountMonitor {
  AcreMountChangedFunc changed;
  gpointer data;

  char *table;
  int fd;
  GSource *source;
};

void
acre_mount_monitor_check (AcreMountMonitor *monitor)
{
  g_autofree char *before = g_steal_pointer (&monitor->table);
  g_auto (GStrv) paths = NULL;

  monitor->table = acre_mount_table_read ();
  if (g_str_equal (before, monitor->table))
    return;
  paths = acre_mount_table_diff (before, monitor->table);
  for (gsize i = 0; paths[i] != NULL; i++) {
    if (monitor->changed (monitor->data, paths[i])) {
      g_autofree char *name = acre_text_from_name (paths[i]);

      g_debug ("Mount changed at '%s'", name);
    }
  }
}

static gboolean
on_table_changed (int fd, GIOCondition condition, gpointer monitor)
{
  acre_mount_monitor_check (monitor);
  return G_SOURCE_CONTINUE;
}

AcreMountMonitor *
acre_mount_monitor_new (AcreMountChangedFunc changed, gpointer data)
{
  AcreMountMonitor *monitor = g_new (AcreMountMonitor, 1);

  *monitor = (AcreMountMonitor){ changed, data };
  monitor->fd = open (ACRE_MOUNT_TABLE, O_RDONLY | O_CLOEXEC);
  monitor->table = acre_mount_table_read ();
  /* The kernel raises POLLPRI on the open table at each change. poll() ignores a descriptor of -1.
   * GUnixMountMonitor is not used, since it takes inotify watches of its own and follows /etc/mtab where that
   * is a regular file. */
  monitor->source = g_unix_fd_source_new (monitor->fd, G_IO_PRI);
  g_source_set_static_name (monitor->source, "AcreMountMonitor");
  g_source_set_callback (monitor->source, G_SOURCE_FUNC (on_table_changed), monitor, NULL);
  g_source_attach (monitor->source, g_main_context_get_thread_default ());
  return monitor;
}

void
acre_mount_monitor_free (AcreMountMonitor *monitor)
{
  g_source_destroy (monitor->source);
  g_source_unref (monitor->source);
  if (monitor->fd >= 0)
    close (monitor->fd);
  g_free (monitor->table);
  g_free (monitor);
}
