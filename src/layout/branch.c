/* Matches a new roster with the remembered one. */

#include "layout/branch.h"

/* Calls `visit` on a branch and on each inside it. It may free the branch. */
static void
for_each_branch (AcreBranch *self, void (*visit) (AcreBranch *branch))
{
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();

  g_ptr_array_add (pending, self);
  while (pending->len > 0) {
    AcreBranch *branch = g_ptr_array_steal_index_fast (pending, pending->len - 1);

    for (guint i = 0; i < branch->n_siblings; i++) {
      if (branch->siblings[i].inside != NULL)
        g_ptr_array_add (pending, branch->siblings[i].inside);
    }
    visit (branch);
  }
}

static void
free_one (AcreBranch *branch)
{
  acre_plan_clear (&branch->plan);
  g_free (branch->siblings);
  g_free (branch);
}

void
acre_branch_free (AcreBranch *self)
{
  if (self != NULL)
    for_each_branch (self, free_one);
}

static void
unsettle_one (AcreBranch *branch)
{
  branch->is_due = TRUE;
  branch->was_stretched = FALSE;
  branch->judged_room.n = 0;
}

void
acre_branch_unsettle (AcreBranch *self)
{
  for_each_branch (self, unsettle_one);
}

AcreBranch *
acre_branch_enter (AcreBranch *self, const AcreItem *child)
{
  guint64 name = acre_name_hash (child->name);
  AcreSibling *found = NULL;

  for (guint i = 0; i < self->n_siblings; i++) {
    AcreSibling *sibling = &self->siblings[i];
    gboolean has_key = self->has_keys && sibling->is_branch && sibling->key == child->key;

    if (sibling->name == name || (found == NULL && has_key))
      found = sibling;
  }
  if (found == NULL) {
    self->siblings = g_renew (AcreSibling, self->siblings, self->n_siblings + 1);
    found = &self->siblings[self->n_siblings++];
    *found = (AcreSibling){ .name = name, .key = child->key, .is_branch = TRUE };
  }
  if (found->inside == NULL)
    found->inside = g_new0 (AcreBranch, 1);
  return found->inside;
}

guint32
acre_branch_merged (const AcreBranch *self)
{
  for (guint i = 0; self->census.n_merged > 0 && i < self->census.n_shown; i++) {
    if (self->siblings[i].name == ACRE_MERGED_NAME)
      return i;
  }
  return ACRE_NO_GROUP;
}

typedef enum {
  BY_NAME,
  BY_KEY,    /* renamed */
  BY_WEIGHT, /* renamed between two scans, which share no keys */
} Clue;

typedef struct {
  const AcreBranch *branch;
  const AcreRoster *roster;
  guint32 *new_index; /* by old sibling */
  guint32 *old_index; /* by new sibling */
  AcreRank *ranks;
  guint n_matched;
} Matching;

static inline gboolean
get_clue (const AcreSibling *sibling, Clue clue, guint64 *value)
{
  *value = clue == BY_NAME ? sibling->name : clue == BY_KEY ? sibling->key : sibling->weight;
  return clue == BY_NAME || (sibling->name != ACRE_MERGED_NAME && (clue == BY_KEY || sibling->is_branch));
}

static inline void
pair_up (Matching *matching, guint32 old, guint32 new)
{
  matching->new_index[old] = new;
  matching->old_index[new] = old;
  matching->n_matched++;
}

static void
match (Matching *matching, Clue clue)
{
  const AcreBranch *branch = matching->branch;
  guint n_listed = matching->roster->census.n_shown, n_old = 0, n_new = 0;
  guint n_candidates = clue == BY_NAME ? branch->n_siblings : branch->census.n_shown;
  AcreRank *old = matching->ranks, *new = old + 2 * (gsize) branch->n_siblings;

  if (matching->n_matched == MIN (n_listed, branch->n_siblings))
    return;
  for (guint i = 0; i < n_candidates; i++) {
    if (matching->new_index[i] == ACRE_NO_GROUP && get_clue (&branch->siblings[i], clue, &old[n_old].key))
      old[n_old++].index = i;
  }
  for (guint i = 0; i < n_listed; i++) {
    if (matching->old_index[i] == ACRE_NO_GROUP &&
        get_clue (&matching->roster->shown.at[i], clue, &new[n_new].key))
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

/* A loaded sibling has no count of leaves. */
static inline double
known_share (const AcreSibling *old, const AcreSibling *now)
{
  return old->n_leaves > 0 && old->n_leaves < now->n_leaves ? (double) old->n_leaves / now->n_leaves : 1;
}

void
acre_branch_relist (AcreBranch *self, const AcreRoster *roster, AcreOrigin *origins)
{
  guint n_listed = roster->census.n_shown, n_old = self->n_siblings, n = n_listed;
  g_autofree guint32 *indices = NULL;
  g_autofree AcreRank *ranks = NULL;
  AcreSibling *siblings;
  Matching matching;

  for (guint i = 0; i < n_listed; i++)
    origins[i] = (AcreOrigin){ ACRE_NO_GROUP };
  if (n_old == 0) {
    g_free (self->siblings);
    self->siblings = g_memdup2 (roster->shown.at, n_listed * sizeof (AcreSibling));
    self->n_siblings = n_listed;
    self->census = roster->census;
    return;
  }

  indices = g_new (guint32, (gsize) n_old + n_listed);
  ranks = g_new (AcreRank, 2 * ((gsize) n_old + n_listed));
  matching = (Matching){ self, roster, indices, indices + n_old, ranks };
  memset (indices, 0xff, ((gsize) n_old + n_listed) * sizeof *indices);
  for (guint i = 0; i < MIN (n_old, n_listed); i++) {
    if (self->siblings[i].name == roster->shown.at[i].name)
      pair_up (&matching, i, i);
  }
  match (&matching, BY_NAME);
  if (self->has_keys)
    match (&matching, BY_KEY);
  match (&matching, BY_WEIGHT);

  siblings = g_new (AcreSibling, (gsize) n_listed + n_old - matching.n_matched);
  for (guint i = 0; i < n_listed; i++)
    siblings[i] = roster->shown.at[i];
  for (guint i = 0; i < n_old; i++) {
    const AcreSibling *old = &self->siblings[i];
    guint32 index = matching.new_index[i];

    if (index == ACRE_NO_GROUP) {
      siblings[matching.new_index[i] = n++] = *old;
      continue;
    }
    siblings[index].inside = old->inside;
    siblings[index].settled_loss = old->settled_loss;
    if (i < self->census.n_shown)
      origins[index] =
          (AcreOrigin){ i, acre_census_weight (&self->census, old), known_share (old, &siblings[index]) };
  }

  for (guint i = 0; i < self->plan.n_groups; i++) {
    AcreGroup *group = &self->plan.groups.at[i];

    if (!acre_group_is_pair (group)) {
      group->site = matching.new_index[group->site];
      group->weight =
          group->site < n_listed ? acre_census_weight (&roster->census, &siblings[group->site]) : 0;
    }
  }
  acre_plan_weigh (&self->plan);
  g_free (self->siblings);
  self->siblings = siblings;
  self->n_siblings = n;
  self->census = roster->census;
}

void
acre_branch_forget_unplaced (AcreBranch *self)
{
  guint n_shown = self->census.n_shown, n = n_shown;
  AcreSibling *kept;

  if (self->n_siblings == n_shown)
    return;
  kept = g_memdup2 (self->siblings, self->n_siblings * sizeof *kept);
  for (guint i = 0; i < self->plan.n_groups; i++) {
    AcreGroup *group = &self->plan.groups.at[i];

    if (!acre_group_is_pair (group) && group->site >= n_shown) {
      kept[n] = self->siblings[group->site];
      self->siblings[group->site].inside = NULL;
      group->site = n++;
    }
  }
  for (guint i = n_shown; i < self->n_siblings; i++)
    acre_branch_free (self->siblings[i].inside);
  acre_plan_weigh (&self->plan);
  g_free (self->siblings);
  self->siblings = g_renew (AcreSibling, kept, n);
  self->n_siblings = n;
}
