/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Maps the targets of a removal to the tree and the view state, and updates those after the removal. */

#pragma once

#include "app/model/view-state.h"
#include "cleanup/guard.h"
#include "query/reclaim.h"
#include "remove/targets.h"

/* An array of AcreHandle. */
GArray *acre_targets_dup_handles (const AcreTargets *targets);

/* The item's node if it is still the same file in the same place, or ACRE_NO_NODE. */
AcreNode acre_target_find_same (const AcreTarget *item, const AcreTree *tree);

/* Whether there is one item, and it is a Trash or one of its own folders, such as "files". */
gboolean acre_targets_are_trash (const AcreTargets *targets, const AcreTree *tree);

AcreReclaim acre_targets_measure_reclaim (const AcreTargets *targets, const AcreTree *tree);

/* For the duplicates that the basket knows of. NULL if the targets hold none. */
AcreGuard *acre_targets_new_guard (const AcreTargets *targets, AcreViewState *state, gboolean is_from_basket);

/* Takes the items out of the basket and the tree. Live updates may be paused or slow, so this does not wait
 * for them. */
void acre_targets_drop_from_view (AcreTargets *gone, AcreViewState *state);

/* Clears the selection, and zooms out of the items. If the Trash lies in the scanned folder, the selection
 * and the map would otherwise follow them into it. */
void acre_targets_move_view_away (const AcreTargets *targets, AcreViewState *state);

/* The deepest folder that holds the paths of those items that lie in the tree, or ACRE_NO_HANDLE. The targets
 * may be of another tree. */
AcreHandle acre_targets_locate_folder (const AcreTargets *targets, const AcreTree *tree);
