/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts the tiles that hold no other tiles into the classes of a colouring: by type, age or owner. */

#pragma once

#include "render/scene.h"

/* The class of each cell, to be freed: an AcreFileType, an AcreAge, or an owner's slot in the palette.
 * `owners` receives the uid in each slot, or ACRE_NO_OWNER. */
guint32 *acre_scene_classify (AcreScene *scene, const AcreTree *tree, guint32 owners[ACRE_N_OWNER_SLOTS]);

AcreGrowth acre_tile_growth (const AcreTile *tile);

/* The type, age or uid of a cell that is not a branch. `members` is scratch, of AcreNode. */
guint32 acre_scene_find_class (const AcreScene *scene, const AcreTree *tree, guint32 cell, GArray *members);
