/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns events on the canvas into changes of the view state.
 *
 * A merged cell is never a target. Picking one selects neither its folder nor its entries: the next Delete
 * would then take what the user has not seen. Opening one shows its entries. */

#include "config.h"

#include "app/map/map-input.h"

#include <glib/gi18n.h>

#include "app/map/map-card.h"
#include "app/map/map-merged.h"
#include "app/widgets/basket-input.h"
#include "text/text.h"
#include "tree/trash-nodes.h"

#define ACRE_TYPE_MAP_INPUT (acre_map_input_get_type ())
G_DECLARE_FINAL_TYPE (AcreMapInput, acre_map_input, ACRE, MAP_INPUT, GObject)

typedef struct {
  AcreHandle entry; /* kept, since selecting it may move the map */
  gboolean merged;  /* the press was on the entry's merged cell */
  AcrePoint place;  /* in the window */
  guint32 time;
} Press;

struct _AcreMapInput {
  GObject parent_instance;

  AcreMapCanvas *canvas; /* owns this */
  AcreMapMarks *marks;   /* weak */
  AcreViewState *state;
  AcreHandle cursor;  /* where keyboard navigation starts: usually the entry that was selected last */
  gboolean on_merged; /* the cursor stands for the merged cell that holds its entry */
  AcrePoint pointer;
  Press first; /* of what may become a double-click */
  AcreHandle select_on_release;
  gboolean open_account_on_release;
};

G_DEFINE_FINAL_TYPE (AcreMapInput, acre_map_input, G_TYPE_OBJECT)

static const AcreTree *
tree_of (AcreMapInput *self)
{
  return acre_view_state_get_tree (self->state);
}

/* The merged cell that the cursor stands for, or ACRE_NO_CELL. */
static guint32
find_merged_at_cursor (AcreMapInput *self)
{
  const AcreScene *scene = acre_map_canvas_get_scene (self->canvas);
  guint32 cell = self->on_merged && scene != NULL ? acre_scene_locate (scene, tree_of (self), self->cursor)
                                                  : ACRE_NO_CELL;

  return acre_map_is_merged (scene, cell) ? cell : ACRE_NO_CELL;
}

static char *
describe_cursor (AcreMapInput *self)
{
  AcreNode node = acre_tree_resolve (tree_of (self), self->cursor);
  AcreNode zoom_root = acre_view_state_get_zoom_root_node (self->state);
  guint32 merged = find_merged_at_cursor (self);
  g_autofree char *description = NULL;

  if (node == ACRE_NO_NODE || node == zoom_root || !acre_tree_contains (tree_of (self), zoom_root, node))
    return g_strdup (_ ("Use the arrow keys to move across the map"));
  if (merged != ACRE_NO_CELL)
    return acre_map_describe_merged (acre_map_canvas_get_scene (self->canvas), merged);

  description = acre_map_describe (tree_of (self), node, zoom_root, acre_view_state_get_metric (self->state));
  if (acre_basket_covers (acre_view_state_get_basket (self->state), node))
    return g_strjoin (", ", description, _ ("In the basket"), NULL);
  return g_steal_pointer (&description);
}

/* GTK 4.8 cannot announce, but screen readers speak a new description of the focused widget. */
static void
show_cursor (AcreMapInput *self)
{
  g_autofree char *description = describe_cursor (self);

  if (self->marks != NULL)
    acre_map_marks_set_cursor (self->marks, self->cursor);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->canvas), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  description, -1);
}

static void
set_cursor (AcreMapInput *self, AcreHandle entry)
{
  self->cursor = entry;
  self->on_merged = FALSE;
  show_cursor (self);
}

static void
set_cursor_on_merged (AcreMapInput *self, const AcreMergedCell *merged)
{
  self->cursor = merged->largest;
  self->on_merged = TRUE;
  show_cursor (self);
}

static void
on_selection_changed (AcreMapInput *self)
{
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->state, &n_selected);
  const AcreMergedCell *merged = acre_view_state_get_merged_cell (self->state);

  if (merged != NULL)
    set_cursor_on_merged (self, merged);
  else
    set_cursor (self, n_selected > 0 ? selection[n_selected - 1] : ACRE_NO_HANDLE);
}

static void
on_scene_changed (AcreMapInput *self)
{
  acre_map_update_merged (self->state, acre_map_canvas_get_scene (self->canvas));
}

static void
on_zoom_root_changed (AcreMapInput *self)
{
  g_autofree char *name = acre_text_from_name (
      acre_tree_display_name (tree_of (self), acre_view_state_get_zoom_root_node (self->state)));
  /* Translators: read out by screen readers; the argument is the name of a folder. */
  g_autofree char *label = g_strdup_printf (_ ("Map of %s"), name);

  gtk_accessible_update_property (GTK_ACCESSIBLE (self->canvas), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
  show_cursor (self);
}

static void
select_only (AcreMapInput *self, AcreHandle entry)
{
  acre_view_state_set_selection (self->state, &entry, entry != ACRE_NO_HANDLE);
  set_cursor (self, entry);
}

static void
toggle (AcreMapInput *self, AcreHandle entry)
{
  acre_view_state_toggle_selected (self->state, entry);
  set_cursor (self, entry);
}

/* Into the folder, or into the one that holds a file. */
static void
zoom_into (AcreMapInput *self, AcreHandle entry)
{
  const AcreTree *tree = tree_of (self);
  AcreNode node = acre_tree_resolve (tree, entry);

  if (node == ACRE_NO_NODE)
    return;

  if (!acre_tree_is_folder (tree, node))
    entry = acre_tree_handle (tree, acre_tree_parent (tree, node));
  acre_view_state_set_zoom_root (self->state, entry);
}

/* Selects the cell's entry alone, picks a merged cell, or with ACRE_NO_CELL clears the selection. */
static void
choose_cell (AcreMapInput *self, guint32 cell)
{
  const AcreScene *scene = acre_map_canvas_get_scene (self->canvas);
  AcreMergedCell merged;

  if (acre_map_read_merged (scene, tree_of (self), cell, &merged))
    acre_view_state_pick_merged_cell (self->state, &merged);
  else
    select_only (self, cell != ACRE_NO_CELL ? scene->tiles[cell].handle : ACRE_NO_HANDLE);
}

/* Zooms into the folder. If that fills the map already, only the List can show its smallest entries. */
static void
open_merged (AcreMapInput *self, AcreHandle folder)
{
  if (folder != acre_view_state_get_zoom_root (self->state)) {
    zoom_into (self, folder);
    return;
  }
  /* Picked anew, so that the List puts its cursor on the entries once it has the keyboard. */
  select_only (self, ACRE_NO_HANDLE);
  gtk_widget_activate_action (GTK_WIDGET (self->canvas), "win.page", "s", "list");
  choose_cell (self, acre_map_find_merged (acre_map_canvas_get_scene (self->canvas), folder));
}

/* The pointer */

/* What is seen at the point right now, which during a glide is not yet what will be there. */
static guint32
cell_at (AcreMapInput *self, double x, double y)
{
  const AcreScene *frame = acre_map_canvas_get_frame (self->canvas);
  guint32 cell = frame != NULL ? acre_scene_cell_at (frame, x, y) : ACRE_NO_CELL;

  return cell != 0 ? cell : ACRE_NO_CELL;
}

static AcreHandle
entry_at (AcreMapInput *self, double x, double y)
{
  guint32 cell = cell_at (self, x, y);

  return cell != ACRE_NO_CELL ? acre_map_canvas_get_scene (self->canvas)->tiles[cell].handle : ACRE_NO_HANDLE;
}

static void
open_menu_at (AcreMapInput *self, double x, double y)
{
  AcreHandle entry = entry_at (self, x, y);

  if (!acre_view_state_is_selected (self->state, entry))
    choose_cell (self, cell_at (self, x, y));
  if (acre_view_state_is_selected (self->state, entry))
    acre_view_state_request_menu (self->state, GTK_WIDGET (self->canvas), x, y);
}

/* GTK's own count misses a double-click that comes soon after a click elsewhere. */
static gboolean
is_double_click (AcreMapInput *self, const Press *first, const Press *second)
{
  int time, distance;

  g_object_get (gtk_widget_get_settings (GTK_WIDGET (self->canvas)), "gtk-double-click-time", &time,
                "gtk-double-click-distance", &distance, NULL);
  return first->entry != ACRE_NO_HANDLE && second->time - first->time <= (guint32) time &&
         MAX (ABS (second->place.x - first->place.x), ABS (second->place.y - first->place.y)) <= distance;
}

static void
on_pressed (GtkGestureClick *gesture, int n_presses, double x, double y, AcreMapInput *self)
{
  GtkEventController *controller = GTK_EVENT_CONTROLLER (gesture);
  GdkEvent *event = gtk_event_controller_get_current_event (controller);
  gboolean adding =
      gtk_event_controller_get_current_event_state (controller) & (GDK_CONTROL_MASK | GDK_SHIFT_MASK);
  gboolean wants_menu = event != NULL && gdk_event_triggers_context_menu (event);
  const AcreScene *frame = acre_map_canvas_get_frame (self->canvas);
  guint32 cell = cell_at (self, x, y);
  Press first = self->first,
        press = { .entry = cell != ACRE_NO_CELL ? frame->map->cells[cell].key : ACRE_NO_HANDLE,
                  .merged = acre_map_is_merged (frame, cell),
                  .time = gtk_event_controller_get_current_event_time (controller) };

  self->first.entry = self->select_on_release = ACRE_NO_HANDLE;
  self->open_account_on_release = FALSE;
  if (event != NULL)
    gdk_event_get_position (event, &press.place.x, &press.place.y);
  if (!wants_menu &&
      gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture)) != GDK_BUTTON_PRIMARY) {
    gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_DENIED);
    return;
  }

  gtk_widget_grab_focus (GTK_WIDGET (self->canvas));
  if (wants_menu) {
    gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_CLAIMED);
    open_menu_at (self, x, y);
  } else if (adding) {
    if (entry_at (self, x, y) != ACRE_NO_HANDLE)
      toggle (self, entry_at (self, x, y));
  } else if (cell != ACRE_NO_CELL && frame->tiles[cell].kind == ACRE_TILE_EXTRA) {
    choose_cell (self, ACRE_NO_CELL);
    self->open_account_on_release = TRUE;
  } else if (is_double_click (self, &first, &press)) {
    (first.merged ? open_merged : zoom_into) (self, first.entry);
  } else if (frame != NULL) {
    self->first = press;
    /* A press on the selection may begin a drag of all of it. */
    if (acre_view_state_is_selected (self->state, entry_at (self, x, y)))
      self->select_on_release = entry_at (self, x, y);
    else
      choose_cell (self, cell);
  }
}

static void
on_released (AcreMapInput *self)
{
  if (self->select_on_release != ACRE_NO_HANDLE)
    select_only (self, self->select_on_release);
  if (self->open_account_on_release)
    gtk_widget_activate_action (GTK_WIDGET (self->canvas), "win.account", NULL);
  self->select_on_release = ACRE_NO_HANDLE;
  self->open_account_on_release = FALSE;
}

static AcreHandle
entry_to_drag (gpointer self, double x, double y)
{
  return entry_at (self, x, y);
}

/* One folder towards the pointer, or one back out. */
static gboolean
on_scroll (AcreMapInput *self, double dx, double dy)
{
  const AcreTree *tree = tree_of (self);
  const AcreScene *frame = acre_map_canvas_get_frame (self->canvas);
  AcreNode zoom_root = acre_view_state_get_zoom_root_node (self->state);
  guint32 cell = cell_at (self, self->pointer.x, self->pointer.y);

  /* A free-spinning wheel, or a flick of a touchpad, would otherwise run through every level unseen. */
  if (frame == NULL || frame->tiles[0].handle != acre_view_state_get_zoom_root (self->state))
    return GDK_EVENT_STOP;

  if (dy > 0 && zoom_root != ACRE_ROOT) {
    zoom_into (self, acre_tree_handle (tree, acre_tree_parent (tree, zoom_root)));
  } else if (dy < 0 && cell != ACRE_NO_CELL) {
    while (frame->tiles[frame->map->cells[cell].parent].level > 0 &&
           (frame->tiles[cell].level > 1 || !frame->tiles[cell].is_folder))
      cell = frame->map->cells[cell].parent;
    zoom_into (self, frame->tiles[cell].handle);
  }
  return GDK_EVENT_STOP;
}

static void
on_motion (AcreMapInput *self, double x, double y)
{
  self->pointer = (AcrePoint){ x, y };
  if (self->marks != NULL)
    acre_map_marks_set_pointer (self->marks, &self->pointer);
}

static void
on_leave (AcreMapInput *self)
{
  if (self->marks != NULL)
    acre_map_marks_set_pointer (self->marks, NULL);
}

/* The keys */

/* The cell that the key leads to from `cell`, or ACRE_NO_CELL. */
static guint32
destination (const AcreScene *scene, guint32 cell, guint key)
{
  if (cell == 0 || key == GDK_KEY_Home)
    return acre_scene_largest_child (scene, 0);
  if (key == GDK_KEY_Page_Down)
    return acre_scene_largest_child (scene, cell);
  if (key == GDK_KEY_Page_Up)
    return scene->map->cells[cell].parent != 0 ? scene->map->cells[cell].parent : ACRE_NO_CELL;
  return acre_scene_neighbor (scene, cell, (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                              (key == GDK_KEY_Down) - (key == GDK_KEY_Up));
}

static void
move_cursor (AcreMapInput *self, const AcreScene *scene, guint key, GdkModifierType modifiers)
{
  guint32 cell = acre_scene_locate (scene, tree_of (self), self->cursor);
  AcreMergedCell merged;
  AcreHandle entry;

  cell = destination (scene, cell != ACRE_NO_CELL ? cell : 0, key);
  if (cell == ACRE_NO_CELL) {
    gtk_widget_error_bell (GTK_WIDGET (self->canvas));
    return;
  }

  entry = scene->tiles[cell].handle;
  if (modifiers == 0)
    choose_cell (self, cell);
  else if (acre_map_read_merged (scene, tree_of (self), cell, &merged))
    set_cursor_on_merged (self, &merged);
  else if (modifiers & GDK_SHIFT_MASK && !acre_view_state_is_selected (self->state, entry))
    toggle (self, entry);
  else
    set_cursor (self, entry);
}

static void
open_menu_at_cursor (AcreMapInput *self, const AcreScene *scene)
{
  guint32 cell = acre_scene_locate (scene, tree_of (self), self->cursor);
  AcrePoint point;

  if (cell == ACRE_NO_CELL)
    return;
  if (!acre_view_state_is_selected (self->state, self->cursor))
    select_only (self, self->cursor);
  acre_scene_find_point (scene, cell, &point);
  acre_view_state_request_menu (self->state, GTK_WIDGET (self->canvas), point.x, point.y);
}

static gboolean
is_enter (guint key)
{
  return key == GDK_KEY_Return || key == GDK_KEY_KP_Enter;
}

static gboolean
is_menu_key (guint key, GdkModifierType modifiers)
{
  return key == GDK_KEY_Menu || (key == GDK_KEY_F10 && modifiers == GDK_SHIFT_MASK);
}

/* The keys that act on the cursor's entry must not reach the one that stands for a merged cell. */
static gboolean
on_merged_key (AcreMapInput *self, const AcreScene *scene, guint key, GdkModifierType modifiers)
{
  guint32 cell = find_merged_at_cursor (self);

  if (!is_enter (key) && key != GDK_KEY_space && !is_menu_key (key, modifiers))
    return GDK_EVENT_PROPAGATE;
  if (is_enter (key) && modifiers != 0)
    return GDK_EVENT_PROPAGATE;

  if (cell != ACRE_NO_CELL && is_enter (key))
    open_merged (self, scene->map->cells[cell].key);
  else if (cell != ACRE_NO_CELL && key == GDK_KEY_space && modifiers == 0)
    choose_cell (self, cell);
  else
    gtk_widget_error_bell (GTK_WIDGET (self->canvas));
  return GDK_EVENT_STOP;
}

static gboolean
on_key_pressed (AcreMapInput *self, guint key, guint keycode, GdkModifierType modifiers)
{
  const AcreScene *scene = acre_map_canvas_get_scene (self->canvas);

  modifiers &= gtk_accelerator_get_default_mod_mask ();
  if (scene == NULL || (modifiers & ~(GDK_CONTROL_MASK | GDK_SHIFT_MASK)) != 0)
    return GDK_EVENT_PROPAGATE;

  /* The keypad has Home, the arrows, Page Up and Page Down in the same order as the main keys. */
  if (key >= GDK_KEY_KP_Home && key <= GDK_KEY_KP_Page_Down)
    key = key - GDK_KEY_KP_Home + GDK_KEY_Home;

  if (key >= GDK_KEY_Home && key <= GDK_KEY_Page_Down)
    move_cursor (self, scene, key, modifiers);
  else if (self->on_merged)
    return on_merged_key (self, scene, key, modifiers);
  else if (is_enter (key) && modifiers == 0)
    zoom_into (self, self->cursor);
  else if (key == GDK_KEY_space && self->cursor != ACRE_NO_HANDLE)
    (modifiers != 0 ? toggle : select_only) (self, self->cursor);
  else if (is_menu_key (key, modifiers))
    open_menu_at_cursor (self, scene);
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static void
acre_map_input_finalize (GObject *object)
{
  AcreMapInput *self = ACRE_MAP_INPUT (object);

  g_clear_weak_pointer (&self->marks);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_map_input_parent_class)->finalize (object);
}

static void
acre_map_input_class_init (AcreMapInputClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_map_input_finalize;
}

static void
acre_map_input_init (AcreMapInput *self)
{
}

static void
add_controllers (AcreMapInput *self)
{
  GtkWidget *widget = GTK_WIDGET (self->canvas);
  GtkGesture *click = g_object_new (GTK_TYPE_GESTURE_CLICK, "button", 0, NULL);
  GtkGesture *hold = g_object_new (GTK_TYPE_GESTURE_LONG_PRESS, "touch-only", TRUE, NULL);
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *wheel = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL |
                                                               GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
  GtkEventController *keys = gtk_event_controller_key_new ();

  g_signal_connect_object (click, "pressed", G_CALLBACK (on_pressed), self, G_CONNECT_DEFAULT);
  g_signal_connect_object (click, "released", G_CALLBACK (on_released), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (hold, "pressed", G_CALLBACK (open_menu_at), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (motion, "enter", G_CALLBACK (on_motion), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (motion, "motion", G_CALLBACK (on_motion), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (motion, "leave", G_CALLBACK (on_leave), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (wheel, "scroll", G_CALLBACK (on_scroll), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (keys, "key-pressed", G_CALLBACK (on_key_pressed), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (click));
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (hold));
  gtk_widget_add_controller (widget, motion);
  gtk_widget_add_controller (widget, wheel);
  gtk_widget_add_controller (widget, keys);
  acre_basket_add_drag_source (widget, self->state, entry_to_drag, self);
}

void
acre_map_input_attach (AcreMapCanvas *canvas, AcreMapMarks *marks, AcreViewState *state)
{
  AcreMapInput *self = g_object_new (ACRE_TYPE_MAP_INPUT, NULL);

  self->canvas = canvas;
  self->state = g_object_ref (state);
  g_set_weak_pointer (&self->marks, marks);
  g_object_set_data_full (G_OBJECT (canvas), "acre-map-input", self, g_object_unref);

  add_controllers (self);
  g_signal_connect_object (state, "selection-changed", G_CALLBACK (on_selection_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (state, "notify::zoom-root", G_CALLBACK (on_zoom_root_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_view_state_get_basket (state), "changed", G_CALLBACK (show_cursor), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (canvas, "scene-changed", G_CALLBACK (on_scene_changed), self, G_CONNECT_SWAPPED);
  on_selection_changed (self);
  on_zoom_root_changed (self);
}
