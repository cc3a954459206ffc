/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Matches a new listing with the remembered one. */

#include "layout/branch.h"

void
acre_branch_free (AcreBranch *self)
{
  g_autoptr (GPtrArray) pending = NULL;

  if (self == NULL)
    return;
  pending = g_ptr_array_new ();
  g_ptr_array_add (pending, self);
  while (pending->len > 0) {
    AcreBranch *branch = g_ptr_array_steal_index_fast (pending, pending->len - 1);

    for (guint i = 0; i < branch->n_children; i++) {
      if (branch->children[i].inside != NULL)
        g_ptr_array_add (pending, branch->children[i].inside);
    }
    acre_site_set_free (branch->sites);
    g_free (branch->children);
    g_free (branch);
  }
}

AcreBranch *
acre_branch_copy (const AcreBranch *self)
{
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();
  AcreBranch *copy = g_memdup2 (self, sizeof *self);

  g_ptr_array_add (pending, copy);
  while (pending->len > 0) {
    AcreBranch *branch = g_ptr_array_steal_index_fast (pending, pending->len - 1);

    branch->sites = branch->sites != NULL ? acre_site_set_copy (branch->sites) : NULL;
    branch->children = g_memdup2 (branch->children, branch->n_children * sizeof (AcreChild));
    for (guint i = 0; i < branch->n_children; i++) {
      AcreChild *child = &branch->children[i];

      if (child->inside != NULL)
        g_ptr_array_add (pending, child->inside = g_memdup2 (child->inside, sizeof (AcreBranch)));
    }
  }
  return copy;
}

AcreBranch *
acre_branch_look_inside (const AcreBranch *self, const AcreItem *child)
{
  guint64 name = acre_name_hash (child->name);
  const AcreChild *found = NULL;

  for (guint i = 0; i < self->n_children; i++) {
    const AcreChild *known = &self->children[i];

    if (known->name == name ||
        (found == NULL && self->has_keys && known->is_branch && known->key == child->key))
      found = known;
  }
  return found != NULL ? found->inside : NULL;
}

typedef enum {
  BY_NAME,
  BY_KEY,    /* renamed */
  BY_WEIGHT, /* renamed between two scans, which share no keys */
} MatchBy;

typedef struct {
  const AcreBranch *branch;
  const AcreChildList *list;
  guint32 *new_index; /* by old child */
  guint32 *old_index; /* by new child */
  AcreRank *ranks;
  guint n_matched;
} Matching;

static inline gboolean
get_identity (const AcreChild *child, MatchBy by, guint64 *value)
{
  *value = by == BY_NAME ? child->name : by == BY_KEY ? child->key : child->weight;
  return by == BY_NAME || (child->name != ACRE_MERGED_NAME && (by == BY_KEY || child->is_branch));
}

static inline void
pair_up (Matching *matching, guint32 old, guint32 new)
{
  matching->new_index[old] = new;
  matching->old_index[new] = old;
  matching->n_matched++;
}

static void
match (Matching *matching, MatchBy by)
{
  const AcreBranch *branch = matching->branch;
  guint n_listed = matching->list->stats.n_shown, n_old = 0, n_new = 0;
  guint n_candidates = by == BY_NAME ? branch->n_children : branch->stats.n_shown;
  AcreRank *old = matching->ranks, *new = old + 2 * (gsize) branch->n_children;

  if (matching->n_matched == MIN (n_listed, branch->n_children))
    return;
  for (guint i = 0; i < n_candidates; i++) {
    if (matching->new_index[i] == ACRE_NO_SITE && get_identity (&branch->children[i], by, &old[n_old].key))
      old[n_old++].index = i;
  }
  for (guint i = 0; i < n_listed; i++) {
    if (matching->old_index[i] == ACRE_NO_SITE &&
        get_identity (&matching->list->shown.at[i], by, &new[n_new].key))
      new[n_new++].index = i;
  }
  acre_ranks_sort (old, n_old);
  acre_ranks_sort (new, n_new);
  for (guint i = 0, j = 0; i < n_old && j < n_new;) {
    if (old[i].key == new[j].key)
      pair_up (matching, old[i++].index, new[j++].index);
    else if (old[i].key < new[j].key)
      i++;
    else
      j++;
  }
}

/* Whether a child that only one of two listings shows would have been merged in the other. */
static inline gboolean
may_be_merged (const AcreChild *child, const AcreChildStats *other)
{
  return child->name == ACRE_MERGED_NAME || (other->n_merged > 0 && child->weight <= other->largest_merged);
}

static gboolean
weights_changed (const Matching *matching)
{
  const AcreBranch *branch = matching->branch;
  const AcreChildList *list = matching->list;

  for (guint i = 0; i < list->stats.n_shown; i++) {
    const AcreChild *child = &list->shown.at[i];
    guint32 old = matching->old_index[i];

    if (old < branch->stats.n_shown
            ? child->name != ACRE_MERGED_NAME && child->weight != branch->children[old].weight
            : child->weight > 0 && !may_be_merged (child, &branch->stats))
      return TRUE;
  }
  return branch->stats.total != list->stats.total;
}

static void
renumber_sites (AcreBranch *self, const guint32 *new_index)
{
  for (AcreSiteSet *set = self->sites; set != NULL; set = set->earlier) {
    for (guint i = 0; i < set->n; i++)
      set->sites[i].child = new_index[set->sites[i].child];
  }
}

gboolean
acre_branch_relist (AcreBranch *self, const AcreChildList *list)
{
  guint n_listed = list->stats.n_shown, n_old = self->n_children, n = n_listed;
  g_autofree guint32 *indices = NULL;
  g_autofree AcreRank *ranks = NULL;
  AcreChild *children;
  Matching matching;
  gboolean changed;

  if (n_old == 0) {
    g_free (self->children);
    self->children = g_memdup2 (list->shown.at, n_listed * sizeof (AcreChild));
    self->n_children = n_listed;
    self->stats = list->stats;
    return n_listed > 0;
  }

  indices = g_new (guint32, (gsize) n_old + n_listed);
  ranks = g_new (AcreRank, 2 * ((gsize) n_old + n_listed));
  matching = (Matching){ self, list, indices, indices + n_old, ranks };
  memset (indices, 0xff, ((gsize) n_old + n_listed) * sizeof *indices);
  for (guint i = 0; i < MIN (n_old, n_listed); i++) {
    if (self->children[i].name == list->shown.at[i].name)
      pair_up (&matching, i, i);
  }
  match (&matching, BY_NAME);
  if (self->has_keys)
    match (&matching, BY_KEY);
  match (&matching, BY_WEIGHT);
  changed = weights_changed (&matching);

  children = g_new (AcreChild, (gsize) n_listed + n_old - matching.n_matched);
  for (guint i = 0; i < n_listed; i++)
    children[i] = list->shown.at[i];
  for (guint i = 0; i < n_old; i++) {
    if (matching.new_index[i] == ACRE_NO_SITE)
      children[matching.new_index[i] = n++] = self->children[i];
    else
      children[matching.new_index[i]].inside = self->children[i].inside;
  }
  renumber_sites (self, matching.new_index);
  g_free (self->children);
  self->children = children;
  self->n_children = n;
  self->stats = list->stats;
  return changed;
}

void
acre_branch_forget_unplaced (AcreBranch *self)
{
  g_autofree guint32 *new_index = NULL;
  guint n = 0;

  if (self->n_children == self->stats.n_shown)
    return;
  new_index = g_new0 (guint32, self->n_children);
  for (const AcreSiteSet *set = self->sites; set != NULL; set = set->earlier) {
    for (guint i = 0; i < set->n; i++)
      new_index[set->sites[i].child] = TRUE;
  }
  for (guint i = 0; i < self->n_children; i++) {
    if (i < self->stats.n_shown || new_index[i]) {
      self->children[n] = self->children[i];
      new_index[i] = n++;
    } else {
      acre_branch_free (self->children[i].inside);
    }
  }
  self->n_children = n;
  renumber_sites (self, new_index);
}
