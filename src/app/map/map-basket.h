/* Marks on the map what is in the basket. */

#pragma once

#include "app/view-state.h"
#include "render/scene.h"

/* NULL if none of it is on the map. */
GskRenderNode *acre_map_draw_basket (GtkWidget *widget, AcreViewState *state, const AcreScene *frame);
