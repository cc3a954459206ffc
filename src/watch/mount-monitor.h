/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Monitors the mount table for changes below or above a root, which inotify does not reliably report. */

#pragma once

#include "watch/dirty-set.h"

typedef struct _AcreMountMonitor AcreMountMonitor;

/* Adds mount points that change below `real_root` to the dirty set, which it borrows, and then calls
 * `changed`. */
AcreMountMonitor *acre_mount_monitor_new (const char *real_root,
                                          const AcreTree *tree,
                                          AcreDirtySet *dirty_set,
                                          void (*changed) (gpointer data),
                                          gpointer data);
void acre_mount_monitor_free (AcreMountMonitor *monitor);

/* Compares the mount table now. Moving a folder moves the mount points in it, and the kernel does not signal
 * that. */
void acre_mount_monitor_check (AcreMountMonitor *monitor);
