/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Marks on the map what is in the basket. */

#pragma once

#include "app/model/view-state.h"
#include "render/scene.h"

/* Which cells to mark. It costs as much as there are items, and holds for every frame of the scene. */
GArray *acre_map_find_basket_marks (AcreViewState *state, const AcreScene *scene);

/* Finds the square for a badge of the given size, or for a dot where that has no room, that lies in the cell
 * and covers no label. */
gboolean acre_map_place_badge (const AcreScene *frame, guint32 cell, int size, AcreBox *place);

/* NULL if there are no marks. */
GskRenderNode *acre_map_draw_basket_marks (GtkWidget *widget, const GArray *marks, const AcreScene *frame);
