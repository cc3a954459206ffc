/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens the context menu of a place on the start page. */

#include "config.h"

#include "app/start/place-menu.h"

#include <glib/gi18n.h>

#define URI_KEY "acre-place-uri"
#define POPOVER_KEY "acre-place-menu"

static void
append_item (GMenu *menu, const char *label, const char *action, const char *uri)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (label, NULL);

  g_menu_item_set_action_and_target (item, action, "s", uri);
  g_menu_append_item (menu, item);
}

static GtkPopover *
ensure_popover (GtkWidget *row)
{
  const char *uri = g_object_get_data (G_OBJECT (row), URI_KEY);
  GtkWidget *popover = g_object_get_data (G_OBJECT (row), POPOVER_KEY);
  g_autoptr (GMenu) menu = NULL;

  if (popover != NULL)
    return GTK_POPOVER (popover);

  menu = g_menu_new ();
  append_item (menu, _ ("_Open"), "win.open-uri", uri);
  append_item (menu, _ ("_Forget Earlier Scans"), "win.forget-uri", uri);
  popover = g_object_new (GTK_TYPE_POPOVER_MENU, "menu-model", menu, "has-arrow", FALSE, "halign",
                          GTK_ALIGN_START, NULL);
  gtk_widget_set_parent (popover, row);
  g_object_set_data (G_OBJECT (row), POPOVER_KEY, popover);
  g_signal_connect_swapped (row, "destroy", G_CALLBACK (gtk_widget_unparent), popover);
  return GTK_POPOVER (popover);
}

static void
open_at (GtkWidget *row, int x, int y)
{
  GtkPopover *popover = ensure_popover (row);

  gtk_popover_set_pointing_to (popover, &(GdkRectangle){ x, y, 1, 1 });
  gtk_popover_popup (popover);
}

static void
on_held (GtkGesture *gesture, double x, double y, GtkWidget *row)
{
  gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  open_at (row, x, y);
}

/* On a press, the menu would get the release, which GTK 4.8 warns about. */
static void
on_released (GtkGesture *gesture, int n_presses, double x, double y, GtkWidget *row)
{
  on_held (gesture, x, y, row);
}

static gboolean
on_menu_key (GtkWidget *row, GVariant *arguments, gpointer data)
{
  open_at (row, gtk_widget_get_width (row) / 2, gtk_widget_get_height (row) / 2);
  return TRUE;
}

void
acre_place_menu_attach (AdwActionRow *row, GFile *place)
{
  GtkEventController *click = g_object_new (GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, NULL);
  GtkEventController *hold = g_object_new (GTK_TYPE_GESTURE_LONG_PRESS, "touch-only", TRUE, NULL);
  GtkEventController *keys = gtk_shortcut_controller_new ();

  g_object_set_data_full (G_OBJECT (row), URI_KEY, g_file_get_uri (place), g_free);
  g_signal_connect (click, "released", G_CALLBACK (on_released), row);
  g_signal_connect (hold, "pressed", G_CALLBACK (on_held), row);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys), gtk_shortcut_new (gtk_shortcut_trigger_parse_string ("Menu|<Shift>F10"),
                                                        gtk_callback_action_new (on_menu_key, NULL, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (row), click);
  gtk_widget_add_controller (GTK_WIDGET (row), hold);
  gtk_widget_add_controller (GTK_WIDGET (row), keys);
}
