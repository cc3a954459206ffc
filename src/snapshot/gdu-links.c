/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Repairs the hard links of an older gdu's export. It marks only the second and later links to a file, and
 * writes the first as a file of its own, which would be counted twice. */

#include "snapshot/gdu.h"

/* A marked link, and the unmarked one that was found for it. */
typedef struct {
  AcreNode marked, first;
} Match;

static guint
hash_key (gconstpointer data)
{
  const AcreFileKey *key = data;

  return acre_identity (key->bytes, key->apparent_bytes, key->mtime);
}

static gboolean
keys_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (AcreFileKey)) == 0;
}

AcreFileKey
acre_file_key (const AcreTree *tree, AcreNode node)
{
  AcreEntry entry = acre_tree_entry (tree, node);

  return (AcreFileKey){ entry.bytes, entry.apparent_bytes, entry.mtime };
}

GHashTable *
acre_file_key_table_new (GDestroyNotify free_value)
{
  return g_hash_table_new_full (hash_key, keys_equal, g_free, free_value);
}

/* AcreFileKey → GQueue of a marked link for each file. Returns their number. */
static guint
list_marked (const AcreTree *tree, GHashTable *waiting)
{
  guint n_files = 0;

  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
    AcreEntry entry = acre_tree_entry (tree, node);
    AcreFileKey key = acre_file_key (tree, node);

    if (entry.n_links < 2 || acre_tree_counted_at (tree, node) != node)
      continue;
    if (!g_hash_table_contains (waiting, &key))
      g_hash_table_insert (waiting, g_memdup2 (&key, sizeof key), g_queue_new ());
    g_queue_push_tail (g_hash_table_lookup (waiting, &key), GUINT_TO_POINTER (node));
    n_files++;
  }
  return n_files;
}

void
acre_repair_gdu_links (AcreTree *tree)
{
  g_autoptr (GHashTable) waiting = acre_file_key_table_new ((GDestroyNotify) g_queue_free);
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (Match));
  guint n_files = list_marked (tree, waiting);

  for (AcreNode node = 0; node < acre_tree_node_limit (tree) && matches->len < n_files; node++) {
    AcreEntry entry = acre_tree_entry (tree, node);
    AcreFileKey key = acre_file_key (tree, node);
    GQueue *marked = g_hash_table_lookup (waiting, &key);

    if (marked != NULL && marked->length > 0 && entry.n_links == 1 && entry.kind != ACRE_KIND_FOLDER)
      g_array_append_vals (matches, &(Match){ GPOINTER_TO_UINT (g_queue_pop_head (marked)), node }, 1);
  }

  /* If one has no match, this gdu marks every link after all. */
  for (guint i = 0; matches->len == n_files && i < n_files; i++) {
    const Match *match = &g_array_index (matches, Match, i);
    AcreEntry entry = acre_tree_entry (tree, match->marked);

    acre_tree_update (tree, match->first, &entry);
  }
}
