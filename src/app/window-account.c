/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The window's actions for the account of a disk, and for scanning as administrator. */

#include "app/window-private.h"

#include "app/account/account-view.h"
#include "app/account/admin-dialogs.h"
#include "system/root-set.h"
#include "tree/roots.h"

/* Of several roots: the one that is zoomed into or holds the selection, or else the first with something
 * unreadable, or else the first. */
static AcreNode
find_current_root (AcreViewState *state)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  AcreNode node = acre_view_state_get_zoom_root_node (state);
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (state, &n_selected);
  guint32 n_roots;
  const AcreNode *roots = acre_tree_children (tree, ACRE_ROOT, &n_roots);

  if (n_selected > 0)
    node = acre_tree_resolve (tree, selection[0]);
  for (guint32 i = 0; node == ACRE_ROOT && i < n_roots; i++)
    if (acre_tree_totals (tree, roots[i]).errors > 0)
      node = roots[i];
  if (node != ACRE_ROOT)
    return acre_tree_root_of (tree, node);
  return n_roots > 0 ? roots[0] : ACRE_NO_NODE;
}

/* NULL while a set has no root in its tree. */
static GFile *
dup_current_folder (AcrePlace *place)
{
  GFile *root = acre_place_is_admin (place) ? acre_place_get_file (place) : acre_place_get_root (place);
  AcreViewState *state = acre_place_get_state (place);
  g_autoptr (GHashTable) roots = NULL;
  AcreNode node;

  if (!acre_is_root_set (root))
    return g_object_ref (root);
  roots = acre_root_set_index (root);
  node = find_current_root (state);
  root = node != ACRE_NO_NODE
             ? g_hash_table_lookup (roots, acre_tree_name (acre_view_state_get_tree (state), node))
             : NULL;
  return root != NULL ? g_object_ref (root) : NULL;
}

void
acre_window_show_account (GtkWidget *window, const char *action, GVariant *parameter)
{
  AcrePlace *place = ACRE_WINDOW (window)->place;
  AcreAccountMonitor *monitor = acre_place_get_account_monitor (place);
  g_autoptr (GFile) current = NULL;
  g_autoptr (GPtrArray) roots = NULL;

  if (monitor != NULL) {
    acre_account_view_present (window, monitor);
    return;
  }
  current = dup_current_folder (place);
  roots = acre_root_set_list (acre_place_get_root (place));
  acre_account_view_present_for_roots (window, roots, current);
}

static void
on_scanned (GObject *window, GAsyncResult *result, gpointer user_data)
{
  AcreWindow *self = ACRE_WINDOW (window);
  g_autoptr (GFile) folder = user_data;
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreAdminScan) scan = acre_admin_scan_finish (result, &error);
  g_autoptr (AcrePlace) place = NULL;

  if (error != NULL)
    acre_window_show_toast (self, error->message);
  if (scan == NULL || !gtk_widget_get_visible (GTK_WIDGET (self)))
    return;
  place = acre_place_new_as_admin (folder, scan, self->place);
  acre_window_show_place (self, place);
}

void
acre_window_scan_as_admin (GtkWidget *window, const char *action, GVariant *uri)
{
  g_autoptr (GFile) folder = uri != NULL ? g_file_new_for_uri (g_variant_get_string (uri, NULL)) : NULL;
  AcrePlace *place = ACRE_WINDOW (window)->place;
  g_autofree char *location = NULL;

  if (folder == NULL)
    folder = acre_place_get_state (place) != NULL && acre_place_get_error (place) == NULL
                 ? dup_current_folder (place)
                 : g_object_ref (acre_place_get_file (place));
  if (folder == NULL || !g_file_is_native (folder)) {
    gtk_widget_error_bell (window);
    return;
  }
  location = acre_root_dup_location (folder);
  acre_admin_scan_async (window, location, on_scanned, g_file_new_for_path (location));
}
