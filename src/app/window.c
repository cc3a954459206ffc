/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A window that shows the start page, or one place. */

#include "config.h"

#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/actions/removal-texts.h"
#include "app/bars/path-bar.h"
#include "app/connect.h"
#include "app/model/place-names.h"
#include "app/model/settings.h"
#include "app/start/start-page.h"
#include "app/widgets/message-pages.h"
#include "app/widgets/toast.h"
#include "compat/widget.h"
#include "system/root-set.h"
#include "text/text.h"
#include "tree/trash-nodes.h"

G_DEFINE_FINAL_TYPE (AcreWindow, acre_window, ADW_TYPE_APPLICATION_WINDOW)

void
acre_window_show_toast (AcreWindow *self, const char *message)
{
  /* A closed window has no children left, and work that was under way may still report. */
  if (self->toasts != NULL)
    acre_toast_queue (self->toasts, acre_toast_new (message));
}

static void
drop_browser (AcreWindow *self, AcrePlace *place)
{
  AcreTimeline *timeline = acre_place_get_timeline (place);

  self->browser = NULL;
  if (timeline != NULL)
    acre_timeline_go_to (timeline, ACRE_NOW);
  g_action_map_remove_action (G_ACTION_MAP (self), "sidebar-visible");
  gtk_widget_insert_action_group (GTK_WIDGET (self), "item", NULL);
  g_clear_object (&self->item_actions);
  acre_remover_set_place (self->remover, NULL, NULL);
}

/* A narrow header bar needs the room for the path, so the view options move into the main menu. */
static void
place_view_options (AcreWindow *self)
{
  gboolean narrow = FALSE;

  if (self->browser != NULL)
    g_object_get (self->browser, "narrow", &narrow, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->view_button), !narrow);
  g_menu_remove_all (self->view_section);
  if (narrow)
    g_menu_append_submenu (self->view_section, _ ("View Options"),
                           gtk_menu_button_get_menu_model (self->view_button));
}

/* A NULL title widget shows the window's title. */
static void
set_page (AcreWindow *self, GtkWidget *page, GtkWidget *title_widget)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));
  GtkWidget *popover = focus != NULL ? gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) : NULL;

  /* A popover that is destroyed with the old page would not release its grab. */
  if (popover != NULL)
    gtk_popover_popdown (GTK_POPOVER (popover));
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  acre_toast_area_set_page (self->toast_area, page);
  acre_toolbar_view_set_raised (adw_application_window_get_content (ADW_APPLICATION_WINDOW (self)),
                                self->browser != NULL);
  adw_header_bar_set_title_widget (self->header_bar, title_widget);
  gtk_widget_set_visible (self->back_button, self->place != NULL);
  gtk_widget_set_visible (self->browser_buttons, self->browser != NULL);
  place_view_options (self);
}

static void
on_exclude_undone (AdwToast *toast, GStrv globs)
{
  for (gsize i = 0; globs[i] != NULL; i++)
    acre_settings_remove_exclude (globs[i]);
}

static void
on_exclude (AcreWindow *self, const AcreTargets *items)
{
  guint n_items = items->n_items;
  GStrv globs = acre_place_exclude (self->place, items);
  g_autofree char *name = acre_describe_targets (items);
  g_autofree char *text = n_items == 1 ? g_strdup_printf (_ ("“%s” excluded from scans"), name)
                                       : g_strdup_printf (ngettext ("%'u item excluded from scans",
                                                                    "%'u items excluded from scans", n_items),
                                                          n_items);
  AdwToast *toast = acre_toast_new (text);

  adw_toast_set_button_label (toast, _ ("_Undo"));
  g_object_set_data_full (G_OBJECT (toast), "globs", globs, (GDestroyNotify) g_strfreev);
  g_signal_connect (toast, "button-clicked", G_CALLBACK (on_exclude_undone), globs);
  acre_toast_show_now (self->toasts, toast);
}

static char *
dup_title (AcrePlace *place)
{
  AcreViewState *state = acre_place_get_state (place);

  if (acre_place_is_admin (place)) {
    g_autofree char *folder = acre_title_of_place (acre_place_get_file (place));

    /* Translators: the title of a window that shows an administrator's scan of a folder. */
    return g_strdup_printf (_ ("%s (Administrator)"), folder);
  }
  if (state != NULL)
    return acre_text_from_name (acre_tree_display_name (acre_view_state_get_tree (state), ACRE_ROOT));
  if (acre_place_get_file (place) != NULL)
    return acre_title_of_place (acre_place_get_file (place));
  return g_strdup (_ ("Standard Input"));
}

static void
anchor_toasts (AcreWindow *self)
{
  if (self->browser != NULL)
    acre_toast_area_set_anchor (self->toast_area, acre_browser_get_main_view (self->browser));
}

/* Without a root, no action reaches a file. */
static void
set_item_actions (AcreWindow *self, AcreViewState *state)
{
  g_autoptr (AcreItemActions) earlier = self->item_actions;
  GFile *root = acre_view_state_is_live (state) ? acre_place_get_root (self->place) : NULL;

  self->item_actions = acre_item_actions_new (state, root, self->remover, self->toasts);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "item",
                                  acre_item_actions_get_group (self->item_actions));
  g_signal_connect_object (self->item_actions, "exclude", G_CALLBACK (on_exclude), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->item_actions, "rescan", G_CALLBACK (acre_place_rescan), self->place,
                           G_CONNECT_SWAPPED);
}

static void
on_time_switched (AcreWindow *self, AcreTimeline *timeline)
{
  if (self->browser == NULL || timeline != acre_place_get_timeline (self->place))
    return;
  if (acre_timeline_is_in_past (timeline))
    acre_toast_dismiss_offers (self->toasts);
  set_item_actions (self, acre_timeline_get_state (timeline));
  adw_header_bar_set_title_widget (self->header_bar, acre_path_bar_new (acre_timeline_get_state (timeline)));
  anchor_toasts (self);
  acre_window_actions_update (self);
}

static void
show_browser (AcreWindow *self, AcreViewState *state)
{
  AcreTimeline *timeline = acre_place_get_timeline (self->place);
  g_autoptr (GPropertyAction) sidebar_action = NULL;

  acre_remover_set_place (self->remover, state, acre_place_get_scanner (self->place));
  acre_connect_follow_shares (self, state);
  set_item_actions (self, state);
  if (timeline != NULL) {
    g_signal_connect_object (timeline, "switched", G_CALLBACK (on_time_switched), self,
                             G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_object (timeline, "warning", G_CALLBACK (acre_window_show_toast), self,
                             G_CONNECT_SWAPPED);
  }
  if (acre_place_get_trash_monitor (self->place) != NULL)
    g_signal_connect_object (self->remover, "finished", G_CALLBACK (acre_trash_monitor_refresh),
                             acre_place_get_trash_monitor (self->place), G_CONNECT_SWAPPED);

  self->browser = acre_browser_new (self->place);
  /* The browser hands keys to its search entry, which would take Delete, Ctrl+C and Ctrl+Z for editing even
   * with the focus on a result. The controller that was added last runs first. */
  acre_window_actions_add_item_keys (GTK_WIDGET (self->browser));
  g_object_bind_property (self->browser, "searching", self->search_button, "active",
                          G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
  sidebar_action = g_property_action_new ("sidebar-visible", self->browser, "sidebar-visible");
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (sidebar_action));
  g_signal_connect_object (self->browser, "notify::narrow", G_CALLBACK (place_view_options), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->browser, "notify::sidebar-visible", G_CALLBACK (anchor_toasts), self,
                           G_CONNECT_SWAPPED);
  set_page (self, GTK_WIDGET (self->browser), acre_path_bar_new (state));
  anchor_toasts (self);
  acre_browser_focus_map (self->browser);
}

/* Where the chosen metric is not offered, disk usage stands in, and so its item stands for that metric. */
static void
list_metrics (AcreWindow *self)
{
  AcreActualSize *actual_size = self->place != NULL ? acre_place_get_actual_size (self->place) : NULL;
  gboolean offered = actual_size != NULL && acre_actual_size_is_offered (actual_size);
  AcreMetric chosen = g_settings_get_enum (acre_settings (), "area-by");
  AcreMetric first = acre_metric_info (chosen)->is_optional && !offered ? chosen : ACRE_METRIC_BYTES;
  g_autofree char *listed = NULL;

  if (g_menu_model_get_n_items (G_MENU_MODEL (self->metric_section)) == ACRE_N_METRICS - !offered &&
      g_menu_model_get_item_attribute (G_MENU_MODEL (self->metric_section), 0, G_MENU_ATTRIBUTE_TARGET, "s",
                                       &listed) &&
      g_str_equal (listed, acre_metric_info (first)->nick))
    return;

  g_menu_remove_all (self->metric_section);
  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++) {
    const AcreMetricInfo *info = acre_metric_info (metric);
    g_autofree char *action = g_strconcat (
        "win.area-by::", acre_metric_info (metric == ACRE_METRIC_BYTES ? first : metric)->nick, NULL);

    if (offered || !info->is_optional)
      g_menu_append (self->metric_section, _ (info->label), action);
  }
}

static void
on_place_changed (AcreWindow *self)
{
  AcreViewState *state = acre_place_get_state (self->place);
  const GError *error = acre_place_get_error (self->place);
  g_autofree char *title = dup_title (self->place);

  gtk_window_set_title (GTK_WINDOW (self), title);
  if (error != NULL) {
    drop_browser (self, self->place);
    set_page (self, acre_failure_page_new (acre_place_get_file (self->place), error), NULL);
  } else if (state == NULL) {
    set_page (self, acre_waiting_page_new (), NULL);
  } else if (self->browser == NULL) {
    show_browser (self, state);
  }
  list_metrics (self);
  acre_window_actions_update (self);
}

static void
on_place_scanned (AcreWindow *self, AcrePlace *place)
{
  acre_saved_baskets_restore (self->saved_baskets, acre_place_get_state (place));
}

static void
close_place (AcreWindow *self)
{
  g_autoptr (AcrePlace) place = g_steal_pointer (&self->place);

  if (place == NULL)
    return;
  if (acre_place_get_state (place) != NULL)
    acre_saved_baskets_save (self->saved_baskets, acre_place_get_state (place));
  drop_browser (self, place);
  g_signal_handlers_disconnect_by_data (place, self);
  acre_place_close (place);
}

static void
show_start_page (AcreWindow *self)
{
  GtkWidget *page = acre_start_page_new ();

  g_signal_connect_object (page, "warning", G_CALLBACK (acre_window_show_toast), self, G_CONNECT_SWAPPED);
  gtk_window_set_title (GTK_WINDOW (self), "Acreage");
  set_page (self, page, NULL);
  acre_window_actions_update (self);
}

void
acre_window_show_place (AcreWindow *self, AcrePlace *place)
{
  g_autoptr (GMountOperation) operation = NULL;

  g_return_if_fail (ACRE_IS_WINDOW (self));

  close_place (self);
  if (place == NULL) {
    show_start_page (self);
    return;
  }

  self->place = g_object_ref (place);
  g_signal_connect_swapped (place, "changed", G_CALLBACK (on_place_changed), self);
  g_signal_connect_swapped (place, "scanned", G_CALLBACK (on_place_scanned), self);
  g_signal_connect_swapped (place, "warning", G_CALLBACK (acre_window_show_toast), self);
  operation = gtk_mount_operation_new (GTK_WINDOW (self));
  acre_place_open (place, operation);
  on_place_changed (self);
}

void
acre_window_open (AcreWindow *self, GFile *file)
{
  g_autoptr (AcrePlace) place = acre_place_new (file);

  acre_window_show_place (self, place);
}

AcrePlace *
acre_window_get_place (AcreWindow *self)
{
  g_return_val_if_fail (ACRE_IS_WINDOW (self), NULL);

  return self->place;
}

static gboolean
on_drop (AcreWindow *self, const GValue *value)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new ();
  g_autoptr (GFile) place = NULL;

  for (const GSList *link = g_value_get_boxed (value); link != NULL; link = link->next)
    g_ptr_array_add (files, link->data);
  if (files->len == 0)
    return FALSE;
  place = acre_file_for_choice (files);
  acre_window_open (self, place);
  return TRUE;
}

static gboolean
acre_window_close_request (GtkWindow *window)
{
  GSettings *settings = acre_settings ();
  int width, height;

  gtk_window_get_default_size (window, &width, &height);
  g_settings_set_int (settings, "window-width", width);
  g_settings_set_int (settings, "window-height", height);
  g_settings_set_boolean (settings, "window-maximized", gtk_window_is_maximized (window));
  /* Not left to dispose: saving the visit must hold the application before its last window closes. */
  close_place (ACRE_WINDOW (window));

  return GTK_WINDOW_CLASS (acre_window_parent_class)->close_request (window);
}

static void
acre_window_dispose (GObject *object)
{
  AcreWindow *self = ACRE_WINDOW (object);

  close_place (self);
  if (self->remover != NULL)
    g_signal_handlers_disconnect_by_data (self->remover, self);
  g_clear_pointer (&self->remover, acre_remover_close);
  g_clear_pointer (&self->saved_baskets, acre_saved_baskets_free);
  acre_window_actions_dispose (self);
  self->toasts = NULL;
  gtk_widget_dispose_template (GTK_WIDGET (object), ACRE_TYPE_WINDOW);

  G_OBJECT_CLASS (acre_window_parent_class)->dispose (object);
}

static void
acre_window_class_init (AcreWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_window_dispose;
  GTK_WINDOW_CLASS (klass)->close_request = acre_window_close_request;

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/window.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreWindow, header_bar);
  gtk_widget_class_bind_template_child (widget_class, AcreWindow, back_button);
  gtk_widget_class_bind_template_child (widget_class, AcreWindow, browser_buttons);
  gtk_widget_class_bind_template_child (widget_class, AcreWindow, search_button);
  gtk_widget_class_bind_template_child (widget_class, AcreWindow, metric_section);
  gtk_widget_class_bind_template_child (widget_class, AcreWindow, view_section);
  gtk_widget_class_bind_template_child (widget_class, AcreWindow, view_button);
  acre_window_actions_class_init (widget_class);
}

static void
acre_window_init (AcreWindow *self)
{
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

  /* A modal dialog blocks all windows of its parent's group. */
  gtk_window_group_add_window (group, GTK_WINDOW (self));
  gtk_widget_init_template (GTK_WIDGET (self));
  self->toast_area = g_object_new (ACRE_TYPE_TOAST_AREA, NULL);
  self->toasts = acre_toast_area_get_overlay (self->toast_area);
  adw_application_window_set_content (
      ADW_APPLICATION_WINDOW (self),
      acre_toolbar_view_new (GTK_WIDGET (self->header_bar), GTK_WIDGET (self->toast_area)));
  list_metrics (self);
  self->saved_baskets = acre_saved_baskets_new ();
  self->remover = acre_remover_new (self->toasts);
  g_signal_connect_swapped (self->remover, "changed", G_CALLBACK (acre_window_actions_update), self);
  acre_window_actions_init (self);

  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self->toast_area), GTK_EVENT_CONTROLLER (drop));
}

AcreWindow *
acre_window_new (GtkApplication *application)
{
  GSettings *settings = acre_settings ();

  /* Not in init(): "maximized" is a construct property, whose default would be set after that. */
  return g_object_new (ACRE_TYPE_WINDOW, "application", application, "default-width",
                       g_settings_get_int (settings, "window-width"), "default-height",
                       g_settings_get_int (settings, "window-height"), "maximized",
                       g_settings_get_boolean (settings, "window-maximized"), NULL);
}
