/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a folder that lies inside itself, without relying on inode numbers. */

#pragma once

#include "scan/folder-job.h"

typedef enum {
  ACRE_LOOP_NONE,
  ACRE_LOOP_FOUND,     /* the job's folder is one of its own ancestors */
  ACRE_LOOP_UNDECIDED, /* it looks so as far down as a path can reach, which is not far */
} AcreLoop;

/* Judges by the records from `start` on, which have been measured. May block. */
AcreLoop acre_loop_find (
    GFile *root, AcreFolderJob *job, const AcreScanListing *listing, guint start, GCancellable *cancellable);
