/* SPDX-License-Identifier: GPL-3.0-or-later */
/* All that lies below a folder, in an order that is quick to go through. Walking down a large tree waits for
 * memory at every entry; sweeping its nodes from first to last is about ten times as fast. */

#pragma once

#include "tree/tree.h"

typedef struct {
  AcreNode *folders; /* the top one first, and each after its parent */
  AcreNode *files;   /* everything else */
  guint32 n_folders, n_files;
} AcreSubtree;

AcreSubtree *acre_subtree_new (const AcreTree *tree, AcreNode top);
void acre_subtree_free (AcreSubtree *subtree);

/* An array by node, which holds for each of the folders the newest time in or below it. */
guint32 *acre_subtree_dup_newest_times (const AcreSubtree *subtree, const AcreTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreSubtree, acre_subtree_free)
