/* The largest files in and below the zoom root. */

#pragma once

#include "app/view-state.h"

GtkWidget *acre_largest_panel_new (AcreViewState *state);
