/* What the layout remembers of one branch between runs: its siblings by name, and the plan of their sites. */

#pragma once

#include "layout/plan.h"
#include "layout/roster.h"

struct _AcreBranch {
  /* The first census.n_shown are the last roster. The others are asleep: merged now, or gone. */
  AcreSibling *siblings;
  guint32 n_siblings;
  AcreCensus census;
  AcrePlan plan; /* tidy; its sites are indices of siblings */

  /* The item that was listed. Keys mean nothing in another process, so a loaded branch has none. */
  guint64 key, weight;
  guint32 stamp;
  guint has_keys : 1;

  guint is_due : 1;        /* its room changed because weights did, so its shapes need a look */
  guint was_stretched : 1; /* its room changed with the view, which is no reason to move anything */
  AcreRoom room;           /* in the last run */
  AcreRoom judged_room;    /* when its shapes were last looked at */
};

/* For each sibling of a new roster. */
typedef struct {
  guint32 before; /* its index in the last roster, or ACRE_NO_GROUP if it had no cell */
  double old_weight;
  double known; /* the share of its leaves that it had then, and that have a place to keep */
} AcreOrigin;

/* Frees what is remembered inside it too. */
void acre_branch_free (AcreBranch *self);

/* Has the shapes at every depth looked at again, as after a change of weights. */
void acre_branch_unsettle (AcreBranch *self);

/* The memory of a child that may never have been shown, for zooming into it. */
AcreBranch *acre_branch_enter (AcreBranch *self, const AcreItem *child);

/* Takes over a new roster, and gives the plan its weights. Siblings that the plan lacks stay out of it. */
void acre_branch_relist (AcreBranch *self, const AcreRoster *roster, AcreOrigin *origins);

/* Forgets the siblings that are neither shown nor in the plan. */
void acre_branch_forget_unplaced (AcreBranch *self);

/* The index of the merged cell among the shown, or ACRE_NO_GROUP. */
guint32 acre_branch_merged (const AcreBranch *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreBranch, acre_branch_free)
