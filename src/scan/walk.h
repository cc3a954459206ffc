/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs the folder jobs of one scan on several threads, which push their results to a batch queue. A folder's
 * record is always pushed before its contents. */

#pragma once

#include "scan/batch-queue.h"
#include "scan/scan-context.h"

typedef struct _AcreWalk AcreWalk;

/* Takes ownership of the context's fields. Call all of these functions in the tree store's thread. */
AcreWalk *acre_walk_new (const AcreScanContext *context, AcreBatchQueue *queue);

/* Before acre_walk_start(): adds a start job, for the caller to fill in. */
AcreFolderJob *acre_walk_add_start (AcreWalk *walk, const char *relative_path);
void acre_walk_start (AcreWalk *walk);

/* The fields that opening the root sets are valid once the first batch has arrived. */
const AcreScanContext *acre_walk_get_context (const AcreWalk *walk);

/* Closes the queue, cancels the workers and drops the caller's reference. Does not wait for the workers. */
void acre_walk_stop (AcreWalk *walk);
