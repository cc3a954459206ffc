/* Reads a branch's children, and ranks those that are large enough to see. Only they are hashed and sorted,
 * so a child that is merged costs two additions. */

#include "layout/roster.h"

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
acre_roster_clear (AcreRoster *self)
{
  g_clear_pointer (&self->items, g_array_unref);
  g_free (self->shown.at);
  g_free (self->ranks.at);
  g_free (self->names.at);
  *self = (AcreRoster){ 0 };
}

static inline guint64
saturating_add (guint64 a, guint64 b)
{
  return a + b < a ? G_MAXUINT64 : a + b;
}

static inline double
threshold (const AcreCensus *census, double min_share)
{
  return min_share * (double) MAX (census->total, 1);
}

gboolean
acre_census_holds_at (const AcreCensus *census, double min_share)
{
  double least = threshold (census, min_share);

  return (census->n_merged == 0 || (double) census->largest_merged < least) &&
         (census->n_merged == census->n_children || (double) census->smallest_own >= least);
}

guint
acre_census_list_guests (const AcreCensus *census, const AcreSibling *shown, AcreGuest *guests)
{
  guint n = 0;

  for (; n < census->n_shown && acre_census_weight (census, &shown[n]) > 0; n++)
    guests[n] = (AcreGuest){ n, acre_census_weight (census, &shown[n]) };
  return n;
}

static void
fetch (AcreRoster *self, const AcreHierarchy *hierarchy, guint64 key)
{
  if (self->items == NULL)
    self->items = g_array_new (FALSE, FALSE, sizeof (AcreItem));
  g_array_set_size (self->items, 0);
  hierarchy->list_children (hierarchy->source, key, self->items);
}

gboolean
acre_roster_find_branch (
    AcreRoster *self, const AcreHierarchy *hierarchy, guint64 key, const char *name, AcreItem *found)
{
  fetch (self, hierarchy, key);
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
acre_roster_read (AcreRoster *self, const AcreHierarchy *hierarchy, guint64 key, double min_share)
{
  AcreCensus census = { .smallest_own = G_MAXUINT64 };
  AcreSibling merged = { .name = ACRE_MERGED_NAME, .key = key, .n_leaves = 1 };
  const AcreItem *items;
  AcreRank *ranks;
  guint64 *names;
  guint n_items, n = 0;
  double least;

  fetch (self, hierarchy, key);
  items = (const AcreItem *) (gconstpointer) self->items->data;
  census.n_children = n_items = self->items->len;
  for (guint i = 0; i < n_items; i++)
    census.total = saturating_add (census.total, items[i].weight);
  least = threshold (&census, min_share);

  ranks = acre_buffer_reserve (self->ranks, 2 * ((gsize) n_items + 1));
  names = acre_buffer_reserve (self->names, (gsize) n_items + 1);
  for (guint i = 0; i < n_items; i++) {
    if ((double) items[i].weight < least) {
      merged.weight = saturating_add (merged.weight, items[i].weight);
      census.largest_merged = MAX (census.largest_merged, items[i].weight);
    } else {
      names[i] = acre_name_hash (items[i].name);
      ranks[n++] = (AcreRank){ names[i], i };
      census.smallest_own = MIN (census.smallest_own, items[i].weight);
    }
  }
  census.n_merged = n_items - n;
  acre_ranks_sort (ranks, n);
  if (census.n_merged > 0)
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
      self->shown.at[i] = (AcreSibling){ names[ranks[i].index], item->key,   item->weight,
                                         item->n_leaves,        item->stamp, .is_branch = item->is_branch };
  }
  census.n_shown = n;
  self->census = census;
}
