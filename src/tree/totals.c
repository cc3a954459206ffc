/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps folder totals right. Changes collect per folder and go up once, so that filling a tree costs the
 * same however deep it is. */

#include "tree/actual-private.h"

static Delta *
delta_of (AcreTree *tree, AcreNode folder)
{
  return &g_array_index (tree->deltas, Delta, acre_tree_folder (tree, folder)->delta - 1);
}

/* Marks the folder as changed, and returns its pending change, which is valid until the next call. */
AcreTotals *
acre_totals_touch (AcreTree *tree, AcreNode folder)
{
  guint n_untouched = 0;

  for (AcreNode node = folder; node != ACRE_NO_NODE && acre_tree_folder (tree, node)->delta == 0;
       node = tree->nodes[node].parent)
    n_untouched++;

  if (n_untouched > 0) {
    guint end = tree->deltas->len + n_untouched;
    AcreNode node = folder;

    g_array_set_size (tree->deltas, end);
    for (guint i = 0; i < n_untouched; i++, node = tree->nodes[node].parent) {
      acre_tree_folder (tree, node)->delta = end - i;
      *delta_of (tree, node) = (Delta){ .folder = node };
    }
  }
  return &delta_of (tree, folder)->change;
}

/* Adds the node and all below it to its parent, or with a sign of -1 takes it away. */
void
acre_totals_count (AcreTree *tree, AcreNode node, int sign)
{
  AcreTotals totals = acre_tree_totals (tree, node);

  totals.folders += acre_tree_is_folder (tree, node) && acre_tree_skip (tree, node) != ACRE_SKIP_EXCLUDED;
  acre_totals_add (acre_totals_touch (tree, tree->nodes[node].parent), &totals, sign);
}

void
acre_totals_set_size (AcreTree *tree, AcreNode node, Sizes sizes)
{
  Node *record = &tree->nodes[node];
  const Sizes old = acre_tree_own_sizes (tree, node);
  gboolean large = MAX (sizes.bytes, sizes.apparent_bytes) >= LARGE_SIZE;
  gboolean in_table = tree->actual != NULL && record->kind != ACRE_KIND_FOLDER;
  AcreTotals *change;

  if (old.bytes == sizes.bytes && old.apparent_bytes == sizes.apparent_bytes)
    return;

  if (in_table)
    acre_actual_count (tree, node, -1);
  change = acre_totals_touch (tree, record->kind == ACRE_KIND_FOLDER ? node : record->parent);
  change->bytes += sizes.bytes - old.bytes;
  change->actual_bytes += in_table ? 0 : sizes.bytes - old.bytes;
  change->apparent_bytes += sizes.apparent_bytes - old.apparent_bytes;

  if (large)
    g_hash_table_insert (tree->large_sizes, GUINT_TO_POINTER (node), g_memdup2 (&sizes, sizeof sizes));
  else if (record->bytes == LARGE_SIZE)
    g_hash_table_remove (tree->large_sizes, GUINT_TO_POINTER (node));
  record->bytes = large ? LARGE_SIZE : sizes.bytes;
  record->apparent_bytes = large ? LARGE_SIZE : sizes.apparent_bytes;
  if (in_table) {
    acre_actual_count (tree, node, +1);
    acre_tree_mark_stale (tree, node);
  }
}

void
acre_totals_flush (AcreTree *tree)
{
  guint32 stamp = acre_tree_folder (tree, ACRE_ROOT)->stamp + 1;

  for (guint i = tree->deltas->len; i-- > 0;) {
    const Delta *delta = &g_array_index (tree->deltas, Delta, i);
    const Node *record = &tree->nodes[delta->folder];
    Folder *folder = acre_tree_folder (tree, delta->folder);

    folder->total.bytes += delta->change.bytes;
    folder->total.apparent_bytes += delta->change.apparent_bytes;
    folder->files += delta->change.files;
    folder->folders += delta->change.folders;
    folder->errors += delta->change.errors;
    folder->usage_estimates += delta->change.usage_estimates;
    folder->length_estimates += delta->change.length_estimates;
    if (tree->actual != NULL)
      acre_actual_add_to_folder (tree, delta->folder, &delta->change);
    folder->stamp = stamp;
    folder->delta = 0;
    if (record->parent != ACRE_NO_NODE)
      acre_totals_add (&delta_of (tree, record->parent)->change, &delta->change, +1);
  }
  g_array_set_size (tree->deltas, 0);
}
