/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the roots of a combined tree, and finds the root of a node. */

#include "tree/roots.h"

#include <string.h>

#include "system/root-set.h"
#include "tree/remote-nodes.h"
#include "tree/tree-private.h"

char *
acre_combined_name (const char *location)
{
  g_auto (GStrv) parts = g_strsplit (location, ACRE_ROOT_SEPARATOR, -1);
  g_autofree char *name = NULL;

  for (gsize i = 0; parts[i] != NULL; i++) {
    g_autofree char *part = parts[i];

    parts[i] =
        g_str_has_prefix (part, ACRE_MORE_ROOTS) ? g_strdup (ACRE_MORE_ROOTS) : g_path_get_basename (part);
  }
  name = g_strjoinv (ACRE_ROOT_SEPARATOR, parts);
  return g_strndup (name, MIN (strlen (name), ACRE_NAME_MAX));
}

void
acre_tree_set_combined (AcreTree *tree)
{
  g_autofree char *name = acre_combined_name (tree->location);
  Node *top = &tree->nodes[ACRE_ROOT];

  g_return_if_fail (acre_tree_folder (tree, ACRE_ROOT)->n_children == 0);

  tree->combined = TRUE;
  acre_name_pool_remove (&tree->names, top->name);
  top->name = acre_name_pool_add (&tree->names, name);
}

gboolean
acre_tree_is_combined (const AcreTree *tree)
{
  return tree->combined;
}

gboolean
acre_name_is_location (const char *name)
{
  return (*name == '/' || (g_uri_peek_scheme (name) != NULL && strchr (name, '/') != NULL)) &&
         strlen (name) <= ACRE_NAME_MAX;
}

/* The length of the folder that holds both, with its slash. 0 unless they are paths, and that is not "/". */
static gsize
common_folder_length (const char *a, const char *b)
{
  gsize length = 0;

  for (gsize i = 0; *a == '/' && a[i] != '\0' && a[i] == b[i]; i++)
    if (a[i] == '/' && i > 0 && a[i + 1] != '\0' && b[i + 1] != '\0')
      length = i + 1;
  return length;
}

AcreNode
acre_tree_add_root (AcreTree *tree, const char *location, const AcreEntry *entry)
{
  guint32 n_roots;
  const AcreNode *roots = acre_tree_children (tree, ACRE_ROOT, &n_roots);
  gsize length = common_folder_length (location, n_roots > 0 ? acre_tree_name (tree, roots[0]) : location);

  g_return_val_if_fail (tree->combined, ACRE_NO_NODE);

  tree->common_length = n_roots > 0 ? MIN (tree->common_length, length) : length;
  return acre_tree_add (tree, ACRE_ROOT, location, entry);
}

gboolean
acre_tree_is_root (const AcreTree *tree, AcreNode node)
{
  return node == ACRE_ROOT || (tree->combined && tree->nodes[node].parent == ACRE_ROOT);
}

AcreNode
acre_tree_root_of (const AcreTree *tree, AcreNode node)
{
  if (!tree->combined)
    return ACRE_ROOT;
  while (!acre_tree_is_root (tree, node))
    node = tree->nodes[node].parent;
  return node;
}

const char *
acre_tree_root_location (const AcreTree *tree, AcreNode root)
{
  return root == ACRE_ROOT ? tree->location : acre_tree_name (tree, root);
}

const char *
acre_tree_short_name (const AcreTree *tree, AcreNode node)
{
  gboolean is_location = node != ACRE_ROOT && acre_tree_is_root (tree, node);

  return is_location ? acre_tree_name (tree, node) + tree->common_length : acre_tree_label (tree, node);
}
