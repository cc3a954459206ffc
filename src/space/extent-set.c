/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps shared extents as disjoint runs in a balanced tree, and joins those that touch. */

#include "space/extent-set.h"

typedef struct {
  guint64 start, end;
} Run;

/* Both are sets of Run, ordered by start. */
struct _AcreExtentSet {
  GTree *runs;
  GTree *estimated; /* their ends are made up, so only equal starts mean the same blocks */
};

static int
compare_runs (gconstpointer a, gconstpointer b, gpointer data)
{
  const Run *first = a, *second = b;

  return (first->start > second->start) - (first->start < second->start);
}

AcreExtentSet *
acre_extent_set_new (void)
{
  AcreExtentSet *set = g_new (AcreExtentSet, 1);

  set->runs = g_tree_new_full (compare_runs, NULL, g_free, NULL);
  set->estimated = g_tree_new_full (compare_runs, NULL, g_free, NULL);
  return set;
}

void
acre_extent_set_free (AcreExtentSet *set)
{
  g_tree_unref (set->runs);
  g_tree_unref (set->estimated);
  g_free (set);
}

static Run *
insert_empty (GTree *runs, guint64 start)
{
  Run *run = g_new (Run, 1);

  *run = (Run){ start, start };
  g_tree_insert (runs, run, run);
  return run;
}

/* The run that holds or ends at the start of `wanted`, which is made if there is none. */
static Run *
ensure_run (GTree *runs, const Run *wanted)
{
  GTreeNode *after = g_tree_upper_bound (runs, wanted);
  GTreeNode *before = after != NULL ? g_tree_node_previous (after) : g_tree_node_last (runs);
  Run *run = before != NULL ? g_tree_node_key (before) : NULL;

  return run != NULL && run->end >= wanted->start ? run : insert_empty (runs, wanted->start);
}

static guint64
add_run (GTree *runs, const Run *added)
{
  Run *run = ensure_run (runs, added);
  guint64 gained = 0;

  while (run->end < added->end) {
    GTreeNode *node = g_tree_upper_bound (runs, run);
    Run *next = node != NULL ? g_tree_node_key (node) : NULL;

    if (next == NULL || next->start > added->end) {
      gained += added->end - run->end;
      run->end = added->end;
    } else {
      gained += next->start - run->end;
      run->end = next->end;
      g_tree_remove (runs, next);
    }
  }
  return gained;
}

/* Files may use different parts of a compressed extent. The longest part stands for it. */
static guint64
add_estimated (GTree *estimated, const Run *added)
{
  Run *run = g_tree_lookup (estimated, added);
  guint64 gained;

  if (run == NULL)
    run = insert_empty (estimated, added->start);
  gained = MAX (run->end, added->end) - run->end;
  run->end += gained;
  return gained;
}

guint64
acre_extent_set_add (AcreExtentSet *set, const AcreExtent *extent)
{
  const Run run = { extent->start, extent->start + extent->bytes };

  if ((extent->flags & ACRE_EXTENT_SHARED) == 0 ||
      (extent->flags & (ACRE_EXTENT_INLINE | ACRE_EXTENT_DELAYED)) != 0 || extent->bytes == 0)
    return extent->bytes;
  return (extent->flags & ACRE_EXTENT_ESTIMATED) != 0 ? add_estimated (set->estimated, &run)
                                                      : add_run (set->runs, &run);
}

guint
acre_extent_set_count (const AcreExtentSet *set)
{
  return g_tree_nnodes (set->runs) + g_tree_nnodes (set->estimated);
}
