/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes the user of one window through trashing, deleting, emptying and undoing, one at a time: the question,
 * the progress, the report, and the update of the tree. It outlasts the window's places, and so does Undo.
 *
 * Signals:
 *   changed ()               either getter below
 *   finished ()              a removal has run
 *   stale (guint64 folder)   the folder on disk differs from the tree */

#pragma once

#include <adwaita.h>

#include "app/model/view-state.h"
#include "remove/targets.h"
#include "scan/scanner.h"

#define ACRE_TYPE_REMOVER (acre_remover_get_type ())
G_DECLARE_FINAL_TYPE (AcreRemover, acre_remover, ACRE, REMOVER, GObject)

AcreRemover *acre_remover_new (AdwToastOverlay *toasts);
/* Declines any question, and cancels any removal. Without a scanner there is no place, and only Undo works.
 */
void acre_remover_set_place (AcreRemover *self, AcreViewState *state, AcreScanner *scanner);
/* Leaves the place, and drops the caller's reference. */
void acre_remover_close (AcreRemover *self);

/* These do nothing while it is busy. Deleting always asks first, and a review offers the Trash as well. */
void acre_remover_trash (AcreRemover *self, AcreTargets *targets);
void acre_remover_delete (AcreRemover *self, AcreTargets *targets);
void acre_remover_review (AcreRemover *self, AcreTargets *targets);
/* Asks first. `location` is anything on the disk whose Trash is meant. */
void acre_remover_empty_trash (AcreRemover *self, GFile *location);
void acre_remover_undo (AcreRemover *self);

gboolean acre_remover_is_busy (AcreRemover *self);
/* FALSE while it is busy. */
gboolean acre_remover_can_undo (AcreRemover *self);
