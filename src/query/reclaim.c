/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Adds up what removing some entries would free: each file once, and only if all its hard links go; and each
 * shared block once, and only if all its files go. */

#include "query/reclaim.h"

#include "tree/cursor.h"
#include "tree/roots.h"
#include "tree/sharing.h"

typedef struct {
  const AcreTree *tree;
  const GArray *segments;    /* NULL without actual sizes */
  GHashTable *links_seen;    /* the node at which a file is counted → how many of its links go */
  GHashTable *holders_seen;  /* a segment's index → how many of its files go */
  GHashTable *file_segments; /* set of indexes: scratch, for one file */
  AcreReclaim reclaim;
} Tally;

static guint
increment (GHashTable *counts, guint key)
{
  guint count = GPOINTER_TO_UINT (g_hash_table_lookup (counts, GUINT_TO_POINTER (key))) + 1;

  g_hash_table_insert (counts, GUINT_TO_POINTER (key), GUINT_TO_POINTER (count));
  return count;
}

static void
add_segment (Tally *tally, guint index)
{
  const AcreSegment *segment = &g_array_index (tally->segments, AcreSegment, index);
  guint n_seen = increment (tally->holders_seen, index);

  if (n_seen == 1)
    tally->reclaim.shared_bytes += segment->bytes;
  if (n_seen == segment->n_files && segment->is_open) {
    tally->reclaim.may_share_outside = TRUE;
  } else if (n_seen == segment->n_files) {
    tally->reclaim.shared_bytes -= segment->bytes;
    tally->reclaim.bytes += segment->bytes;
  }
}

/* For a file of which all links go. */
static void
add_blocks (Tally *tally, const AcreBlocks *blocks)
{
  if ((blocks->flags & ACRE_BLOCKS_UNREADABLE) != 0)
    tally->reclaim.incomplete = TRUE;
  else
    tally->reclaim.bytes += blocks->own_bytes;
  tally->reclaim.uncompressed |= (blocks->flags & ACRE_BLOCKS_UNCOMPRESSED) != 0;
  if (blocks->n_runs == 0)
    return;

  g_hash_table_remove_all (tally->file_segments);
  for (guint32 i = 0; i < blocks->n_runs; i++) {
    guint index, end = acre_segments_find (tally->segments, &blocks->runs[i], &index);

    for (; index < end; index++)
      if (g_hash_table_add (tally->file_segments, GUINT_TO_POINTER (index)))
        add_segment (tally, index);
  }
}

static void
add_entry (Tally *tally, AcreNode node)
{
  AcreEntry entry = acre_tree_entry (tally->tree, node);
  AcreNode file = acre_tree_counted_at (tally->tree, node);
  AcreBlocks blocks = { .own_bytes = entry.bytes };

  if (entry.skip == ACRE_SKIP_EXCLUDED || entry.error != 0 || acre_tree_is_unread (tally->tree, node))
    tally->reclaim.incomplete = TRUE;
  if (tally->segments != NULL)
    acre_tree_get_blocks (tally->tree, file, &blocks);

  if (entry.kind != ACRE_KIND_FOLDER && entry.n_links > 1) {
    guint n_seen = increment (tally->links_seen, file);

    if (n_seen == 1)
      tally->reclaim.linked_bytes += acre_blocks_sum (&blocks);
    if (n_seen != entry.n_links)
      return;
    tally->reclaim.linked_bytes -= acre_blocks_sum (&blocks);
  }
  add_blocks (tally, &blocks);
}

static gboolean
lies_in_any (const AcreTree *tree, AcreNode node, GHashTable *nodes)
{
  while ((node = acre_tree_parent (tree, node)) != ACRE_NO_NODE)
    if (g_hash_table_contains (nodes, GUINT_TO_POINTER (node)))
      return TRUE;
  return FALSE;
}

static void
add_item (Tally *tally, AcreNode item, GCancellable *cancellable)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (tally->tree, item);

  tally->reclaim.n_items++;
  while (acre_cursor_next (&cursor) && !g_cancellable_is_cancelled (cancellable))
    if (!cursor.leaving)
      add_entry (tally, cursor.node);
}

static AcreReclaim
measure (const AcreTree *tree,
         const AcreHandle *handles,
         guint n_handles,
         gboolean with_roots,
         GCancellable *cancellable)
{
  g_autoptr (GHashTable) items = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) links_seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) holders_seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) file_segments = g_hash_table_new (NULL, NULL);
  Tally tally = { tree, acre_tree_get_segments (tree), links_seen, holders_seen, file_segments };
  GHashTableIter iter;
  gpointer item;

  for (guint i = 0; i < n_handles; i++) {
    AcreNode node = acre_tree_resolve (tree, handles[i]);

    if (node != ACRE_NO_NODE && (with_roots || !acre_tree_is_root (tree, node)))
      g_hash_table_add (items, GUINT_TO_POINTER (node));
  }
  g_hash_table_iter_init (&iter, items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    if (!lies_in_any (tree, GPOINTER_TO_UINT (item), items))
      add_item (&tally, GPOINTER_TO_UINT (item), cancellable);
  return tally.reclaim;
}

AcreReclaim
acre_tree_measure_reclaim (const AcreTree *tree,
                           const AcreHandle *handles,
                           guint n_handles,
                           GCancellable *cancellable)
{
  return measure (tree, handles, n_handles, FALSE, cancellable);
}

AcreReclaim
acre_tree_measure_ownership (const AcreTree *tree,
                             const AcreHandle *handles,
                             guint n_handles,
                             GCancellable *cancellable)
{
  return measure (tree, handles, n_handles, TRUE, cancellable);
}
