/* The Changes page: what grew, shrank, came and went in the zoom root since an earlier time. While it is
 * on screen it sets the view state's diff, which colours the map by growth. */

#pragma once

#include "app/model/view-state.h"

#define ACRE_TYPE_CHANGES_PAGE (acre_changes_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreChangesPage, acre_changes_page, ACRE, CHANGES_PAGE, GtkWidget)

GtkWidget *acre_changes_page_new (AcreViewState *state);

/* Takes a copy of the tree as the first scan left it. */
void acre_changes_page_set_start (AcreChangesPage *self, AcreTree *start);
/* Of AcreVisit: those before this one, newest first. The page then starts on the newest. */
void acre_changes_page_set_visits (AcreChangesPage *self, GArray *visits);
