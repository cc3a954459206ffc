/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Marks on the map what is in the basket. */

#pragma once

#include "app/model/view-state.h"
#include "render/scene.h"

/* Which cells to mark. It costs as much as there are items, and holds for every frame of the scene. */
GArray *acre_map_find_basket_marks (AcreViewState *state, const AcreScene *scene);

/* NULL if there are no marks. */
GskRenderNode *acre_map_draw_basket_marks (GtkWidget *widget, const GArray *marks, const AcreScene *frame);
