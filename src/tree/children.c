/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A folder's array of children, and the index by name that a large one gets when it is searched. */

#include "tree/tree-private.h"

#include <string.h>

/* Up to this many children are searched one by one. Lower is faster, and costs memory for more indexes. */
#define UNINDEXED_MAX 24

/* Open addressing with linear probing, at most half full. A GHashTable cannot hold names that move. */
typedef struct {
  guint32 mask;
  guint32 slots[]; /* 1 + position among the children, or 0 */
} ChildIndex;

static guint32
hash_name (const char *name)
{
  guint32 hash = 2166136261u; /* FNV-1a */

  for (; *name != '\0'; name++)
    hash = (hash ^ (guchar) *name) * 16777619u;
  return hash ^ (hash >> 15);
}

static const char *
name_in_slot (const AcreTree *tree, const Folder *folder, guint32 content)
{
  return acre_tree_name (tree, folder->children[content - 1]);
}

/* The slot that holds the name, or the empty one where it belongs. */
static guint32 *
find_slot (const AcreTree *tree, const Folder *folder, ChildIndex *index, const char *name)
{
  guint32 i = hash_name (name) & index->mask;

  while (index->slots[i] != 0 && strcmp (name_in_slot (tree, folder, index->slots[i]), name) != 0)
    i = (i + 1) & index->mask;
  return &index->slots[i];
}

/* Closes the gap, so that no probe stops short. */
static void
empty_slot (const AcreTree *tree, const Folder *folder, ChildIndex *index, guint32 gap)
{
  for (guint32 i = (gap + 1) & index->mask; index->slots[i] != 0; i = (i + 1) & index->mask) {
    guint32 home = hash_name (name_in_slot (tree, folder, index->slots[i]));

    if (((i - home) & index->mask) >= ((i - gap) & index->mask)) {
      index->slots[gap] = index->slots[i];
      gap = i;
    }
  }
  index->slots[gap] = 0;
}

static ChildIndex *
get_index (const AcreTree *tree, AcreNode node)
{
  if (g_hash_table_size (tree->child_indexes) == 0)
    return NULL;
  return g_hash_table_lookup (tree->child_indexes, GUINT_TO_POINTER (node));
}

/* NULL for a folder that is too small to need one. */
static ChildIndex *
ensure_index (const AcreTree *tree, AcreNode node)
{
  const Folder *folder = acre_tree_folder (tree, node);
  ChildIndex *index = get_index (tree, node);
  gsize n_slots;

  if (index != NULL || folder->n_children <= UNINDEXED_MAX)
    return index;

  n_slots = (gsize) 2 << g_bit_storage (folder->n_children);
  index = g_malloc0 (sizeof (ChildIndex) + n_slots * sizeof (guint32));
  index->mask = n_slots - 1;
  for (guint32 content = 1; content <= folder->n_children; content++)
    *find_slot (tree, folder, index, name_in_slot (tree, folder, content)) = content;
  g_hash_table_insert (tree->child_indexes, GUINT_TO_POINTER (node), index);
  return index;
}

void
acre_children_init (AcreTree *tree)
{
  tree->child_indexes = g_hash_table_new_full (NULL, NULL, NULL, g_free);
}

void
acre_children_drop_index (AcreTree *tree, AcreNode folder)
{
  g_hash_table_remove (tree->child_indexes, GUINT_TO_POINTER (folder));
}

void
acre_children_attach (AcreTree *tree, AcreNode folder, AcreNode child)
{
  Folder *record = acre_tree_folder (tree, folder);
  ChildIndex *index = get_index (tree, folder);
  guint32 length = record->n_children;

  if ((length & (length - 1)) == 0)
    record->children = g_renew (AcreNode, record->children, MAX (4, 2 * (gsize) length));
  record->children[record->n_children++] = child;
  tree->nodes[child].parent = folder;

  if (index != NULL && record->n_children > index->mask / 2)
    acre_children_drop_index (tree, folder);
  else if (index != NULL)
    *find_slot (tree, record, index, acre_tree_name (tree, child)) = record->n_children;
}

void
acre_children_detach (AcreTree *tree, AcreNode child)
{
  AcreNode parent = tree->nodes[child].parent;
  Folder *folder = acre_tree_folder (tree, parent);
  ChildIndex *index = ensure_index (tree, parent);
  AcreNode last = folder->children[folder->n_children - 1];
  guint32 position = 0;

  if (index != NULL) {
    guint32 *slot = find_slot (tree, folder, index, acre_tree_name (tree, child));

    position = *slot - 1;
    empty_slot (tree, folder, index, slot - index->slots);
    if (last != child)
      *find_slot (tree, folder, index, acre_tree_name (tree, last)) = position + 1;
  } else {
    while (folder->children[position] != child)
      position++;
  }
  folder->children[position] = last;
  folder->n_children--;
}

AcreNode
acre_tree_find_child (const AcreTree *tree, AcreNode folder, const char *name)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  if (n_children > UNINDEXED_MAX) {
    guint32 content = *find_slot (tree, acre_tree_folder (tree, folder), ensure_index (tree, folder), name);

    return content != 0 ? children[content - 1] : ACRE_NO_NODE;
  }

  for (guint32 i = 0; i < n_children; i++)
    if (strcmp (acre_tree_name (tree, children[i]), name) == 0)
      return children[i];
  return ACRE_NO_NODE;
}
