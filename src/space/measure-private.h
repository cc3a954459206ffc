/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps in which an account is made. */

#pragma once

#include "space/disk.h"
#include "space/extent-set.h"
#include "space/measure.h"

/* Counts each block once, for the first file that has it. */
typedef struct {
  const AcreDisk *disk;
  AcreAccount *account;
  AcreExtentReader *reader; /* NULL where files cannot share blocks */
  AcreExtentSet *extents;   /* NULL unless all files are counted */
  GCancellable *cancellable;
  AcreMeasureProgressFunc progress;
  gpointer progress_data;
} AcreMeasurement;

/* Files, Trash, files under mounts, snapshots and unreadable items, in that order. */
void acre_measure_named_files (const AcreMeasurement *measurement);

/* After those, so that it gets only the blocks that closing the files would free. */
void acre_measure_deleted_files (const AcreMeasurement *measurement);
