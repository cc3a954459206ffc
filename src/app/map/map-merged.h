/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The merged cells of a scene, as the view state knows them. */

#pragma once

#include "app/model/view-state.h"
#include "render/scene.h"

/* The cell may be ACRE_NO_CELL, and the scene then NULL. */
static inline gboolean
acre_map_is_merged (const AcreScene *scene, guint32 cell)
{
  return cell != ACRE_NO_CELL && scene->tiles[cell].kind == ACRE_TILE_MERGED;
}

/* The folder's merged cell, or ACRE_NO_CELL. */
guint32 acre_map_find_merged (const AcreScene *scene, AcreHandle folder);

/* FALSE unless the cell is a merged one whose entries are still there. Costs as much as the folder has
 * children. */
gboolean
acre_map_read_merged (const AcreScene *scene, const AcreTree *tree, guint32 cell, AcreMergedCell *merged);

/* Gives the picked cell the figures of a new scene, or ends the pick if the scene has no such cell. */
void acre_map_update_merged (AcreViewState *state, const AcreScene *scene);
