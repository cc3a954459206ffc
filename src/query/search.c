/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the entries that meet a query: a few threads test each entry alone, then one adds the matches up. */

#include "query/query.h"

#include <string.h>

#include "query/name-pattern.h"
#include "query/ranking.h"
#include "query/subtree.h"
#include "tree/remote-nodes.h"
#include "tree/roots.h"

/* Threads take this many files at a time, and there is no second thread for fewer. */
#define BATCH_SIZE 16384

/* More threads gain nothing, since memory bandwidth is the limit. */
#define MAX_THREADS 4

struct _AcreMatches {
  guint8 *marks; /* an AcreMatch for each node */
  AcreNode n_marks;
  guint32 count;
  guint64 size;
  GArray *ranked;
};

typedef struct {
  const AcreTree *tree;
  const AcreQuery *query;
  const AcreSubtree *subtree;
  GCancellable *cancellable;
  AcreMatches *matches;
  gboolean is_combined;
  gint next_batch; /* atomic */
} Search;

static gboolean
meets_times (const AcreQuery *query, guint32 mtime)
{
  return mtime >= query->modified_since &&
         (query->modified_before == 0 || (mtime != 0 && mtime < query->modified_before));
}

static gboolean
asks_for_type (const AcreQuery *query)
{
  return query->types != 0 || query->extension != NULL;
}

static gboolean
meets_type (const AcreQuery *query, const char *name)
{
  char extension[ACRE_EXTENSION_SIZE];

  acre_file_extension_of (name, extension);
  return (query->extension == NULL || strcmp (extension, query->extension) == 0) &&
         (query->types == 0 || (query->types & 1u << acre_file_type_of_extension (extension)) != 0);
}

static AcreNamePattern *
new_pattern (const AcreQuery *query)
{
  return query->text != NULL && *query->text != '\0' ? acre_name_pattern_new (query->text) : NULL;
}

/* A root of a combined tree is named by its whole location. */
static const char *
last_name (const AcreTree *tree, AcreNode node)
{
  const char *name = acre_tree_name (tree, node);
  const char *slash = acre_tree_parent (tree, node) == ACRE_ROOT ? strrchr (name, '/') : NULL;

  return slash != NULL && slash[1] != '\0' ? slash + 1 : acre_tree_label (tree, node);
}

static void
match_entry (const Search *search, AcreNamePattern *pattern, AcreNode node, guint32 mtime)
{
  const AcreQuery *query = search->query;
  const char *name =
      search->is_combined ? last_name (search->tree, node) : acre_tree_label (search->tree, node);

  if (meets_times (query, mtime) &&
      (query->min_size == 0 ||
       acre_tree_size (search->tree, node, search->query->metric) >= query->min_size) &&
      (pattern == NULL || acre_name_pattern_matches (pattern, name)) &&
      (!asks_for_type (query) || meets_type (query, name)) &&
      acre_tree_skip (search->tree, node) != ACRE_SKIP_EXCLUDED)
    search->matches->marks[node] = ACRE_MATCH_SELF;
}

static gpointer
match_files (gpointer data)
{
  Search *search = data;
  const AcreSubtree *subtree = search->subtree;
  g_autoptr (AcreNamePattern) pattern = new_pattern (search->query);

  while (!g_cancellable_is_cancelled (search->cancellable)) {
    gsize first = (gsize) g_atomic_int_add (&search->next_batch, 1) * BATCH_SIZE;

    if (first >= subtree->n_files)
      break;
    for (gsize i = first; i < MIN (first + BATCH_SIZE, subtree->n_files); i++)
      match_entry (search, pattern, subtree->files[i], acre_tree_mtime (search->tree, subtree->files[i]));
  }
  return NULL;
}

static void
match_folders (const Search *search)
{
  const AcreSubtree *subtree = search->subtree;
  g_autoptr (AcreNamePattern) pattern = new_pattern (search->query);
  g_autofree guint32 *newest = NULL;

  if (pattern == NULL || asks_for_type (search->query))
    return;
  if (search->query->modified_since != 0 || search->query->modified_before != 0)
    newest = acre_subtree_dup_newest_times (subtree, search->tree);
  for (guint32 i = 1; i < subtree->n_folders; i++)
    match_entry (search, pattern, subtree->folders[i], newest != NULL ? newest[subtree->folders[i]] : 0);
}

static void
match_all (Search *search)
{
  guint n_helpers =
      MIN (MIN (g_get_num_processors (), MAX_THREADS) - 1, search->subtree->n_files / BATCH_SIZE);
  GThread *helpers[MAX_THREADS];

  for (guint i = 0; i < n_helpers; i++)
    helpers[i] = g_thread_try_new ("search", match_files, search, NULL);
  match_folders (search);
  match_files (search);
  for (guint i = 0; i < n_helpers; i++)
    if (helpers[i] != NULL)
      g_thread_join (helpers[i]);
}

/* `covered` tells, by node, which folders match or lie in one that does. */
static void
count_match (const Search *search, AcreNode node, const guint8 *covered, AcreRanking *ranking)
{
  AcreMatches *matches = search->matches;
  AcreNode above = acre_tree_parent (search->tree, node);
  guint64 size = acre_tree_size (search->tree, node, search->query->metric);

  matches->count++;
  matches->size += covered[above] ? 0 : size;
  acre_ranking_offer (ranking, node, size);
  for (; above != ACRE_NO_NODE && matches->marks[above] == ACRE_MATCH_NONE;
       above = acre_tree_parent (search->tree, above))
    matches->marks[above] = ACRE_MATCH_BELOW;
}

static void
add_up (const Search *search, guint max_ranked)
{
  const AcreSubtree *subtree = search->subtree;
  const guint8 *marks = search->matches->marks;
  g_autofree guint8 *covered = g_malloc0 (search->matches->n_marks);
  g_autoptr (AcreRanking) ranking = acre_ranking_new (max_ranked);

  for (guint32 i = 1; i < subtree->n_folders; i++) {
    AcreNode folder = subtree->folders[i];

    covered[folder] = marks[folder] == ACRE_MATCH_SELF || covered[acre_tree_parent (search->tree, folder)];
    if (marks[folder] == ACRE_MATCH_SELF)
      count_match (search, folder, covered, ranking);
  }
  for (guint32 i = 0; i < subtree->n_files; i++)
    if (marks[subtree->files[i]] == ACRE_MATCH_SELF)
      count_match (search, subtree->files[i], covered, ranking);
  search->matches->ranked = acre_ranking_dup_nodes (ranking);
}

AcreMatches *
acre_tree_search (const AcreTree *tree,
                  AcreNode folder,
                  const AcreQuery *query,
                  guint max_ranked,
                  GCancellable *cancellable)
{
  g_autoptr (AcreSubtree) subtree = NULL;
  g_autoptr (AcreMatches) matches = NULL;
  Search search = { .tree = tree, .query = query, .cancellable = cancellable };

  g_return_val_if_fail (acre_tree_exists (tree, folder) && query != NULL, NULL);

  subtree = acre_subtree_new (tree, folder);
  search.subtree = subtree;
  search.is_combined = acre_tree_is_combined (tree);
  search.matches = matches = g_atomic_rc_box_new0 (AcreMatches);
  matches->n_marks = acre_tree_node_limit (tree);
  matches->marks = g_malloc0 (matches->n_marks);
  match_all (&search);
  if (g_cancellable_is_cancelled (cancellable))
    return NULL;

  add_up (&search, max_ranked);
  return g_steal_pointer (&matches);
}

AcreMatches *
acre_matches_new (const AcreTree *tree, const GArray *nodes)
{
  AcreMatches *matches = g_atomic_rc_box_new0 (AcreMatches);

  matches->n_marks = acre_tree_node_limit (tree);
  matches->marks = g_malloc0 (matches->n_marks);
  matches->count = nodes->len;
  matches->ranked = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  for (guint i = 0; i < nodes->len; i++) {
    AcreNode node = g_array_index (nodes, AcreNode, i);

    for (AcreNode above = node; above != ACRE_NO_NODE && matches->marks[above] == ACRE_MATCH_NONE;
         above = acre_tree_parent (tree, above))
      matches->marks[above] = ACRE_MATCH_BELOW;
    matches->marks[node] = ACRE_MATCH_SELF;
  }
  return matches;
}

AcreMatches *
acre_matches_ref (AcreMatches *matches)
{
  return g_atomic_rc_box_acquire (matches);
}

static void
matches_clear (gpointer data)
{
  AcreMatches *matches = data;

  g_free (matches->marks);
  g_clear_pointer (&matches->ranked, g_array_unref);
}

void
acre_matches_unref (AcreMatches *matches)
{
  g_atomic_rc_box_release_full (matches, matches_clear);
}

AcreMatch
acre_matches_get (const AcreMatches *matches, AcreNode node)
{
  return node < matches->n_marks ? matches->marks[node] : ACRE_MATCH_NONE;
}

guint32
acre_matches_count (const AcreMatches *matches)
{
  return matches->count;
}

guint64
acre_matches_size (const AcreMatches *matches)
{
  return matches->size;
}

const AcreNode *
acre_matches_ranked (const AcreMatches *matches, guint *n_ranked)
{
  *n_ranked = matches->ranked->len;
  return (const AcreNode *) matches->ranked->data;
}

gboolean
acre_matches_equal (const AcreMatches *a, const AcreMatches *b)
{
  /* With equal counts, the extra marks of the longer array cannot hold a match. */
  return a->count == b->count && memcmp (a->marks, b->marks, MIN (a->n_marks, b->n_marks)) == 0;
}
