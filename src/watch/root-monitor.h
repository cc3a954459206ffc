/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Notices what the watches of folders do not report: that a root or a mount in it has come, gone or moved,
 * and that a root which is a file has changed. */

#pragma once

#include "watch/watches.h"

typedef struct _AcreRootMonitor AcreRootMonitor;

/* Adds what has to be read again to the dirty set, and then calls `changed`, with whether the roots have to
 * be checked too. It borrows the watches and the dirty set. */
AcreRootMonitor *acre_root_monitor_new (const AcreTree *tree,
                                        AcreWatches *watches,
                                        AcreDirtySet *dirty_set,
                                        void (*changed) (gpointer data, gboolean check_roots),
                                        gpointer data);
void acre_root_monitor_free (AcreRootMonitor *monitor);

/* Each replaces what the monitor knew of that root. A file's `real_path` is NULL unless it is local. */
void acre_root_monitor_add_folder (AcreRootMonitor *monitor, AcreNode node, const char *real_path);
void acre_root_monitor_add_file (AcreRootMonitor *monitor, AcreNode node, const char *real_path);

/* As acre_mount_monitor_check(). */
void acre_root_monitor_check_mounts (AcreRootMonitor *monitor);
