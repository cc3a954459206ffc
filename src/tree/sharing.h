/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Works out from the files' blocks who is charged for those that are shared, and what removing an entry would
 * free. Shared blocks count at the file whose path sorts first.
 *
 * Blocks are promised as freed only if all files that have them are known to be in the tree. */

#pragma once

#include "tree/segments.h"

typedef struct _AcreSharing AcreSharing;

/* Only reads the tree, which is committed and has actual sizes. Takes time in proportion to all of it. */
AcreSharing *acre_sharing_new (const AcreTree *tree);
AcreSharing *acre_sharing_ref (AcreSharing *sharing);
void acre_sharing_unref (AcreSharing *sharing);

/* Charges the files, and marks as stale those that shared blocks with a file that has changed or gone. The
 * tree may have changed since the sharing was made, but no other may have been applied. Returns whether it
 * found any such files. */
gboolean acre_tree_apply_sharing (AcreTree *tree, AcreSharing *sharing);
/* Both steps at once, with a commit before and after. */
void acre_tree_update_sharing (AcreTree *tree);

/* Of the sharing that was applied last, or NULL if there is none. */
const GArray *acre_tree_get_segments (const AcreTree *tree);

/* What removing the entry would free. `at_least` is set if that leaves out blocks only because something
 * outside the tree may have them. The tree has segments. */
guint64 acre_tree_exclusive_bytes (const AcreTree *tree, AcreNode node, gboolean *at_least);

/* Whether the file has shared blocks of which no other file in the tree is known to have any. */
gboolean acre_tree_lacks_sharer (const AcreTree *tree, AcreNode file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreSharing, acre_sharing_unref)
