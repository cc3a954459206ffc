/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds what a merged cell stands for, and keeps the picked one up to date. */

#include "app/map/map-merged.h"

guint32
acre_map_find_merged (const AcreScene *scene, AcreHandle folder)
{
  const AcreCell *cells = scene->map->cells;
  guint32 parent = acre_scene_find (scene, folder);

  if (parent == ACRE_NO_CELL)
    return ACRE_NO_CELL;
  for (guint32 child = parent + 1; child < cells[parent].end; child = cells[child].end)
    if (acre_map_is_merged (scene, child))
      return child;
  return ACRE_NO_CELL;
}

/* Of equals, the first by name, as in the List. */
static AcreNode
find_largest_without_cell (const AcreScene *scene, const AcreTree *tree, AcreNode folder)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);
  AcreNode best = ACRE_NO_NODE;
  guint64 best_size = 0;

  for (guint32 i = 0; i < n_children; i++) {
    guint64 size = acre_tree_size (tree, children[i], scene->options.metric);
    gboolean better =
        best == ACRE_NO_NODE || size > best_size ||
        (size == best_size && strcmp (acre_tree_name (tree, children[i]), acre_tree_name (tree, best)) < 0);

    if (better && acre_scene_find (scene, acre_tree_handle (tree, children[i])) == ACRE_NO_CELL) {
      best = children[i];
      best_size = size;
    }
  }
  return best;
}

static AcreMergedCell
merged_cell_of (const AcreScene *scene, guint32 cell, AcreHandle largest)
{
  return (AcreMergedCell){
    .folder = scene->map->cells[cell].key,
    .largest = largest,
    .size = scene->tiles[cell].size,
    .count = scene->map->cells[cell].merged,
  };
}

gboolean
acre_map_read_merged (const AcreScene *scene, const AcreTree *tree, guint32 cell, AcreMergedCell *merged)
{
  AcreNode folder =
      acre_map_is_merged (scene, cell) ? acre_tree_resolve (tree, scene->map->cells[cell].key) : ACRE_NO_NODE;
  AcreNode largest = folder != ACRE_NO_NODE ? find_largest_without_cell (scene, tree, folder) : ACRE_NO_NODE;

  if (largest == ACRE_NO_NODE)
    return FALSE;
  *merged = merged_cell_of (scene, cell, acre_tree_handle (tree, largest));
  return TRUE;
}

void
acre_map_update_merged (AcreViewState *state, const AcreScene *scene)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  const AcreMergedCell *picked = acre_view_state_get_merged_cell (state);
  AcreMergedCell now;
  guint32 cell;

  if (picked == NULL)
    return;

  /* While the entry stays in the cell, it is not worth a search for a larger one. */
  cell = acre_map_find_merged (scene, picked->folder);
  if (cell != ACRE_NO_CELL && acre_scene_locate (scene, tree, picked->largest) == cell) {
    now = merged_cell_of (scene, cell, picked->largest);
  } else if (!acre_map_read_merged (scene, tree, cell, &now)) {
    acre_view_state_set_selection (state, NULL, 0);
    return;
  }
  if (now.largest != picked->largest || now.size != picked->size || now.count != picked->count)
    acre_view_state_pick_merged_cell (state, &now);
}
