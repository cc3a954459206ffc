/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps which folders of a tree are a Trash, and the root's title, so that all views name them alike. */

#include "config.h"

#include "tree/trash-nodes.h"

#include <glib/gi18n.h>

#include "tree/roots.h"
#include "tree/tree-private.h"

/* New stamps make the map and the lists draw the folders again. */
static void
touch_trash_folders (AcreTree *tree)
{
  for (guint i = 0; i < tree->n_trash_folders; i++) {
    AcreNode node = acre_tree_resolve (tree, tree->trash_folders[i]);

    if (node != ACRE_NO_NODE && acre_tree_is_folder (tree, node))
      acre_totals_touch (tree, node);
  }
}

void
acre_tree_set_trash_folders (AcreTree *tree, const GArray *folders)
{
  touch_trash_folders (tree);
  tree->n_trash_folders = MIN (folders->len, G_N_ELEMENTS (tree->trash_folders));
  for (guint i = 0; i < tree->n_trash_folders; i++)
    tree->trash_folders[i] = g_array_index (folders, AcreHandle, i);
  touch_trash_folders (tree);
}

const AcreHandle *
acre_tree_get_trash_folders (const AcreTree *tree, guint *n_folders)
{
  *n_folders = tree->n_trash_folders;
  return tree->trash_folders;
}

gboolean
acre_tree_is_trash (const AcreTree *tree, AcreNode node)
{
  for (guint i = 0; i < tree->n_trash_folders; i++)
    if (tree->trash_folders[i] == acre_tree_handle (tree, node))
      return TRUE;
  return FALSE;
}

AcreNode
acre_tree_find_trash (const AcreTree *tree, AcreNode node)
{
  if (tree->n_trash_folders == 0)
    return ACRE_NO_NODE;
  while (node != ACRE_NO_NODE && !acre_tree_is_trash (tree, node))
    node = acre_tree_parent (tree, node);
  return node;
}

void
acre_tree_set_title (AcreTree *tree, const char *title)
{
  g_free (tree->title);
  tree->title = g_strdup (title);
}

const char *
acre_tree_display_name (const AcreTree *tree, AcreNode node)
{
  if (node == ACRE_ROOT && tree->title != NULL)
    return tree->title;
  return acre_tree_is_trash (tree, node) ? _ ("Trash") : acre_tree_short_name (tree, node);
}
