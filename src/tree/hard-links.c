/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts a file with several links once, at the link whose path sorts first. */

#include "tree/tree-private.h"

typedef struct {
  guint64 device;
  guint64 number;
  Sizes sizes;
  AcreNode *links;  /* those in the tree */
  guint32 n_listed; /* length of `links` */
  guint32 n_links;  /* as the file system counts them */
  AcreNode counted; /* ACRE_NO_NODE while it is counted at no link */
} Inode;

static guint
inode_hash (gconstpointer data)
{
  const Inode *inode = data;

  return acre_identity (inode->device, inode->number, 0);
}

static gboolean
inode_equal (gconstpointer a, gconstpointer b)
{
  const Inode *first = a, *second = b;

  return first->device == second->device && first->number == second->number;
}

static void
inode_free (gpointer data)
{
  Inode *inode = data;

  g_free (inode->links);
  g_free (inode);
}

static Inode *
inode_of (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].linked ? g_hash_table_lookup (tree->node_inodes, GUINT_TO_POINTER (node)) : NULL;
}

static void
count_at (AcreTree *tree, Inode *inode, AcreNode node)
{
  if (inode->counted != ACRE_NO_NODE && inode->counted != node)
    acre_totals_set_size (tree, inode->counted, (Sizes){ 0 });
  inode->counted = node;
  if (node != ACRE_NO_NODE)
    acre_totals_set_size (tree, node, inode->sizes);
  else
    g_hash_table_add (tree->uncounted_inodes, inode);
}

static Inode *
add_link (AcreTree *tree, AcreNode node, const Inode *key)
{
  Inode *inode = g_hash_table_lookup (tree->inodes, key);

  if (inode == NULL) {
    inode = g_memdup2 (key, sizeof (Inode));
    inode->counted = node;
    g_hash_table_add (tree->inodes, inode);
  }
  inode->links = g_renew (AcreNode, inode->links, (gsize) 1 << g_bit_storage (inode->n_listed));
  inode->links[inode->n_listed++] = node;
  g_hash_table_insert (tree->node_inodes, GUINT_TO_POINTER (node), inode);
  tree->nodes[node].linked = TRUE;

  acre_totals_touch (tree, tree->nodes[node].parent);
  acre_totals_set_size (tree, node, (Sizes){ 0 });
  if (inode->counted != ACRE_NO_NODE && acre_tree_compare_paths (tree, node, inode->counted) < 0)
    count_at (tree, inode, node);
  return inode;
}

/* A write through one link shows in all of them, though only that one is reported. */
static void
copy_details_to_links (AcreTree *tree, const Inode *inode, const Node *source)
{
  const Node *other =
      &tree->nodes[inode->links[&tree->nodes[inode->links[0]] == source && inode->n_listed > 1]];

  if (other->mtime == source->mtime && other->owner == source->owner)
    return;

  for (guint32 i = 0; i < inode->n_listed; i++) {
    Node *link = &tree->nodes[inode->links[i]];

    link->mtime = source->mtime;
    link->owner = source->owner;
    acre_totals_touch (tree, link->parent);
  }
}

void
acre_links_init (AcreTree *tree)
{
  tree->inodes = g_hash_table_new_full (inode_hash, inode_equal, inode_free, NULL);
  tree->node_inodes = g_hash_table_new (NULL, NULL);
  tree->uncounted_inodes = g_hash_table_new (NULL, NULL);
  tree->unlinked_inodes = g_hash_table_new (NULL, NULL);
}

void
acre_links_copy (AcreTree *copy, const AcreTree *tree)
{
  GHashTableIter iter;
  gpointer original;

  g_hash_table_iter_init (&iter, tree->inodes);
  while (g_hash_table_iter_next (&iter, &original, NULL)) {
    Inode *inode = g_memdup2 (original, sizeof (Inode));

    inode->links = g_memdup2 (inode->links, inode->n_listed * sizeof (AcreNode));
    g_hash_table_add (copy->inodes, inode);
    for (guint32 i = 0; i < inode->n_listed; i++)
      g_hash_table_insert (copy->node_inodes, GUINT_TO_POINTER (inode->links[i]), inode);
  }
}

void
acre_links_update (AcreTree *tree, AcreNode node, const AcreEntry *entry)
{
  const Inode key = { .device = entry->device, .number = entry->inode };
  Inode *inode = inode_of (tree, node);

  if (inode == NULL || !inode_equal (inode, &key)) {
    acre_links_remove (tree, node);
    inode = add_link (tree, node, &key);
  }
  inode->sizes = acre_entry_sizes (entry);
  inode->n_links = entry->n_links;
  count_at (tree, inode, inode->counted);
  copy_details_to_links (tree, inode, &tree->nodes[node]);
}

/* The node keeps its size: it is being removed with it, or is about to get another. */
void
acre_links_remove (AcreTree *tree, AcreNode node)
{
  Inode *inode = inode_of (tree, node);
  guint32 position;

  if (inode == NULL)
    return;

  tree->nodes[node].linked = FALSE;
  g_hash_table_remove (tree->node_inodes, GUINT_TO_POINTER (node));
  for (position = inode->n_listed - 1; inode->links[position] != node; position--)
    ;
  inode->links[position] = inode->links[--inode->n_listed];

  if (inode->n_listed == 0) {
    g_hash_table_remove (tree->uncounted_inodes, inode);
    g_hash_table_remove (tree->unlinked_inodes, inode);
    g_hash_table_remove (tree->inodes, inode);
    return;
  }
  g_hash_table_add (tree->unlinked_inodes, inode);
  if (inode->counted == node) {
    inode->counted = ACRE_NO_NODE;
    g_hash_table_add (tree->uncounted_inodes, inode);
  }
}

void
acre_links_moved (AcreTree *tree, AcreNode node)
{
  Inode *inode = inode_of (tree, node);

  if (inode != NULL && inode->n_listed > 1)
    count_at (tree, inode, ACRE_NO_NODE);
}

void
acre_links_commit (AcreTree *tree)
{
  GHashTableIter iter;
  gpointer uncounted;

  g_hash_table_iter_init (&iter, tree->uncounted_inodes);
  while (g_hash_table_iter_next (&iter, &uncounted, NULL)) {
    Inode *inode = uncounted;
    AcreNode first = inode->links[0];

    for (guint32 i = 1; i < inode->n_listed; i++)
      if (acre_tree_compare_paths (tree, inode->links[i], first) < 0)
        first = inode->links[i];
    count_at (tree, inode, first);
  }
  g_hash_table_remove_all (tree->uncounted_inodes);
}

GArray *
acre_tree_take_remaining_links (AcreTree *tree)
{
  GArray *links = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  GHashTableIter iter;
  const Inode *inode;

  g_hash_table_iter_init (&iter, tree->unlinked_inodes);
  while (g_hash_table_iter_next (&iter, (gpointer *) &inode, NULL))
    g_array_append_val (links, inode->links[0]);
  g_hash_table_remove_all (tree->unlinked_inodes);
  return links;
}

void
acre_links_describe (const AcreTree *tree, AcreNode node, AcreEntry *entry)
{
  const Inode *inode = inode_of (tree, node);

  if (inode == NULL)
    return;
  entry->bytes = inode->sizes.bytes;
  entry->apparent_bytes = inode->sizes.apparent_bytes;
  entry->device = inode->device;
  entry->inode = inode->number;
  entry->n_links = MAX (inode->n_links, inode->n_listed);
}

AcreNode
acre_tree_counted_at (const AcreTree *tree, AcreNode node)
{
  const Inode *inode = inode_of (tree, node);

  return inode != NULL ? inode->counted : node;
}

const AcreNode *
acre_tree_links (const AcreTree *tree, AcreNode node, guint32 *n_links)
{
  const Inode *inode = inode_of (tree, node);

  *n_links = inode != NULL ? inode->n_listed : 0;
  return inode != NULL ? inode->links : NULL;
}

AcreNode
acre_tree_find_inode (const AcreTree *tree, guint64 device, guint64 inode)
{
  const Inode *found = g_hash_table_lookup (tree->inodes, &(Inode){ .device = device, .number = inode });

  return found != NULL ? found->links[0] : ACRE_NO_NODE;
}
