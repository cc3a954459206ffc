/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows the Trash for one place: tells the tree which of its folders are a Trash, and measures the Trash of
 * the place's disk, which need not lie in the place.
 *
 * Properties, notified only on change:
 *   bytes   guint64: the disk usage of what emptying would remove; 0 until it is known */

#pragma once

#include "tree/tree-store.h"

#define ACRE_TYPE_TRASH_MONITOR (acre_trash_monitor_get_type ())
G_DECLARE_FINAL_TYPE (AcreTrashMonitor, acre_trash_monitor, ACRE, TRASH_MONITOR, GObject)

AcreTrashMonitor *acre_trash_monitor_new (AcreTreeStore *store, GFile *root);

/* Measures soon. From the first call on, changes in the Trash folders that were found do so too. */
void acre_trash_monitor_refresh (AcreTrashMonitor *self);
