/* SPDX-License-Identifier: GPL-3.0-or-later */
/* --actual-size: measures after the scan, and points to the option where it would help. */

#pragma once

#include "cli/options.h"
#include "space/actual-meter.h"

/* After a scan of `root`. Runs the main context until the tree has its actual sizes, or `stop` is cancelled.
 * The meter goes on following the tree. NULL if they were not asked for. */
AcreActualMeter *
acre_actual_size_measure (AcreTreeStore *store, GFile *root, const AcreOptions *options, GCancellable *stop);

/* For a snapshot's tree, after the excludes. Warns if they were asked for, and it has none. */
void acre_actual_size_prepare_snapshot (AcreTree *tree, const AcreOptions *options);

/* Tells a person at a terminal if the disk usage is more than the disks have in use. */
void acre_actual_size_suggest (const AcreTree *tree, GFile *root, const AcreOptions *options);
