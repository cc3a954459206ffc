/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Evens out the painted area of large files, where whole pixels or the shapes of cells have left it uneven.
 */

#include <math.h>

#include "render/scene-private.h"
#include "render/warp.h"

/* No large file is left with less than this share of another's painted area, for its size. More is truer, and
 * widens the gaps round more files. */
#define MIN_PAINT_RATIO 0.86

/* A file gives up at most this share of its painted area. More follows one badly squeezed file further. */
#define MAX_TRIM 0.2

void
acre_scene_list_large_files (const AcreScene *scene, guint32 cell, GArray *cells)
{
  guint32 end = scene->map->cells[cell].end;

  g_array_set_size (cells, 0);
  for (cell++; cell < end;) {
    if (acre_scene_share (scene, cell) < ACRE_LARGE_FILE_SHARE) {
      cell = scene->map->cells[cell].end;
      continue;
    }
    if (scene->tiles[cell].kind == ACRE_TILE_LEAF || scene->tiles[cell].kind == ACRE_TILE_EXTRA)
      g_array_append_val (cells, cell);
    cell++;
  }
}

/* Takes a pixel from one side after another, until the tile has at most that area. */
static void
trim_tile (AcreScene *scene, guint32 cell, double area, AcreWarp *warp)
{
  static const AcreMargins sides[] = { { .right = 1 }, { .bottom = 1 }, { .left = 1 }, { .top = 1 } };
  AcreShape source = acre_scene_source_shape (scene, cell), drawn = acre_scene_shape (scene, cell);
  AcreTile *tile = &scene->tiles[cell];
  int max_steps = acre_box_shorter_side (tile->box);

  for (int step = 0; step < max_steps && acre_shape_area (drawn) > area; step++) {
    acre_warp_set (warp, source, drawn, &sides[step % G_N_ELEMENTS (sides)]);
    acre_warp_apply (warp, source, scene->corners + scene->map->cells[cell].first_point);
  }
  tile->box = acre_shape_bounds (drawn);
}

void
acre_scene_trim (AcreScene *scene)
{
  g_autoptr (GArray) files = g_array_new (FALSE, FALSE, sizeof (guint32));
  g_auto (AcreWarp) warp = { 0 };
  double least = INFINITY;

  acre_scene_list_large_files (scene, 0, files);
  for (guint i = 0; i < files->len; i++) {
    guint32 cell = g_array_index (files, guint32, i);

    least = MIN (least, acre_shape_area (acre_scene_shape (scene, cell)) / acre_scene_share (scene, cell));
  }
  for (guint i = 0; i < files->len; i++) {
    guint32 cell = g_array_index (files, guint32, i);
    double allowed = least / MIN_PAINT_RATIO * acre_scene_share (scene, cell);

    trim_tile (scene, cell, MAX (allowed, (1 - MAX_TRIM) * acre_shape_area (acre_scene_shape (scene, cell))),
               &warp);
  }
}
