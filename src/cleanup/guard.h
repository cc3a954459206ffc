/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a removal from taking the last copy of anything that a search has called a duplicate.
 *
 * A target may go only if each known copy that it is or holds has just been compared, byte by byte, with
 * another file that stays. That one lies in no target, unless the guard has already refused that target. */

#pragma once

#include <gio/gio.h>

#include "cleanup/copies.h"

typedef struct _AcreGuard AcreGuard;

/* `groups` is a list of copies, which may be from an earlier tree of the place. `targets` are paths as from
 * acre_tree_dup_path(), none inside another. Only for the tree's owner; the guard keeps no pointer to it.
 * NULL if no target holds a copy. */
AcreGuard *acre_guard_new (const GPtrArray *groups, const AcreTree *tree, const char *const *targets);
void acre_guard_free (AcreGuard *guard);

/* How many groups have all their copies in the targets. */
guint acre_guard_count_last_copies (const AcreGuard *guard);

/* Call it just before the target at that position is removed, in any one thread. Returns NULL if it may go,
 * or else a sentence on why it stays. Blocks. */
char *acre_guard_check (AcreGuard *guard, guint position, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreGuard, acre_guard_free)
