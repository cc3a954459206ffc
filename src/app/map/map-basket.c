/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Marks on the map what is in the basket: a tint, an outline and a badge, or a dot where it is too small to
 * see. */

#include "app/map/map-basket.h"

#include <math.h>

#include "app/map/map-outline.h"
#include "app/widgets/basket-badge.h"

/* Over a cell, in the light and the dark style. More opaque ones would hide its labels. */
static const GdkRGBA light_tint = { 1, 0.9F, 0.9F, 0.45F }, dark_tint = { 0.22F, 0.02F, 0.03F, 0.4F };

/* GNOME's Red 1. The badge's red is too dark for an outline on a dark map. */
static const GdkRGBA dark_outline = { 0.965F, 0.38F, 0.318F, 1 };

/* In pixels. */
#define BADGE_SIZE 22
#define DOT_SIZE 8
#define BADGE_MARGIN 4

/* Beyond so many marked cells, the marks lose their round corners and their badges, which cost the most. */
#define MAX_FINE_MARKS 200

typedef enum {
  MARK_NONE,
  MARK_PART,  /* the cell stands for an item among other entries */
  MARK_WHOLE, /* the cell is an item's own */
} Mark;

typedef struct {
  guint32 cell;
  Mark mark;
} MarkedCell;

static void
mark_items (AcreViewState *state, const AcreScene *scene, guint8 *marks)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  g_autoptr (GArray) items = acre_basket_dup_items (acre_view_state_get_basket (state));
  g_autoptr (GHashTable) located = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < items->len; i++) {
    AcreHandle item = g_array_index (items, AcreHandle, i);
    AcreNode folder = acre_tree_parent (tree, acre_tree_resolve (tree, item));
    guint32 cell = acre_scene_find (scene, item);
    Mark mark = cell != ACRE_NO_CELL ? MARK_WHOLE : MARK_PART;

    /* The entries of one folder that have no cell all share one. */
    if (mark == MARK_PART && g_hash_table_add (located, GUINT_TO_POINTER (folder)))
      cell = acre_scene_locate (scene, tree, item);
    if (cell != ACRE_NO_CELL && cell != 0)
      marks[cell] = MAX (marks[cell], mark);
  }
}

GArray *
acre_map_find_basket_marks (AcreViewState *state, const AcreScene *scene)
{
  AcreNode root = acre_tree_resolve (acre_view_state_get_tree (state), scene->tiles[0].handle);
  GArray *marked = g_array_new (FALSE, FALSE, sizeof (MarkedCell));
  g_autofree guint8 *marks = NULL;

  if (acre_basket_is_empty (acre_view_state_get_basket (state)))
    return marked;

  marks = g_new0 (guint8, scene->map->n_cells);
  if (acre_basket_covers (acre_view_state_get_basket (state), root))
    marks[0] = MARK_WHOLE;
  else
    mark_items (state, scene, marks);
  /* What lies inside a marked folder needs no mark of its own. */
  for (guint32 cell = 0; cell < scene->map->n_cells;
       cell = marks[cell] == MARK_WHOLE ? scene->map->cells[cell].end : cell + 1)
    if (marks[cell] != MARK_NONE)
      g_array_append_vals (marked, &(MarkedCell){ cell, marks[cell] }, 1);
  return marked;
}

/* The rectangle of the shape that has room for the largest square. */
static AcreBox
find_roomiest_box (AcreShape shape)
{
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (AcreBox));
  AcreBox best = { 0 };

  acre_shape_split (shape, boxes);
  for (guint i = 0; i < boxes->len; i++)
    if (acre_box_shorter_side (g_array_index (boxes, AcreBox, i)) > acre_box_shorter_side (best))
      best = g_array_index (boxes, AcreBox, i);
  return best;
}

static gboolean
covers_label (const AcreScene *frame, AcreBox box)
{
  for (guint i = 0; i < frame->labels->len; i++)
    if (acre_boxes_overlap (box, g_array_index (frame->labels, AcreLabel, i).box))
      return TRUE;
  return FALSE;
}

/* Tries the lower corner at the end of the line first, which labels reach last. */
static gboolean
find_free_corner (const AcreScene *frame, AcreBox room, int size, AcreBox *place)
{
  double inset = MIN (size / 2.0 + BADGE_MARGIN, acre_box_shorter_side (room) / 2);

  for (int corner = 0; corner < 4; corner++) {
    gboolean left = (corner % 2 == 1) != (frame->options.right_to_left != FALSE);
    double x = left ? room.left + inset : room.right - inset;
    double y = corner < 2 ? room.bottom - inset : room.top + inset;

    *place = (AcreBox){ x - size / 2.0, y - size / 2.0, x + size / 2.0, y + size / 2.0 };
    if (!covers_label (frame, *place))
      return TRUE;
  }
  return FALSE;
}

gboolean
acre_map_place_badge (const AcreScene *frame, guint32 cell, int size, AcreBox *place)
{
  AcreBox room = find_roomiest_box (acre_scene_shape (frame, cell));

  if (acre_box_shorter_side (room) <= 0)
    return FALSE;
  return (acre_box_shorter_side (room) >= 3 * size && find_free_corner (frame, room, size, place)) ||
         find_free_corner (frame, room, DOT_SIZE, place);
}

/* Where labels leave no corner free, a thin outline stands in for the dot. A whole cell has one already. */
static void
draw_badge (GtkWidget *widget, GtkSnapshot *snapshot, const AcreScene *frame, MarkedCell marked)
{
  AcreBox place;

  if (acre_map_place_badge (frame, marked.cell, marked.mark == MARK_WHOLE ? BADGE_SIZE : DOT_SIZE, &place))
    acre_basket_draw_badge (widget, snapshot, (place.left + place.right) / 2, (place.top + place.bottom) / 2,
                            round (acre_box_width (place)));
  else if (marked.mark == MARK_PART)
    acre_map_append_outline (snapshot, acre_scene_shape (frame, marked.cell), 0, 0, 1,
                             frame->options.dark ? &dark_outline : &acre_basket_color);
}

static void
draw_whole (GtkSnapshot *snapshot, const AcreScene *frame, guint32 cell, gboolean fine)
{
  AcreShape shape = acre_scene_shape (frame, cell);

  acre_map_append_fill (snapshot, shape, frame->options.dark ? &dark_tint : &light_tint);
  acre_map_append_outline (snapshot, shape, fine ? frame->tiles[cell].radius : 0, 0, 2,
                           frame->options.dark ? &dark_outline : &acre_basket_color);
}

GskRenderNode *
acre_map_draw_basket_marks (GtkWidget *widget, const GArray *marks, const AcreScene *frame)
{
  gboolean fine = marks->len <= MAX_FINE_MARKS;
  GtkSnapshot *snapshot = gtk_snapshot_new ();

  for (guint i = 0; i < marks->len; i++) {
    MarkedCell marked = g_array_index (marks, MarkedCell, i);

    if (marked.mark == MARK_WHOLE)
      draw_whole (snapshot, frame, marked.cell, fine);
    if (marked.mark == MARK_PART || fine)
      draw_badge (widget, snapshot, frame, marked);
  }
  return gtk_snapshot_free_to_node (snapshot);
}
