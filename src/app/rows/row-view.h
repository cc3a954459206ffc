/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What all lists of entries have in common, around a GtkListView or a GtkColumnView: scrolling, selection and
 * hover shared with the map, the context menu, and a view and a cursor that stay on their entries as these
 * change places. Activating an entry takes the map to it.
 *
 * Signals:
 *   chosen (guint position)              a row without a handle was clicked or activated
 *   entered ()                           a folder was activated, and fills the map now
 *   selected-elsewhere (guint64 handle)  the map or another list selected the entry */

#pragma once

#include "app/model/view-state.h"
#include "app/rows/row-cells.h"

#define ACRE_TYPE_ROW_VIEW (acre_row_view_get_type ())
G_DECLARE_FINAL_TYPE (AcreRowView, acre_row_view, ACRE, ROW_VIEW, GtkWidget)

/* Takes `list`, and gives it a model. `label` names it for screen readers. */
AcreRowView *acre_row_view_new (AcreViewState *state, GtkWidget *list, const char *label);

GtkListItemFactory *acre_row_view_new_factory (AcreRowView *self, const AcreCellKind *kind, gpointer owner);

/* Shows an array of AcreHandle, and fills the cells again. With `reset` it goes to the top. */
void acre_row_view_set_handles (AcreRowView *self, GArray *handles, gboolean reset);

/* Scrolls to the entry and puts the cursor on it, by the next frames. FALSE if it is not listed. */
gboolean acre_row_view_reveal (AcreRowView *self, AcreHandle entry);

/* The same, and puts it near the top, to show the rows that follow it. */
gboolean acre_row_view_reveal_at_top (AcreRowView *self, AcreHandle entry);

/* Brings the focus back to the cursor's entry, if an update has moved that off screen. Returns whether
 * it had. */
gboolean acre_row_view_restore_cursor (AcreRowView *self);
/* The row that has the focus, or GTK_INVALID_LIST_POSITION. */
guint acre_row_view_get_cursor (AcreRowView *self);
/* Selects the row alone and gives it the focus. */
void acre_row_view_move_cursor (AcreRowView *self, guint position);
