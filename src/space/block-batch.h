/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Some stale files of a tree, copied out so that a worker can read their blocks while the tree changes. */

#pragma once

#include <gio/gio.h>

#include "space/block-reader.h"

typedef struct _AcreBlockBatch AcreBlockBatch;

/* Takes stale files from `next` on, and moves that past them. `roots` maps locations to GFile. NULL if there
 * are none left. */
AcreBlockBatch *acre_block_batch_take (AcreTree *tree, GHashTable *roots, AcreNode *next);
void acre_block_batch_free (AcreBlockBatch *batch);

/* Blocks. */
void acre_block_batch_read (AcreBlockBatch *batch, AcreBlockReader *reader, GCancellable *cancellable);

/* Appends to two arrays of AcreHandle: the files that share more than they did, unless that array is NULL,
 * and those with data that is not on the disk yet. */
void
acre_block_batch_apply (const AcreBlockBatch *batch, AcreTree *tree, GArray *newly_shared, GArray *delayed);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreBlockBatch, acre_block_batch_free)
