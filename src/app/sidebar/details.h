/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The strip under the sidebar that describes the selection, or else the folder on the map. */

#pragma once

#include <adwaita.h>

#include "app/model/view-state.h"

#define ACRE_TYPE_DETAILS (acre_details_get_type ())
G_DECLARE_FINAL_TYPE (AcreDetails, acre_details, ACRE, DETAILS, GtkBox)

AcreDetails *acre_details_new (AcreViewState *state);
void acre_details_update (AcreDetails *self);
