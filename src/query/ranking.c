/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the largest few of many nodes. Once there are more than the limit they form a binary heap, with the
 * lowest rank on top. */

#include "query/ranking.h"

#include <string.h>

#include "compat/glib-names.h"

typedef struct {
  guint64 size;
  guint32 tie_key; /* among equal sizes the lower comes first: the node, or the first bytes of its name */
  AcreNode node;
} Candidate;

struct _AcreRanking {
  const AcreTree *tree; /* set where names break ties */
  guint length, limit;
  gboolean is_heap;
  Candidate candidates[];
};

static inline gboolean
ranks_below (const AcreRanking *ranking, const Candidate *a, const Candidate *b)
{
  if (a->size != b->size)
    return a->size < b->size;
  if (a->tie_key != b->tie_key || ranking->tree == NULL)
    return a->tie_key > b->tie_key;
  return strcmp (acre_tree_name (ranking->tree, a->node), acre_tree_name (ranking->tree, b->node)) > 0;
}

/* No two candidates are equal. */
static int
compare_ranks (gconstpointer a, gconstpointer b, gpointer ranking)
{
  return ranks_below (ranking, a, b) ? 1 : -1;
}

AcreRanking *
acre_ranking_new (guint limit)
{
  AcreRanking *ranking = g_malloc (sizeof (AcreRanking) + limit * sizeof (Candidate));

  *ranking = (AcreRanking){ .limit = limit };
  return ranking;
}

void
acre_ranking_free (AcreRanking *ranking)
{
  g_free (ranking);
}

/* Puts the candidate at `hole`, or as far below it as the heap's order needs. */
static void
sift_down (AcreRanking *ranking, gsize hole, Candidate candidate)
{
  Candidate *heap = ranking->candidates;

  for (gsize child = 2 * hole + 1; child < ranking->length; child = 2 * hole + 1) {
    child += child + 1 < ranking->length && ranks_below (ranking, &heap[child + 1], &heap[child]);
    if (!ranks_below (ranking, &heap[child], &candidate))
      break;
    heap[hole] = heap[child];
    hole = child;
  }
  heap[hole] = candidate;
}

static inline void
offer (AcreRanking *ranking, Candidate candidate)
{
  if (ranking->length < ranking->limit) {
    ranking->candidates[ranking->length++] = candidate;
    return;
  }
  if (!ranking->is_heap) {
    for (gsize i = ranking->length / 2; i-- > 0;)
      sift_down (ranking, i, ranking->candidates[i]);
    ranking->is_heap = TRUE;
  }
  if (ranking->length > 0 && ranks_below (ranking, &ranking->candidates[0], &candidate))
    sift_down (ranking, 0, candidate);
}

void
acre_ranking_offer (AcreRanking *ranking, AcreNode node, guint64 size)
{
  offer (ranking, (Candidate){ size, node, node });
}

GArray *
acre_ranking_dup_nodes (AcreRanking *ranking)
{
  GArray *nodes = g_array_sized_new (FALSE, FALSE, sizeof (AcreNode), ranking->length);

  g_sort_array (ranking->candidates, ranking->length, sizeof (Candidate), compare_ranks, ranking);
  ranking->is_heap = FALSE;
  g_array_set_size (nodes, ranking->length);
  for (guint i = 0; i < ranking->length; i++)
    g_array_index (nodes, AcreNode, i) = ranking->candidates[i].node;
  return nodes;
}

/* The first four bytes, the first one highest. Most ties are then broken without reading the tree. */
static guint32
name_prefix (const char *name)
{
  guint32 prefix = 0;

  for (int shift = 24; shift >= 0 && *name != '\0'; shift -= 8)
    prefix |= (guint32) (guchar) *name++ << shift;
  return prefix;
}

GArray *
acre_tree_list_largest_children (const AcreTree *tree, AcreNode folder, AcreMetric metric, guint limit)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);
  g_autoptr (AcreRanking) ranking = acre_ranking_new (MIN (limit, n_children));

  ranking->tree = tree;
  for (guint32 i = 0; i < n_children; i++)
    offer (ranking, (Candidate){ acre_tree_size (tree, children[i], metric),
                                 name_prefix (acre_tree_name (tree, children[i])), children[i] });
  return acre_ranking_dup_nodes (ranking);
}
