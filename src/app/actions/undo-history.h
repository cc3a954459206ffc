/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The moves to the Trash that a window can undo, the latest on top. */

#pragma once

#include "remove/removal.h"

typedef struct _AcreUndoHistory AcreUndoHistory;

AcreUndoHistory *acre_undo_history_new (void);
void acre_undo_history_free (AcreUndoHistory *history);

/* Records a finished removal of any kind. A restoring must be the one from the top: what it left in the
 * Trash stays there. Returns whether the removal is now on top, to be undone or tried again. */
gboolean acre_undo_history_record (AcreUndoHistory *history, AcreRemoval *removal);

/* Discards the top one. */
void acre_undo_history_skip (AcreUndoHistory *history);

/* The restoring to run next, borrowed, or NULL. */
AcreRemoval *acre_undo_history_peek (AcreUndoHistory *history);
/* Whether something that cannot be undone came after it, so that the user may not expect it. */
gboolean acre_undo_history_is_interrupted (AcreUndoHistory *history);
