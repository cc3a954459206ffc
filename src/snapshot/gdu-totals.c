/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the hard links in an export of gdu that has no inode numbers but does have the total of each folder.
 * gdu leaves a file's later links out of those totals, so the files of a folder that exceed its total are
 * links to files with the same sizes and time. */

#include "snapshot/gdu.h"

/* The files that have the same sizes and time. */
typedef struct {
  guint n_unclaimed; /* those that are not taken for a later link */
  guint n_later;
  gboolean has_first;
} Twins;

typedef struct {
  AcreTree *tree;
  GHashTable *twins; /* AcreFileKey → Twins, for the files of the folders in excess */
} Search;

/* NULL for a file that cannot account for an excess. */
static Twins *
twins_of (const Search *search, AcreNode node)
{
  AcreFileKey key = acre_file_key (search->tree, node);

  return acre_tree_is_folder (search->tree, node) ? NULL : g_hash_table_lookup (search->twins, &key);
}

static void
list_candidates (const Search *search, AcreNode folder)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (search->tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    AcreFileKey key = acre_file_key (search->tree, children[i]);

    if (key.bytes > 0 || key.apparent_bytes > 0)
      g_hash_table_insert (search->twins, g_memdup2 (&key, sizeof key), g_new0 (Twins, 1));
  }
}

static void
make_link (const Search *search, AcreNode node)
{
  AcreEntry entry = acre_tree_entry (search->tree, node);

  entry.device = entry.bytes ^ (guint64) entry.mtime << 32;
  entry.inode = entry.apparent_bytes;
  entry.n_links = 2;
  acre_tree_update (search->tree, node, &entry);
}

static int
compare_larger_first (gconstpointer a, gconstpointer b, gpointer tree)
{
  AcreFileKey first = acre_file_key (tree, *(const AcreNode *) a);
  AcreFileKey second = acre_file_key (tree, *(const AcreNode *) b);
  guint64 first_size = MAX (first.bytes, first.apparent_bytes);
  guint64 second_size = MAX (second.bytes, second.apparent_bytes);

  return (first_size < second_size) - (first_size > second_size);
}

static void
claim_later_links (const Search *search, AcreExcess excess)
{
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  guint32 n_children;
  const AcreNode *children = acre_tree_children (search->tree, excess.folder, &n_children);

  g_array_sort_with_data (g_array_append_vals (nodes, children, n_children), compare_larger_first,
                          search->tree);
  for (guint i = 0; i < nodes->len; i++) {
    AcreNode node = g_array_index (nodes, AcreNode, i);
    AcreFileKey key = acre_file_key (search->tree, node);
    Twins *twins = twins_of (search, node);

    if (twins == NULL || twins->n_unclaimed < 2 || key.bytes > excess.bytes ||
        key.apparent_bytes > excess.apparent_bytes)
      continue;
    excess.bytes -= key.bytes;
    excess.apparent_bytes -= key.apparent_bytes;
    twins->n_unclaimed--;
    twins->n_later++;
    make_link (search, node);
  }
}

void
acre_infer_gdu_links (AcreTree *tree, const GArray *excesses)
{
  g_autoptr (GHashTable) table = acre_file_key_table_new (g_free);
  const Search search = { tree, table };
  Twins *twins;

  for (guint i = 0; i < excesses->len; i++)
    list_candidates (&search, g_array_index (excesses, AcreExcess, i).folder);
  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++)
    if ((twins = twins_of (&search, node)) != NULL)
      twins->n_unclaimed++;

  for (guint i = 0; i < excesses->len; i++)
    claim_later_links (&search, g_array_index (excesses, AcreExcess, i));

  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
    twins = twins_of (&search, node);
    if (twins != NULL && twins->n_later > 0 && !twins->has_first &&
        acre_tree_entry (tree, node).n_links < 2) {
      twins->has_first = TRUE;
      make_link (&search, node);
    }
  }
}
