/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts a folder and the expanded folders in it into one run of rows. */

#include "query/listing.h"

#include "query/node-sort.h"
#include "query/subtree.h"

typedef struct {
  AcreNode node;
  guint32 depth;
} Pending;

typedef struct {
  const AcreTree *tree;
  AcreOrder order;
  guint32 *newest; /* by node, for folders */
  GArray *stack;   /* of Pending, with the next row on top */
} Lister;

static guint32
modified_time (const Lister *lister, AcreNode node)
{
  return acre_tree_is_folder (lister->tree, node) ? lister->newest[node]
                                                  : acre_tree_mtime (lister->tree, node);
}

static guint64
sort_value (const Lister *lister, AcreNode node)
{
  AcreTotals totals;

  switch (lister->order.sort) {
  case ACRE_SORT_SIZE:
    return acre_tree_size (lister->tree, node, lister->order.metric);
  case ACRE_SORT_ITEMS:
    /* One more, to keep empty folders apart from files. */
    totals = acre_tree_totals (lister->tree, node);
    return acre_tree_is_folder (lister->tree, node) ? (guint64) totals.files + totals.folders + 1 : 0;
  case ACRE_SORT_MODIFIED:
    return modified_time (lister, node);
  default:
    return 0;
  }
}

static void
push_children (Lister *lister, AcreNode folder, guint32 depth)
{
  gboolean names_descend = lister->order.sort == ACRE_SORT_NAME && lister->order.descending;
  guint32 n_children;
  const AcreNode *children = acre_tree_children (lister->tree, folder, &n_children);
  g_autofree AcreRankedNode *sorted = g_new (AcreRankedNode, n_children);

  for (guint32 i = 0; i < n_children; i++) {
    guint64 value = sort_value (lister, children[i]);

    sorted[i] = (AcreRankedNode){ lister->order.descending ? ~value : value, children[i] };
  }
  acre_sort_nodes (lister->tree, sorted, n_children);
  for (guint32 i = 0; i < n_children; i++) {
    Pending pending = { sorted[names_descend ? i : n_children - 1 - i].node, depth };

    g_array_append_val (lister->stack, pending);
  }
}

AcreListing *
acre_listing_new (
    const AcreTree *tree, AcreNode folder, const GArray *expanded, AcreOrder order, GCancellable *cancellable)
{
  g_autoptr (GHashTable) open = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (Pending));
  g_autoptr (AcreListing) listing = NULL;
  g_autoptr (AcreSubtree) subtree = NULL;
  g_autofree guint32 *newest = NULL;
  Lister lister;

  g_return_val_if_fail (acre_tree_exists (tree, folder) && expanded != NULL, NULL);

  for (guint i = 0; i < expanded->len; i++)
    g_hash_table_add (open,
                      GUINT_TO_POINTER (acre_tree_resolve (tree, g_array_index (expanded, AcreHandle, i))));
  subtree = acre_subtree_new (tree, folder);
  newest = acre_subtree_dup_newest_times (subtree, tree);
  lister = (Lister){ tree, order, newest, stack };
  listing = g_new (AcreListing, 1);
  listing->folder = acre_tree_handle (tree, folder);
  listing->handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  listing->rows = g_array_new (FALSE, FALSE, sizeof (AcreListingRow));

  push_children (&lister, folder, 0);
  while (stack->len > 0) {
    Pending next = g_array_index (stack, Pending, stack->len - 1);
    AcreHandle handle = acre_tree_handle (tree, next.node);
    AcreListingRow row = {
      .depth = next.depth,
      .expanded =
          acre_tree_is_folder (tree, next.node) && g_hash_table_contains (open, GUINT_TO_POINTER (next.node)),
      .modified = modified_time (&lister, next.node),
    };

    if (g_cancellable_is_cancelled (cancellable))
      return NULL;
    g_array_set_size (stack, stack->len - 1);
    g_array_append_val (listing->handles, handle);
    g_array_append_val (listing->rows, row);
    if (row.expanded)
      push_children (&lister, next.node, next.depth + 1);
  }
  return g_steal_pointer (&listing);
}

void
acre_listing_free (AcreListing *listing)
{
  g_array_unref (listing->handles);
  g_array_unref (listing->rows);
  g_free (listing);
}
