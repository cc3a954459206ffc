/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Working the real window as a user does: its rows, its map and its dialogs. */

#include "window-fixture.h"

#include <sys/stat.h>

#include "app/map/map-view.h"
#include "app/rows/row-view.h"
#include "app/widgets/dialogs.h"
#include "app/window-private.h"

GtkWidget *
find_anywhere (const char *text)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  GtkWidget *found = NULL;

  for (const GList *link = windows; link != NULL && found == NULL; link = link->next)
    found = acre_test_find_text (link->data, text);
  return found;
}

static GtkWidget *
wait_for (GtkWidget *(*find) (const char *), const char *text)
{
  gint64 deadline = g_get_monotonic_time () + G_TIME_SPAN_MINUTE;
  GtkWidget *found;

  while ((found = find (text)) == NULL)
    acre_test_iterate (deadline, text);
  return found;
}

GtkWidget *
wait_anywhere (const char *text)
{
  return wait_for (find_anywhere, text);
}

GtkWidget *
wait_for_dialog (const char *text)
{
  return wait_for (acre_test_find_dialog, text);
}

static GtkWidget *
find_button (GtkWidget *widget, const char *text)
{
  GtkWidget *found = NULL;

  if (GTK_IS_BUTTON (widget))
    return acre_test_find_text (widget, text);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_button (child, text);
  return found;
}

static gboolean
ignores_clicks (GtkWidget *dialog)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (dialog);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

    if (g_strcmp0 (gtk_event_controller_get_name (controller), ACRE_ALERT_CLICK_GUARD) == 0)
      return TRUE;
  }
  return FALSE;
}

GtkWidget *
wait_for_clickable_dialog (const char *text)
{
  GtkWidget *dialog;

  acre_test_wait_until (!ignores_clicks (dialog = wait_for_dialog (text)));
  return dialog;
}

void
click_dialog_button (GtkWidget *dialog, const char *button)
{
  acre_test_click (find_button (dialog, button), 1);
}

void
answer_dialog (const char *text, const char *button)
{
  g_autoptr (GtkWidget) dialog = g_object_ref (wait_for_clickable_dialog (text));
  GtkWindow *window = acre_test_window_of_dialog (dialog);

  click_dialog_button (dialog, button);
  acre_test_wait_until (!gtk_widget_get_mapped (dialog));
  acre_test_give_keyboard (GTK_WIDGET (window));
}

GtkWidget *
wait_for_row (AcreWindow *window, const char *text)
{
  GtkWidget *list, *cell;

  acre_test_wait_until ((list = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_ROW_VIEW)) != NULL &&
                        (cell = acre_test_find_text (list, text)) != NULL);
  return cell;
}

static void
click_with (const char *key)
{
  if (key != NULL)
    acre_test_xdotool ("keydown", key, "click", "1", "keyup", key, NULL);
  else
    acre_test_xdotool ("click", "1", NULL);
}

void
click_row (AcreWindow *window, const char *text, const char *key)
{
  acre_test_point_at (wait_for_row (window, text), 5, 5);
  click_with (key);
}

const AcreReclaim *
reclaim_of (AcreBasket *basket)
{
  const AcreReclaim *reclaim;

  g_object_get (basket, "reclaim", &reclaim, NULL);
  return reclaim;
}

void
point_at_cell (AcreWindow *window, const char *path)
{
  AcreMapView *map = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);
  double x, y;

  acre_test_wait_until (acre_map_view_is_settled (map));
  g_assert_true (acre_map_view_locate (map, acre_test_entry (window, path), &x, &y));
  acre_test_point_at (GTK_WIDGET (map), x, y);
}

void
click_cell (AcreWindow *window, const char *path, const char *key)
{
  point_at_cell (window, path);
  click_with (key);
}

void
select_entries (AcreWindow *window, const char *first, ...)
{
  va_list arguments;

  acre_view_state_set_selection (acre_test_state (window), NULL, 0);
  va_start (arguments, first);
  for (const char *path = first; path != NULL; path = va_arg (arguments, const char *)) {
    acre_test_wait_until (acre_test_entry (window, path) != ACRE_NO_HANDLE);
    acre_view_state_toggle_selected (acre_test_state (window), acre_test_entry (window, path));
  }
  va_end (arguments);
}

guint
count_selected (AcreWindow *window)
{
  guint n_selected;

  acre_view_state_get_selection (acre_test_state (window), &n_selected);
  return n_selected;
}

AcreBasket *
basket_of (AcreWindow *window)
{
  return acre_view_state_get_basket (acre_test_state (window));
}

void
wait_until_idle (AcreWindow *window)
{
  acre_test_wait_until (!acre_remover_is_busy (window->remover));
}

gboolean
has_file (AcreWindow *window, const char *path)
{
  g_autofree char *whole =
      g_build_filename (acre_tree_location (acre_view_state_get_tree (acre_test_state (window))), path, NULL);
  struct stat status;

  return lstat (whole, &status) == 0;
}
