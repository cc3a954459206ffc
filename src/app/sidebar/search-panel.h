/* Finds entries in the zoom root as the user types, and lights them up on the map while it is shown.
 * Opening a folder that was found stops the search, by the entry's "stop-search" signal. */

#pragma once

#include "app/view-state.h"

#define ACRE_TYPE_SEARCH_PANEL (acre_search_panel_get_type ())
G_DECLARE_FINAL_TYPE (AcreSearchPanel, acre_search_panel, ACRE, SEARCH_PANEL, GtkWidget)

GtkWidget *acre_search_panel_new (AcreViewState *state);

GtkSearchEntry *acre_search_panel_get_entry (AcreSearchPanel *self);

/* Empties the entry and lifts the filters. */
void acre_search_panel_clear (AcreSearchPanel *self);
