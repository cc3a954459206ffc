/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The set of expanded folders, by handle, so that it holds through renames and rescans. */

#include "app/sidebar/expansion.h"

#include <string.h>

struct _AcreExpansion {
  const AcreTree *tree;
  GArray *handles;     /* of AcreHandle, in no order */
  GHashTable *indexes; /* node → index into `handles`, where a folder that is gone may still stand */
  GArray *temporary;   /* of AcreHandle: opened to show an entry */
};

AcreExpansion *
acre_expansion_new (const AcreTree *tree)
{
  AcreExpansion *expansion = g_new (AcreExpansion, 1);

  expansion->tree = tree;
  expansion->handles = g_array_new (FALSE, TRUE, sizeof (AcreHandle));
  expansion->indexes = g_hash_table_new (NULL, NULL);
  expansion->temporary = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  return expansion;
}

void
acre_expansion_free (AcreExpansion *expansion)
{
  g_array_unref (expansion->handles);
  g_hash_table_unref (expansion->indexes);
  g_array_unref (expansion->temporary);
  g_free (expansion);
}

static AcreHandle *
find_slot (const AcreExpansion *expansion, AcreNode folder)
{
  gpointer index;

  if (!g_hash_table_lookup_extended (expansion->indexes, GUINT_TO_POINTER (folder), NULL, &index))
    return NULL;
  return &g_array_index (expansion->handles, AcreHandle, GPOINTER_TO_UINT (index));
}

static void
mark (AcreExpansion *expansion, AcreNode folder, gboolean expanded)
{
  AcreHandle handle = expanded ? acre_tree_handle (expansion->tree, folder) : ACRE_NO_HANDLE;
  AcreHandle *slot = find_slot (expansion, folder);

  if (slot != NULL) {
    *slot = handle;
  } else if (expanded) {
    g_hash_table_insert (expansion->indexes, GUINT_TO_POINTER (folder),
                         GUINT_TO_POINTER (expansion->handles->len));
    g_array_append_val (expansion->handles, handle);
  }
}

gboolean
acre_expansion_has (const AcreExpansion *expansion, AcreNode folder)
{
  const AcreHandle *slot = find_slot (expansion, folder);

  return slot != NULL && *slot == acre_tree_handle (expansion->tree, folder);
}

void
acre_expansion_set (AcreExpansion *expansion, AcreNode folder, gboolean expanded, gboolean all_below)
{
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  g_array_set_size (expansion->temporary, 0);
  g_array_append_val (folders, folder);
  for (guint next = 0; next < folders->len; next++) {
    AcreNode node = g_array_index (folders, AcreNode, next);
    guint32 n_children;
    const AcreNode *children = acre_tree_children (expansion->tree, node, &n_children);

    mark (expansion, node, expanded);
    if (!all_below || acre_tree_totals (expansion->tree, node).folders == 0)
      continue;
    for (guint32 i = 0; i < n_children; i++)
      if (acre_tree_is_folder (expansion->tree, children[i]))
        g_array_append_val (folders, children[i]);
  }
}

gboolean
acre_expansion_open_to (AcreExpansion *expansion, AcreNode top, AcreNode entry)
{
  const AcreTree *tree = expansion->tree;
  g_autoptr (GArray) before = g_steal_pointer (&expansion->temporary);

  for (guint i = 0; i < before->len; i++) {
    AcreNode folder = acre_tree_resolve (tree, g_array_index (before, AcreHandle, i));

    if (folder != ACRE_NO_NODE)
      mark (expansion, folder, FALSE);
  }

  expansion->temporary = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  for (AcreNode folder = acre_tree_parent (tree, entry); folder != top;
       folder = acre_tree_parent (tree, folder)) {
    AcreHandle handle = acre_tree_handle (tree, folder);

    if (!acre_expansion_has (expansion, folder))
      g_array_append_val (expansion->temporary, handle);
    mark (expansion, folder, TRUE);
  }
  return before->len != expansion->temporary->len ||
         (before->len > 0 &&
          memcmp (before->data, expansion->temporary->data, before->len * sizeof (AcreHandle)) != 0);
}

GArray *
acre_expansion_dup_handles (const AcreExpansion *expansion)
{
  return g_array_copy (expansion->handles);
}
