/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sweep over the sorted ends of all shared runs. */

#include "tree/segments.h"

#include "tree/actual-private.h"

typedef struct {
  guint64 address;
  guint32 area;
  gint32 step; /* +1 at the start of a run, and -1 at its end */
} Edge;

/* Ends come before starts, so that runs that only touch stay apart. */
static int
compare_edges (gconstpointer a, gconstpointer b)
{
  const Edge *first = a, *second = b;

  if (first->area != second->area)
    return first->area < second->area ? -1 : 1;
  if (first->address != second->address)
    return first->address < second->address ? -1 : 1;
  return first->step - second->step;
}

static GArray *
list_edges (const AcreTree *tree)
{
  GArray *edges = g_array_new (FALSE, FALSE, sizeof (Edge));

  for (guint i = 0; i < tree->actual->records->len; i++) {
    AcreNode node = acre_actual_record (tree, i)->node;
    AcreBlocks blocks = { 0 };

    if (node != ACRE_NO_NODE)
      acre_tree_get_blocks (tree, node, &blocks);
    for (guint32 j = 0; j < blocks.n_runs; j++) {
      const AcreRun *run = &blocks.runs[j];
      const Edge ends[] = { { run->start, run->area, +1 }, { run->start + run->bytes, run->area, -1 } };

      g_array_append_vals (edges, ends, run->bytes > 0 ? G_N_ELEMENTS (ends) : 0);
    }
  }
  g_array_sort (edges, compare_edges);
  return edges;
}

GArray *
acre_segments_cut (const AcreTree *tree)
{
  g_autoptr (GArray) edges = list_edges (tree);
  GArray *segments = g_array_new (FALSE, FALSE, sizeof (AcreSegment));
  guint64 start = 0;
  gint64 depth = 0;

  for (guint i = 0; i < edges->len; i++) {
    const Edge *edge = &g_array_index (edges, Edge, i);
    gboolean cuts = (edge->area & ACRE_AREA_WHOLE_EXTENTS) == 0 || depth + edge->step == 0;
    const AcreSegment segment = { start, edge->address - start, edge->area };

    if (depth > 0 && cuts && segment.bytes > 0)
      g_array_append_val (segments, segment);
    if (depth == 0 || cuts)
      start = edge->address;
    depth += edge->step;
  }
  return segments;
}

guint
acre_segments_find (const GArray *segments, const AcreRun *run, guint *first)
{
  const AcreSegment *all = (gconstpointer) segments->data;
  guint low = 0, high = segments->len;

  while (low < high) {
    guint middle = low + (high - low) / 2;

    if (all[middle].area < run->area ||
        (all[middle].area == run->area && all[middle].start + all[middle].bytes <= run->start))
      low = middle + 1;
    else
      high = middle;
  }
  *first = low;
  while (high < segments->len && all[high].area == run->area && all[high].start < run->start + run->bytes)
    high++;
  return high;
}
