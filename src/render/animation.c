/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves tiles between two scenes. Text is never scaled: a label moves with its tile while it fits. */

#include "render/animation.h"

#include <math.h>

#include "render/scene-private.h"

static double
between (double from, double to, double progress)
{
  return from + (to - from) * progress;
}

static AcreBox
box_between (AcreBox from, AcreBox to, double progress)
{
  return (AcreBox){ between (from.left, to.left, progress), between (from.top, to.top, progress),
                    between (from.right, to.right, progress), between (from.bottom, to.bottom, progress) };
}

/* The point that is to `to` as `point` is to `from`. */
static AcrePoint
transform_point (AcrePoint point, AcreBox from, AcreBox to)
{
  return (AcrePoint){ between (to.left, to.right, (point.x - from.left) / MAX (acre_box_width (from), 1)),
                      between (to.top, to.bottom, (point.y - from.top) / MAX (acre_box_height (from), 1)) };
}

static AcreBox
transform_box (AcreBox box, AcreBox from, AcreBox to)
{
  AcrePoint first = transform_point ((AcrePoint){ box.left, box.top }, from, to);
  AcrePoint last = transform_point ((AcrePoint){ box.right, box.bottom }, from, to);

  return (AcreBox){ first.x, first.y, last.x, last.y };
}

static AcreBox
shift_box (AcreBox box, AcrePoint by)
{
  return (AcreBox){ box.left + by.x, box.top + by.y, box.right + by.x, box.bottom + by.y };
}

/* Whether each corner can move straight to its counterpart, with every edge staying level or upright, and
 * facing the same way. */
static gboolean
correspond (AcreShape a, AcreShape b)
{
  if (a.n_corners != b.n_corners)
    return FALSE;
  for (guint32 i = 0; i < a.n_corners; i++) {
    AcrePoint next_a = acre_shape_corner (a, i + 1), next_b = acre_shape_corner (b, i + 1);
    AcrePoint run_a = { next_a.x - a.corners[i].x, next_a.y - a.corners[i].y };
    AcrePoint run_b = { next_b.x - b.corners[i].x, next_b.y - b.corners[i].y };

    if (run_a.x * run_b.y != 0 || run_a.y * run_b.x != 0 || run_a.x * run_b.x + run_a.y * run_b.y < 0)
      return FALSE;
  }
  return TRUE;
}

/* Stretches the frame's tile to the box. With a shape that it comes from, each corner is interpolated by
 * itself. */
static void
move_tile (AcreScene *frame, guint32 cell, AcreBox box, const AcreShape *origin, double progress)
{
  AcreShape shape = acre_scene_shape (frame, cell);
  AcrePoint *corners = frame->corners + frame->map->cells[cell].first_point;
  gboolean by_corner = origin != NULL && correspond (*origin, shape);

  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint point = by_corner ? (AcrePoint){ between (origin->corners[i].x, corners[i].x, progress),
                                               between (origin->corners[i].y, corners[i].y, progress) }
                                : transform_point (corners[i], frame->tiles[cell].box, box);

    corners[i] = (AcrePoint){ round (point.x), round (point.y) };
  }
  frame->tiles[cell].box = acre_shape_bounds (shape);
}

/* A title keeps to its corner, and any other label to its middle. */
static AcrePoint
label_shift (const AcreScene *frame, const AcreScene *scene, const AcreLabel *label)
{
  const AcreTile *tile = &scene->tiles[label->cell];
  AcrePoint anchor = { (label->box.left + label->box.right) / 2, (tile->box.top + tile->box.bottom) / 2 },
            moved;

  if (tile->kind == ACRE_TILE_BRANCH)
    anchor =
        (AcrePoint){ scene->options.right_to_left ? tile->title.right : tile->title.left, tile->title.top };
  moved = transform_point (anchor, tile->box, frame->tiles[label->cell].box);
  return (AcrePoint){ round (moved.x - anchor.x), round (moved.y - anchor.y) };
}

/* Tiles on their way may lie over one another. */
static gboolean
label_fits (const AcreScene *frame, const AcreLabel *label)
{
  const AcreTile *tile = &frame->tiles[label->cell];

  if (!acre_shape_holds_box (acre_scene_shape (frame, label->cell), tile->tagged ? tile->title : label->box))
    return FALSE;
  for (guint i = 0; i < frame->labels->len; i++) {
    if (acre_boxes_overlap (label->box, g_array_index (frame->labels, AcreLabel, i).box))
      return FALSE;
  }
  return TRUE;
}

static void
move_labels (AcreScene *frame, const AcreScene *scene)
{
  guint32 last = ACRE_NO_CELL, crowded = ACRE_NO_CELL;
  AcrePoint shift = { 0 };

  for (guint i = 0; i < scene->labels->len; i++) {
    AcreLabel label = g_array_index (scene->labels, AcreLabel, i);
    AcreTile *tile = &frame->tiles[label.cell];

    if (label.cell != last)
      shift = label_shift (frame, scene, &label);
    last = label.cell;
    label.box = shift_box (label.box, shift);
    tile->title = shift_box (scene->tiles[label.cell].title, shift);
    /* A size is not shown without its name. */
    if (label.cell == crowded || !label_fits (frame, &label)) {
      crowded = label.cell;
      continue;
    }
    acre_line_ref (label.line);
    g_array_append_val (frame->labels, label);
  }
}

/* A tile that is new fades in, from where it would have been in its folder's old box. */
static AcreScene *
interpolate_from (const AcreScene *from, AcreBox first_box, AcreScene *to, double progress)
{
  AcreScene *frame = acre_scene_copy (to);

  move_tile (frame, 0, box_between (first_box, to->tiles[0].box, progress), NULL, progress);
  for (guint32 cell = 1; cell < to->map->n_cells; cell++) {
    guint32 counterpart = acre_scene_find_same (from, to, cell), parent = to->map->cells[cell].parent;
    const AcreTile *goal = &to->tiles[cell];

    if (counterpart == ACRE_NO_CELL) {
      move_tile (frame, cell, transform_box (goal->box, to->tiles[parent].box, frame->tiles[parent].box),
                 NULL, progress);
      frame->tiles[cell].fill = acre_color_mix (frame->tiles[parent].fill, goal->fill, progress);
    } else {
      AcreShape origin = acre_scene_shape (from, counterpart);

      move_tile (frame, cell, box_between (from->tiles[counterpart].box, goal->box, progress), &origin,
                 progress);
      if (from->tiles[counterpart].fill != goal->fill)
        frame->tiles[cell].fill = acre_color_mix (from->tiles[counterpart].fill, goal->fill, progress);
    }
  }
  move_labels (frame, to);
  return frame;
}

double
acre_scene_max_distance (const AcreScene *from, const AcreScene *to)
{
  double most = 0;

  for (guint32 cell = 1; cell < to->map->n_cells; cell++) {
    guint32 counterpart = acre_scene_find_same (from, to, cell);
    AcreBox a, b = to->tiles[cell].box;

    if (counterpart == ACRE_NO_CELL)
      continue;
    a = from->tiles[counterpart].box;
    most = MAX (most, MAX (fabs (a.left - b.left), fabs (a.right - b.right)));
    most = MAX (most, MAX (fabs (a.top - b.top), fabs (a.bottom - b.bottom)));
  }
  return most;
}

AcreScene *
acre_scene_interpolate (const AcreScene *from, AcreScene *to, double progress)
{
  return interpolate_from (from, to->tiles[0].box, to, progress);
}

AcreScene *
acre_scene_zoom (AcreScene *outer, guint32 cell, AcreScene *inner, double progress)
{
  AcreBox start = outer->tiles[cell].box;
  AcreScene *frame = interpolate_from (outer, start, inner, progress);
  AcreScene *backdrop = acre_scene_copy (outer);
  AcreBox page = { 0, 0, outer->options.width, outer->options.height };

  for (guint32 i = 1; i < outer->map->n_cells; i++) {
    AcreBox box = transform_box (outer->tiles[i].box, start, frame->tiles[0].box);
    gboolean covered = i > cell && i < outer->map->cells[cell].end;

    move_tile (backdrop, i, covered || !acre_boxes_overlap (box, page) ? (AcreBox){ 0 } : box, NULL,
               progress);
  }
  move_labels (backdrop, outer);
  frame->tiles[0].fill = acre_color_mix (outer->tiles[cell].fill, inner->tiles[0].fill, progress);
  frame->backdrop = backdrop;
  return frame;
}
