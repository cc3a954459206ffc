/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Spends frames and headers from a budget, from the outside in.
 *
 * The choice is made on a draft in which frames squeeze what they hold. A folder's *fill* is the share of its
 * area in the map that is left to its contents there. The folder later grows by about the inverse of that, so
 * a floor on the fill limits how much larger it looks than a file of its size. */

#include "render/frames.h"

#include <math.h>

#include "render/scene-private.h"

/* The least fill that a header, a frame wider than the thinnest, and any frame may leave. Less names and
 * frames deeper folders, and makes them larger at the cost of all the files. */
#define MIN_HEADED_FILL 0.48
#define MIN_WIDE_FILL 0.66
#define MIN_FRAMED_FILL 0.36

/* Where a budget was cut, the thinnest frame needs only this share of the fill that a header needs. Less
 * keeps more frames, and may take more cuts. */
#define THIN_FRAME_LEEWAY 0.87

/* In line heights: the least width of a header, the least height of a folder that has one, and the least
 * height of the part under it. Less names more folders, and leaves less for the files. */
#define MIN_HEADER_WIDTH 3.0
#define MIN_HEADED_HEIGHT 3.2
#define MIN_HEADED_DEPTH 1.7

/* In line heights: each level needs a folder so much taller for a header, or deep ones would be all headers.
 */
#define HEADED_HEIGHT_PER_LEVEL 0.3

/* A folder with this share of the map is a large one. It may have no place for a tag, which must not hide a
 * large file, so its header needs only this share of the lengths above. */
#define LARGE_SHARE 0.02
#define LARGE_LENGTH_SHARE 0.65

/* In line heights: a header that was chosen is dropped if its edge has become shorter than this. */
#define MIN_PLACED_WIDTH 1.4

/* In line heights: a top edge this long holds most labels, so a longer one further down is no better. */
#define AMPLE_HEADER_WIDTH 9.0

/* In line heights: a folder at the top whose shorter side is this long has a header in large text. */
#define MIN_PROMINENT_SIDE 9.0

/* A folder keeps what it had in the last scene until it misses a limit by this factor. More flickers less,
 * and makes the picture depend more on what came before. */
#define HYSTERESIS 1.08

/* How a folder holds its tiles, by the shorter side of its box. Wider frames and gaps show the nesting more
 * plainly, and leave less for the files. All in pixels. */
static const struct {
  double side;
  guint8 frame, gap;
} spacings[] = { { 140, 4, 2 }, { 44, 3, 1 }, { 22, 2, 1 }, { 0, 0, 1 } };

#define THINNEST_FRAME 2
#define TOP_GAP 4

/* Above and below the text of a header together, in pixels. */
#define HEADER_PADDING 2

static gboolean
have_same_cells (const AcreMap *a, const AcreMap *b)
{
  gboolean same = a->n_points == b->n_points;

  for (guint32 i = 0; same && i < a->n_points; i++)
    same = a->points[i].x == b->points[i].x && a->points[i].y == b->points[i].y;
  return same;
}

/* The same cells start from the same frames, and so give the same picture. */
void
acre_scene_copy_frames (AcreScene *scene, const AcreScene *previous)
{
  gboolean repeats;

  if (previous == NULL || previous->tiles[0].handle != scene->tiles[0].handle)
    return;
  repeats = have_same_cells (scene->map, previous->map);
  for (guint32 cell = 0; cell < scene->map->n_cells; cell++) {
    AcreTile *tile = &scene->tiles[cell];
    const AcreTile *old;
    guint32 counterpart =
        tile->kind == ACRE_TILE_BRANCH ? acre_scene_find (previous, tile->handle) : ACRE_NO_CELL;

    if (counterpart == ACRE_NO_CELL || previous->tiles[counterpart].kind != ACRE_TILE_BRANCH)
      continue;
    old = &previous->tiles[counterpart];
    tile->earlier_frame = repeats ? old->earlier_frame : old->frame;
    tile->was_tagged = repeats ? old->was_tagged : old->tagged;
  }
}

/* What a measure is multiplied by before it is compared with its limit. */
static double
bias (gboolean had)
{
  return had ? HYSTERESIS : 1;
}

/* How far below the edge the first bottom edge lies. The source tells which way an edge faces. */
static double
depth_below (const AcreScene *scene, guint32 cell, guint32 edge)
{
  AcreShape source = acre_scene_source_shape (scene, cell), drawn = acre_scene_shape (scene, cell);
  double depth = INFINITY;

  for (guint32 i = 0; i < source.n_corners; i++) {
    if (acre_shape_corner (source, i + 1).x < source.corners[i].x &&
        source.corners[i].y >= source.corners[edge].y)
      depth = MIN (depth, drawn.corners[i].y - drawn.corners[edge].y);
  }
  return depth;
}

static double
header_height (const AcreTile *tile, const double *line_heights)
{
  return line_heights[tile->frame.large_header ? ACRE_TEXT_LARGE : ACRE_TEXT_NORMAL] + HEADER_PADDING;
}

static AcreBox
strip_under (AcreShape shape, guint32 edge, double height)
{
  AcrePoint from = shape.corners[edge];

  return (AcreBox){ from.x, from.y, acre_shape_corner (shape, edge + 1).x, from.y + height };
}

static AcreMargins
margins_of (const AcreTile *tile, AcreBox header)
{
  double frame = tile->frame.width, rest = MAX (frame - tile->frame.gap, 0);

  return (AcreMargins){
    frame, frame, rest, rest, tile->frame.header_edge, acre_box_height (header), tile->frame.keeps_steps
  };
}

static double
fill_with (const AcreScene *scene, guint32 cell, AcreBox header)
{
  AcreShape drawn = acre_scene_shape (scene, cell);
  AcreMargins margins = margins_of (&scene->tiles[cell], header);

  return (acre_shape_area (drawn) -
          acre_margins_area (&margins, acre_scene_source_shape (scene, cell), drawn)) /
         MAX (acre_shape_area (acre_scene_source_shape (scene, cell)), 1);
}

static void
choose_spacing (AcreScene *scene, guint32 cell, AcreFrame before, double min_fill)
{
  AcreTile *tile = &scene->tiles[cell];

  for (gsize i = 0; i < G_N_ELEMENTS (spacings); i++) {
    double favour = bias (before.width >= spacings[i].frame);
    double least = spacings[i].frame > THINNEST_FRAME ? MAX (MIN_WIDE_FILL, min_fill)
                                                      : MAX (MIN_FRAMED_FILL, THIN_FRAME_LEEWAY * min_fill);

    tile->frame.width = tile->joined ? 0 : spacings[i].frame;
    tile->frame.gap = spacings[i].gap;
    if (favour * acre_box_shorter_side (tile->box) >= spacings[i].side &&
        favour * fill_with (scene, cell, (AcreBox){ 0 }) >= least)
      return;
  }
}

/* Returns the strip under the best top edge, or an empty box. `unit` is the line height that the limits are
 * counted in. */
static AcreBox
choose_header_edge (AcreScene *scene, guint32 cell, AcreFrame before, double unit, double height)
{
  AcreShape drawn = acre_scene_shape (scene, cell);
  AcreTile *tile = &scene->tiles[cell];
  double best_width = 0;
  AcreBox best = { 0 };

  for (guint32 i = 0; i < drawn.n_corners; i++) {
    AcreBox strip = strip_under (drawn, i, height);
    double width = MIN (acre_box_width (strip), AMPLE_HEADER_WIDTH * height);

    if (width < MIN_HEADER_WIDTH * unit ||
        depth_below (scene, cell, i) < MAX (MIN_HEADED_DEPTH * unit, height))
      continue;
    if (width < AMPLE_HEADER_WIDTH * height)
      width *= bias (before.has_header && before.header_edge == i);
    if (width < best_width || (width == best_width && strip.top > best.top))
      continue;
    tile->frame.header_edge = i;
    best_width = width;
    best = strip;
  }
  return best;
}

static gboolean
choose_header (AcreScene *scene, guint32 cell, AcreFrame before, const double *line_heights, double min_fill)
{
  AcreTile *tile = &scene->tiles[cell];
  double favour = bias (before.has_header), unit = line_heights[ACRE_TEXT_NORMAL] / favour;
  AcreBox strip;

  if (favour * acre_scene_share (scene, cell) >= LARGE_SHARE)
    unit *= LARGE_LENGTH_SHARE;
  if (acre_box_height (tile->box) < (MIN_HEADED_HEIGHT + HEADED_HEIGHT_PER_LEVEL * (tile->level - 1)) * unit)
    return FALSE;

  tile->frame.large_header =
      tile->level == 1 && bias (before.large_header) * acre_box_shorter_side (tile->box) >=
                              MIN_PROMINENT_SIDE * line_heights[ACRE_TEXT_NORMAL];
  strip = choose_header_edge (scene, cell, before, unit, header_height (tile, line_heights));
  return acre_box_width (strip) > 0 &&
         favour * fill_with (scene, cell, strip) >= MAX (MIN_HEADED_FILL, min_fill);
}

void
acre_frame_choose (AcreScene *scene, guint32 cell, const double *line_heights, double min_fill)
{
  AcreTile *tile = &scene->tiles[cell];
  AcreFrame before = tile->earlier_frame;

  if (cell == 0) {
    tile->frame = (AcreFrame){ .width = TOP_GAP, .gap = TOP_GAP };
    return;
  }
  tile->frame = (AcreFrame){ .keeps_steps = min_fill > 0 };
  choose_spacing (scene, cell, before, min_fill);
  tile->frame.has_header = !tile->joined && choose_header (scene, cell, before, line_heights, min_fill);
}

AcreMargins
acre_frame_place (AcreScene *scene, guint32 cell, const double *line_heights)
{
  AcreTile *tile = &scene->tiles[cell];

  tile->title = (AcreBox){ 0 };
  if (tile->frame.has_header) {
    double height = header_height (tile, line_heights);
    AcreBox strip = strip_under (acre_scene_shape (scene, cell), tile->frame.header_edge, height);

    if (acre_box_width (strip) >= MIN_PLACED_WIDTH * line_heights[ACRE_TEXT_NORMAL] &&
        depth_below (scene, cell, tile->frame.header_edge) >= height + tile->frame.width)
      tile->title = strip;
  }
  return margins_of (tile, tile->title);
}
