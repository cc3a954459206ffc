/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Adds up what removing some entries would free: each file once, and only if all its hard links go. */

#include "query/reclaim.h"

#include "tree/cursor.h"
#include "tree/roots.h"

/* `links_seen` counts the links that go, by the node at which the tree counts their file. */
static void
add_entry (AcreReclaim *reclaim, const AcreTree *tree, AcreNode node, GHashTable *links_seen)
{
  AcreEntry entry = acre_tree_entry (tree, node);
  gpointer file;
  guint n_seen;

  if (entry.skip == ACRE_SKIP_EXCLUDED || entry.error != 0 || acre_tree_is_unread (tree, node))
    reclaim->incomplete = TRUE;
  if (entry.kind == ACRE_KIND_FOLDER || entry.n_links <= 1) {
    reclaim->bytes += entry.bytes;
    return;
  }

  file = GUINT_TO_POINTER (acre_tree_counted_at (tree, node));
  n_seen = GPOINTER_TO_UINT (g_hash_table_lookup (links_seen, file)) + 1;
  g_hash_table_insert (links_seen, file, GUINT_TO_POINTER (n_seen));
  if (n_seen == 1)
    reclaim->linked_bytes += entry.bytes;
  if (n_seen == entry.n_links) {
    reclaim->linked_bytes -= entry.bytes;
    reclaim->bytes += entry.bytes;
  }
}

static gboolean
lies_in_any (const AcreTree *tree, AcreNode node, GHashTable *nodes)
{
  while ((node = acre_tree_parent (tree, node)) != ACRE_ROOT)
    if (g_hash_table_contains (nodes, GUINT_TO_POINTER (node)))
      return TRUE;
  return FALSE;
}

static void
add_item (AcreReclaim *reclaim,
          const AcreTree *tree,
          AcreNode item,
          GHashTable *links_seen,
          GCancellable *cancellable)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, item);

  reclaim->n_items++;
  while (acre_cursor_next (&cursor) && !g_cancellable_is_cancelled (cancellable))
    if (!cursor.leaving)
      add_entry (reclaim, tree, cursor.node, links_seen);
}

AcreReclaim
acre_tree_measure_reclaim (const AcreTree *tree,
                           const AcreHandle *handles,
                           guint n_handles,
                           GCancellable *cancellable)
{
  g_autoptr (GHashTable) items = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) links_seen = g_hash_table_new (NULL, NULL);
  AcreReclaim reclaim = { 0 };
  GHashTableIter iter;
  gpointer item;

  for (guint i = 0; i < n_handles; i++) {
    AcreNode node = acre_tree_resolve (tree, handles[i]);

    if (node != ACRE_NO_NODE && !acre_tree_is_root (tree, node))
      g_hash_table_add (items, GUINT_TO_POINTER (node));
  }
  g_hash_table_iter_init (&iter, items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    if (!lies_in_any (tree, GPOINTER_TO_UINT (item), items))
      add_item (&reclaim, tree, GPOINTER_TO_UINT (item), links_seen, cancellable);
  return reclaim;
}
