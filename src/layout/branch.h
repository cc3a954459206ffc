/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the layout remembers of one branch between runs: its children by name, and their sites. */

#pragma once

#include "layout/child-list.h"
#include "layout/cost.h"
#include "layout/site-set.h"

/* Why a branch's outline changed. Of two causes, the later one here counts. */
typedef enum {
  ACRE_CAUSE_VIEW,    /* the map has another size, which is no reason to move anything */
  ACRE_CAUSE_CHANGE,  /* weights changed somewhere */
  ACRE_CAUSE_UNDO,    /* they are back at what they were */
  ACRE_CAUSE_RESHAPE, /* a zoom, or a resize so large that cells have to get square again */
} AcreCause;

struct _AcreBranch {
  /* The first stats.n_shown are the last listing. The others are merged now, or gone, and some set has a site
   * for each. */
  AcreChild *children;
  guint32 n_children;
  AcreChildStats stats;
  AcreSiteSet *sites; /* newest first, or NULL */
  AcreCause cause;    /* set by its parent, until its own update */
  guint32 undone_run; /* for ACRE_CAUSE_UNDO: the run that made the change */

  /* The item that was listed. Keys mean nothing in another process, so a loaded branch has none. */
  guint64 key, weight;
  guint32 stamp;
  gboolean has_keys;
};

/* Frees what is remembered inside it too. */
void acre_branch_free (AcreBranch *self);

/* A copy of the newest sites, at every depth. */
AcreBranch *acre_branch_copy (const AcreBranch *self);

/* What is remembered inside a child, or NULL. */
AcreBranch *acre_branch_look_inside (const AcreBranch *self, const AcreItem *child);

/* Takes over a new listing. Returns whether weights changed, as opposed to which entries are merged. */
gboolean acre_branch_relist (AcreBranch *self, const AcreChildList *list);

/* Forgets the children that are not shown and have no site. */
void acre_branch_forget_unplaced (AcreBranch *self);

/* Sums up the files under a branch from their sites. Returns FALSE if it has none. */
gboolean acre_branch_measure_contents (const AcreBranch *self, AcreContents *contents);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreBranch, acre_branch_free)
