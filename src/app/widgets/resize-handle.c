/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The edge of a sidebar, which is dragged or, after F8, moved with the arrow keys. */

#include "config.h"

#include "app/widgets/resize-handle.h"

#include <glib/gi18n.h>

#define KEY_STEP 20

struct _AcreResizeHandle {
  GtkWidget parent_instance;

  GtkWidget *sidebar;
};

G_DEFINE_FINAL_TYPE (AcreResizeHandle, acre_resize_handle, GTK_TYPE_WIDGET)

static guint resized_signal;

static void
move_by (AcreResizeHandle *self, int rightwards)
{
  gboolean mirrored = gtk_widget_get_direction (GTK_WIDGET (self)) == GTK_TEXT_DIR_RTL;

  g_signal_emit (self, resized_signal, 0,
                 gtk_widget_get_width (self->sidebar) + (mirrored ? -rightwards : rightwards));
}

/* The offset is from where the handle is now, which is where the sidebar ends now. */
static void
on_dragged (AcreResizeHandle *self, double x, double y, GtkGesture *drag)
{
  gtk_gesture_set_state (drag, GTK_EVENT_SEQUENCE_CLAIMED);
  move_by (self, (int) x);
}

static gboolean
on_arrow (GtkWidget *widget, GVariant *step, gpointer user_data)
{
  move_by (ACRE_RESIZE_HANDLE (widget), g_variant_get_int32 (step));
  return TRUE;
}

/* As in GtkPaned, it is no stop for Tab. */
static gboolean
acre_resize_handle_focus (GtkWidget *widget, GtkDirectionType direction)
{
  return FALSE;
}

static gboolean
on_f8 (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  return gtk_widget_grab_focus (widget);
}

static void
acre_resize_handle_class_init (AcreResizeHandleClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->focus = acre_resize_handle_focus;
  resized_signal = g_signal_new ("resized", ACRE_TYPE_RESIZE_HANDLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_INT);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Left, 0, on_arrow, "i", -KEY_STEP);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Right, 0, on_arrow, "i", KEY_STEP);
  gtk_widget_class_set_css_name (widget_class, "resizehandle");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_SEPARATOR);
}

static void
acre_resize_handle_init (AcreResizeHandle *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_widget_set_halign (widget, GTK_ALIGN_START);
  gtk_widget_set_focusable (widget, TRUE);
  gtk_widget_set_cursor_from_name (widget, "col-resize");
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Resize the sidebar"), -1);

  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_dragged), self);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (drag));
  gtk_shortcut_controller_set_scope (GTK_SHORTCUT_CONTROLLER (keys), GTK_SHORTCUT_SCOPE_MANAGED);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_F8, 0), gtk_callback_action_new (on_f8, NULL, NULL)));
  gtk_widget_add_controller (widget, keys);
}

GtkWidget *
acre_resize_handle_new (GtkWidget *sidebar)
{
  AcreResizeHandle *self = g_object_new (ACRE_TYPE_RESIZE_HANDLE, NULL);

  self->sidebar = sidebar;
  return GTK_WIDGET (self);
}
