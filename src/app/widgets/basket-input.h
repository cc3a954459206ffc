/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the user puts entries into the basket: by one key or button that toggles, or by dragging. */

#pragma once

#include "app/model/view-state.h"

/* Whether toggling would take the entries out: some are covered by the basket, and none is left to add. */
gboolean acre_basket_covers_all (AcreViewState *state, const AcreHandle *entries, guint n_entries);

/* Returns NULL, or a sentence on why nothing changed. */
const char *acre_basket_toggle (AcreViewState *state, const AcreHandle *entries, guint n_entries);

/* The entry at a point of the widget, or ACRE_NO_HANDLE. */
typedef AcreHandle (*AcreEntryAtFunc) (gpointer data, double x, double y);

/* Lets the user drag the selection out of the widget. An entry that is not selected is selected first. The
 * drag offers nothing to other programs. `data` must last as long as the widget. */
void acre_basket_add_drag_source (GtkWidget *widget,
                                  AcreViewState *state,
                                  AcreEntryAtFunc entry_at,
                                  gpointer data);

/* Puts what is dropped on the widget into the basket. */
void acre_basket_add_drop_target (GtkWidget *widget, AcreViewState *state);
