/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The "item" actions of a window, and their context menu. */

#include "config.h"

#include "app/actions/item-actions.h"

#include <glib/gi18n.h>

#include "app/actions/item-menu.h"
#include "app/actions/launching.h"
#include "app/actions/removal-tree.h"
#include "app/widgets/basket-input.h"
#include "app/widgets/toast.h"
#include "system/root-set.h"
#include "text/text.h"
#include "tree/remote-nodes.h"
#include "tree/roots.h"

/* Each item may open a window, or add a row to Preferences, so these are off for a larger selection. */
#define MAX_ONE_BY_ONE 20

struct _AcreItemActions {
  GObject parent_instance;

  AcreViewState *state;
  gboolean has_trash;
  GFile *root;
  AdwToastOverlay *toasts;
  GSimpleActionGroup *group;
  AcreRemover *remover;

  /* While the menu is open. */
  GtkWidget *menu;
  GtkWidget *focus_before; /* weak */
  AcreTargets *menu_items;
  AcreTargets *menu_removable;
  guint close_source;
};

G_DEFINE_FINAL_TYPE (AcreItemActions, acre_item_actions, G_TYPE_OBJECT)

enum {
  EXCLUDE,
  RESCAN,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static const AcreTree *
get_tree (AcreItemActions *self)
{
  return acre_view_state_get_tree (self->state);
}

static AcreBasket *
get_basket (AcreItemActions *self)
{
  return acre_view_state_get_basket (self->state);
}

static const AcreHandle *
get_visible_selection (AcreItemActions *self, guint *n_selected)
{
  acre_view_state_deselect_unseen (self->state);
  return acre_view_state_get_selection (self->state, n_selected);
}

/* The selection, or else the folder on the map. */
static AcreTargets *
dup_items (AcreItemActions *self)
{
  AcreHandle zoom_root = acre_view_state_get_zoom_root (self->state);
  guint n_selected;
  const AcreHandle *selection = get_visible_selection (self, &n_selected);

  if (self->menu != NULL)
    return acre_targets_ref (self->menu_items);
  return acre_targets_new (get_tree (self), self->root, n_selected > 0 ? selection : &zoom_root,
                           MAX (n_selected, 1));
}

static AcreTargets *
dup_removable (AcreItemActions *self)
{
  guint n_selected;
  const AcreHandle *selection = get_visible_selection (self, &n_selected);

  if (self->menu != NULL)
    return acre_targets_ref (self->menu_removable);
  return acre_targets_new_removable (get_tree (self), self->root, selection, n_selected);
}

/* A share opens here, since its server's list is of no other use. */
static void
activate_open (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  g_autoptr (AcreItemActions) self = g_object_ref (user_data);
  g_autoptr (AcreTargets) items = dup_items (self);
  AcreNode only =
      items->n_items == 1 ? acre_tree_resolve (get_tree (self), items->items[0].handle) : ACRE_NO_NODE;

  if (only != ACRE_NO_NODE && acre_tree_is_share (get_tree (self), only)) {
    g_autofree char *name = g_uri_escape_string (items->items[0].name, NULL, TRUE);
    g_autofree char *uri = g_build_path ("/", items->items[0].location, name, "/", NULL);

    gtk_widget_activate_action (GTK_WIDGET (self->toasts), "win.open-uri", "s", uri);
  } else {
    acre_launch_open (self->toasts, items);
  }
}

static void
activate_show_in_files (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (AcreTargets) items = dup_items (self);

  acre_launch_show_in_files (ACRE_ITEM_ACTIONS (self)->toasts, items);
}

/* The clipboard takes UTF-8, one path a line. A path that cannot be put so goes as its URI, which is exact.
 */
static char *
dup_text_to_copy (const AcreTargets *items, const AcreTarget *item)
{
  g_autofree char *path = acre_target_dup_path (items, item);
  g_autofree char *text = acre_text_from_name (path);

  if (item->root != NULL && !g_file_is_native (item->root)) {
    g_autoptr (GFile) file = acre_target_dup_file (items, item);

    return g_file_get_uri (file);
  }
  if (g_str_equal (text, path) || !g_path_is_absolute (path))
    return g_steal_pointer (&text);
  return g_filename_to_uri (path, NULL, NULL);
}

static void
activate_copy_path (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  AcreItemActions *self = user_data;
  g_autoptr (AcreTargets) items = dup_items (self);
  g_autoptr (GString) lines = g_string_new (NULL);
  AdwToast *toast = acre_toast_new (ngettext ("Path copied", "Paths copied", items->n_items));

  for (guint i = 0; i < items->n_items; i++) {
    g_autofree char *text = dup_text_to_copy (items, &items->items[i]);

    g_string_append_printf (lines, "%s%s", i > 0 ? "\n" : "", text);
  }
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self->toasts)), lines->str);
  adw_toast_set_timeout (toast, 2);
  acre_toast_queue (self->toasts, toast);
}

static AcreHandle
nearest_folder (const AcreTarget *item)
{
  return item->entry.kind == ACRE_KIND_FOLDER ? item->handle : item->parent;
}

static void
activate_zoom (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (AcreTargets) items = dup_items (self);

  acre_view_state_set_zoom_root (ACRE_ITEM_ACTIONS (self)->state, nearest_folder (&items->items[0]));
}

static gboolean
can_exclude (AcreItemActions *self, AcreNode node)
{
  return node != ACRE_NO_NODE && !acre_tree_is_root (get_tree (self), node) &&
         acre_tree_skip (get_tree (self), node) != ACRE_SKIP_EXCLUDED;
}

static void
activate_exclude (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (AcreTargets) items = dup_removable (self);
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (AcreTargets) picked = NULL;

  for (guint i = 0; i < items->n_items; i++)
    if (can_exclude (self, acre_target_find (&items->items[i], get_tree (self))))
      g_array_append_val (positions, i);
  picked = acre_targets_pick (items, positions);
  if (picked->n_items > 0)
    g_signal_emit (self, signals[EXCLUDE], 0, picked);
}

static void
emit_rescan (AcreItemActions *self, AcreHandle folder)
{
  g_signal_emit (self, signals[RESCAN], 0, folder);
}

static void
activate_rescan (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (AcreTargets) items = dup_items (self);

  emit_rescan (self, acre_targets_common_folder (items, get_tree (self), TRUE));
}

static void
empty_trash_of (AcreItemActions *self, const AcreTargets *items)
{
  g_autoptr (GFile) file = acre_target_dup_file (items, &items->items[0]);

  acre_remover_empty_trash (self->remover, file);
}

/* Removing the Trash itself means emptying it. */
static void
remove_items (AcreItemActions *self, void (*remove) (AcreRemover *, AcreTargets *))
{
  g_autoptr (AcreTargets) items = dup_removable (self);

  if (acre_targets_are_trash (items, get_tree (self)))
    empty_trash_of (self, items);
  else
    remove (self->remover, items);
}

static void
activate_trash (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  remove_items (self, acre_remover_trash);
}

static void
activate_delete (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  remove_items (self, acre_remover_delete);
}

static void
activate_empty_trash (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  acre_remover_empty_trash (ACRE_ITEM_ACTIONS (self)->remover, ACRE_ITEM_ACTIONS (self)->root);
}

/* A scan that enters other file systems shows their Trash folders too. */
static void
activate_empty_its_trash (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (AcreTargets) items = dup_items (self);

  empty_trash_of (self, items);
}

static void
activate_toggle_basket (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  AcreItemActions *self = user_data;
  g_autoptr (AcreTargets) items = dup_items (self);
  g_autoptr (GArray) handles = acre_targets_dup_handles (items);
  const char *refusal = NULL;
  guint n_selected;

  /* With nothing selected, the items are the folder on the map. */
  acre_view_state_get_selection (self->state, &n_selected);
  if (n_selected > 0 || self->menu != NULL)
    refusal = acre_basket_toggle (self->state, (const AcreHandle *) handles->data, handles->len);
  if (refusal != NULL)
    acre_toast_queue (self->toasts, acre_toast_new (refusal));
}

static void
activate_review_basket (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  AcreItemActions *self = user_data;
  g_autoptr (GArray) handles = acre_basket_dup_items (get_basket (self));
  g_autoptr (AcreTargets) items = acre_targets_new_removable (
      get_tree (self), self->root, (const AcreHandle *) handles->data, handles->len);

  acre_remover_review (self->remover, items);
}

static void
on_clearing_undone (AcreItemActions *self, GObject *toast)
{
  const GArray *items = g_object_get_data (toast, "items");

  acre_basket_add (get_basket (self), (const AcreHandle *) items->data, items->len);
}

static void
activate_clear_basket (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  AcreItemActions *self = user_data;
  AdwToast *toast = acre_toast_new (_ ("Basket cleared. Nothing was removed."));

  adw_toast_set_button_label (toast, _ ("_Undo"));
  g_object_set_data_full (G_OBJECT (toast), "items", acre_basket_dup_items (get_basket (self)),
                          (GDestroyNotify) g_array_unref);
  g_signal_connect_object (toast, "button-clicked", G_CALLBACK (on_clearing_undone), self, G_CONNECT_SWAPPED);
  acre_basket_clear (get_basket (self));
  acre_toast_show_now (self->toasts, toast);
}

static const GActionEntry entries[] = {
  { "open", activate_open },
  { "show-in-files", activate_show_in_files },
  { "copy-path", activate_copy_path },
  { "zoom", activate_zoom },
  { "exclude", activate_exclude },
  { "rescan", activate_rescan },
  { "trash", activate_trash },
  { "delete", activate_delete },
  { "toggle-basket", activate_toggle_basket },
  { "review-basket", activate_review_basket },
  { "clear-basket", activate_clear_basket },
  { "empty-trash", activate_empty_trash },
  { "empty-its-trash", activate_empty_its_trash },
};

static void
enable (AcreItemActions *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->group), name)), enabled);
}

/* A file zooms to its folder. */
static gboolean
can_zoom_to (AcreItemActions *self, AcreNode node)
{
  const AcreTree *tree = get_tree (self);
  AcreNode folder = acre_tree_is_folder (tree, node) ? node : acre_tree_parent (tree, node);

  return folder != acre_view_state_get_zoom_root_node (self->state);
}

static gboolean
are_all_roots (const AcreTree *tree, const AcreHandle *handles, guint n_handles)
{
  for (guint i = 0; i < n_handles; i++) {
    AcreNode node = acre_tree_resolve (tree, handles[i]);

    if (node == ACRE_NO_NODE || !acre_tree_is_root (tree, node))
      return FALSE;
  }
  return TRUE;
}

/* Whether the items are the top of a combined tree, which is no folder that another program could open. */
static gboolean
is_about_top (AcreItemActions *self, AcreNode only, guint n_selected)
{
  AcreNode node = n_selected > 0 ? only : acre_view_state_get_zoom_root_node (self->state);

  return node == ACRE_ROOT && acre_tree_is_combined (get_tree (self));
}

static void
update_enabled (AcreItemActions *self)
{
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->state, &n_selected);
  AcreNode only = n_selected == 1 ? acre_tree_resolve (get_tree (self), selection[0]) : ACRE_NO_NODE;
  gboolean live = self->root != NULL, few = n_selected <= MAX_ONE_BY_ONE;
  gboolean below_root = live && !are_all_roots (get_tree (self), selection, n_selected);
  gboolean is_top = is_about_top (self, only, n_selected);
  gboolean idle = live && !acre_remover_is_busy (self->remover);
  gboolean excludable = FALSE;

  enable (self, "empty-trash", idle && self->has_trash);
  enable (self, "empty-its-trash", idle);
  enable (self, "review-basket", idle && !acre_basket_is_empty (get_basket (self)));
  enable (self, "clear-basket", idle && !acre_basket_is_empty (get_basket (self)));
  if (self->menu != NULL)
    return;

  for (guint i = 0; live && few && i < n_selected; i++)
    excludable |= can_exclude (self, acre_tree_resolve (get_tree (self), selection[i]));
  enable (self, "open", live && few && !is_top);
  enable (self, "show-in-files", live && few && !is_top);
  enable (self, "copy-path", !is_top);
  enable (self, "zoom", only != ACRE_NO_NODE && can_zoom_to (self, only));
  enable (self, "exclude", excludable);
  enable (self, "rescan", live);
  enable (self, "toggle-basket", below_root);
  enable (self, "trash", below_root && idle);
  enable (self, "delete", below_root && idle);
}

/* The menu */

static void
drop_menu (AcreItemActions *self)
{
  if (self->menu != NULL) {
    g_signal_handlers_disconnect_by_data (self->menu, self);
    /* Unparenting alone would not release its grab, and the application would get no more input. */
    gtk_popover_popdown (GTK_POPOVER (self->menu));
    gtk_widget_unparent (self->menu);
  }
  g_clear_object (&self->menu);
  g_clear_weak_pointer (&self->focus_before);
  g_clear_handle_id (&self->close_source, g_source_remove);
  g_clear_pointer (&self->menu_items, acre_targets_unref);
  g_clear_pointer (&self->menu_removable, acre_targets_unref);
}

/* Left to itself, GTK would hand the focus to the first widget of the window. */
static gboolean
finish_menu (gpointer user_data)
{
  AcreItemActions *self = user_data;

  if (self->focus_before != NULL && gtk_widget_get_mapped (self->focus_before))
    gtk_widget_grab_focus (self->focus_before);
  drop_menu (self);
  update_enabled (self);
  return G_SOURCE_REMOVE;
}

/* A menu closes before it activates the chosen action. The priority puts this ahead of the next event. */
static void
on_menu_closed (AcreItemActions *self)
{
  if (self->close_source == 0)
    self->close_source = g_idle_add_full (G_PRIORITY_HIGH, finish_menu, self, NULL);
}

static void
on_menu_requested (AcreItemActions *self, GtkWidget *widget, double x, double y)
{
  /* Not `widget`, which may be a row that goes while the menu is open. */
  GtkWidget *parent = gtk_widget_get_parent (GTK_WIDGET (self->toasts));
  g_autoptr (GMenuModel) model = NULL;
  graphene_point_t point;

  if (parent == NULL || !gtk_widget_compute_point (widget, parent, &GRAPHENE_POINT_INIT (x, y), &point))
    return;

  finish_menu (self);
  g_set_weak_pointer (&self->focus_before, gtk_root_get_focus (gtk_widget_get_root (parent)));
  self->menu_items = dup_items (self);
  self->menu_removable = dup_removable (self);
  model = acre_item_menu_new (self->state, self->menu_items);
  self->menu = g_object_ref_sink (gtk_popover_menu_new_from_model (model));

  gtk_widget_set_parent (self->menu, parent);
  gtk_widget_set_halign (self->menu, GTK_ALIGN_START);
  gtk_popover_set_has_arrow (GTK_POPOVER (self->menu), FALSE);
  gtk_popover_set_pointing_to (GTK_POPOVER (self->menu), &(GdkRectangle){ point.x, point.y, 1, 1 });
  g_signal_connect_swapped (self->menu, "closed", G_CALLBACK (on_menu_closed), self);
  gtk_popover_popup (GTK_POPOVER (self->menu));
}

static void
acre_item_actions_dispose (GObject *object)
{
  AcreItemActions *self = ACRE_ITEM_ACTIONS (object);

  drop_menu (self);
  /* The group may outlive this object. */
  for (gsize i = 0; self->group != NULL && i < G_N_ELEMENTS (entries); i++)
    g_action_map_remove_action (G_ACTION_MAP (self->group), entries[i].name);
  g_clear_object (&self->group);
  g_clear_object (&self->remover);
  g_clear_object (&self->state);
  g_clear_object (&self->root);
  g_clear_object (&self->toasts);

  G_OBJECT_CLASS (acre_item_actions_parent_class)->dispose (object);
}

static void
acre_item_actions_class_init (AcreItemActionsClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = acre_item_actions_dispose;

  signals[EXCLUDE] = g_signal_new ("exclude", ACRE_TYPE_ITEM_ACTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_POINTER);
  signals[RESCAN] = g_signal_new ("rescan", ACRE_TYPE_ITEM_ACTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void
acre_item_actions_init (AcreItemActions *self)
{
  self->group = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->group), entries, G_N_ELEMENTS (entries), self);
}

static void
follow (gpointer instance, const char *signal, GCallback callback, AcreItemActions *self)
{
  g_signal_connect_object (instance, signal, callback, self, G_CONNECT_SWAPPED);
}

AcreItemActions *
acre_item_actions_new (AcreViewState *state, GFile *root, AcreRemover *remover, AdwToastOverlay *toasts)
{
  AcreItemActions *self;

  g_return_val_if_fail (ACRE_IS_VIEW_STATE (state), NULL);
  g_return_val_if_fail (ADW_IS_TOAST_OVERLAY (toasts), NULL);

  self = g_object_new (ACRE_TYPE_ITEM_ACTIONS, NULL);
  self->state = g_object_ref (state);
  self->toasts = g_object_ref (toasts);
  self->remover = g_object_ref (remover);
  g_set_object (&self->root, root);
  self->has_trash = root != NULL && acre_root_set_has_local (root);
  follow (remover, "changed", G_CALLBACK (update_enabled), self);
  follow (remover, "stale", G_CALLBACK (emit_rescan), self);
  follow (get_basket (self), "notify::empty", G_CALLBACK (update_enabled), self);
  follow (state, "selection-changed", G_CALLBACK (update_enabled), self);
  follow (state, "tree-changed", G_CALLBACK (update_enabled), self);
  follow (state, "notify::zoom-root", G_CALLBACK (update_enabled), self);
  follow (state, "menu-requested", G_CALLBACK (on_menu_requested), self);
  follow (toasts, "unmap", G_CALLBACK (finish_menu), self);
  update_enabled (self);
  return self;
}

GActionGroup *
acre_item_actions_get_group (AcreItemActions *self)
{
  return G_ACTION_GROUP (self->group);
}
