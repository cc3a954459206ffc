/* Paints a scene with cairo. Only solid colours are used, so that an SVG file stays all vectors. */

#include <math.h>

#include "render/scene-private.h"

/* How far along its tangents a Bézier curve's control points lie, for a quarter circle. */
#define KAPPA 0.5523

/* In pixels: from one dot of a merged tile to the next, and from one stripe of a hatched tile to the next. */
#define DOT_PITCH 5
#define HATCH_PITCH 8

/* How much ink is in those dots and stripes. More shows them better, and makes a label on them harder to
 * read. */
#define DOT_STRENGTH 0.22
#define HATCH_STRENGTH 0.12

/* With high contrast, tiles whose shorter side is at least this have an outline. */
#define MIN_OUTLINED_SIDE 4

#define TAG_RADIUS 3

void
acre_set_source_colour (cairo_t *cr, AcreColour colour)
{
  cairo_set_source_rgb (cr, acre_colour_channel (colour, 0), acre_colour_channel (colour, 1),
                        acre_colour_channel (colour, 2));
}

static AcrePoint
towards (AcrePoint from, AcrePoint to, double distance)
{
  return (AcrePoint){ from.x + distance * ((to.x > from.x) - (to.x < from.x)),
                      from.y + distance * ((to.y > from.y) - (to.y < from.y)) };
}

static void
trace_shape (cairo_t *cr, AcreShape shape, double radius)
{
  cairo_new_sub_path (cr);
  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint corner = shape.corners[i];
    double r = radius > 0 ? acre_shape_corner_radius (shape, i, radius) : 0;

    if (r > 0) {
      AcrePoint before = acre_shape_corner (shape, i + shape.n_corners - 1),
                after = acre_shape_corner (shape, i + 1);
      AcrePoint start = towards (corner, before, r), first = towards (corner, before, r * (1 - KAPPA));
      AcrePoint end = towards (corner, after, r), second = towards (corner, after, r * (1 - KAPPA));

      cairo_line_to (cr, start.x, start.y);
      cairo_curve_to (cr, first.x, first.y, second.x, second.y, end.x, end.y);
    } else {
      cairo_line_to (cr, corner.x, corner.y);
    }
  }
  cairo_close_path (cr);
}

void
acre_trace_box (cairo_t *cr, AcreBox box, double radius)
{
  const AcrePoint corners[] = {
    { box.left, box.top }, { box.right, box.top }, { box.right, box.bottom }, { box.left, box.bottom }
  };

  trace_shape (cr, (AcreShape){ corners, 4 }, radius);
}

static AcreColour
shade (const AcreScene *scene, AcreColour fill, double strength)
{
  return acre_colour_mix (fill, scene->options.dark ? 0xFFFFFF : 0x000000,
                          scene->options.high_contrast ? 2 * strength : strength);
}

/* Rows of ink, and then columns of the fill across them: two paths, however many dots. */
static void
paint_dots (const AcreScene *scene, cairo_t *cr, const AcreTile *tile, AcreBox box)
{
  int left = box.left + 2, top = box.top + 2, right = box.right - 2, bottom = box.bottom - 2;

  if (right - left <= DOT_PITCH || bottom - top <= DOT_PITCH)
    return;

  left += (right - left - 1) % DOT_PITCH / 2;
  top += (bottom - top - 1) % DOT_PITCH / 2;
  right -= (right - left - 1) % DOT_PITCH;
  for (int y = top; y < bottom; y += DOT_PITCH)
    cairo_rectangle (cr, left, y, right - left, 1);
  acre_set_source_colour (cr, shade (scene, tile->fill, DOT_STRENGTH));
  cairo_fill (cr);
  for (int x = left + 1; x < right; x += DOT_PITCH)
    cairo_rectangle (cr, x, top, DOT_PITCH - 1, bottom - top);
  acre_set_source_colour (cr, tile->fill);
  cairo_fill (cr);
}

static AcreBox
visible_part (const AcreScene *scene, AcreBox box)
{
  return (AcreBox){ MAX (box.left, 0), MAX (box.top, 0), MIN (box.right, scene->options.width),
                    MIN (box.bottom, scene->options.height) };
}

static void
paint_hatching (const AcreScene *scene, cairo_t *cr, guint32 cell)
{
  const AcreTile *tile = &scene->tiles[cell];
  AcreBox box = visible_part (scene, tile->box);
  int height = acre_box_height (box);

  cairo_save (cr);
  trace_shape (cr, acre_scene_shape (scene, cell), tile->radius);
  cairo_clip (cr);
  for (int x = (int) box.left - height; x < box.right + HATCH_PITCH; x += HATCH_PITCH) {
    cairo_move_to (cr, x - 2, box.bottom + 2);
    cairo_rel_line_to (cr, height + 4, -height - 4);
  }
  acre_set_source_colour (cr, shade (scene, tile->fill, HATCH_STRENGTH));
  cairo_stroke (cr);
  cairo_restore (cr);
}

static void
paint_tile (const AcreScene *scene, cairo_t *cr, guint32 cell, GArray *boxes)
{
  const AcreTile *tile = &scene->tiles[cell];
  AcreShape shape = acre_scene_shape (scene, cell);

  trace_shape (cr, shape, tile->radius);
  if (scene->options.high_contrast && cell > 0 &&
      MIN (acre_box_width (tile->box), acre_box_height (tile->box)) >= MIN_OUTLINED_SIDE) {
    /* The fill covers the inner half of the line, and the outer half lies in the gap. */
    acre_set_source_colour (cr, scene->options.dark ? 0xFFFFFF : 0x000000);
    cairo_stroke_preserve (cr);
  }
  acre_set_source_colour (cr, tile->fill);
  cairo_fill (cr);

  if (tile->kind == ACRE_TILE_BRANCH && tile->radius > 0 && !tile->joined && !scene->options.high_contrast) {
    cairo_save (cr); trace_shape (cr, shape, tile->radius); cairo_clip_preserve (cr); acre_set_source_colour (cr, acre_palette_rim ((AcreTheme){scene->options.dark}, tile->fill)); cairo_stroke (cr); cairo_restore (cr);
  }
  if (tile->kind == ACRE_TILE_MERGED) {
    acre_shape_split (shape, boxes);
    for (guint i = 0; i < boxes->len; i++)
      paint_dots (scene, cr, tile, visible_part (scene, g_array_index (boxes, AcreBox, i)));
  } else if (cell > 0 && (tile->kind == ACRE_TILE_UNREADABLE || tile->kind == ACRE_TILE_SKIPPED)) {
    paint_hatching (scene, cr, cell);
  }
}

/* What the labels lie on: tags, and clear patches among dots. */
static void
paint_label_grounds (const AcreScene *scene, cairo_t *cr)
{
  for (guint i = 0; i < scene->labels->len; i++) {
    const AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);
    const AcreTile *tile = &scene->tiles[label->cell];

    if (tile->tagged && (i == 0 || label[-1].cell != label->cell))
      acre_trace_box (cr, tile->title, TAG_RADIUS);
    else if (tile->kind == ACRE_TILE_MERGED)
      acre_trace_box (cr, label->box, 0);
    else
      continue;
    acre_set_source_colour (cr, tile->fill);
    cairo_fill (cr);
  }
}

static void
paint_layer (const AcreScene *scene, cairo_t *cr)
{
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (AcreBox));
  AcreBox page = { 0, 0, scene->options.width, scene->options.height };

  for (guint32 cell = 0; cell < scene->map->n_cells; cell++) {
    if (acre_boxes_overlap (scene->tiles[cell].box, page))
      paint_tile (scene, cr, cell, boxes);
  }
  paint_label_grounds (scene, cr);
  for (guint i = 0; i < scene->labels->len; i++) {
    const AcreLabel *label = &g_array_index (scene->labels, AcreLabel, i);

    acre_set_source_colour (cr, label->ink);
    acre_line_paint (label->line, cr, label->box.left, label->box.top);
  }
}

void
acre_scene_paint (const AcreScene *scene, cairo_t *cr)
{
  g_return_if_fail (scene->corners != NULL);

  cairo_save (cr);
  cairo_set_line_width (cr, 2);
  if (scene->backdrop != NULL)
    paint_layer (scene->backdrop, cr);
  paint_layer (scene, cr);
  cairo_restore (cr);
}
