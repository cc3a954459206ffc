/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folders and names that have to be read again. However often an entry changes, it is in the set once. */

#pragma once

#include "scan/observer.h"

/* What to read again in one folder. All zero means only the folder's own entry. */
typedef struct {
  AcreReadScope scope;
  GHashTable *names; /* a set, or NULL; only for ACRE_SCOPE_NAMES */
} AcrePendingChanges;

void acre_pending_changes_add_name (AcrePendingChanges *changes, const char *name);
void acre_pending_changes_widen (AcrePendingChanges *changes, AcreReadScope scope);
void acre_pending_changes_clear (AcrePendingChanges *changes);

typedef struct _AcreDirtySet AcreDirtySet;

AcreDirtySet *acre_dirty_set_new (const AcreTree *tree);
void acre_dirty_set_free (AcreDirtySet *dirty_set);
gboolean acre_dirty_set_is_empty (const AcreDirtySet *dirty_set);

void acre_dirty_set_add_folder (AcreDirtySet *dirty_set, AcreNode folder, AcreReadScope scope);
/* Adds the node's name to the pending changes of its parent. */
void acre_dirty_set_add_entry (AcreDirtySet *dirty_set, AcreNode node);
/* Both leave the source empty. */
void acre_dirty_set_take_changes (AcreDirtySet *dirty_set, AcreNode folder, AcrePendingChanges *changes);
void acre_dirty_set_take_all (AcreDirtySet *dirty_set, AcreDirtySet *source);

/* Removes the changes of one scope, up to the limit for one refresh. Returns an array of AcreRequest, which
 * may be empty. */
GArray *acre_dirty_set_steal_requests (AcreDirtySet *dirty_set, AcreReadScope scope);
