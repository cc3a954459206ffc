/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the entries of a tree. */

#include "tree/actual-private.h"

const char *
acre_tree_location (const AcreTree *tree)
{
  return tree->location;
}

gint64
acre_tree_time (const AcreTree *tree)
{
  return tree->time;
}

AcreNode
acre_tree_node_limit (const AcreTree *tree)
{
  return tree->n_nodes;
}

AcreNode
acre_tree_parent (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].parent;
}

const char *
acre_tree_name (const AcreTree *tree, AcreNode node)
{
  return acre_name_pool_get (&tree->names, tree->nodes[node].name);
}

AcreKind
acre_tree_kind (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].kind;
}

gboolean
acre_tree_is_folder (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].kind == ACRE_KIND_FOLDER;
}

AcreSkip
acre_tree_skip (const AcreTree *tree, AcreNode node)
{
  return acre_node_skip (&tree->nodes[node]);
}

guint8
acre_tree_error (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].error;
}

guint32
acre_tree_mtime (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].mtime;
}

guint32
acre_tree_owner (const AcreTree *tree, AcreNode node)
{
  return g_array_index (tree->owners, guint32, tree->nodes[node].owner);
}

guint32
acre_tree_identity (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].identity;
}

gboolean
acre_tree_is_unread (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].unread;
}

guint32
acre_tree_stamp (const AcreTree *tree, AcreNode node)
{
  return acre_tree_is_folder (tree, node) ? acre_tree_folder (tree, node)->stamp : 0;
}

gboolean
acre_tree_exists (const AcreTree *tree, AcreNode node)
{
  return node < tree->n_nodes && tree->nodes[node].name != 0;
}

AcreHandle
acre_tree_handle (const AcreTree *tree, AcreNode node)
{
  guint32 serial =
      acre_tree_is_folder (tree, node) ? acre_tree_folder (tree, node)->serial : tree->nodes[node].serial;

  return (AcreHandle) serial << 32 | node;
}

AcreNode
acre_tree_resolve (const AcreTree *tree, AcreHandle handle)
{
  AcreNode node = (AcreNode) handle;

  return acre_tree_exists (tree, node) && acre_tree_handle (tree, node) == handle ? node : ACRE_NO_NODE;
}

const AcreNode *
acre_tree_children (const AcreTree *tree, AcreNode node, guint32 *n_children)
{
  const Folder *folder;

  if (!acre_tree_is_folder (tree, node)) {
    *n_children = 0;
    return NULL;
  }
  folder = acre_tree_folder (tree, node);
  *n_children = folder->n_children;
  return folder->children;
}

AcreEntry
acre_tree_entry (const AcreTree *tree, AcreNode node)
{
  const Node *record = &tree->nodes[node];
  const Sizes own = acre_tree_own_sizes (tree, node);
  AcreEntry entry = {
    .bytes = own.bytes,
    .apparent_bytes = own.apparent_bytes,
    .n_links = 1,
    .mtime = record->mtime,
    .owner = acre_tree_owner (tree, node),
    .identity = record->identity,
    .kind = record->kind,
    .skip = acre_node_skip (record),
    .error = record->error,
    .estimate = acre_node_estimate (record),
  };

  acre_links_describe (tree, node, &entry);
  return entry;
}

static Sizes
total_sizes (const AcreTree *tree, AcreNode node)
{
  return tree->nodes[node].kind == ACRE_KIND_FOLDER ? acre_tree_folder (tree, node)->total
                                                    : acre_tree_own_sizes (tree, node);
}

/* Inline, so that asking for one metric reads only that one. */
static inline AcreTotals
totals_of (const AcreTree *tree, AcreNode node)
{
  const Node *record = &tree->nodes[node];
  const Sizes sizes = total_sizes (tree, node);
  AcreTotals totals = { .bytes = sizes.bytes,
                        .apparent_bytes = sizes.apparent_bytes,
                        .actual_bytes = sizes.bytes };

  if (record->kind == ACRE_KIND_FOLDER) {
    const Folder *folder = acre_tree_folder (tree, node);

    totals.files = folder->files;
    totals.folders = folder->folders;
    totals.errors = folder->errors;
    totals.usage_estimates = folder->usage_estimates;
    totals.length_estimates = folder->length_estimates;
  } else {
    totals.files = acre_node_skip (record) != ACRE_SKIP_EXCLUDED;
    totals.errors = record->error != 0;
    totals.usage_estimates = acre_node_estimate (record) == ACRE_ESTIMATE_USAGE;
    totals.length_estimates = acre_node_estimate (record) == ACRE_ESTIMATE_LENGTH;
  }
  return totals;
}

AcreTotals
acre_tree_totals (const AcreTree *tree, AcreNode node)
{
  AcreTotals totals = totals_of (tree, node);

  if (tree->actual != NULL)
    acre_actual_get_totals (tree, node, &totals);
  return totals;
}

static inline guint64
size_in (const AcreTree *tree, AcreNode node, AcreMetric metric)
{
  const AcreTotals totals = totals_of (tree, node);

  if (metric == ACRE_METRIC_ACTUAL_BYTES)
    return acre_tree_totals (tree, node).actual_bytes;

  return acre_totals_get (&totals, metric);
}

guint64
acre_tree_size (const AcreTree *tree, AcreNode node, AcreMetric metric)
{
  return size_in (tree, node, metric);
}

guint64
acre_tree_own_size (const AcreTree *tree, AcreNode node, AcreMetric metric)
{
  const Sizes own = acre_tree_own_sizes (tree, node);

  if (!acre_tree_is_folder (tree, node))
    return size_in (tree, node, metric);
  return acre_totals_get (
      &(AcreTotals){ .bytes = own.bytes, .apparent_bytes = own.apparent_bytes, .actual_bytes = own.bytes },
      metric);
}

/* Children lie anywhere in the array of nodes, so they are prefetched this many iterations ahead. */
#define LOOK_AHEAD 32

AcreSmallFiles
acre_tree_sum_small_files (
    const AcreTree *tree, AcreNode folder, AcreMetric metric, guint64 least, GArray *large)
{
  AcreSmallFiles small = { 0 };
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    const Node *record = &tree->nodes[children[i]];
    gboolean is_plain =
        record->kind != ACRE_KIND_FOLDER && acre_node_skip (record) == ACRE_SKIP_NONE && record->error == 0;
    guint64 size = is_plain ? size_in (tree, children[i], metric) : least;

    __builtin_prefetch (&tree->nodes[children[MIN (i + LOOK_AHEAD, n_children - 1)]]);
    if (size >= least) {
      g_array_append_vals (large, &children[i], 1);
      continue;
    }
    small.n++;
    small.size += size;
    small.largest = MAX (small.largest, size);
  }
  return small;
}
