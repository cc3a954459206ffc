/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives a store's tree its actual sizes, off the main thread, and keeps them in line with it as it changes.
 *
 * Signals:
 *   settled ()   the sizes have caught up with the tree; never emitted inside an edit */

#pragma once

#include "tree/tree-store.h"

/* Whether files in this folder or set of roots can share or compress their blocks. May block. */
gboolean acre_actual_is_offered (GFile *root, gboolean cross_mounts);

/* What the disks of the roots have in use. FALSE unless all are local, and one of them can share. May block.
 */
gboolean acre_actual_read_used_bytes (GFile *root, guint64 *bytes);

#define ACRE_TYPE_ACTUAL_METER (acre_actual_meter_get_type ())
G_DECLARE_FINAL_TYPE (AcreActualMeter, acre_actual_meter, ACRE, ACTUAL_METER, GObject)

/* `root` is that of the tree's scanner. A new meter waits. */
AcreActualMeter *acre_actual_meter_new (AcreTreeStore *store, GFile *root, gboolean cross_mounts);

/* It waits for as long as a scan runs, and then reads all files that the scan has seen. */
void acre_actual_meter_set_waiting (AcreActualMeter *self, gboolean waiting);

/* Whether it is reading after a scan, and if so how far it is, from 0 to 1. */
gboolean acre_actual_meter_get_progress (AcreActualMeter *self, double *fraction);

/* For good. Work in progress holds a reference, so dropping one does not stop it. */
void acre_actual_meter_stop (AcreActualMeter *self);
