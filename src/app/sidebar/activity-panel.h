/* The sidebar's page of what is growing fastest just now. */

#pragma once

#include <adwaita.h>

#include "app/view-state.h"

#define ACRE_TYPE_ACTIVITY_PANEL (acre_activity_panel_get_type ())
G_DECLARE_FINAL_TYPE (AcreActivityPanel, acre_activity_panel, ACRE, ACTIVITY_PANEL, AdwBin)

GtkWidget *acre_activity_panel_new (AcreViewState *state);

/* While live updates are paused, an empty list does not mean that nothing grows. */
void acre_activity_panel_set_paused (AcreActivityPanel *self, gboolean paused);
