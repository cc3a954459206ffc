/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the marks over the map. Those that are costly to make are kept as render nodes until they change. */

#include "app/map/map-marks.h"

#include <adwaita.h>

#include "app/map/map-basket.h"
#include "app/map/map-card.h"
#include "app/map/map-glows.h"
#include "app/map/map-outline.h"
#include "compat/widget.h"

/* Beyond so many selected cells, outlines lose their round corners and inner line, which cost the most. */
#define MAX_FINE_OUTLINES 100

/* From the pointer to the card, in pixels: clear of the arrow below it, and close above it. */
#define CARD_DISTANCE 18
#define CARD_DISTANCE_FLIPPED 8

struct _AcreMapMarks {
  GtkWidget parent_instance;

  AcreViewState *state;
  AcreMapCanvas *canvas;

  AcreHandle root; /* of the last scene */

  gboolean has_pointer;
  AcrePoint pointer;
  guint32 pointed; /* the cell under the pointer */
  AcreHandle cursor;
  GskRenderNode *card;

  GArray *selected; /* of cells; NULL when out of date */
  GskRenderNode *selection;

  GArray *collected; /* the marks of the basket; NULL when out of date */
  GskRenderNode *basket;

  AcreMapGlows *glows;
};

G_DEFINE_FINAL_TYPE (AcreMapMarks, acre_map_marks, GTK_TYPE_WIDGET)

static const GdkRGBA black = { 0, 0, 0, 1 }, white = { 1, 1, 1, 1 };

/* The map as a whole is never marked. */
static gboolean
is_tile (guint32 cell)
{
  return cell != 0 && cell != ACRE_NO_CELL;
}

static guint32
locate (AcreMapMarks *self, AcreHandle entry)
{
  return acre_scene_locate (acre_map_canvas_get_scene (self->canvas), acre_view_state_get_tree (self->state),
                            entry);
}

/* The basket */

static void
append_basket (AcreMapMarks *self, GtkSnapshot *snapshot, const AcreScene *frame)
{
  if (self->collected == NULL)
    self->collected = acre_map_find_basket_marks (self->state, frame);
  if (self->basket == NULL && self->collected->len > 0)
    self->basket = acre_map_draw_basket_marks (GTK_WIDGET (self), self->collected, frame);
  if (self->basket == NULL)
    return;

  gtk_snapshot_save (snapshot);
  gtk_snapshot_scale (snapshot, frame->options.scale, frame->options.scale);
  gtk_snapshot_append_node (snapshot, self->basket);
  gtk_snapshot_restore (snapshot);
}

static void
forget_basket (AcreMapMarks *self)
{
  g_clear_pointer (&self->basket, gsk_render_node_unref);
  g_clear_pointer (&self->collected, g_array_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

/* The selection */

static GArray *
list_selected_cells (AcreMapMarks *self, const AcreScene *frame)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (guint32));
  g_autofree guint8 *listed = g_new0 (guint8, frame->map->n_cells);
  AcreNode last_folder = ACRE_NO_NODE;
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->state, &n_selected);
  const AcreMergedCell *merged = acre_view_state_get_merged_cell (self->state);

  if (merged != NULL) {
    selection = &merged->largest;
    n_selected = 1;
  }

  for (guint i = 0; i < n_selected; i++) {
    guint32 cell = acre_scene_find (frame, selection[i]);

    /* Of a whole folder that is selected in the list, nearly all share one merged cell. */
    if (cell == ACRE_NO_CELL) {
      AcreNode folder = acre_tree_parent (tree, acre_tree_resolve (tree, selection[i]));

      cell = folder != last_folder ? locate (self, selection[i]) : ACRE_NO_CELL;
      last_folder = folder;
    }
    if (is_tile (cell) && !listed[cell]) {
      listed[cell] = TRUE;
      g_array_append_val (cells, cell);
    }
  }
  return cells;
}

static GskRenderNode *
draw_selection (AcreMapMarks *self, const AcreScene *frame)
{
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, sizeof (AcrePoint));
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  GdkRGBA accent = acre_widget_get_color (GTK_WIDGET (self));

  for (guint i = 0; i < self->selected->len; i++) {
    guint32 cell = g_array_index (self->selected, guint32, i);

    if (self->selected->len > MAX_FINE_OUTLINES) {
      acre_map_append_outline (
          snapshot, acre_shape_to_pixels (acre_scene_shape (frame, cell), frame->options.scale, corners), 0,
          0, acre_to_pixels (2, frame->options.scale), &accent);
    } else if (!acre_view_state_is_selected (self->state, frame->tiles[cell].handle) &&
               acre_view_state_get_merged_cell (self->state) == NULL) {
      /* The selected entry is somewhere in this cell, too small to see. */
      acre_map_outline_cell (snapshot, frame, cell, 0, 1, &accent);
    } else {
      acre_map_outline_cell (snapshot, frame, cell, -1, 4, frame->options.dark ? &black : &white);
      acre_map_outline_cell (snapshot, frame, cell, -1, 3, &accent);
    }
  }
  return gtk_snapshot_free_to_node (snapshot);
}

static void
append_selection (AcreMapMarks *self, GtkSnapshot *snapshot, const AcreScene *frame)
{
  if (self->selected == NULL)
    self->selected = list_selected_cells (self, frame);
  if (self->selection == NULL)
    self->selection = draw_selection (self, frame);
  if (self->selection != NULL)
    gtk_snapshot_append_node (snapshot, self->selection);
}

static void
forget_selection (AcreMapMarks *self)
{
  g_clear_pointer (&self->selected, g_array_unref);
  g_clear_pointer (&self->selection, gsk_render_node_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_check_shown (AcreMapMarks *self, GtkBitset *unseen)
{
  const AcreScene *scene = acre_map_canvas_get_scene (self->canvas);
  const AcreTree *tree = acre_view_state_get_tree (self->state);

  for (guint32 cell = 1; scene != NULL && cell < scene->map->n_cells; cell++)
    gtk_bitset_remove (unseen, acre_tree_resolve (tree, scene->tiles[cell].handle));
}

/* The card shows the figures of the cell under the pointer, and the details those of a picked merged cell. */
static void
update_inspected (AcreMapMarks *self)
{
  const AcreMergedCell *merged = acre_view_state_get_merged_cell (self->state);
  guint32 cell = is_tile (self->pointed) || merged == NULL ? self->pointed : locate (self, merged->largest);

  acre_map_canvas_inspect (self->canvas, is_tile (cell) ? cell : ACRE_NO_CELL);
}

/* The pointer */

static void
follow_pointer (AcreMapMarks *self)
{
  const AcreScene *scene = acre_map_canvas_get_scene (self->canvas);
  guint32 cell = ACRE_NO_CELL;

  if (self->has_pointer && scene != NULL)
    cell = acre_scene_cell_at (scene, self->pointer.x, self->pointer.y);
  if (is_tile (cell) || is_tile (self->pointed))
    gtk_widget_queue_draw (GTK_WIDGET (self));
  if (cell == self->pointed)
    return;

  self->pointed = cell;
  update_inspected (self);
  g_clear_pointer (&self->card, gsk_render_node_unref);
  acre_view_state_set_hover (self->state, is_tile (cell) ? scene->tiles[cell].handle : ACRE_NO_HANDLE);
}

/* After the pointer if there is room, else before it, and always within the widget. */
static double
place_card (double pointer, double size, double room, gboolean prefer_before)
{
  double after = pointer + CARD_DISTANCE, before = pointer - CARD_DISTANCE_FLIPPED - size;
  gboolean flip = prefer_before ? before >= 0 : after + size > room;

  return (int) MAX (0, MIN (flip ? before : after, room - size));
}

static void
append_card (AcreMapMarks *self, GtkSnapshot *snapshot, const AcreScene *frame)
{
  graphene_rect_t bounds;

  if (self->card == NULL)
    self->card =
        acre_map_card_new (GTK_WIDGET (self), frame, acre_view_state_get_tree (self->state), self->pointed);
  if (self->card == NULL)
    return;

  gsk_render_node_get_bounds (self->card, &bounds);
  gtk_snapshot_translate (
      snapshot,
      &GRAPHENE_POINT_INIT (
          place_card (self->pointer.x, bounds.size.width, frame->options.width, frame->options.right_to_left),
          place_card (self->pointer.y, bounds.size.height, frame->options.height, FALSE)));
  gtk_snapshot_append_node (snapshot, self->card);
}

/* The widget */

static void
acre_map_marks_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  AcreMapMarks *self = ACRE_MAP_MARKS (widget);
  const AcreScene *frame = acre_map_canvas_get_frame (self->canvas);
  const GdkRGBA *ink;
  guint32 hovered;

  if (frame == NULL)
    return;

  ink = frame->options.dark ? &white : &black;
  hovered = is_tile (self->pointed) ? self->pointed : locate (self, acre_view_state_get_hover (self->state));
  gtk_snapshot_save (snapshot);
  acre_map_canvas_use_screen_pixels (self->canvas, snapshot);
  acre_map_glows_append (self->glows, snapshot, frame);
  append_basket (self, snapshot, frame);
  if (is_tile (hovered))
    acre_map_outline_cell (snapshot, frame, hovered, frame->options.high_contrast ? 0 : -1, 2, ink);
  append_selection (self, snapshot, frame);

  if (gtk_widget_has_visible_focus (GTK_WIDGET (self->canvas))) {
    guint32 cursor = locate (self, self->cursor);

    if (is_tile (cursor))
      acre_map_outline_cell (snapshot, frame, cursor, -3, 2, ink);
    else
      acre_map_outline_cell (snapshot, frame, 0, 0, 2, ink);
  }
  gtk_snapshot_restore (snapshot);
  if (is_tile (self->pointed))
    append_card (self, snapshot, frame);
}

static void
on_scene_changed (AcreMapMarks *self)
{
  AcreHandle root_before = self->root;

  self->root = acre_map_canvas_get_scene (self->canvas)->tiles[0].handle;
  forget_selection (self);
  forget_basket (self);
  if (self->has_pointer) {
    /* Cell numbers differ in the new scene. This value equals neither a cell nor ACRE_NO_CELL, which forces
     * an update. */
    self->pointed = ACRE_NO_CELL - 1;
    follow_pointer (self);
  }
  update_inspected (self);
  if (self->root != root_before)
    acre_view_state_deselect_unseen (self->state);
}

static void
on_frame_changed (AcreMapMarks *self)
{
  g_clear_pointer (&self->selection, gsk_render_node_unref);
  g_clear_pointer (&self->basket, gsk_render_node_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
acre_map_marks_dispose (GObject *object)
{
  AcreMapMarks *self = ACRE_MAP_MARKS (object);

  g_clear_pointer (&self->glows, acre_map_glows_free);

  G_OBJECT_CLASS (acre_map_marks_parent_class)->dispose (object);
}

static void
acre_map_marks_finalize (GObject *object)
{
  AcreMapMarks *self = ACRE_MAP_MARKS (object);

  g_clear_pointer (&self->card, gsk_render_node_unref);
  g_clear_pointer (&self->selection, gsk_render_node_unref);
  g_clear_pointer (&self->selected, g_array_unref);
  g_clear_pointer (&self->basket, gsk_render_node_unref);
  g_clear_pointer (&self->collected, g_array_unref);
  g_clear_object (&self->canvas);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_map_marks_parent_class)->finalize (object);
}

static void
acre_map_marks_class_init (AcreMapMarksClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_map_marks_dispose;
  G_OBJECT_CLASS (klass)->finalize = acre_map_marks_finalize;
  widget_class->snapshot = acre_map_marks_snapshot;

  gtk_widget_class_set_css_name (widget_class, "mapmarks");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
acre_map_marks_init (AcreMapMarks *self)
{
  self->pointed = ACRE_NO_CELL;
  gtk_widget_set_can_target (GTK_WIDGET (self), FALSE);
}

AcreMapMarks *
acre_map_marks_new (AcreViewState *state, AcreMapCanvas *canvas)
{
  AcreMapMarks *self = g_object_new (ACRE_TYPE_MAP_MARKS, NULL);

  self->state = g_object_ref (state);
  self->canvas = g_object_ref (canvas);
  self->glows = acre_map_glows_new (GTK_WIDGET (self), state, canvas);
  g_signal_connect_object (state, "selection-changed", G_CALLBACK (forget_selection), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (state, "selection-changed", G_CALLBACK (update_inspected), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (state, "check-shown", G_CALLBACK (on_check_shown), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_view_state_get_basket (state), "changed", G_CALLBACK (forget_basket), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (state, "notify::hover", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (canvas, "scene-changed", G_CALLBACK (on_scene_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (canvas, "frame-changed", G_CALLBACK (on_frame_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (canvas, "state-flags-changed", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  return self;
}

void
acre_map_marks_set_pointer (AcreMapMarks *self, const AcrePoint *pointer)
{
  /* GTK repeats the pointer's position after every frame that laid anything out. */
  if (pointer != NULL && self->has_pointer && pointer->x == self->pointer.x && pointer->y == self->pointer.y)
    return;

  self->has_pointer = pointer != NULL;
  if (pointer != NULL)
    self->pointer = *pointer;
  follow_pointer (self);
}

void
acre_map_marks_set_cursor (AcreMapMarks *self, AcreHandle entry)
{
  self->cursor = entry;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
acre_map_marks_is_glowing (AcreMapMarks *self, AcreHandle entry)
{
  return acre_map_glows_contain (self->glows, locate (self, entry));
}
