/* Keeps the largest few of many nodes in a binary heap, with the lowest rank on top. */

#include "query/ranking.h"

#include <stdlib.h>

typedef struct {
  guint64 size;
  AcreNode node;
} Candidate;

struct _AcreRanking {
  guint length, limit;
  Candidate heap[];
};

static gboolean
ranks_below (const Candidate *a, const Candidate *b)
{
  return a->size != b->size ? a->size < b->size : a->node > b->node;
}

static int
compare_ranks (const void *a, const void *b)
{
  return ranks_below (b, a) - ranks_below (a, b);
}

AcreRanking *
acre_ranking_new (guint limit)
{
  AcreRanking *ranking = g_malloc (sizeof (AcreRanking) + limit * sizeof (Candidate));

  ranking->length = 0;
  ranking->limit = limit;
  return ranking;
}

void
acre_ranking_free (AcreRanking *ranking)
{
  g_free (ranking);
}

static void
add (AcreRanking *ranking, Candidate candidate)
{
  guint hole = ranking->length++;

  for (; hole > 0 && ranks_below (&candidate, &ranking->heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
    ranking->heap[hole] = ranking->heap[(hole - 1) / 2];
  ranking->heap[hole] = candidate;
}

static void
replace_lowest (AcreRanking *ranking, Candidate candidate)
{
  Candidate *heap = ranking->heap;
  guint hole = 0;

  for (guint child = 1; child < ranking->length; child = 2 * hole + 1) {
    child += child + 1 < ranking->length && ranks_below (&heap[child + 1], &heap[child]);
    if (!ranks_below (&heap[child], &candidate))
      break;
    heap[hole] = heap[child];
    hole = child;
  }
  heap[hole] = candidate;
}

void
acre_ranking_offer (AcreRanking *ranking, AcreNode node, guint64 size)
{
  Candidate candidate = { size, node };

  if (ranking->length < ranking->limit)
    add (ranking, candidate);
  else if (ranking->length > 0 && ranks_below (&ranking->heap[0], &candidate))
    replace_lowest (ranking, candidate);
}

GArray *
acre_ranking_dup_nodes (AcreRanking *ranking)
{
  GArray *nodes = g_array_sized_new (FALSE, FALSE, sizeof (AcreNode), ranking->length);

  /* Lowest first, which is still a heap. */
  qsort (ranking->heap, ranking->length, sizeof (Candidate), compare_ranks);
  for (guint i = ranking->length; i-- > 0;)
    g_array_append_val (nodes, ranking->heap[i].node);
  return nodes;
}
