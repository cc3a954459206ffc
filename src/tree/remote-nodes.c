/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is particular to entries on a server: display names, and shares. */

#include "tree/remote-nodes.h"

#include "tree/roots.h"
#include "tree/tree-private.h"

static const char *
look_up (const AcreTree *tree, AcreNode node)
{
  return tree->labels != NULL ? g_hash_table_lookup (tree->labels, GUINT_TO_POINTER (node)) : NULL;
}

const char *
acre_tree_label (const AcreTree *tree, AcreNode node)
{
  const char *label = look_up (tree, node);

  return label != NULL ? label : acre_tree_name (tree, node);
}

static void
insert (gpointer node, gpointer label, gpointer data)
{
  AcreTree *tree = data;

  if (tree->labels == NULL)
    tree->labels = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_hash_table_insert (tree->labels, node, g_strdup (label));
}

void
acre_tree_set_label (AcreTree *tree, AcreNode node, const char *label)
{
  if (g_strcmp0 (look_up (tree, node), label) == 0)
    return;
  if (label != NULL)
    insert (GUINT_TO_POINTER (node), (gpointer) label, tree);
  else
    acre_labels_remove (tree, node);
  acre_totals_touch (tree, acre_tree_is_folder (tree, node) ? node : acre_tree_parent (tree, node));
}

void
acre_labels_remove (AcreTree *tree, AcreNode node)
{
  if (tree->labels != NULL)
    g_hash_table_remove (tree->labels, GUINT_TO_POINTER (node));
}

void
acre_labels_copy (AcreTree *copy, const AcreTree *tree)
{
  if (tree->labels != NULL)
    g_hash_table_foreach (tree->labels, insert, copy);
}

gboolean
acre_tree_is_share (const AcreTree *tree, AcreNode node)
{
  const char *location = acre_tree_root_location (tree, acre_tree_root_of (tree, node));

  return acre_tree_skip (tree, node) == ACRE_SKIP_MOUNT &&
         (g_str_has_prefix (location, "smb://") || g_str_has_prefix (location, "afp://"));
}
