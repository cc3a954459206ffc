/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bars above the map that say why it may be incomplete or out of date. */

#pragma once

#include <adwaita.h>

#include "app/model/place.h"

#define ACRE_TYPE_NOTICES (acre_notices_get_type ())
G_DECLARE_FINAL_TYPE (AcreNotices, acre_notices, ACRE, NOTICES, GtkBox)

AcreNotices *acre_notices_new (AcrePlace *place);
void acre_notices_update (AcreNotices *self);

/* Leaves out the button that the list of unreadable items has too. */
void acre_notices_set_compact (AcreNotices *self, gboolean compact);
