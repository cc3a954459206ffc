/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The model of the context menu for some items. */

#include "config.h"

#include "app/actions/item-menu.h"

#include <glib/gi18n.h>

#include "app/actions/removal-texts.h"
#include "app/actions/removal-tree.h"
#include "app/widgets/basket-input.h"
#include "tree/trash-nodes.h"

static void
add_menu_item (GMenu *section, const char *label, const char *action, const char *keys)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (label, action);

  if (keys != NULL)
    g_menu_item_set_attribute (item, "accel", "s", keys);
  g_menu_append_item (section, item);
}

static GMenu *
add_section (GMenu *menu, const char *title)
{
  g_autoptr (GMenu) section = g_menu_new ();

  g_menu_append_section (menu, title, G_MENU_MODEL (section));
  return section;
}

static gboolean
lie_in_trash (const AcreTree *tree, const AcreTargets *items)
{
  for (guint i = 0; i < items->n_items; i++)
    if (acre_tree_find_trash (tree, acre_tree_resolve (tree, items->items[i].handle)) == ACRE_NO_NODE)
      return FALSE;
  return TRUE;
}

static void
add_removing (GMenu *section, AcreViewState *state, const AcreTargets *items)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  g_autoptr (GArray) handles = acre_targets_dup_handles (items);
  gboolean collected = acre_basket_covers_all (state, (const AcreHandle *) handles->data, handles->len);

  if (lie_in_trash (tree, items)) {
    add_menu_item (section, _ ("Empty _Trash…"), "item.empty-its-trash", NULL);
  } else {
    add_menu_item (section, collected ? _ ("Take Out of _Basket") : _ ("Add to _Basket"),
                   "item.toggle-basket", "<Control>b");
    add_menu_item (section, _ ("Move to _Trash"), "item.trash", "Delete");
  }
  if (!acre_targets_are_trash (items, tree))
    add_menu_item (section, _ ("_Delete Permanently…"), "item.delete", "<Shift>Delete");
}

GMenuModel *
acre_item_menu_new (AcreViewState *state, const AcreTargets *items)
{
  GMenu *menu = g_menu_new ();
  g_autofree char *title = acre_targets_are_trash (items, acre_view_state_get_tree (state))
                               ? g_strdup (_ ("Trash"))
                               : acre_describe_targets (items);
  GMenu *section = add_section (menu, title);
  gboolean is_file = items->n_items == 1 && items->items[0].entry.kind != ACRE_KIND_FOLDER;

  add_menu_item (section, is_file ? _ ("_Zoom to Folder") : _ ("_Zoom In"), "item.zoom", NULL);
  if (items->root != NULL) {
    add_menu_item (section, _ ("_Open"), "item.open", "<Control>Return");
    add_menu_item (section, _ ("Show in _Files"), "item.show-in-files", "<Control><Shift>Return");
  }
  add_menu_item (section, ngettext ("_Copy Path", "_Copy Paths", items->n_items), "item.copy-path",
                 "<Control>c");
  if (items->root == NULL)
    return G_MENU_MODEL (menu);

  section = add_section (menu, NULL);
  add_menu_item (section, _ ("_Rescan This Folder"), "item.rescan", NULL);
  add_menu_item (section, _ ("_Exclude from Scans"), "item.exclude", NULL);
  add_removing (add_section (menu, NULL), state, items);
  return G_MENU_MODEL (menu);
}
