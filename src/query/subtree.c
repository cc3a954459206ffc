/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Collects the nodes below a folder, by a walk if they are few and else by a sweep of the whole tree. */

#include "query/subtree.h"

/* A sweep is faster once the folder holds more than one in so many of the tree's entries. */
#define SWEEP_RATIO 16

typedef enum {
  SIDE_UNKNOWN,
  SIDE_INSIDE,
  SIDE_OUTSIDE,
} Side;

static void
walk (AcreSubtree *subtree, const AcreTree *tree)
{
  for (guint32 next = 0; next < subtree->n_folders; next++) {
    guint32 n_children;
    const AcreNode *children = acre_tree_children (tree, subtree->folders[next], &n_children);

    for (guint32 i = 0; i < n_children; i++) {
      if (acre_tree_is_folder (tree, children[i]))
        subtree->folders[subtree->n_folders++] = children[i];
      else
        subtree->files[subtree->n_files++] = children[i];
    }
  }
}

/* Records whether the folder is inside the subtree, and the same for its ancestors that are not yet known. */
static void
classify_folder (AcreSubtree *subtree, const AcreTree *tree, guint8 *sides, AcreNode folder)
{
  AcreNode known = folder;
  guint32 n_new = 0;

  for (; sides[known] == SIDE_UNKNOWN; known = acre_tree_parent (tree, known))
    n_new++;
  if (sides[known] == SIDE_INSIDE)
    subtree->n_folders += n_new;
  for (guint32 i = 1; i <= n_new; i++, folder = acre_tree_parent (tree, folder)) {
    sides[folder] = sides[known];
    if (sides[known] == SIDE_INSIDE)
      subtree->folders[subtree->n_folders - i] = folder;
  }
}

static void
sweep (AcreSubtree *subtree, const AcreTree *tree)
{
  AcreNode limit = acre_tree_node_limit (tree);
  g_autofree guint8 *sides = g_malloc0 (limit);

  sides[ACRE_ROOT] = SIDE_OUTSIDE;
  sides[subtree->folders[0]] = SIDE_INSIDE;
  for (AcreNode node = 0; node < limit; node++) {
    gboolean is_folder;
    AcreNode folder;

    if (!acre_tree_exists (tree, node))
      continue;
    is_folder = acre_tree_is_folder (tree, node);
    /* Looking a file's folder up is a read from anywhere in memory, and needless if all is inside. */
    if (!is_folder && subtree->folders[0] == ACRE_ROOT) {
      subtree->files[subtree->n_files++] = node;
      continue;
    }
    folder = is_folder ? node : acre_tree_parent (tree, node);
    if (sides[folder] == SIDE_UNKNOWN)
      classify_folder (subtree, tree, sides, folder);
    if (!is_folder && sides[folder] == SIDE_INSIDE)
      subtree->files[subtree->n_files++] = node;
  }
}

AcreSubtree *
acre_subtree_new (const AcreTree *tree, AcreNode top)
{
  AcreSubtree *subtree = g_new0 (AcreSubtree, 1);
  AcreTotals totals = acre_tree_totals (tree, top);
  AcreNode limit = acre_tree_node_limit (tree);

  /* The totals leave out excluded entries. Pages that are never touched cost no memory. */
  subtree->folders = g_new (AcreNode, limit);
  subtree->files = g_new (AcreNode, limit);
  subtree->folders[subtree->n_folders++] = top;
  if (totals.files + totals.folders > limit / SWEEP_RATIO)
    sweep (subtree, tree);
  else
    walk (subtree, tree);
  return subtree;
}

void
acre_subtree_free (AcreSubtree *subtree)
{
  g_free (subtree->folders);
  g_free (subtree->files);
  g_free (subtree);
}

guint32 *
acre_subtree_dup_newest_times (const AcreSubtree *subtree, const AcreTree *tree)
{
  guint32 *newest = g_new0 (guint32, acre_tree_node_limit (tree));

  for (guint32 i = 0; i < subtree->n_files; i++) {
    AcreNode parent = acre_tree_parent (tree, subtree->files[i]);
    guint32 mtime = acre_tree_mtime (tree, subtree->files[i]);

    newest[parent] = MAX (newest[parent], mtime);
  }
  for (guint32 i = subtree->n_folders; i-- > 0;) {
    AcreNode folder = subtree->folders[i], parent = acre_tree_parent (tree, folder);
    guint32 mtime = acre_tree_mtime (tree, folder);

    newest[folder] = MAX (newest[folder], mtime);
    if (i > 0)
      newest[parent] = MAX (newest[parent], newest[folder]);
  }
  return newest;
}
