/* The largest files in and below the zoom root. */

#pragma once

#include "app/model/view-state.h"

GtkWidget *acre_largest_page_new (AcreViewState *state);
