/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the other names of files that have become hard links, by searching the tree for their identities. */

#include "watch/link-finder.h"

struct _AcreLinkFinder {
  AcreScanner *scanner;
  AcreDirtySet *dirty_set;
  GCancellable *cancellable;
  gboolean searching;

  /* Sets of identities. A read that began before the link was made can still add the file with a link count
   * of 1, so each identity is searched for again after the running reads have ended. */
  GHashTable *urgent;
  GHashTable *pending;
  guint64 last_run;
};

AcreLinkFinder *
acre_link_finder_new (AcreScanner *scanner, AcreDirtySet *dirty_set)
{
  AcreLinkFinder *finder = g_new (AcreLinkFinder, 1);

  *finder = (AcreLinkFinder){
    .scanner = scanner,
    .dirty_set = dirty_set,
    .cancellable = g_cancellable_new (),
    .urgent = g_hash_table_new (NULL, NULL),
    .pending = g_hash_table_new (NULL, NULL),
  };
  return finder;
}

void
acre_link_finder_free (AcreLinkFinder *finder)
{
  g_cancellable_cancel (finder->cancellable);
  g_object_unref (finder->cancellable);
  g_hash_table_unref (finder->urgent);
  g_hash_table_unref (finder->pending);
  g_free (finder);
}

void
acre_link_finder_add (AcreLinkFinder *finder, guint32 identity, gboolean urgent)
{
  if (urgent)
    g_hash_table_add (finder->urgent, GUINT_TO_POINTER (identity));
  g_hash_table_add (finder->pending, GUINT_TO_POINTER (identity));
  finder->last_run = acre_scanner_get_latest_run (finder->scanner);
}

static gpointer
search (const AcreTree *tree, gpointer identities, GCancellable *cancellable, GError **error)
{
  GArray *found = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  AcreNode limit = acre_tree_node_limit (tree);

  for (AcreNode node = 0; node < limit; node++) {
    guint32 n_links;

    if (g_hash_table_contains (identities, GUINT_TO_POINTER (acre_tree_identity (tree, node))) &&
        acre_tree_exists (tree, node) && acre_tree_links (tree, node, &n_links) == NULL)
      g_array_append_val (found, node);
  }
  return found;
}

static void
on_searched (GObject *object, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GArray) found = acre_tree_store_read_finish (ACRE_TREE_STORE (object), result, NULL);
  AcreLinkFinder *finder = user_data;

  if (found == NULL)
    return;
  finder->searching = FALSE;
  for (guint i = 0; i < found->len; i++)
    acre_dirty_set_add_entry (finder->dirty_set, g_array_index (found, AcreNode, i));
}

void
acre_link_finder_advance (AcreLinkFinder *finder)
{
  GHashTable **due =
      acre_scanner_has_finished_run (finder->scanner, finder->last_run) ? &finder->pending : &finder->urgent;

  if (finder->searching || g_hash_table_size (*due) == 0)
    return;

  finder->searching = TRUE;
  acre_tree_store_read_async (acre_scanner_get_tree_store (finder->scanner), search, *due,
                              (GDestroyNotify) g_hash_table_unref, (GDestroyNotify) g_array_unref,
                              finder->cancellable, on_searched, finder);
  *due = g_hash_table_new (NULL, NULL);
  g_hash_table_remove_all (finder->urgent);
}

gboolean
acre_link_finder_is_busy (const AcreLinkFinder *finder)
{
  return finder->searching || g_hash_table_size (finder->pending) > 0;
}
