/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The "item" actions of a window, and their context menu, which opens when the view state asks for it.
 *
 * An action applies to the selection, as far as it is on screen. While the menu is open, it applies to the
 * items that were selected when the menu opened. With nothing selected, open, show-in-files, copy-path and
 * rescan take the folder on the map; zoom, exclude, toggle-basket, trash and delete take nothing.
 * empty-its-trash empties the Trash on the disk of the first item. empty-trash, review-basket and
 * clear-basket do not depend on the selection.
 *
 * Signals:
 *   exclude (AcreTargets *items)   at least one, all in the tree and none excluded yet
 *   rescan (guint64 folder)        the user asked for it, or a removal left the tree out of date there */

#pragma once

#include <adwaita.h>

#include "app/actions/remover.h"

#define ACRE_TYPE_ITEM_ACTIONS (acre_item_actions_get_type ())
G_DECLARE_FINAL_TYPE (AcreItemActions, acre_item_actions, ACRE, ITEM_ACTIONS, GObject)

/* `root` is NULL for a snapshot, which has only copy-path and zoom. `toasts` lies below the widget that gets
 * the group. Dropping the last reference closes the menu. */
AcreItemActions *
acre_item_actions_new (AcreViewState *state, GFile *root, AcreRemover *remover, AdwToastOverlay *toasts);

GActionGroup *acre_item_actions_get_group (AcreItemActions *self);
