/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns cells that tile their folder edge to edge into tiles with gaps, inside frames with headers.
 *
 * The first pass is a draft that chooses the frames and lets them squeeze what they hold. Each later pass
 * makes room for the overheads that the one before it had. Small folders are placed once, at the end. */

#include "render/frames.h"
#include "render/overheads.h"
#include "render/scene-private.h"

/* Overheads change as cells grow, so each pass is more accurate than the last, and takes time. */
#define N_PASSES 4

/* How often budgets are cut and the passes run again. More corrects rarer shapes, and takes longer for them.
 */
#define MAX_RETRIES 7

/* If a file's paint is still off by this share after those, the frames are tried without making room. Less
 * tries that more often. */
#define MAX_FITTED_ERROR 0.13

/* A tile gives up a pixel to the gap for so many of its shorter side, or small ones would be mostly gap. */
#define SIDE_PER_GAP 10

/* A tile has a pixel of radius for so many of its shorter side. Smaller ones stay square. */
#define SIDE_PER_RADIUS 9
#define MIN_RADIUS 2
#define MAX_LEAF_RADIUS 4
#define MAX_BRANCH_RADIUS 7

typedef struct {
  AcreScene *scene;
  AcreOverheads *overheads;
  double line_heights[ACRE_N_TEXT_SIZES];
  AcreWarp warp, scratch;
} Nester;

static void
round_outer_corners (AcreScene *scene, guint32 cell)
{
  AcrePoint *corners = scene->outer_corners + scene->map->cells[cell].first_point;

  for (guint32 i = 0; i < scene->map->cells[cell].n_points; i++)
    corners[i] = (AcrePoint){ (int) (corners[i].x + 0.5), (int) (corners[i].y + 0.5) };
}

/* Each tile gives up the gap at its right and bottom. A folder without a frame has given up a gap already, so
 * the tiles at its edge give up none. */
static void
place_tile (Nester *nester, guint32 cell, double gap, const AcreWarp *flush)
{
  AcreScene *scene = nester->scene;
  const AcreCell *map_cell = &scene->map->cells[cell];
  AcreShape source = acre_scene_source_shape (scene, cell),
            outer = acre_shape_of_cell (scene->outer_corners, map_cell);
  AcreTile *tile = &scene->tiles[cell];
  double side = acre_box_shorter_side (acre_shape_bounds (outer));
  int radius;

  gap = side < 2 ? 0 : MIN (gap, MAX ((int) (side / SIDE_PER_GAP), 1));
  acre_warp_set (&nester->scratch, source, outer,
                 &(AcreMargins){ .right = gap, .bottom = gap, .flush = flush });
  acre_warp_apply (&nester->scratch, source, scene->corners + map_cell->first_point);

  tile->box = acre_shape_bounds (acre_scene_shape (scene, cell));
  radius = MIN (acre_box_shorter_side (tile->box) / SIDE_PER_RADIUS,
                tile->kind == ACRE_TILE_BRANCH ? MAX_BRANCH_RADIUS : MAX_LEAF_RADIUS);
  tile->radius = radius >= MIN_RADIUS && cell > 0 ? radius : 0;
}

typedef enum {
  PLACE_CHOOSE = 1 << 0,    /* choose the frame afresh */
  PLACE_FIT = 1 << 1,       /* make room for the children's overheads */
  PLACE_UNTRACKED = 1 << 2, /* give shapes to the untracked children too */
} PlaceFlags;

static void
place_children (Nester *nester, guint32 cell, guint flags)
{
  AcreScene *scene = nester->scene;
  const AcreMap *map = scene->map;
  const AcreFrame *frame = &scene->tiles[cell].frame;
  AcreMargins margins;

  if (flags & PLACE_CHOOSE)
    acre_overheads_choose_frame (nester->overheads, cell, nester->line_heights);
  margins = acre_frame_place (scene, cell, nester->line_heights);
  acre_warp_set (&nester->warp, acre_scene_source_shape (scene, cell), acre_scene_shape (scene, cell),
                 &margins);
  acre_for_each_child (child, map, cell)
    acre_warp_apply (&nester->warp, acre_scene_source_shape (scene, child),
                     scene->outer_corners + map->cells[child].first_point);
  if (flags & PLACE_FIT)
    acre_overheads_fit_children (nester->overheads, cell);
  acre_for_each_child (child, map, cell) {
    round_outer_corners (scene, child);
    if (flags & PLACE_UNTRACKED || acre_overheads_tracks (nester->overheads, child))
      place_tile (nester, child, frame->gap, frame->width > 0 ? NULL : &nester->warp);
  }
}

static void
place_tracked (Nester *nester, int n_passes)
{
  const GArray *cells = acre_overheads_get_cells (nester->overheads);

  for (int pass = 0; pass < n_passes; pass++) {
    guint flags = (pass == 0 ? PLACE_CHOOSE : PLACE_FIT) | (pass == n_passes - 1 ? PLACE_UNTRACKED : 0);

    for (guint i = 0; i < cells->len; i++) {
      guint32 cell = g_array_index (cells, guint32, i);

      if (nester->scene->tiles[cell].kind == ACRE_TILE_BRANCH)
        place_children (nester, cell, flags);
    }
    acre_overheads_measure (nester->overheads);
  }
}

/* A copy of all that placing sets. */
typedef struct {
  AcreTile *tiles;
  AcrePoint *corners, *outer_corners;
  double error;
} Placement;

static void
clear_placement (Placement *placement)
{
  g_clear_pointer (&placement->tiles, g_free);
  g_clear_pointer (&placement->corners, g_free);
  g_clear_pointer (&placement->outer_corners, g_free);
}

static void
save_placement (Placement *placement, const AcreScene *scene)
{
  clear_placement (placement);
  placement->tiles = g_memdup2 (scene->tiles, scene->map->n_cells * sizeof (AcreTile));
  placement->corners = g_memdup2 (scene->corners, scene->map->n_points * sizeof (AcrePoint));
  placement->outer_corners = g_memdup2 (scene->outer_corners, scene->map->n_points * sizeof (AcrePoint));
}

static void
restore_placement (const Placement *placement, AcreScene *scene)
{
  memcpy (scene->tiles, placement->tiles, scene->map->n_cells * sizeof (AcreTile));
  memcpy (scene->corners, placement->corners, scene->map->n_points * sizeof (AcrePoint));
  memcpy (scene->outer_corners, placement->outer_corners, scene->map->n_points * sizeof (AcrePoint));
}

/* Places the cells again, and first saves the present attempt if it is the most accurate so far. */
static void
retry (Nester *nester, Placement *best, int n_passes)
{
  double error = acre_overheads_worst_error (nester->overheads);

  if (best->tiles == NULL || error < best->error) {
    save_placement (best, nester->scene);
    best->error = error;
  }
  place_tracked (nester, n_passes);
}

/* A cut does not always help, so the most accurate attempt is kept. The last is a draft alone: with the few
 * frames that the cuts have left, it is close to the layout. */
static void
retry_with_cuts (Nester *nester)
{
  Placement best = { 0 };

  for (int i = 0; i < MAX_RETRIES && acre_overheads_cut_budgets (nester->overheads); i++)
    retry (nester, &best, N_PASSES);
  if (acre_overheads_worst_error (nester->overheads) > MAX_FITTED_ERROR)
    retry (nester, &best, 1);
  if (best.tiles != NULL && best.error <= acre_overheads_worst_error (nester->overheads))
    restore_placement (&best, nester->scene);
  clear_placement (&best);
}

static void
place_untracked (Nester *nester)
{
  for (guint32 cell = 0; cell < nester->scene->map->n_cells; cell++) {
    if (nester->scene->tiles[cell].kind == ACRE_TILE_BRANCH &&
        !acre_overheads_tracks (nester->overheads, cell))
      place_children (nester, cell, PLACE_CHOOSE | PLACE_UNTRACKED);
  }
}

void
acre_scene_nest (AcreScene *scene, AcreTypesetter *typesetter)
{
  g_autoptr (AcreOverheads) overheads = acre_overheads_new (scene);
  Nester nester = { scene, overheads };

  for (int size = 0; size < ACRE_N_TEXT_SIZES; size++)
    nester.line_heights[size] = acre_typesetter_line_height (typesetter, size);

  acre_warp_apply (&nester.warp, acre_scene_source_shape (scene, 0),
                   scene->outer_corners + scene->map->cells[0].first_point);
  place_tile (&nester, 0, 0, NULL);
  place_tracked (&nester, N_PASSES);
  retry_with_cuts (&nester);
  place_untracked (&nester);
  acre_warp_clear (&nester.warp);
  acre_warp_clear (&nester.scratch);
}
