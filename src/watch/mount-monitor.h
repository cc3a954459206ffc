/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Monitors the mount table for changes, which inotify does not reliably report. */

#pragma once

#include <glib.h>

typedef struct _AcreMountMonitor AcreMountMonitor;

/* Called for each mount point that has come, gone or moved. Returns whether it matters. */
typedef gboolean (*AcreMountChangedFunc) (gpointer data, const char *path);

AcreMountMonitor *acre_mount_monitor_new (AcreMountChangedFunc changed, gpointer data);
void acre_mount_monitor_free (AcreMountMonitor *monitor);

/* Compares the mount table now. Moving a folder moves the mount points in it, and the kernel does not signal
 * that. */
void acre_mount_monitor_check (AcreMountMonitor *monitor);
