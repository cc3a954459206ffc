/* The Changes page: what grew, shrank, came and went in the zoom root since an earlier time. While it is
 * on screen it sets the view state's diff, which colours the map by growth. */

#pragma once

#include "app/view-state.h"

#define ACRE_TYPE_CHANGES_PANEL (acre_changes_panel_get_type ())
G_DECLARE_FINAL_TYPE (AcreChangesPanel, acre_changes_panel, ACRE, CHANGES_PANEL, GtkWidget)

GtkWidget *acre_changes_panel_new (AcreViewState *state);

/* Takes a copy of the tree as the first scan left it. */
void acre_changes_panel_set_start (AcreChangesPanel *self, AcreTree *start);
/* Of AcreVisit: those before this one, newest first. The panel then starts on the newest. */
void acre_changes_panel_set_visits (AcreChangesPanel *self, GArray *visits);
