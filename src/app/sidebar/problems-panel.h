/* The entries that could not be read, each with its reason. */

#pragma once

#include "app/view-state.h"

#define ACRE_TYPE_PROBLEMS_PANEL (acre_problems_panel_get_type ())
G_DECLARE_FINAL_TYPE (AcreProblemsPanel, acre_problems_panel, ACRE, PROBLEMS_PANEL, GtkWidget)

GtkWidget *acre_problems_panel_new (AcreViewState *state);
