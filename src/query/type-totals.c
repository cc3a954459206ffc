/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Adds up the files below a folder by extension. */

#include "query/query.h"

#include <string.h>

#include "query/subtree.h"
#include "tree/remote-nodes.h"

static void
count_file (GHashTable *totals, const AcreTree *tree, AcreNode file, AcreMetric metric)
{
  char extension[ACRE_EXTENSION_SIZE];
  AcreExtensionTotal *total;

  acre_file_extension_of (acre_tree_label (tree, file), extension);
  total = g_hash_table_lookup (totals, extension);
  if (total == NULL) {
    total = g_new0 (AcreExtensionTotal, 1);
    g_strlcpy (total->extension, extension, sizeof total->extension);
    total->type = acre_file_type_of_extension (extension);
    g_hash_table_insert (totals, total->extension, total);
  }
  total->files++;
  total->size += acre_tree_size (tree, file, metric);
}

static int
compare_totals (gconstpointer first, gconstpointer second)
{
  const AcreExtensionTotal *a = first, *b = second;

  if (a->size != b->size)
    return a->size > b->size ? -1 : 1;
  return strcmp (a->extension, b->extension);
}

static GArray *
sort_totals (GHashTable *totals)
{
  GArray *sorted = g_array_sized_new (FALSE, FALSE, sizeof (AcreExtensionTotal), g_hash_table_size (totals));
  GHashTableIter iter;
  gpointer total;

  g_hash_table_iter_init (&iter, totals);
  while (g_hash_table_iter_next (&iter, NULL, &total))
    g_array_append_vals (sorted, total, 1);
  g_array_sort (sorted, compare_totals);
  return sorted;
}

GArray *
acre_tree_total_by_extension (const AcreTree *tree,
                              AcreNode folder,
                              AcreMetric metric,
                              GCancellable *cancellable)
{
  g_autoptr (GHashTable) totals = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr (AcreSubtree) subtree = NULL;

  g_return_val_if_fail (acre_tree_exists (tree, folder), NULL);

  subtree = acre_subtree_new (tree, folder);
  for (guint32 i = 0; i < subtree->n_files; i++) {
    if (g_cancellable_is_cancelled (cancellable))
      return NULL;
    if (acre_tree_skip (tree, subtree->files[i]) != ACRE_SKIP_EXCLUDED)
      count_file (totals, tree, subtree->files[i], metric);
  }
  return sort_totals (totals);
}
