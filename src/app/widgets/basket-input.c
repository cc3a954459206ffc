/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the user puts entries into the basket: by one key or button that toggles, or by dragging. */

#include "config.h"

#include "app/widgets/basket-input.h"

#include <glib/gi18n.h>

#include "text/text.h"
#include "tree/trash-nodes.h"

/* In pixels: the label of a drag lies above the pointer, since the drop target is at the bottom of the
 * window. */
#define DRAG_ICON_X (-8)
#define DRAG_ICON_Y 40
#define DRAG_ICON_CHARS 30

/* Toggling */

gboolean
acre_basket_covers_all (AcreViewState *state, const AcreHandle *entries, guint n_entries)
{
  AcreBasket *basket = acre_view_state_get_basket (state);
  gboolean any = FALSE;

  for (guint i = 0; i < n_entries && !acre_basket_is_empty (basket); i++) {
    AcreNode node = acre_tree_resolve (acre_view_state_get_tree (state), entries[i]);

    if (acre_basket_covers (basket, node))
      any = TRUE;
    else if (acre_basket_accepts (basket, node))
      return FALSE;
  }
  return any;
}

const char *
acre_basket_toggle (AcreViewState *state, const AcreHandle *entries, guint n_entries)
{
  AcreBasket *basket = acre_view_state_get_basket (state);
  const AcreTree *tree = acre_view_state_get_tree (state);

  if (acre_basket_covers_all (state, entries, n_entries))
    return acre_basket_remove (basket, entries, n_entries) > 0
               ? NULL
               : _ ("This is in the basket as part of a folder. Take the folder out first.");
  if (n_entries == 0 || acre_basket_add (basket, entries, n_entries) > 0)
    return NULL;
  if (acre_tree_find_trash (tree, acre_tree_resolve (tree, entries[0])) != ACRE_NO_NODE)
    return _ ("To remove what is in the Trash, empty the Trash");
  return _ ("This cannot be removed, so it does not go in the basket");
}

/* Dragging */

/* The type of a drag's content. It is an empty token for the selection, since GTK may keep it long after the
 * drag. */
static GType
selection_type (void)
{
  static GType type;

  if (type == 0)
    type = g_pointer_type_register_static ("AcreDraggedSelection");
  return type;
}

typedef struct {
  AcreViewState *state;
  AcreEntryAtFunc entry_at;
  gpointer data;
} Source;

static void
source_free (gpointer source)
{
  g_object_unref (((Source *) source)->state);
  g_free (source);
}

static GdkContentProvider *
on_prepare (GtkDragSource *controller, double x, double y, Source *source)
{
  GdkDevice *device = gtk_gesture_get_device (GTK_GESTURE (controller));
  AcreHandle entry = source->entry_at (source->data, x, y);
  AcreNode node = acre_tree_resolve (acre_view_state_get_tree (source->state), entry);

  /* On a touchscreen, dragging scrolls. */
  if (device != NULL && gdk_device_get_source (device) == GDK_SOURCE_TOUCHSCREEN)
    return NULL;
  if (!acre_basket_accepts (acre_view_state_get_basket (source->state), node))
    return NULL;
  if (!acre_view_state_is_selected (source->state, entry))
    acre_view_state_set_selection (source->state, &entry, 1);
  acre_view_state_deselect_unseen (source->state);
  return gdk_content_provider_new_typed (selection_type (), NULL);
}

static char *
describe_selection (AcreViewState *state)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (state, &n_selected);

  if (n_selected == 1)
    return acre_text_from_name (acre_tree_display_name (tree, acre_tree_resolve (tree, selection[0])));
  return g_strdup_printf (ngettext ("%'u item", "%'u items", n_selected), n_selected);
}

static void
on_drag_begin (GtkDragSource *controller, GdkDrag *drag, Source *source)
{
  g_autofree char *text = describe_selection (source->state);
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                   "max-width-chars", DRAG_ICON_CHARS, NULL);

  gtk_widget_add_css_class (label, "drag-label");
  gtk_drag_icon_set_child (GTK_DRAG_ICON (gtk_drag_icon_get_for_drag (drag)), label);
  gdk_drag_set_hotspot (drag, DRAG_ICON_X, DRAG_ICON_Y);
  acre_basket_set_dragging (acre_view_state_get_basket (source->state), TRUE);
}

static void
on_drag_end (Source *source)
{
  acre_basket_set_dragging (acre_view_state_get_basket (source->state), FALSE);
}

void
acre_basket_add_drag_source (GtkWidget *widget, AcreViewState *state, AcreEntryAtFunc entry_at, gpointer data)
{
  GtkDragSource *controller;
  Source *source;

  if (!acre_view_state_is_live (state))
    return;

  source = g_new (Source, 1);
  *source = (Source){ g_object_ref (state), entry_at, data };
  controller = gtk_drag_source_new ();
  g_object_set_data_full (G_OBJECT (controller), "acre-source", source, source_free);
  g_signal_connect (controller, "prepare", G_CALLBACK (on_prepare), source);
  g_signal_connect (controller, "drag-begin", G_CALLBACK (on_drag_begin), source);
  g_signal_connect_swapped (controller, "drag-end", G_CALLBACK (on_drag_end), source);
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (controller), GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (controller));
}

/* A drag from another window is about another tree. */
static gboolean
on_accept (AcreViewState *state)
{
  return acre_basket_get_dragging (acre_view_state_get_basket (state));
}

static gboolean
on_drop (AcreViewState *state)
{
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (state, &n_selected);

  acre_basket_add (acre_view_state_get_basket (state), selection, n_selected);
  return TRUE;
}

void
acre_basket_add_drop_target (GtkWidget *widget, AcreViewState *state)
{
  GtkDropTarget *target = gtk_drop_target_new (selection_type (), GDK_ACTION_COPY);

  g_signal_connect_object (target, "accept", G_CALLBACK (on_accept), state, G_CONNECT_SWAPPED);
  g_signal_connect_object (target, "drop", G_CALLBACK (on_drop), state, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (target));
}
