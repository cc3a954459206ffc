/* Takes the user through trashing, deleting and undoing, one at a time: the question, the progress, the
 * report, and the tree brought in line.
 *
 * Signals:
 *   changed ()               either getter below
 *   stale (guint64 folder)   the folder on disk is other than the tree has it */

#pragma once

#include <adwaita.h>

#include "app/view-state.h"
#include "remove/targets.h"

#define ACRE_TYPE_REMOVER (acre_remover_get_type ())
G_DECLARE_FINAL_TYPE (AcreRemover, acre_remover, ACRE, REMOVER, GObject)

AcreRemover *acre_remover_new (AcreViewState *state, AdwToastOverlay *toasts);
/* Declines any question, cancels any removal, and drops the caller's reference. */
void acre_remover_close (AcreRemover *self);

/* These three do nothing while it is busy. Deleting always asks first. */
void acre_remover_trash (AcreRemover *self, AcreTargets *targets);
void acre_remover_delete (AcreRemover *self, AcreTargets *targets);
void acre_remover_undo (AcreRemover *self);

gboolean acre_remover_is_busy (AcreRemover *self);
gboolean acre_remover_can_undo (AcreRemover *self);
