/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The picture of the map. It follows the view state, and is drawn again only when it has a new picture.
 *
 * Signals:
 *   scene-changed ()   the picture is of another scene, or on its way to one
 *   frame-changed ()   there is a new picture; after scene-changed, when both come
 *   scene-kept ()      the tree has changed, too little to see */

#pragma once

#include "app/model/view-state.h"
#include "render/scene.h"

#define ACRE_TYPE_MAP_CANVAS (acre_map_canvas_get_type ())
G_DECLARE_FINAL_TYPE (AcreMapCanvas, acre_map_canvas, ACRE, MAP_CANVAS, GtkWidget)

AcreMapCanvas *acre_map_canvas_new (AcreViewState *state);

/* The scene that the picture shows or is moving to; NULL before the first. Borrowed until scene-changed. */
AcreScene *acre_map_canvas_get_scene (AcreMapCanvas *self);

/* The same cells where they are drawn right now. NULL while they have no such place: during a zoom, and while
 * an old picture is stretched to a new size. Borrowed until frame-changed. */
const AcreScene *acre_map_canvas_get_frame (AcreMapCanvas *self);

AcreTypesetter *acre_map_canvas_get_typesetter (AcreMapCanvas *self);

/* Makes the snapshot draw in whole pixels of the screen, as the picture is drawn, and returns how many of
 * those make one of the map. */
double acre_map_canvas_use_screen_pixels (AcreMapCanvas *self, GtkSnapshot *snapshot);

/* A cell of the scene whose figures are on show, and must be kept up to date like a label; or ACRE_NO_CELL.
 */
void acre_map_canvas_inspect (AcreMapCanvas *self, guint32 cell);

/* See map-view.h. */
void acre_map_canvas_glide_from (AcreMapCanvas *self, AcreMapCanvas *other);
void acre_map_canvas_set_scanning (AcreMapCanvas *self, gboolean scanning);
gboolean acre_map_canvas_is_settled (AcreMapCanvas *self);

/* How often the widget has drawn itself. For tests and benchmarks. */
guint acre_map_canvas_count_draws (AcreMapCanvas *self);
/* How many squares of its pictures it has replaced. Likewise. */
guint acre_map_canvas_count_squares (AcreMapCanvas *self);
