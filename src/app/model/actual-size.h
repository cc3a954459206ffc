/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A place's actual sizes: whether they are offered, and their measurement, which starts once the user has
 * chosen them and goes on for as long as the place is open.
 *
 * Signals:
 *   changed ()    anything that a getter below returns, but for the fraction
 *   measured ()   the measurement after a scan is complete */

#pragma once

#include "tree/tree-store.h"

#define ACRE_TYPE_ACTUAL_SIZE (acre_actual_size_get_type ())
G_DECLARE_FINAL_TYPE (AcreActualSize, acre_actual_size, ACRE, ACTUAL_SIZE, GObject)

/* Without a root the tree is a snapshot's, which has actual sizes or has none. */
AcreActualSize *acre_actual_size_new (AcreTreeStore *store, GFile *root);
/* Stops all work. */
void acre_actual_size_close (AcreActualSize *self);

void acre_actual_size_set_scanning (AcreActualSize *self, gboolean scanning);

gboolean acre_actual_size_is_offered (AcreActualSize *self);
/* The metric of the setting, or disk usage in place of one that is not offered. */
AcreMetric acre_actual_size_get_metric (AcreActualSize *self);

/* Whether the measurement after a scan is running. `fraction` may be NULL. */
gboolean acre_actual_size_get_progress (AcreActualSize *self, double *fraction);
/* Drops what has been measured, and goes back to disk usage. */
void acre_actual_size_cancel (AcreActualSize *self);

/* Whether the disk usage of the last scan was more than its disks had in use, which is then put in `used`. */
gboolean acre_actual_size_is_overcounted (AcreActualSize *self, guint64 *used);
