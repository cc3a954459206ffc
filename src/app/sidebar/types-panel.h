/* What each file type and extension takes up in the zoom root, and the files behind each figure. */

#pragma once

#include "app/view-state.h"

#define ACRE_TYPE_TYPES_PANEL (acre_types_panel_get_type ())
G_DECLARE_FINAL_TYPE (AcreTypesPanel, acre_types_panel, ACRE, TYPES_PANEL, GtkWidget)

GtkWidget *acre_types_panel_new (AcreViewState *state);
