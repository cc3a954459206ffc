/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Looks the folder of the remembered visits up in a tree. */

#include "app/model/own-records.h"

#include <stdlib.h>

#include "snapshot/visits.h"
#include "tree/roots.h"

static AcreNode
find_folder (const AcreTree *tree, const char *path)
{
  AcreNode node = path != NULL ? acre_tree_find_full_path (tree, path) : ACRE_NO_NODE;

  return node != ACRE_NO_NODE && acre_tree_is_folder (tree, node) ? node : ACRE_NO_NODE;
}

AcreHandle
acre_own_records_find (const AcreTree *tree)
{
  /* The path to the home folder may hold a symbolic link. It resolves once the folder has been made. */
  static char *path, *real_path;
  AcreNode node;

  if (path == NULL) {
    g_autofree char *visits = acre_visits_dup_folder ();

    path = g_path_get_dirname (visits);
  }
  node = find_folder (tree, path);
  if (node == ACRE_NO_NODE && real_path == NULL)
    real_path = realpath (path, NULL);
  if (node == ACRE_NO_NODE)
    node = find_folder (tree, real_path);
  return node != ACRE_NO_NODE ? acre_tree_handle (tree, node) : ACRE_NO_HANDLE;
}

gboolean
acre_own_records_cover (const AcreTree *tree, AcreHandle records, AcreHandle entry)
{
  AcreNode top = acre_tree_resolve (tree, records), node = acre_tree_resolve (tree, entry);
  guint32 n_children = 1;

  if (top == ACRE_NO_NODE || top == ACRE_ROOT || node == ACRE_NO_NODE)
    return FALSE;
  for (AcreNode above = acre_tree_parent (tree, top); above != ACRE_ROOT;
       above = acre_tree_parent (tree, above)) {
    acre_tree_children (tree, above, &n_children);
    if (n_children > 1)
      break;
    top = above;
  }
  return acre_tree_contains (tree, top, node);
}
