/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The items that an action applies to, as they were when the user chose them. The list is a copy, so it names
 * the same files whatever happens to the tree. It is immutable, and any thread may read it. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

typedef struct {
  AcreHandle handle;
  AcreHandle parent;
  const char *folder; /* the path from `root` to the item's folder; empty for a root and its children */
  const char *name;   /* empty for a root */
  AcreEntry entry;
  AcreTotals totals;
  guint32 names_digest; /* of the names in a folder that is to be removed; 0 if unknown */
  gboolean has_repeat;  /* it is or holds a folder with ACRE_SKIP_REPEAT; set for removal */
  GFile *root;          /* the one that it lies in, which the list holds; NULL for a snapshot */
  const char *location; /* of that root */
} AcreTarget;

typedef struct {
  GFile *root;    /* the place's, which may be a set of roots; NULL for a snapshot */
  char *location; /* the tree's */
  AcreTarget *items;
  guint n_items;
  gboolean incomplete; /* of a removable list: it holds something unreadable, excluded or not yet read */
  GStringChunk *strings;
  GHashTable *roots; /* for a combined tree, a root's location → its GFile; or NULL */
} AcreTargets;

/* Leaves out handles that do not resolve. */
AcreTargets *acre_targets_new (const AcreTree *tree, GFile *root, const AcreHandle *handles, guint n_handles);

/* Like acre_targets_new(), but without roots and without items that are inside another item. Largest
 * first. */
AcreTargets *
acre_targets_new_removable (const AcreTree *tree, GFile *root, const AcreHandle *handles, guint n_handles);

/* The items at these positions, a GArray of guint. */
AcreTargets *acre_targets_pick (const AcreTargets *targets, const GArray *positions);

AcreTargets *acre_targets_ref (AcreTargets *targets);
void acre_targets_unref (AcreTargets *targets);

/* Here `folders` counts the items themselves too. */
AcreTotals acre_targets_sum (const AcreTargets *targets);

/* As acre_tree_dup_path() gave it: to show or copy. */
char *acre_target_dup_path (const AcreTargets *targets, const AcreTarget *item);
GFile *acre_target_dup_file (const AcreTargets *targets, const AcreTarget *item);

/* The item's node if the tree still has it under the same name in the same folder, or ACRE_NO_NODE. */
AcreNode acre_target_find (const AcreTarget *item, const AcreTree *tree);

/* The deepest folder of the tree that contains all the items. With `or_itself`, a folder counts as containing
 * itself. */
AcreHandle acre_targets_common_folder (const AcreTargets *targets, const AcreTree *tree, gboolean or_itself);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreTargets, acre_targets_unref)
