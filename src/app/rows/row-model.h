/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The model behind a list of entries: a run of handles, whose selection is that of the view state.
 *
 * Its items are blank: each stands for a position, and a cell looks up what is there now. So when entries
 * change places, GTK neither fetches items nor rebuilds rows, however long the list is. */

#pragma once

#include "app/model/view-state.h"

#define ACRE_TYPE_ROW_MODEL (acre_row_model_get_type ())
G_DECLARE_FINAL_TYPE (AcreRowModel, acre_row_model, ACRE, ROW_MODEL, GObject)

AcreRowModel *acre_row_model_new (AcreViewState *state);

/* Adds a reference to the array of AcreHandle. The caller then matches the number of items to it, by
 * splicing. */
void acre_row_model_set_handles (AcreRowModel *self, GArray *handles);
guint acre_row_model_count_handles (AcreRowModel *self);
/* ACRE_NO_HANDLE past the end. */
AcreHandle acre_row_model_get_handle (AcreRowModel *self, guint position);
/* GTK_INVALID_LIST_POSITION if it is not there. */
guint acre_row_model_find (AcreRowModel *self, AcreHandle handle);

/* Inserts items at the position, or with a negative change removes them. */
void acre_row_model_splice (AcreRowModel *self, guint position, int change);

/* Emits "selection-changed" for all items. */
void acre_row_model_emit_selection_changed (AcreRowModel *self);
/* Whether the change of selection now being signalled was made in this model. */
gboolean acre_row_model_is_selecting (AcreRowModel *self);
/* While frozen, requests to select change nothing. */
void acre_row_model_set_frozen (AcreRowModel *self, gboolean frozen);
