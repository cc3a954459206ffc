/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Says under the map what its colours stand for. */

#pragma once

#include <gtk/gtk.h>

#include "render/scene.h"

#define ACRE_TYPE_MAP_LEGEND (acre_map_legend_get_type ())
G_DECLARE_FINAL_TYPE (AcreMapLegend, acre_map_legend, ACRE, MAP_LEGEND, GtkWidget)

AcreMapLegend *acre_map_legend_new (void);

/* Does nothing if the scene's legend is the one that is shown. */
void acre_map_legend_show (AcreMapLegend *self, const AcreScene *scene);
