/* Turns cells that tile their folder edge to edge into tiles with gaps, inside frames with headers. */

#include <math.h>

#include "render/scene-private.h"
#include "render/warp.h"

/* In line heights: the least width of a header, the least height of a folder that has one, and the least
 * height of the part under it. Less names more folders, and squeezes their contents more. */
#define MIN_HEADER_WIDTH 3.0
#define MIN_HEADED_HEIGHT 3.2
#define MIN_HEADED_DEPTH 1.7

/* In line heights: a top edge this long holds most labels, so a longer one further down is no better. */
#define AMPLE_HEADER_WIDTH 9.0

/* In line heights: each level needs a folder so much taller for a header, or deep ones would be all headers.
 */
#define HEADED_HEIGHT_PER_LEVEL 0.3

/* In line heights: a folder at the top whose shorter side is this long has a header in large text. */
#define MIN_PROMINENT_SIDE 9.0

/* How a folder holds its tiles, by the shorter side of its box. Wider frames and gaps show the nesting more
 * plainly, and leave less for the files. All in pixels. */
static const struct {
  double side;
  double frame, gap;
} spacings[] = { { 140, 4, 2 }, { 44, 3, 1 }, { 22, 2, 1 }, { 0, 0, 1 } };

#define TOP_GAP 4

/* A tile gives up a pixel to the gap for so many of its shorter side, or small ones would be mostly gap. */
#define SIDE_PER_GAP 10

/* A tile has a pixel of radius for so many of its shorter side. Smaller ones stay square. */
#define SIDE_PER_RADIUS 9
#define MIN_RADIUS 2
#define MAX_LEAF_RADIUS 4
#define MAX_BRANCH_RADIUS 7

static AcreShape
shape_in (const AcrePoint *points, const AcreCell *cell)
{
  return (AcreShape){ points + cell->first_point, cell->n_points };
}

static double
shorter_side (AcreBox box)
{
  return MIN (acre_box_width (box), acre_box_height (box));
}

/* How far below `y` the first bottom edge lies. The source tells which way an edge faces. */
static double
depth_below (AcreShape source, AcreShape drawn, guint32 edge)
{
  double depth = INFINITY;

  for (guint32 i = 0; i < source.n_corners; i++) {
    if (acre_shape_corner (source, i + 1).x < source.corners[i].x &&
        source.corners[i].y >= source.corners[edge].y)
      depth = MIN (depth, drawn.corners[i].y - drawn.corners[edge].y);
  }
  return depth;
}

/* A strip under the best top edge, or an empty box. */
static AcreBox
find_header (AcreShape source, AcreShape drawn, double line_height)
{
  double height = line_height + 2, best_width = 0;
  AcreBox best = { 0 };

  for (guint32 i = 0; i < drawn.n_corners; i++) {
    AcrePoint from = drawn.corners[i], to = acre_shape_corner (drawn, i + 1);
    double width = MIN (to.x - from.x, AMPLE_HEADER_WIDTH * line_height);
    AcreBox strip = { from.x, from.y, to.x, from.y + height };

    if (width < MIN_HEADER_WIDTH * line_height || width < best_width ||
        (width == best_width && from.y > best.top) ||
        depth_below (source, drawn, i) < MIN_HEADED_DEPTH * line_height)
      continue;
    best = strip;
    best_width = width;
  }
  return best;
}

/* Returns the gap between the folder's tiles. Each tile gives it up at its right and bottom. */
static double
frame_folder (AcreScene *scene, guint32 cell, const double *line_heights, AcreMargins *margins)
{
  const AcreCell *place = &scene->map->cells[cell];
  AcreTile *tile = &scene->tiles[cell];
  double frame, gap, line_height = line_heights[ACRE_TEXT_NORMAL];
  double headed = (MIN_HEADED_HEIGHT + HEADED_HEIGHT_PER_LEVEL * (tile->level - 1)) * line_height;
  guint i = 0;

  while (shorter_side (tile->box) < spacings[i].side)
    i++;
  frame = cell == 0 ? TOP_GAP : tile->joined ? 0 : spacings[i].frame;
  gap = cell == 0 ? TOP_GAP : spacings[i].gap;
  tile->framed = frame > 0;
  *margins = (AcreMargins){ frame, frame, MAX (frame - gap, 0), MAX (frame - gap, 0) };

  if (cell > 0 && !tile->joined && acre_box_height (tile->box) >= headed) {
    tile->prominent = tile->level == 1 && shorter_side (tile->box) >= MIN_PROMINENT_SIDE * line_height;
    tile->title = find_header (shape_in (scene->map->points, place), acre_scene_shape (scene, cell),
                               line_heights[tile->prominent ? ACRE_TEXT_LARGE : ACRE_TEXT_NORMAL]);
    margins->header = acre_box_height (tile->title);
    margins->header_y = tile->title.top;
  }
  return gap;
}

/* A folder without a frame has given up a gap already, so the tiles at its edge give up none. */
static void
place_tile (AcreScene *scene, guint32 cell, double gap, const AcreWarp *flush, AcreWarp *scratch)
{
  const AcreCell *place = &scene->map->cells[cell];
  AcreShape source = shape_in (scene->map->points, place), reach = shape_in (scene->reach, place);
  AcreTile *tile = &scene->tiles[cell];
  double side = shorter_side (acre_shape_bounds (reach));
  int radius;

  gap = side < 2 ? 0 : MIN (gap, MAX ((int) (side / SIDE_PER_GAP), 1));
  acre_warp_set (scratch, source, reach, &(AcreMargins){ .right = gap, .bottom = gap, .flush = flush });
  acre_warp_apply (scratch, source, scene->corners + place->first_point);

  tile->box = acre_shape_bounds (acre_scene_shape (scene, cell));
  radius = MIN (shorter_side (tile->box) / SIDE_PER_RADIUS,
                tile->kind == ACRE_TILE_BRANCH ? MAX_BRANCH_RADIUS : MAX_LEAF_RADIUS);
  tile->radius = radius >= MIN_RADIUS && cell > 0 ? radius : 0;
}

void
acre_scene_nest (AcreScene *scene, AcreTypesetter *typesetter)
{
  const double line_heights[] = {
    [ACRE_TEXT_NORMAL] = acre_typesetter_line_height (typesetter, ACRE_TEXT_NORMAL),
    [ACRE_TEXT_LARGE] = acre_typesetter_line_height (typesetter, ACRE_TEXT_LARGE),
  };
  const AcreMap *map = scene->map;
  g_auto (AcreWarp) warp = { 0 };
  g_auto (AcreWarp) scratch = { 0 };

  acre_warp_apply (&warp, shape_in (map->points, map->cells), scene->reach + map->cells[0].first_point);
  place_tile (scene, 0, 0, NULL, &scratch);

  for (guint32 cell = 0; cell < map->n_cells; cell++) {
    AcreMargins margins;
    double gap;

    if (scene->tiles[cell].kind != ACRE_TILE_BRANCH)
      continue;
    gap = frame_folder (scene, cell, line_heights, &margins);
    acre_warp_set (&warp, shape_in (map->points, &map->cells[cell]), acre_scene_shape (scene, cell),
                   &margins);
    acre_for_each_child (child, map, cell) {
      const AcreCell *place = &map->cells[child];

      acre_warp_apply (&warp, shape_in (map->points, place), scene->reach + place->first_point);
      place_tile (scene, child, gap, scene->tiles[cell].framed ? NULL : &warp, &scratch);
    }
  }
}
