/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives every tile its range of Tree Colors hues, and keeps it as the tree changes. */

#include "render/scene-private.h"

/* The paper splits a range among all children, and a folder of hundreds would leave its few large ones a
 * single hue each. So only children with this share of their folder count. Less gives more of them a hue of
 * their own; more leaves each a wider range. */
#define MAJOR_SHARE 0.04

static int
compare_ranks (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const AcreTile *tiles = user_data;
  const char *first = tiles[*(const guint32 *) a].name, *second = tiles[*(const guint32 *) b].name;

  if (acre_hues_rank (first) == acre_hues_rank (second))
    return strcmp (first, second);
  return acre_hues_rank (first) < acre_hues_rank (second) ? -1 : 1;
}

/* Leaves the children that count in `majors`. */
static void
distribute (AcreScene *scene, guint32 cell, GArray *majors)
{
  const AcreTile *folder = &scene->tiles[cell];

  g_array_set_size (majors, 0);
  acre_for_each_child (child, scene->map, cell) {
    const AcreTile *tile = &scene->tiles[child];

    if (tile->handle != ACRE_NO_HANDLE && tile->size > MAJOR_SHARE * folder->size)
      g_array_append_val (majors, child);
  }
  g_array_sort_with_data (majors, compare_ranks, scene->tiles);

  acre_for_each_child (child, scene->map, cell) {
    AcreTile *tile = &scene->tiles[child];

    tile->hues = tile->kind == ACRE_TILE_MERGED
                     ? folder->hues
                     : acre_hues_of_extra_child (folder->hues, tile->name, majors->len);
  }
  for (guint i = 0; i < majors->len; i++) {
    AcreTile *tile = &scene->tiles[g_array_index (majors, guint32, i)];

    tile->hues = acre_hues_of_child (folder->hues, tile->name, i, majors->len);
  }
}

/* Sharing out afresh would shift the hues of a whole folder whenever a child passed MAJOR_SHARE. */
static void
keep_earlier (AcreScene *scene, guint32 cell, const AcreScene *previous, guint n_majors)
{
  guint32 folder_counterpart = acre_scene_find_same (previous, scene, cell);

  if (folder_counterpart == ACRE_NO_CELL ||
      acre_hues_middle (previous->tiles[folder_counterpart].hues) !=
          acre_hues_middle (scene->tiles[cell].hues) ||
      acre_scene_largest_child (previous, folder_counterpart) == ACRE_NO_CELL)
    return;

  acre_for_each_child (child, scene->map, cell) {
    AcreTile *tile = &scene->tiles[child];
    guint32 counterpart = acre_scene_find (previous, tile->handle);

    if (counterpart != ACRE_NO_CELL && previous->map->cells[counterpart].parent == folder_counterpart)
      tile->hues = previous->tiles[counterpart].hues;
    else if (tile->kind != ACRE_TILE_MERGED)
      tile->hues = acre_hues_of_extra_child (scene->tiles[cell].hues, tile->name, n_majors);
  }
}

void
acre_scene_assign_hues (AcreScene *scene, const AcreScene *previous)
{
  g_autoptr (GArray) majors = g_array_new (FALSE, FALSE, sizeof (guint32));

  /* The zoom root has the whole circle, so another zoom root means other hues. */
  if (previous != NULL && previous->tiles[0].handle != scene->tiles[0].handle)
    previous = NULL;

  scene->tiles[0].hues = ACRE_ALL_HUES;
  for (guint32 cell = 0; cell < scene->map->n_cells; cell++) {
    if (scene->tiles[cell].kind != ACRE_TILE_BRANCH)
      continue;
    distribute (scene, cell, majors);
    if (previous != NULL)
      keep_earlier (scene, cell, previous, majors->len);
  }
}
