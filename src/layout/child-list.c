/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a branch's children, and ranks those that are large enough to see. Only they are hashed and sorted,
 * so a child that is merged costs two additions. */

#include "layout/child-list.h"

guint64
acre_name_hash (const char *name)
{
  guint64 hash = G_GUINT64_CONSTANT (0xcbf29ce484222325);

  /* FNV-1a, then a round of mixing, since similar names must not sort together. */
  for (; *name; name++)
    hash = (hash ^ (guchar) *name) * G_GUINT64_CONSTANT (0x100000001b3);
  hash = (hash ^ hash >> 32) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
  return hash != ACRE_MERGED_NAME ? hash : 1;
}

void
acre_child_list_clear (AcreChildList *self)
{
  g_clear_pointer (&self->items, g_array_unref);
  g_free (self->shown.at);
  g_free (self->ranks.at);
  g_free (self->names.at);
  *self = (AcreChildList){ 0 };
}

static inline guint64
saturating_add (guint64 a, guint64 b)
{
  return a + b < a ? G_MAXUINT64 : a + b;
}

static inline double
threshold (const AcreChildStats *stats, double min_share)
{
  return min_share * (double) MAX (stats->total, 1);
}

gboolean
acre_child_stats_hold_at (const AcreChildStats *stats, double min_share)
{
  double least = threshold (stats, min_share);

  return (stats->n_merged == 0 || (double) stats->largest_merged < least) &&
         (stats->n_merged == stats->n_children || (double) stats->smallest_own >= least);
}

guint
acre_child_stats_list_sites (const AcreChildStats *stats, const AcreChild *shown, AcreWeightedSite *sites)
{
  guint n = 0;

  for (; n < stats->n_shown && acre_child_stats_weight (stats, &shown[n]) > 0; n++)
    sites[n] = (AcreWeightedSite){ n, acre_child_stats_weight (stats, &shown[n]) };
  return n;
}

/* Returns the total weight. Children under `least` may be left out, and are then counted in `small`. */
static guint64
fetch (AcreChildList *self, const AcreHierarchy *hierarchy, guint64 key, double least, AcreSmallItems *small)
{
  guint64 total;

  if (self->items == NULL)
    self->items = g_array_new (FALSE, FALSE, sizeof (AcreItem));
  g_array_set_size (self->items, 0);
  *small = (AcreSmallItems){ 0 };
  if (hierarchy->list_large_children != NULL && least >= 1)
    hierarchy->list_large_children (hierarchy->source, key, (guint64) MIN (least, 0x1p63), self->items,
                                    small);
  else
    hierarchy->list_children (hierarchy->source, key, self->items);
  total = small->weight;
  for (guint i = 0; i < self->items->len; i++)
    total = saturating_add (total, g_array_index (self->items, AcreItem, i).weight);
  return total;
}

gboolean
acre_child_list_find_branch (
    AcreChildList *self, const AcreHierarchy *hierarchy, guint64 key, const char *name, AcreItem *found)
{
  AcreSmallItems small;

  fetch (self, hierarchy, key, 0, &small);
  for (guint i = 0; i < self->items->len; i++) {
    const AcreItem *item = &g_array_index (self->items, AcreItem, i);

    if (item->is_branch && strcmp (item->name, name) == 0) {
      *found = *item;
      return TRUE;
    }
  }
  return FALSE;
}

void
acre_child_list_read (AcreChildList *self,
                      const AcreHierarchy *hierarchy,
                      const AcreChild *parent,
                      double min_share)
{
  AcreChildStats stats = { .smallest_own = G_MAXUINT64 };
  AcreChild merged = { .name = ACRE_MERGED_NAME, .key = parent->key, .n_leaves = 1 };
  AcreSmallItems small;
  const AcreItem *items;
  AcreRank *ranks;
  guint64 *names;
  guint n_items, n = 0;
  double least;

  /* The threshold follows from the children's total, for which the parent's weight is a first guess. */
  stats.total = fetch (self, hierarchy, parent->key, min_share * (double) parent->weight / 2, &small);
  least = threshold (&stats, min_share);
  if (small.n > 0 && (double) small.largest >= least)
    fetch (self, hierarchy, parent->key, 0, &small);
  items = (const AcreItem *) (gconstpointer) self->items->data;
  n_items = self->items->len;
  stats.n_children = n_items + small.n;
  stats.largest_merged = small.largest;
  merged.weight = small.weight;

  ranks = acre_buffer_reserve (self->ranks, 2 * ((gsize) n_items + 1));
  names = acre_buffer_reserve (self->names, (gsize) n_items + 1);
  for (guint i = 0; i < n_items; i++) {
    if ((double) items[i].weight < least) {
      merged.weight = saturating_add (merged.weight, items[i].weight);
      stats.largest_merged = MAX (stats.largest_merged, items[i].weight);
    } else {
      names[i] = acre_name_hash (items[i].name);
      ranks[n++] = (AcreRank){ names[i], i };
      stats.smallest_own = MIN (stats.smallest_own, items[i].weight);
    }
  }
  stats.n_merged = stats.n_children - n;
  acre_ranks_sort (ranks, n);
  if (stats.n_merged > 0)
    ranks[n++].index = n_items;
  for (guint i = 0; i < n; i++)
    ranks[i].key = ~(ranks[i].index < n_items ? items[ranks[i].index].weight : merged.weight);
  acre_ranks_sort (ranks, n);

  acre_buffer_reserve (self->shown, n);
  for (guint i = 0; i < n; i++) {
    const AcreItem *item = &items[ranks[i].index];

    if (ranks[i].index == n_items)
      self->shown.at[i] = merged;
    else
      self->shown.at[i] = (AcreChild){ names[ranks[i].index], item->key,   item->weight,
                                       item->n_leaves,        item->stamp, .is_branch = item->is_branch };
  }
  stats.n_shown = n;
  self->stats = stats;
}
