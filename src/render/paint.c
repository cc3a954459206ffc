/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints a scene. Only solid colours are used, so that an SVG file stays all vectors. */

#include "render/rasterizer.h"
#include "render/scene-private.h"

/* In pixels: from one dot of a merged tile to the next, from the dots to the tile's edge, and from one stripe
 * of a hatched tile to the next. */
#define DOT_PITCH 4
#define DOT_MARGIN 2
#define HATCH_PITCH 8
#define HATCH_WIDTH 2

/* How much of the text colour is in those dots and stripes. More shows them better, and makes a label on them
 * harder to read. */
#define DOT_STRENGTH 0.24
#define HATCH_STRENGTH 0.12

/* A leaf whose shorter side is less than this never has a border, since it would be all border. */
#define MIN_BORDERED_SIDE 7

/* With high contrast, a folder whose shorter side is at least this has a border in the text colour. */
#define MIN_STRONG_BORDER_SIDE 100

#define TAG_RADIUS 3

static AcreColor
shade (const AcreScene *scene, AcreColor fill, double strength)
{
  return acre_color_mix (fill, scene->options.dark ? 0xFFFFFF : 0x000000,
                         scene->options.high_contrast ? 2 * strength : strength);
}

static AcreBox
visible_part (const AcreScene *scene, AcreBox box)
{
  return (AcreBox){ MAX (box.left, 0), MAX (box.top, 0), MIN (box.right, scene->options.width),
                    MIN (box.bottom, scene->options.height) };
}

static void
paint_dots (const AcreScene *scene, AcreRasterizer *rasterizer, guint32 cell, GArray *boxes)
{
  AcreColor fill = scene->tiles[cell].fill;

  acre_shape_split (acre_scene_shape (scene, cell), boxes);
  for (guint i = 0; i < boxes->len; i++) {
    AcreBox box = visible_part (scene, g_array_index (boxes, AcreBox, i));

    box = (AcreBox){ box.left + DOT_MARGIN, box.top + DOT_MARGIN, box.right - DOT_MARGIN,
                     box.bottom - DOT_MARGIN };
    if (acre_box_width (box) > DOT_PITCH && acre_box_height (box) > DOT_PITCH)
      acre_rasterizer_fill_dots (rasterizer, box, DOT_PITCH, fill, shade (scene, fill, DOT_STRENGTH));
  }
}

static void
paint_hatching (const AcreScene *scene, cairo_t *cr, guint32 cell)
{
  const AcreTile *tile = &scene->tiles[cell];
  AcreBox box = visible_part (scene, tile->box);
  int height = acre_box_height (box);

  cairo_save (cr);
  acre_trace_shape (cr, acre_scene_shape (scene, cell), tile->radius);
  cairo_clip (cr);
  for (int x = (int) box.left - height; x < box.right + HATCH_PITCH; x += HATCH_PITCH) {
    cairo_move_to (cr, x - HATCH_WIDTH, box.bottom + HATCH_WIDTH);
    cairo_rel_line_to (cr, height + 2 * HATCH_WIDTH, -height - 2 * HATCH_WIDTH);
  }
  acre_set_source_color (cr, shade (scene, tile->fill, HATCH_STRENGTH));
  cairo_set_line_width (cr, HATCH_WIDTH);
  cairo_stroke (cr);
  cairo_restore (cr);
}

static AcreColor
border_of (const AcreScene *scene, const AcreTile *tile, double side)
{
  AcreTheme theme = acre_scene_theme (scene);

  if (tile->match == ACRE_MATCH_SELF && tile->kind != ACRE_TILE_BRANCH && side >= MIN_BORDERED_SIDE)
    return acre_palette_strong_border (theme, tile->fill);
  if (scene->shows_matches && tile->kind != ACRE_TILE_BRANCH)
    return tile->fill;
  if (theme.high_contrast && tile->kind == ACRE_TILE_BRANCH && side >= MIN_STRONG_BORDER_SIDE)
    return acre_palette_foreground (theme, tile->fill, FALSE);
  if (theme.high_contrast ? side >= MIN_BORDERED_SIDE : tile->frame.width > 0)
    return acre_palette_border (theme, tile->fill);
  return tile->fill;
}

static void
paint_tile (const AcreScene *scene, AcreRasterizer *rasterizer, guint32 cell, GArray *boxes)
{
  const AcreTile *tile = &scene->tiles[cell];
  double side = MIN (acre_box_width (tile->box), acre_box_height (tile->box));

  acre_rasterizer_fill (rasterizer, acre_scene_shape (scene, cell), tile->radius, tile->fill,
                        cell > 0 ? border_of (scene, tile, side) : tile->fill);

  if (tile->kind == ACRE_TILE_MERGED && side > DOT_PITCH + 2 * DOT_MARGIN) {
    paint_dots (scene, rasterizer, cell, boxes);
  } else if (cell > 0 && acre_tile_has_no_size (tile)) {
    acre_rasterizer_flush (rasterizer);
    paint_hatching (scene, rasterizer->cr, cell);
  }
}

/* What the labels lie on: tags, and clear patches among dots. */
static void
paint_label_backgrounds (const AcreScene *scene, AcreRasterizer *rasterizer)
{
  for (guint i = 0; i < scene->labels->len; i++) {
    const AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);
    const AcreTile *tile = &scene->tiles[label->cell];

    if (tile->tagged && (i == 0 || label[-1].cell != label->cell))
      acre_rasterizer_fill_box (rasterizer, tile->title, TAG_RADIUS, tile->fill,
                                acre_palette_border (acre_scene_theme (scene), tile->fill));
    else if (tile->kind == ACRE_TILE_MERGED)
      acre_rasterizer_fill_box (rasterizer, label->box, 0, tile->fill, tile->fill);
  }
}

/* Most of the smallest folders are covered by the one cell of all that they hold. And a chain of joined
 * folders, which may be thousands long, needs only one fill. */
gboolean
acre_scene_needs_painting (const AcreScene *scene, guint32 cell)
{
  const AcreCell *map_cell = &scene->map->cells[cell];
  const AcreTile *tile = &scene->tiles[cell];

  if (tile->joined && scene->tiles[map_cell->parent].joined)
    return FALSE;
  return map_cell->end != cell + 2 || tile->frame.width > 0 || tile->radius > 0;
}

/* The part of the map whose tiles and labels can reach into the clip. */
static AcreBox
find_part_to_paint (const AcreScene *scene, cairo_t *cr)
{
  AcreBox clip;

  cairo_clip_extents (cr, &clip.left, &clip.top, &clip.right, &clip.bottom);
  return visible_part (scene, acre_box_with_overhang (clip));
}

static void
paint_layer (const AcreScene *scene, cairo_t *cr)
{
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (AcreBox));
  AcreBox part = find_part_to_paint (scene, cr);
  AcreRasterizer rasterizer;

  acre_rasterizer_init (&rasterizer, cr);
  for (guint32 cell = 0; cell < scene->map->n_cells; cell++) {
    if (acre_boxes_overlap (scene->tiles[cell].box, part) && acre_scene_needs_painting (scene, cell))
      paint_tile (scene, &rasterizer, cell, boxes);
  }
  paint_label_backgrounds (scene, &rasterizer);
  acre_rasterizer_clear (&rasterizer);

  for (guint i = 0; i < scene->labels->len; i++) {
    const AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);

    if (!acre_boxes_overlap (label->box, part))
      continue;
    acre_set_source_color (cr, label->foreground);
    acre_line_paint (label->line, cr, label->box.left, label->box.top);
  }
}

void
acre_scene_paint (const AcreScene *scene, cairo_t *cr)
{
  g_return_if_fail (scene->corners != NULL);

  cairo_save (cr);
  if (scene->backdrop != NULL)
    paint_layer (scene->backdrop, cr);
  paint_layer (scene, cr);
  cairo_restore (cr);
}
