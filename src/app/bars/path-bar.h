/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A button for each folder from the root down to the one that fills the map. */

#pragma once

#include <adwaita.h>

#include "app/model/view-state.h"

#define ACRE_TYPE_PATH_BAR (acre_path_bar_get_type ())
G_DECLARE_FINAL_TYPE (AcrePathBar, acre_path_bar, ACRE, PATH_BAR, AdwBin)

GtkWidget *acre_path_bar_new (AcreViewState *state);
