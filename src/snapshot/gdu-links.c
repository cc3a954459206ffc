/* Mends the hard links of an older gdu's export. It marks only the second and later links to a file, and
 * writes the first as a file of its own, which would be counted twice. */

#include "snapshot/readers.h"

/* Files that agree in this may be one. Which of several such is taken for the link makes no odds to a total.
 */
typedef struct {
  guint64 bytes, apparent_bytes, mtime;
} Likeness;

/* A marked link, and the unmarked one that was found for it. */
typedef struct {
  AcreNode marked, first;
} Match;

static guint
hash_likeness (gconstpointer data)
{
  const Likeness *likeness = data;

  return acre_identity (likeness->bytes, likeness->apparent_bytes, likeness->mtime);
}

static gboolean
likenesses_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (Likeness)) == 0;
}

static Likeness
likeness_of (const AcreEntry *entry)
{
  return (Likeness){ entry->bytes, entry->apparent_bytes, entry->mtime };
}

/* Likeness → GQueue of a marked link for each file. Returns their number. */
static guint
list_marked (const AcreTree *tree, GHashTable *waiting)
{
  guint n_files = 0;

  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
    AcreEntry entry = acre_tree_entry (tree, node);
    Likeness likeness = likeness_of (&entry);

    if (entry.n_links < 2 || acre_tree_counted_at (tree, node) != node)
      continue;
    if (!g_hash_table_contains (waiting, &likeness))
      g_hash_table_insert (waiting, g_memdup2 (&likeness, sizeof likeness), g_queue_new ());
    g_queue_push_tail (g_hash_table_lookup (waiting, &likeness), GUINT_TO_POINTER (node));
    n_files++;
  }
  return n_files;
}

void
acre_mend_gdu_links (AcreTree *tree)
{
  g_autoptr (GHashTable) waiting =
      g_hash_table_new_full (hash_likeness, likenesses_equal, g_free, (GDestroyNotify) g_queue_free);
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (Match));
  guint n_files = list_marked (tree, waiting);

  for (AcreNode node = 0; node < acre_tree_node_limit (tree) && matches->len < n_files; node++) {
    AcreEntry entry = acre_tree_entry (tree, node);
    Likeness likeness = likeness_of (&entry);
    GQueue *marked = g_hash_table_lookup (waiting, &likeness);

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
