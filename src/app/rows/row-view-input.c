/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pointer and the keys of a list: hover, the context menu, and what acts on the cursor. */

#include "app/rows/row-view-private.h"

#include "app/widgets/basket-input.h"

static guint
position_at (AcreRowView *self, double x, double y)
{
  return acre_row_cells_locate (self->cells, gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_DEFAULT));
}

static AcreHandle
entry_at (gpointer self, double x, double y)
{
  return acre_row_model_get_handle (ACRE_ROW_VIEW (self)->model, position_at (self, x, y));
}

/* Hover */

/* The row on screen of the hovered entry, or else of the nearest folder above it. */
static GtkWidget *
find_hovered_row (AcreRowView *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreHandle hover = acre_view_state_get_hover (self->state);
  guint first, end;

  /* GTK itself highlights the row under the pointer. */
  if (hover == self->hover || !gtk_widget_get_mapped (GTK_WIDGET (self)) ||
      !acre_row_cells_get_shown (self->cells, &first, &end))
    return NULL;

  for (AcreNode node = acre_tree_resolve (tree, hover); node != ACRE_NO_NODE;
       node = acre_tree_parent (tree, node)) {
    AcreHandle handle = acre_tree_handle (tree, node);

    for (guint position = first; position < end; position++)
      if (acre_row_model_get_handle (self->model, position) == handle)
        return acre_row_cells_get_row (self->cells, position);
  }
  return NULL;
}

void
acre_row_view_show_hover (AcreRowView *self)
{
  GtkWidget *row = find_hovered_row (self);

  if (row == self->hovered_row)
    return;
  if (self->hovered_row != NULL)
    gtk_widget_remove_css_class (self->hovered_row, "pointed");
  g_set_weak_pointer (&self->hovered_row, row);
  if (row != NULL)
    gtk_widget_add_css_class (row, "pointed");
}

static void
on_motion (AcreRowView *self, double x, double y)
{
  self->hover = entry_at (self, x, y);
  acre_view_state_set_hover (self->state, self->hover);
}

static void
on_leave (AcreRowView *self)
{
  if (acre_view_state_get_hover (self->state) == self->hover)
    acre_view_state_set_hover (self->state, ACRE_NO_HANDLE);
  self->hover = ACRE_NO_HANDLE;
}

/* The context menu */

static gboolean
request_menu (AcreRowView *self, guint position, double x, double y)
{
  AcreHandle entry = acre_row_model_get_handle (self->model, position);

  if (acre_tree_resolve (acre_view_state_get_tree (self->state), entry) == ACRE_NO_NODE)
    return FALSE;
  if (!acre_view_state_is_selected (self->state, entry))
    acre_row_view_move_cursor (self, position);
  acre_view_state_request_menu (self->state, GTK_WIDGET (self), x, y);
  return TRUE;
}

static void
on_long_press (GtkGesture *gesture, double x, double y, AcreRowView *self)
{
  if (request_menu (self, position_at (self, x, y), x, y))
    gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void
on_pressed (GtkGesture *gesture, int n_presses, double x, double y, AcreRowView *self)
{
  self->detached_cursor = ACRE_NO_HANDLE;
  if (gdk_event_triggers_context_menu (
          gtk_event_controller_get_current_event (GTK_EVENT_CONTROLLER (gesture))))
    on_long_press (gesture, x, y, self);
}

static void
on_released (GtkGestureSingle *gesture, int n_presses, double x, double y, AcreRowView *self)
{
  guint position = position_at (self, x, y);

  if (n_presses == 1 && gtk_gesture_single_get_current_button (gesture) == GDK_BUTTON_PRIMARY &&
      acre_row_model_get_handle (self->model, position) == ACRE_NO_HANDLE)
    acre_row_view_activate (self, position);
}

/* Keys. GTK would hand them to the row that had the focus when they were pressed, even if the cursor's
 * entry has moved to another row. */

static guint
restore_cursor (GtkWidget *view)
{
  acre_row_view_restore_cursor (ACRE_ROW_VIEW (view));
  return acre_row_view_get_cursor (ACRE_ROW_VIEW (view));
}

static gboolean
on_move_key (GtkWidget *view, GVariant *arguments, gpointer step)
{
  AcreRowView *self = ACRE_ROW_VIEW (view);

  if (!acre_row_view_restore_cursor (self))
    return FALSE;
  if (step != NULL)
    acre_row_view_move_cursor (self, acre_row_view_get_cursor (self) + GPOINTER_TO_INT (step));
  return TRUE;
}

static gboolean
on_activate_key (GtkWidget *view, GVariant *arguments, gpointer data)
{
  guint position = restore_cursor (view);

  acre_row_view_activate (ACRE_ROW_VIEW (view), position);
  return position != GTK_INVALID_LIST_POSITION;
}

static gboolean
on_toggle_key (GtkWidget *view, GVariant *arguments, gpointer data)
{
  GtkWidget *row = acre_row_cells_get_row (ACRE_ROW_VIEW (view)->cells, restore_cursor (view));

  return row != NULL && gtk_widget_activate_action (row, "listitem.select", "(bb)", TRUE, FALSE);
}

static gboolean
on_menu_key (GtkWidget *view, GVariant *arguments, gpointer data)
{
  AcreRowView *self = ACRE_ROW_VIEW (view);
  guint position = restore_cursor (view);
  GtkWidget *row = acre_row_cells_get_row (self->cells, position);
  graphene_rect_t bounds;

  return row != NULL && gtk_widget_compute_bounds (row, view, &bounds) &&
         request_menu (self, position, gtk_widget_get_width (view) / 2.0,
                       CLAMP (bounds.origin.y + bounds.size.height, 0, gtk_widget_get_height (view)));
}

static GtkEventController *
new_key_controller (void)
{
  static const struct {
    const char *trigger;
    GtkShortcutFunc func;
    int step;
  } keys[] = {
    { "Up|KP_Up", on_move_key, -1 },
    { "Down|KP_Down", on_move_key, +1 },
    { "<Shift>Up|<Shift>Down|<Control>Up|<Control>Down", on_move_key },
    { "Return|KP_Enter|ISO_Enter", on_activate_key },
    { "space|<Control>space", on_toggle_key },
    { "Menu|<Shift>F10", on_menu_key },
  };
  GtkEventController *controller = gtk_shortcut_controller_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (controller),
        gtk_shortcut_new (gtk_shortcut_trigger_parse_string (keys[i].trigger),
                          gtk_callback_action_new (keys[i].func, GINT_TO_POINTER (keys[i].step), NULL)));
  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  return controller;
}

void
acre_row_view_add_controllers (AcreRowView *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkGesture *click = gtk_gesture_click_new ();
  GtkGesture *long_press = gtk_gesture_long_press_new ();

  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect (self, "unmap", G_CALLBACK (on_leave), NULL);
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), 0);
  g_signal_connect (click, "pressed", G_CALLBACK (on_pressed), self);
  g_signal_connect (click, "released", G_CALLBACK (on_released), self);
  gtk_gesture_single_set_touch_only (GTK_GESTURE_SINGLE (long_press), TRUE);
  g_signal_connect (long_press, "pressed", G_CALLBACK (on_long_press), self);

  gtk_widget_add_controller (widget, motion);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (click));
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (long_press));
  gtk_widget_add_controller (widget, new_key_controller ());
  acre_basket_add_drag_source (widget, self->state, entry_at, self);
}
