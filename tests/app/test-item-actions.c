/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The item actions in a real window, on real files: the menu, the questions, and what they end up hitting. */

#include <glib/gstdio.h>

#include "app/actions/item-actions.h"
#include "app/actions/removal-dialogs.h"
#include "desktop.h"
#include "mounting.h"
#include "removing.h"

typedef struct {
  char *root;
  AcreScanOptions options;
  Scan *scan;
  AcreViewState *state;
  AcreRemover *remover;
  AcreItemActions *actions;
  GtkWidget *window;
  GtkWidget *page;
  GString *signals;
} Fixture;

static void
note (Fixture *f, const char *signal, AcreHandle handle)
{
  g_autofree char *path =
      acre_tree_dup_relative_path (f->scan->tree, acre_tree_resolve (f->scan->tree, handle));

  g_string_append_printf (f->signals, "%s /%s;", signal, path);
}

static void
on_exclude (Fixture *f, const AcreTargets *items)
{
  for (guint i = 0; i < items->n_items; i++)
    note (f, "exclude", items->items[i].handle);
}

static void
on_rescan (Fixture *f, AcreHandle folder)
{
  note (f, "rescan", folder);
}

/* The window has neither map nor list. */
static void
show_everything (AcreViewState *state, GtkBitset *unseen)
{
  gtk_bitset_remove_all (unseen);
}

static void
open_window (Fixture *f, const char *location, gboolean live)
{
  g_autoptr (GFile) root = g_file_new_for_path (location);
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_SQUARIFIED);
  GtkWidget *toasts = adw_toast_overlay_new ();

  f->scan = scan_once (location, &f->options);
  f->state = acre_view_state_new (f->scan->store, layout, live);
  f->page = gtk_button_new ();
  adw_toast_overlay_set_child (ADW_TOAST_OVERLAY (toasts), f->page);
  f->window = GTK_WIDGET (acre_test_show (toasts, 700, 600));
  f->remover = acre_remover_new (ADW_TOAST_OVERLAY (toasts));
  acre_remover_set_place (f->remover, f->state, live ? f->scan->scanner : NULL);
  g_signal_connect (f->state, "check-shown", G_CALLBACK (show_everything), NULL);
  f->actions = acre_item_actions_new (f->state, live ? root : NULL, f->remover, ADW_TOAST_OVERLAY (toasts));
  gtk_widget_insert_action_group (f->window, "item", acre_item_actions_get_group (f->actions));
  g_signal_connect_swapped (f->actions, "exclude", G_CALLBACK (on_exclude), f);
  g_signal_connect_swapped (f->actions, "rescan", G_CALLBACK (on_rescan), f);
}

static void
set_up (Fixture *f, gconstpointer data)
{
  f->root = enter_new_folder ();
  f->signals = g_string_new (NULL);
  acre_test_write (f->root, "one <b>&", 20000);
  acre_test_write (f->root, "two", 10000);
  acre_test_write (f->root, "folder/a/three", 100);
  acre_test_write (f->root, "folder/b/caf\xE9", 100);
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  g_clear_object (&f->actions);
  g_clear_pointer (&f->remover, acre_remover_close);
  if (f->window != NULL)
    gtk_window_destroy (GTK_WINDOW (f->window));
  while (g_main_context_iteration (NULL, FALSE))
    continue;
  g_clear_object (&f->state);
  g_clear_pointer (&f->scan, scan_free);
  g_string_free (f->signals, TRUE);
  g_free (f->root);
}

G_GNUC_NULL_TERMINATED static void
select_paths (Fixture *f, const char *first, ...)
{
  va_list arguments;

  acre_view_state_set_selection (f->state, NULL, 0);
  va_start (arguments, first);
  for (const char *path = first; path != NULL; path = va_arg (arguments, const char *))
    acre_view_state_toggle_selected (f->state, scan_handle (f->scan, path));
  va_end (arguments);
}

static gboolean
is_enabled (Fixture *f, const char *name)
{
  return g_action_group_get_action_enabled (acre_item_actions_get_group (f->actions), name);
}

static void
activate (Fixture *f, const char *name)
{
  acre_test_wait_until (is_enabled (f, name));
  g_action_group_activate_action (acre_item_actions_get_group (f->actions), name, NULL);
}

/* In any window. */
static GtkWidget *
find_text (const char *text)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  GtkWidget *found = NULL;

  for (const GList *link = windows; link != NULL && found == NULL; link = link->next)
    found = acre_test_find_text (link->data, text);
  return found;
}

static GtkWidget *
wait_for_text (const char *text)
{
  GtkWidget *label;

  acre_test_wait_until ((label = find_text (text)) != NULL);
  return label;
}

static void
press (const char *text)
{
  acre_test_click (wait_for_text (text), 1);
}

static GtkWidget *
wait_for_dialog (const char *text)
{
  GtkWidget *dialog;

  acre_test_wait_until ((dialog = acre_test_find_dialog (text)) != NULL);
  return dialog;
}

static void
answer (const char *heading, const char *response)
{
  acre_test_respond (wait_for_dialog (heading), response);
}

static void
test_trash_and_undo (Fixture *f, gconstpointer data)
{
  open_window (f, f->root, TRUE);
  g_assert_false (acre_remover_can_undo (f->remover));
  select_paths (f, "two", NULL);
  activate (f, "trash");
  wait_for_text ("“two” moved to the Trash. Empty the Trash to free");
  acre_view_state_set_zoom_root (f->state, scan_handle (f->scan, "folder/a"));
  select_paths (f, "folder/a", "folder/b", NULL);
  activate (f, "trash");
  acre_test_wait_until (!scan_has (f->scan, "folder/a") && !scan_has (f->scan, "two"));
  g_assert_false (is_there ("two") || is_there ("folder/a") || is_there ("folder/b"));
  g_assert_cmpuint (acre_view_state_get_zoom_root (f->state), ==, scan_handle (f->scan, "folder"));

  acre_test_wait_until (find_text ("2 items moved") != NULL && find_text ("“two” moved") == NULL);
  press ("Undo");
  wait_for_text ("2 items restored");
  g_assert_true (is_there ("folder/a/three") && !is_there ("two"));
  acre_remover_undo (f->remover);
  wait_for_text ("“two” restored");
  g_assert_true (is_there ("two"));
  g_assert_false (acre_remover_can_undo (f->remover));
  g_assert_cmpstr (f->signals->str, ==, "rescan /folder;rescan /;");
}

static void
test_unmeasured_size_is_a_least (Fixture *f, gconstpointer data)
{
  f->options.excludes = (const char *[]){ "three", NULL };
  open_window (f, f->root, TRUE);
  select_paths (f, "folder", NULL);
  activate (f, "delete");
  answer ("Deleting frees at least", "close");
  activate (f, "trash");
  wait_for_text ("to free at least");
}

static void
test_hard_link_may_free_nothing (Fixture *f, gconstpointer data)
{
  g_assert_no_errno (link ("two", "z-link"));
  open_window (f, f->root, TRUE);
  select_paths (f, "two", NULL);
  activate (f, "delete");
  wait_for_text ("Deleting frees 0 bytes");
  answer ("Other hard links keep", "close");
  activate (f, "trash");
  wait_for_text ("to free 0 bytes");
}

static void
test_menu_keeps_its_items (Fixture *f, gconstpointer data)
{
  open_window (f, f->root, TRUE);
  select_paths (f, "one <b>&", NULL);
  acre_view_state_request_menu (f->state, f->page, 50, 50);
  wait_for_text ("one <b>&");

  acre_view_state_set_hover (f->state, scan_handle (f->scan, "folder"));
  select_paths (f, "two", NULL);
  acre_test_write (f->root, "newcomer", 90000);
  scan_again (f->scan, "");
  press ("Move to Trash");
  wait_for_text ("“one <b>&” moved");
  g_assert_false (is_there ("one <b>&"));
  g_assert_true (is_there ("two") && is_there ("folder") && is_there ("newcomer"));

  /* A menu that was dismissed has no hold on the next action. */
  select_paths (f, "two", NULL);
  acre_view_state_request_menu (f->state, f->page, 50, 50);
  acre_test_wait_for_frame (wait_for_text ("Copy Path"));
  acre_test_xdotool ("key", "Escape", NULL);
  acre_test_wait_until (acre_test_find (f->window, GTK_TYPE_POPOVER) == NULL);
  acre_test_wait_for_frame (f->window);
  select_paths (f, "newcomer", NULL);
  activate (f, "trash");
  acre_test_wait_until (!scan_has (f->scan, "newcomer"));
  g_assert_true (is_there ("two"));
}

static void
test_menu_returns_the_keyboard (Fixture *f, gconstpointer data)
{
  static const char *const keys[] = { "Escape", "c" };
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0), *second = gtk_button_new ();

  open_window (f, f->root, TRUE);
  gtk_box_append (GTK_BOX (box), gtk_button_new ());
  gtk_box_append (GTK_BOX (box), second);
  adw_toast_overlay_set_child (ADW_TOAST_OVERLAY (gtk_widget_get_parent (f->page)), box);
  gtk_widget_grab_focus (second);

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    acre_view_state_request_menu (f->state, box, 50, 50);
    acre_test_wait_for_frame (wait_for_text ("Copy Path"));
    acre_test_xdotool ("key", keys[i], NULL);
    acre_test_wait_until (acre_test_find (f->window, GTK_TYPE_POPOVER) == NULL);
    acre_test_wait_for_frame (f->window);
    g_assert_true (gtk_window_get_focus (GTK_WINDOW (f->window)) == second);
  }
}

static void
test_item_replaced_under_the_menu (Fixture *f, gconstpointer data)
{
  open_window (f, f->root, TRUE);
  select_paths (f, "two", NULL);
  acre_view_state_request_menu (f->state, f->page, 50, 50);
  g_assert_no_errno (rename ("folder/a/three", "two"));
  scan_again (f->scan, "");

  press ("Move to Trash");
  wait_for_text ("replaced or changed");
  answer ("1 Item Was Not Moved to the Trash", "close");
  g_assert_true (is_there ("two"));
  g_assert_cmpstr (f->signals->str, ==, "rescan /;");
}

static void
test_question_keeps_its_items (Fixture *f, gconstpointer data)
{
  g_autofree char *size = NULL;

  open_window (f, f->root, TRUE);
  size = g_format_size (scan_totals (f->scan, "folder").bytes + scan_totals (f->scan, "one <b>&").bytes);
  select_paths (f, "", "folder/a", "folder", "one <b>&", NULL);
  activate (f, "delete");
  wait_for_text ("Permanently Delete 2 Items?");
  wait_for_text (size);
  wait_for_text ("/one <b>&");
  wait_for_text ("/folder");

  select_paths (f, "two", NULL);
  g_assert_false (is_enabled (f, "trash") || is_enabled (f, "delete"));
  scan_again (f->scan, "");
  answer ("Permanently Delete", "accept");
  wait_for_text ("2 items deleted");
  acre_test_wait_until (!scan_has (f->scan, "folder"));
  g_assert_false (is_there ("folder") || is_there ("one <b>&"));
  g_assert_true (is_there ("two"));
  g_assert_false (acre_remover_can_undo (f->remover));
}

static void
test_enter_declines (Fixture *f, gconstpointer data)
{
  GtkWidget *dialog;

  open_window (f, f->root, TRUE);
  select_paths (f, "two", NULL);
  activate (f, "delete");
  dialog = wait_for_dialog ("Permanently Delete “two”?");
  acre_test_focus_dialog (dialog);
  g_assert_nonnull (acre_test_find_text (gtk_root_get_focus (gtk_widget_get_root (dialog)), "Cancel"));
  acre_test_xdotool ("key", "Return", NULL);
  acre_test_wait_until (is_enabled (f, "delete"));
  g_assert_true (is_there ("two"));
}

static void
test_leaving_declines (Fixture *f, gconstpointer data)
{
  open_window (f, f->root, TRUE);
  select_paths (f, "two", NULL);
  activate (f, "delete");
  wait_for_text ("Permanently Delete");
  g_assert_finalize_object (g_steal_pointer (&f->actions));
  acre_remover_set_place (f->remover, NULL, NULL);
  acre_test_wait_until (find_text ("Permanently Delete") == NULL);
  acre_test_wait_for_frame (f->window);
  g_assert_true (is_there ("two"));
}

static void
test_no_trash_asks (Fixture *f, gconstpointer data)
{
  if (!can_mount ())
    return;
  mount_tmpfs ("memory");
  acre_test_write ("memory", "a/three", 100);
  open_window (f, "memory", TRUE);

  select_paths (f, "a", NULL);
  activate (f, "trash");
  answer ("There is no Trash", "close");
  /* Declining leaves the item selected. */
  acre_test_wait_until (is_enabled (f, "trash"));
  g_assert_true (is_there ("memory/a/three"));

  activate (f, "trash");
  answer ("Permanently Delete “a”?", "accept");
  wait_for_text ("“a” deleted");
  g_assert_false (is_there ("memory/a"));
  unmount ("memory");
}

static void
test_failures_are_listed (Fixture *f, gconstpointer data)
{
  if (!can_mount ())
    return;
  mount_tmpfs ("folder/a/disk");
  open_window (f, f->root, TRUE);

  select_paths (f, "folder", NULL);
  activate (f, "delete");
  answer ("Permanently Delete", "accept");
  wait_for_text ("/folder/a/disk");
  wait_for_text ("Another file system is mounted here");
  answer ("1 Item Was Not Deleted", "close");
  g_assert_cmpstr (f->signals->str, ==, "rescan /folder;");
  unmount ("folder/a/disk");
}

static void
test_progress_can_be_stopped (Fixture *f, gconstpointer data)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;

  open_window (f, f->root, TRUE);
  targets = aim_at (f->scan, "folder", NULL);
  removal = acre_removal_new_delete (targets);
  acre_show_removal_progress (f->page, removal, cancellable);
  wait_for_text ("0 of 5 items");
  run_removal (removal);
  wait_for_text ("5 of 5 items");

  g_assert_false (g_cancellable_is_cancelled (cancellable));
  press ("Stop");
  acre_test_wait_until (g_cancellable_is_cancelled (cancellable));
}

static gboolean
scroll_to (GtkWidget *dialog, const char *text)
{
  GtkWidget *list = acre_test_find (dialog, GTK_TYPE_LIST_BOX);
  GtkAdjustment *adjustment = gtk_list_box_get_adjustment (GTK_LIST_BOX (list));

  gtk_adjustment_set_value (adjustment, gtk_adjustment_get_upper (adjustment));
  return acre_test_find_text (dialog, text) != NULL;
}

static void
test_question_names_every_item (Fixture *f, gconstpointer data)
{
  const AcreNode *children;
  guint32 n_children;
  GtkWidget *dialog;

  for (guint i = 100; i < 200; i++) {
    g_autofree char *path = g_strdup_printf ("many/file-%u", i);

    acre_test_write (f->root, path, 0);
  }
  open_window (f, f->root, TRUE);
  children = acre_tree_children (f->scan->tree, scan_node (f->scan, "many"), &n_children);
  for (guint32 i = 0; i < n_children; i++)
    acre_view_state_toggle_selected (f->state, acre_tree_handle (f->scan->tree, children[i]));

  activate (f, "delete");
  dialog = wait_for_dialog ("Permanently Delete 100 Items?");
  acre_test_wait_until (scroll_to (dialog, "/many/file-199"));
  answer ("Permanently Delete", "close");
}

static void
assert_enabled (Fixture *f, const char *expected)
{
  const char *const names[] = { "open",    "show-in-files", "copy-path", "zoom",
                                "exclude", "rescan",        "trash",     "delete" };
  g_autoptr (GString) enabled = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (is_enabled (f, names[i]))
      g_string_append_printf (enabled, "%s ", names[i]);
  g_assert_cmpstr (g_strchomp (enabled->str), ==, expected);
}

/* A merged cell has no entry, so choosing one selects nothing. */
static void
test_nothing_selected_is_no_target (Fixture *f, gconstpointer data)
{
  open_window (f, f->root, TRUE);
  acre_view_state_set_zoom_root (f->state, scan_handle (f->scan, "folder"));
  assert_enabled (f, "open show-in-files copy-path rescan");
  select_paths (f, "", NULL);
  assert_enabled (f, "open show-in-files copy-path zoom rescan");
}

static void
test_snapshot_has_no_files (Fixture *f, gconstpointer data)
{
  open_window (f, f->root, FALSE);
  select_paths (f, "folder", NULL);
  assert_enabled (f, "copy-path zoom");
  acre_view_state_request_menu (f->state, f->page, 50, 50);
  wait_for_text ("Copy Path");
  g_assert_null (find_text ("Trash"));
  press ("Zoom In");
  acre_test_wait_until (acre_view_state_get_zoom_root (f->state) == scan_handle (f->scan, "folder"));
}

static void
test_exclude_and_rescan (Fixture *f, gconstpointer data)
{
  open_window (f, f->root, TRUE);
  activate (f, "rescan");
  select_paths (f, "folder/a", NULL);
  activate (f, "rescan");
  select_paths (f, "folder/a/three", "folder/b", NULL);
  activate (f, "rescan");
  select_paths (f, "", "two", NULL);
  activate (f, "exclude");
  g_assert_cmpstr (f->signals->str, ==, "rescan /;rescan /folder/a;rescan /folder;exclude /two;");
}

static void
test_copy_path (Fixture *f, gconstpointer data)
{
  g_autofree char *expected = g_strdup_printf ("%s/one <b>&\nfile://%s/folder/b/caf%%E9", f->root, f->root);
  GdkClipboard *clipboard = gdk_display_get_clipboard (gdk_display_get_default ());
  g_autoptr (GAsyncResult) result = NULL;
  g_autofree char *text = NULL;

  open_window (f, f->root, TRUE);
  select_paths (f, "one <b>&", "folder/b/caf\xE9", NULL);
  activate (f, "copy-path");
  gdk_clipboard_read_text_async (clipboard, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  text = gdk_clipboard_read_text_finish (clipboard, result, NULL);
  g_assert_cmpstr (text, ==, expected);
}

static void
on_show_items (GDBusConnection *bus,
               const char *sender,
               const char *path,
               const char *interface,
               const char *method,
               GVariant *arguments,
               GDBusMethodInvocation *invocation,
               gpointer uris)
{
  g_variant_get_child (arguments, 0, "^as", uris);
  g_dbus_method_invocation_return_value (invocation, NULL);
}

static void
on_name_owned (GDBusConnection *bus, const char *name, gpointer owned)
{
  *(gboolean *) owned = TRUE;
}

static void
test_show_in_files (Fixture *f, gconstpointer data)
{
  g_autoptr (GDBusNodeInfo) node = g_dbus_node_info_new_for_xml (
      "<node><interface name='org.freedesktop.FileManager1'><method name='ShowItems'>"
      "<arg type='as'/><arg type='s'/></method></interface></node>",
      NULL);
  g_autoptr (GDBusConnection) bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);
  g_autofree char *expected = g_strconcat ("file://", f->root, "/folder/b/caf%E9", NULL);
  g_auto (GStrv) uris = NULL;
  gboolean owned = FALSE;
  guint object =
      g_dbus_connection_register_object (bus, "/org/freedesktop/FileManager1", node->interfaces[0],
                                         &(GDBusInterfaceVTable){ on_show_items }, &uris, NULL, NULL);
  guint name = g_bus_own_name_on_connection (bus, "org.freedesktop.FileManager1", 0, on_name_owned, NULL,
                                             &owned, NULL);

  open_window (f, f->root, TRUE);
  acre_test_wait_until (owned);
  select_paths (f, "folder/b/caf\xE9", NULL);
  activate (f, "show-in-files");
  acre_test_wait_until (uris != NULL);
  g_assert_cmpstrv (uris, ((const char *[]){ expected, NULL }));
  g_bus_unown_name (name);
  g_dbus_connection_unregister_object (bus, object);
}

static void
test_open (Fixture *f, gconstpointer data)
{
  g_autoptr (GAppInfo) app = g_app_info_create_from_commandline ("ln -s %f opened", "Opener", 0, NULL);
  g_autofree char *expected = g_build_filename (f->root, "one <b>&", NULL);
  g_autofree char *opened = NULL;

  g_assert_true (g_app_info_set_as_default_for_type (app, "text/plain", NULL));
  open_window (f, f->root, TRUE);
  select_paths (f, "one <b>&", NULL);
  activate (f, "open");
  acre_test_wait_until ((opened = g_file_read_link ("opened", NULL)) != NULL);
  g_assert_cmpstr (opened, ==, expected);
}

static void
add_test (const char *name, void (*test) (Fixture *, gconstpointer))
{
  g_autofree char *path = g_strconcat ("/item-actions/", name, NULL);

  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  acre_test_gtk_init (&argc, &argv);

  add_test ("trash-and-undo", test_trash_and_undo);
  add_test ("unmeasured-size-is-a-least", test_unmeasured_size_is_a_least);
  add_test ("menu-keeps-its-items", test_menu_keeps_its_items);
  add_test ("menu-returns-the-keyboard", test_menu_returns_the_keyboard);
  add_test ("item-replaced-under-the-menu", test_item_replaced_under_the_menu);
  add_test ("question-keeps-its-items", test_question_keeps_its_items);
  add_test ("enter-declines", test_enter_declines);
  add_test ("leaving-declines", test_leaving_declines);
  add_test ("no-trash-asks", test_no_trash_asks);
  add_test ("failures-are-listed", test_failures_are_listed);
  add_test ("progress-can-be-stopped", test_progress_can_be_stopped);
  add_test ("question-names-every-item", test_question_names_every_item);
  add_test ("nothing-selected-is-no-target", test_nothing_selected_is_no_target);
  add_test ("snapshot-has-no-files", test_snapshot_has_no_files);
  add_test ("hard-link-may-free-nothing", test_hard_link_may_free_nothing);
  add_test ("exclude-and-rescan", test_exclude_and_rescan);
  add_test ("copy-path", test_copy_path);
  add_test ("show-in-files", test_show_in_files);
  add_test ("open", test_open);
  return acre_test_run ();
}
