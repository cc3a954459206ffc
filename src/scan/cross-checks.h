/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The checks that a worker adds to its steps where a file system may mislead. */

#pragma once

#include "scan/scan-context.h"

/* Network and FUSE file systems, and all that is not native. */
gboolean acre_job_needs_cross_checks (const AcreScanContext *context, const AcreFolderJob *job);

/* The job's folder could not be found to open or list it. Returns whether its path still leads to a folder.
 */
gboolean acre_cross_check_folder_exists (const AcreScanContext *context, const AcreFolderJob *job);

/* After each call of the reader's `list`. Returns FALSE if the listing has begun to repeat itself. */
gboolean acre_cross_check_listing (const AcreScanContext *context,
                                   AcreFolderJob *job,
                                   AcreScanListing *listing,
                                   gboolean more);

/* For the measured records from `start` on, before any subfolder is entered. May change them, or set the
 * job's `loop`. */
void acre_cross_check_records (const AcreScanContext *context,
                               AcreFolderJob *job,
                               AcreScanListing *listing,
                               guint start);

/* A name that is still listed and still not found has not vanished: its record gets an error instead. */
void acre_cross_check_gone (const AcreScanContext *context,
                            AcreFolderJob *job,
                            AcreScanListing *listing,
                            guint start);
