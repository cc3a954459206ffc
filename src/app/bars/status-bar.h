/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bar under the map: progress and Cancel during a scan, and then totals, free space and the live switch.
 */

#pragma once

#include <adwaita.h>

#include "app/model/place.h"

#define ACRE_TYPE_STATUS_BAR (acre_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (AcreStatusBar, acre_status_bar, ACRE, STATUS_BAR, GtkBox)

AcreStatusBar *acre_status_bar_new (AcrePlace *place);
/* Shortens its buttons, for a narrow map. */
void acre_status_bar_set_compact (AcreStatusBar *self, gboolean compact);
void acre_status_bar_update (AcreStatusBar *self);
