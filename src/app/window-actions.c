/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The "win" actions, and the keys for them and for the "item" actions. */

#include "config.h"

#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/connect.h"
#include "app/export.h"
#include "app/help.h"
#include "app/model/recorder.h"
#include "app/model/settings.h"
#include "app/widgets/dialogs.h"
#include "compat/file-dialog.h"
#include "system/root-set.h"

#define MOUSE_BUTTON_BACK 8

static const char *const settings_keys[] = { "area-by", "color-by" };

static void
on_file_chosen (GObject *window, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GListModel) chosen = acre_choose_files_finish (result);
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GFile) place = NULL;

  if (chosen == NULL || !gtk_widget_get_visible (GTK_WIDGET (window)))
    return;
  for (guint i = 0; i < g_list_model_get_n_items (chosen); i++)
    g_ptr_array_add (files, g_list_model_get_item (chosen, i));
  place = acre_file_for_choice (files);
  acre_window_open (ACRE_WINDOW (window), place);
}

static void
open_folder (GtkWidget *window, const char *action, GVariant *parameter)
{
  acre_choose_file_async (window, ACRE_CHOOSE_FOLDERS, _ ("Open Folder"), NULL, on_file_chosen, NULL);
}

static void
open_snapshot (GtkWidget *window, const char *action, GVariant *parameter)
{
  acre_choose_file_async (window, ACRE_CHOOSE_FILE, _ ("Open Snapshot"), NULL, on_file_chosen, NULL);
}

static void
on_address_entered (GObject *window, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GtkEntry) entry = user_data;
  g_autofree char *address = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (entry))));

  if (acre_alert_finish (result) && *address != '\0')
    acre_connect (ACRE_WINDOW (window), address);
}

static void
open_remote (GtkWidget *window, const char *action, GVariant *parameter)
{
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", "sftp://server/folder",
                                   "activates-default", TRUE, "input-purpose", GTK_INPUT_PURPOSE_URL, NULL);
  const AcreAlert alert = {
    .heading = _ ("Open Remote Folder"),
    .body = _ ("Enter an address that starts with sftp://, smb://, dav:// or the like."),
    .extra = entry,
    .accept = _ ("_Open"),
  };

  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Address"), -1);
  acre_alert_async (window, &alert, on_address_entered, g_object_ref_sink (entry));
  gtk_widget_grab_focus (entry);
}

static void
open_uri (GtkWidget *window, const char *action, GVariant *uri)
{
  g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  acre_window_open (ACRE_WINDOW (window), file);
}

static void
on_forgotten (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreWindow) self = user_data;
  g_autoptr (GError) error = NULL;

  acre_window_show_toast (self, acre_forget_finish (result, &error)
                                    ? _ ("Earlier scans of the place are forgotten")
                                    : error->message);
}

static void
forget_uri (GtkWidget *window, const char *action, GVariant *uri)
{
  g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  acre_forget_async (file, on_forgotten, g_object_ref (window));
}

static void
show_start (GtkWidget *window, const char *action, GVariant *parameter)
{
  acre_window_show_place (ACRE_WINDOW (window), NULL);
}

/* Returns FALSE at the root. */
static gboolean
leave_folder (AcreWindow *self)
{
  AcreViewState *state = acre_browser_get_state (self->browser);
  const AcreTree *tree = acre_view_state_get_tree (state);
  AcreHandle left = acre_view_state_get_zoom_root (state);

  if (acre_tree_resolve (tree, left) == ACRE_ROOT)
    return FALSE;
  acre_view_state_reveal (state, left);
  return TRUE;
}

static void
zoom_out (GtkWidget *window, const char *action, GVariant *parameter)
{
  leave_folder (ACRE_WINDOW (window));
}

static gboolean
is_in_past (AcreWindow *self)
{
  return self->browser != NULL &&
         acre_browser_get_state (self->browser) != acre_place_get_state (self->place);
}

/* Returns FALSE in the present. */
static gboolean
leave_past (AcreWindow *self)
{
  if (!is_in_past (self))
    return FALSE;
  acre_timeline_go_to (acre_place_get_timeline (self->place), ACRE_NOW);
  return TRUE;
}

static void
go_back (GtkWidget *window, const char *action, GVariant *parameter)
{
  AcreWindow *self = ACRE_WINDOW (window);

  if (self->browser == NULL || (!leave_folder (self) && !leave_past (self)))
    acre_window_show_place (self, NULL);
}

/* Undoes one thing at a time, and never closes the place. */
static void
escape (GtkWidget *window, const char *action, GVariant *parameter)
{
  AcreWindow *self = ACRE_WINDOW (window);

  if (!acre_browser_close_transient_page (self->browser) && !leave_folder (self) && !leave_past (self))
    acre_view_state_set_selection (acre_place_get_state (self->place), NULL, 0);
}

static void
rescan (GtkWidget *window, const char *action, GVariant *parameter)
{
  AcreWindow *self = ACRE_WINDOW (window);

  if (self->browser == NULL)
    acre_window_open (self, acre_place_get_file (self->place));
  else
    acre_place_rescan (
        self->place,
        acre_tree_handle (acre_view_state_get_tree (acre_place_get_state (self->place)), ACRE_ROOT));
}

static void
toggle_live (GtkWidget *window, const char *action, GVariant *parameter)
{
  AcrePlace *place = ACRE_WINDOW (window)->place;

  acre_place_set_paused (place, !acre_place_get_paused (place));
}

static void
search (GtkWidget *window, const char *action, GVariant *parameter)
{
  acre_browser_show_page (ACRE_WINDOW (window)->browser, "search");
}

static void
show_page (GtkWidget *window, const char *action, GVariant *name)
{
  acre_browser_show_page (ACRE_WINDOW (window)->browser, g_variant_get_string (name, NULL));
}

static void
focus_map (GtkWidget *window, const char *action, GVariant *parameter)
{
  acre_browser_focus_map (ACRE_WINDOW (window)->browser);
}

static void
export_as (GtkWidget *window, const char *action, GVariant *format)
{
  acre_export (ACRE_WINDOW (window)->browser, g_variant_get_string (format, NULL));
}

static void
undo (GtkWidget *window, const char *action, GVariant *parameter)
{
  acre_remover_undo (ACRE_WINDOW (window)->remover);
}

typedef enum {
  NEEDS_NOTHING,
  NEEDS_PLACE,
  NEEDS_TREE,
  NEEDS_FOLDER, /* a tree that is not a snapshot's */
  NEEDS_SOURCE, /* such a folder, or a location that failed to open */
  NEEDS_DISK,   /* such a folder, or an administrator's scan of one */
  NEEDS_LOCAL,  /* a local folder, read or not */
  NEEDS_UNDO,
} Need;

static const struct {
  const char *name;
  const char *parameter_type;
  GtkWidgetActionActivateFunc activate;
  Need need;
} actions[] = {
  { "win.open-folder", NULL, open_folder, NEEDS_NOTHING },
  { "win.open-snapshot", NULL, open_snapshot, NEEDS_NOTHING },
  { "win.open-remote", NULL, open_remote, NEEDS_NOTHING },
  { "win.open-uri", "s", open_uri, NEEDS_NOTHING },
  { "win.forget-uri", "s", forget_uri, NEEDS_NOTHING },
  { "win.start", NULL, show_start, NEEDS_PLACE },
  { "win.back", NULL, go_back, NEEDS_PLACE },
  { "win.zoom-out", NULL, zoom_out, NEEDS_TREE },
  { "win.escape", NULL, escape, NEEDS_TREE },
  { "win.search", NULL, search, NEEDS_TREE },
  { "win.page", "s", show_page, NEEDS_TREE },
  { "win.focus-map", NULL, focus_map, NEEDS_TREE },
  { "win.export", "s", export_as, NEEDS_TREE },
  { "win.toggle-live", NULL, toggle_live, NEEDS_FOLDER },
  { "win.rescan", NULL, rescan, NEEDS_SOURCE },
  { "win.account", NULL, acre_window_show_account, NEEDS_DISK },
  { "win.scan-as-admin", NULL, acre_window_scan_as_admin, NEEDS_LOCAL },
  { "win.scan-uri-as-admin", "s", acre_window_scan_as_admin, NEEDS_PLACE },
  { "win.undo", NULL, undo, NEEDS_UNDO },
};

typedef struct {
  const char *trigger;
  const char *action;
  const char *target;
} Key;

/* The window sees a key after the focused widget, so Delete in a text entry deletes only text. */
static const Key keys[] = {
  { "<Control>o", "win.open-folder" },
  { "<Control><Shift>o", "win.open-snapshot" },
  { "<Control>l", "win.open-remote" },
  { "<Control>s", "win.export", "snapshot" },
  { "<Alt>Home", "win.start" },
  { "<Alt>Left|Back", "win.back" },
  { "<Alt>Up|BackSpace", "win.zoom-out" },
  { "Escape", "win.escape" },
  { "F5|<Control>r", "win.rescan" },
  { "<Control><Shift>r", "win.scan-as-admin" },
  { "<Control>d", "win.account" },
  { "<Control>p", "win.toggle-live" },
  { "<Control>f", "win.search" },
  { "<Control>m", "win.focus-map" },
  { "F9", "win.sidebar-visible" },
  { "<Alt>1", "win.page", "list" },
  { "<Alt>2", "win.page", "largest" },
  { "<Alt>3", "win.page", "types" },
  { "<Alt>4", "win.page", "changes" },
  { "<Alt>5", "win.page", "activity" },
  { "<Alt>6", "win.page", "clean-up" },
};

static const Key item_keys[] = {
  { "<Control>Return", "item.open" },
  { "<Control><Shift>Return", "item.show-in-files" },
  { "<Control>c", "item.copy-path" },
  { "<Control>b|Insert|KP_Insert", "item.toggle-basket" },
  { "<Control><Shift>b", "item.review-basket" },
  { "<Control><Shift>t", "item.empty-trash" },
  { "Delete|KP_Delete", "item.trash" },
  { "<Shift>Delete|<Shift>KP_Delete", "item.delete" },
  { "<Control>z", "win.undo" },
};

static GtkShortcut *
shortcut_new (const Key *key)
{
  GtkShortcut *shortcut =
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string (key->trigger), gtk_named_action_new (key->action));

  if (key->target != NULL)
    gtk_shortcut_set_arguments (shortcut, g_variant_new_string (key->target));
  return shortcut;
}

void
acre_window_actions_class_init (GtkWidgetClass *widget_class)
{
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, actions[i].parameter_type,
                                     actions[i].activate);

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    g_autoptr (GtkShortcut) shortcut = shortcut_new (&keys[i]);

    gtk_widget_class_add_shortcut (widget_class, shortcut);
  }
}

void
acre_window_actions_add_item_keys (GtkWidget *widget)
{
  GtkEventController *controller = gtk_shortcut_controller_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (item_keys); i++)
    gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (controller), shortcut_new (&item_keys[i]));
  gtk_widget_add_controller (widget, controller);
}

static gboolean
is_behind_dialog (GtkWidget *window, GVariant *arguments, gpointer user_data)
{
  return acre_window_has_dialog (GTK_WINDOW (window));
}

/* Before libadwaita 1.7, the keys that a dialog has no use for go on to its window, where Delete would remove
 * the selection behind it. The controller that was added last runs first. */
static void
block_keys_behind_dialogs (GtkWidget *window, const Key *blocked, gsize n_blocked)
{
  GtkEventController *controller = gtk_shortcut_controller_new ();

  for (gsize i = 0; i < n_blocked; i++)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (controller),
        gtk_shortcut_new (gtk_shortcut_trigger_parse_string (blocked[i].trigger),
                          gtk_callback_action_new (is_behind_dialog, NULL, NULL)));
  gtk_widget_add_controller (window, controller);
}

static void
on_show_shortcuts (GtkWidget *window)
{
  if (!acre_window_has_dialog (GTK_WINDOW (window)))
    acre_show_shortcuts (window);
}

static void
on_back_button_pressed (GtkWidget *window)
{
  if (!acre_window_has_dialog (GTK_WINDOW (window)))
    gtk_widget_activate_action (window, "win.back", NULL);
}

void
acre_window_actions_init (AcreWindow *self)
{
  g_autoptr (GSimpleAction) shortcuts = g_simple_action_new ("show-help-overlay", NULL);
  GtkGesture *click = gtk_gesture_click_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (settings_keys); i++) {
    g_autoptr (GAction) action = g_settings_create_action (acre_settings (), settings_keys[i]);

    g_action_map_add_action (G_ACTION_MAP (self), action);
  }

  g_signal_connect_object (shortcuts, "activate", G_CALLBACK (on_show_shortcuts), self, G_CONNECT_SWAPPED);
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (shortcuts));

  acre_window_actions_add_item_keys (GTK_WIDGET (self));
  block_keys_behind_dialogs (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  block_keys_behind_dialogs (GTK_WIDGET (self), item_keys, G_N_ELEMENTS (item_keys));
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), MOUSE_BUTTON_BACK);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (on_back_button_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
}

/* GTK 4.8 can keep a closed window's action group, which would then report a change of setting to freed
 * memory. */
void
acre_window_actions_dispose (AcreWindow *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (settings_keys); i++)
    g_action_map_remove_action (G_ACTION_MAP (self), settings_keys[i]);
}

void
acre_window_actions_update (AcreWindow *self)
{
  gboolean has_folder =
      self->browser != NULL && acre_place_get_root (self->place) != NULL && !is_in_past (self);
  gboolean can_retry = self->place != NULL && acre_place_get_error (self->place) != NULL &&
                       acre_place_get_file (self->place) != NULL;
  gboolean has_disk = has_folder || (self->browser != NULL && acre_place_is_admin (self->place));
  const gboolean met[] = {
    [NEEDS_NOTHING] = TRUE,
    [NEEDS_PLACE] = self->place != NULL,
    [NEEDS_TREE] = self->browser != NULL,
    [NEEDS_FOLDER] = has_folder,
    [NEEDS_SOURCE] = has_folder || can_retry,
    [NEEDS_DISK] = has_disk,
    [NEEDS_LOCAL] = (has_disk || can_retry) && acre_root_set_has_local (acre_place_get_file (self->place)),
    [NEEDS_UNDO] = acre_remover_can_undo (self->remover) && !is_in_past (self),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), actions[i].name, met[actions[i].need]);
}
