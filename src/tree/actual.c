/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the table of actual sizes: four bytes for each entry, and a record for each file that shares. */

#include "tree/actual-private.h"

#include <string.h>

G_STATIC_ASSERT (sizeof (Slot) == 4);

static Slot *
ensure_slot (AcreTree *tree, AcreNode node)
{
  if (node >= tree->actual->slots->len)
    g_array_set_size (tree->actual->slots, tree->n_nodes);
  return &g_array_index (tree->actual->slots, Slot, node);
}

static FolderSum *
ensure_sum (AcreTree *tree, AcreNode folder)
{
  if (tree->nodes[folder].folder >= tree->actual->folders->len)
    g_array_set_size (tree->actual->folders, tree->n_folders);
  return &g_array_index (tree->actual->folders, FolderSum, tree->nodes[folder].folder);
}

gboolean
acre_tree_has_actual (const AcreTree *tree)
{
  return tree->actual != NULL;
}

void
acre_tree_enable_actual (AcreTree *tree)
{
  if (tree->actual != NULL)
    return;

  tree->actual = g_new0 (AcreActualTable, 1);
  tree->actual->slots = g_array_new (FALSE, TRUE, sizeof (Slot));
  tree->actual->folders = g_array_new (FALSE, TRUE, sizeof (FolderSum));
  tree->actual->records = g_array_new (FALSE, FALSE, sizeof (Record));
  tree->actual->free_records = g_array_new (FALSE, FALSE, sizeof (guint32));
  tree->actual->released = g_array_new (FALSE, FALSE, sizeof (AcreRun));
  g_array_set_size (tree->actual->folders, tree->n_folders);
  for (guint32 i = 0; i < tree->n_folders; i++)
    g_array_index (tree->actual->folders, FolderSum, i).bytes = tree->folders[i].total.bytes;
}

void
acre_tree_disable_actual (AcreTree *tree)
{
  if (tree->actual == NULL)
    return;

  acre_totals_flush (tree);
  g_clear_pointer (&tree->actual, acre_actual_free);
  for (AcreNode node = 0; node < tree->n_nodes; node++)
    if (acre_tree_exists (tree, node) && acre_tree_is_folder (tree, node))
      acre_totals_touch (tree, node);
}

AcreActualTable *
acre_actual_copy (const AcreActualTable *table)
{
  AcreActualTable *copy = g_new (AcreActualTable, 1);

  *copy = (AcreActualTable){
    g_array_copy (table->slots),    g_array_copy (table->folders),
    g_array_copy (table->records),  g_array_copy (table->free_records),
    g_array_copy (table->released), table->sharing != NULL ? acre_sharing_ref (table->sharing) : NULL,
  };
  for (guint i = 0; i < copy->records->len; i++) {
    Record *record = &g_array_index (copy->records, Record, i);

    record->runs = g_memdup2 (record->runs, record->n_runs * sizeof (AcreRun));
  }
  return copy;
}

void
acre_actual_free (AcreActualTable *table)
{
  for (guint i = 0; i < table->records->len; i++)
    g_free (g_array_index (table->records, Record, i).runs);
  g_array_unref (table->slots);
  g_array_unref (table->folders);
  g_array_unref (table->records);
  g_array_unref (table->free_records);
  g_array_unref (table->released);
  g_clear_pointer (&table->sharing, acre_sharing_unref);
  g_free (table);
}

/* Totals */

/* An entry without disk usage has no blocks, whatever its slot says. So a file with several links counts
 * where its disk usage does. */
void
acre_actual_get_totals (const AcreTree *tree, AcreNode node, AcreTotals *totals)
{
  const Slot slot = acre_actual_slot (tree, node);

  if (acre_tree_is_folder (tree, node)) {
    const GArray *folders = tree->actual->folders;
    guint32 index = tree->nodes[node].folder;
    FolderSum sum = index < folders->len ? g_array_index (folders, FolderSum, index) : (FolderSum){ 0 };

    totals->actual_bytes = sum.bytes;
    totals->actual_estimates = sum.estimates;
    return;
  }

  totals->actual_bytes = acre_tree_own_sizes (tree, node).bytes;
  if (!slot.known || totals->actual_bytes == 0)
    return;
  totals->actual_estimates = (slot.flags & ACRE_BLOCKS_UNCOMPRESSED) != 0;
  totals->actual_bytes = slot.value;
  if (slot.has_record)
    totals->actual_bytes = acre_actual_record (tree, slot.value)->own_bytes +
                           acre_actual_record (tree, slot.value)->charged_bytes;
}

void
acre_actual_count (AcreTree *tree, AcreNode node, int sign)
{
  AcreTotals totals = { 0 };

  acre_actual_get_totals (tree, node, &totals);
  acre_totals_add (acre_totals_touch (tree, tree->nodes[node].parent), &totals, sign);
}

void
acre_actual_add_to_folder (AcreTree *tree, AcreNode folder, const AcreTotals *change)
{
  FolderSum *sum = ensure_sum (tree, folder);

  sum->bytes += change->actual_bytes;
  sum->estimates += change->actual_estimates;
}

void
acre_actual_set_charge (AcreTree *tree, Record *record, guint64 charged_bytes)
{
  if (record->charged_bytes == charged_bytes)
    return;
  acre_actual_count (tree, record->node, -1);
  record->charged_bytes = charged_bytes;
  acre_actual_count (tree, record->node, +1);
}

/* Blocks */

static void
drop_record (AcreTree *tree, Slot *slot)
{
  guint32 index = slot->value;
  Record *record;

  if (!slot->has_record)
    return;
  record = acre_actual_record (tree, index);
  g_array_append_vals (tree->actual->released, record->runs, record->n_runs);
  g_free (record->runs);
  *record = (Record){ .node = ACRE_NO_NODE };
  g_array_append_val (tree->actual->free_records, index);
  slot->has_record = FALSE;
}

static guint32
add_record (AcreActualTable *table, const Record *record)
{
  guint32 index = table->records->len;

  if (table->free_records->len > 0) {
    index = g_array_index (table->free_records, guint32, table->free_records->len - 1);
    g_array_set_size (table->free_records, table->free_records->len - 1);
  } else if (index <= SLOT_VALUE_MAX) {
    g_array_set_size (table->records, index + 1);
  } else {
    g_error ("More than 2^27 files share blocks");
  }
  g_array_index (table->records, Record, index) = *record;
  return index;
}

void
acre_actual_forget (AcreTree *tree, AcreNode node)
{
  if (acre_tree_is_folder (tree, node)) {
    *ensure_sum (tree, node) = (FolderSum){ 0 };
  } else if (node < tree->actual->slots->len) {
    drop_record (tree, ensure_slot (tree, node));
    *ensure_slot (tree, node) = (Slot){ 0 };
  }
}

guint64
acre_blocks_sum (const AcreBlocks *blocks)
{
  guint64 bytes = blocks->own_bytes;

  for (guint32 i = 0; i < blocks->n_runs; i++)
    bytes += blocks->runs[i].bytes;
  return bytes;
}

static AcreBlocks
stored_blocks (const AcreTree *tree, Slot slot)
{
  const Record *record;

  if (!slot.has_record)
    return (AcreBlocks){ slot.value, slot.flags };
  record = acre_actual_record (tree, slot.value);
  return (AcreBlocks){ record->own_bytes, slot.flags, record->n_runs, record->runs };
}

gboolean
acre_tree_get_blocks (const AcreTree *tree, AcreNode node, AcreBlocks *blocks)
{
  guint64 bytes = acre_tree_own_sizes (tree, node).bytes;

  *blocks = (AcreBlocks){ .own_bytes = bytes };
  if (tree->actual != NULL && bytes > 0 && acre_actual_slot (tree, node).known)
    *blocks = stored_blocks (tree, acre_actual_slot (tree, node));
  return blocks->own_bytes != bytes || blocks->flags != 0 || blocks->n_runs > 0;
}

static gboolean
blocks_equal (const AcreBlocks *a, const AcreBlocks *b)
{
  return a->own_bytes == b->own_bytes && a->flags == b->flags && a->n_runs == b->n_runs &&
         (a->n_runs == 0 || memcmp (a->runs, b->runs, a->n_runs * sizeof (AcreRun)) == 0);
}

/* Until the next sharing, a file keeps its charge, and a new one is charged in full as by its disk usage. */
void
acre_tree_set_blocks (AcreTree *tree, AcreNode node, const AcreBlocks *blocks)
{
  Record record = { blocks->own_bytes, acre_blocks_sum (blocks) - blocks->own_bytes, NULL, blocks->n_runs,
                    node };
  const AcreBlocks plain = { acre_tree_entry (tree, node).bytes };
  gboolean differs = !blocks_equal (&plain, blocks);
  AcreBlocks old;
  Slot *slot;

  g_return_if_fail (tree->actual != NULL && !acre_tree_is_folder (tree, node));

  slot = ensure_slot (tree, node);
  old = slot->known ? stored_blocks (tree, *slot) : plain;
  if (slot->known == differs && blocks_equal (&old, blocks))
    return;

  acre_actual_count (tree, node, -1);
  if (old.n_runs > 0)
    record.charged_bytes = MIN (record.charged_bytes, acre_actual_record (tree, slot->value)->charged_bytes);
  record.runs = g_memdup2 (blocks->runs, blocks->n_runs * sizeof (AcreRun));
  drop_record (tree, slot);
  slot->known = differs;
  slot->flags = blocks->flags;
  slot->has_record = differs && (blocks->n_runs > 0 || blocks->own_bytes > SLOT_VALUE_MAX);
  slot->value = slot->has_record ? add_record (tree->actual, &record) : blocks->own_bytes;
  acre_actual_count (tree, node, +1);
}

/* Summaries */

#define SUMMARY_FLAG_BITS 2

guint64
acre_tree_get_actual_summary (const AcreTree *tree, AcreNode node)
{
  AcreBlocks blocks;

  if (!acre_tree_get_blocks (tree, node, &blocks))
    return 0;
  return (acre_tree_size (tree, node, ACRE_METRIC_ACTUAL_BYTES) + 1) << SUMMARY_FLAG_BITS | blocks.flags |
         (blocks.n_runs > 0 ? ACRE_BLOCKS_UNREADABLE : 0);
}

void
acre_tree_set_actual_summary (AcreTree *tree, AcreNode node, guint64 summary)
{
  guint64 size = summary >> SUMMARY_FLAG_BITS;
  const AcreBlocks blocks = { size > 0 ? size - 1 : acre_tree_entry (tree, node).bytes,
                              summary & ACRE_BLOCKS_ALL_FLAGS };

  if (tree->actual != NULL && !acre_tree_is_folder (tree, node))
    acre_tree_set_blocks (tree, node, &blocks);
}

/* Staleness */

/* The folder is touched so that the store's listeners hear of it. */
void
acre_tree_mark_stale (AcreTree *tree, AcreNode node)
{
  if (tree->actual == NULL || !acre_actual_slot (tree, node).fresh)
    return;
  ensure_slot (tree, node)->fresh = FALSE;
  acre_totals_touch (tree, tree->nodes[node].parent);
}

AcreNode
acre_tree_next_stale (const AcreTree *tree, AcreNode node)
{
  for (; node < tree->n_nodes; node++)
    if (!acre_actual_slot (tree, node).fresh && tree->nodes[node].bytes > 0 &&
        tree->nodes[node].kind != ACRE_KIND_FOLDER)
      return node;
  return ACRE_NO_NODE;
}

void
acre_tree_take_stale (AcreTree *tree, AcreNode node)
{
  ensure_slot (tree, node)->fresh = TRUE;
}
