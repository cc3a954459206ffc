/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layer over the picture: the glow of what just changed, the basket, the selection, the keyboard's
 * cursor, the hover and its card. Drawing it leaves the picture alone. */

#pragma once

#include "app/map/map-canvas.h"

#define ACRE_TYPE_MAP_MARKS (acre_map_marks_get_type ())
G_DECLARE_FINAL_TYPE (AcreMapMarks, acre_map_marks, ACRE, MAP_MARKS, GtkWidget)

/* To be laid over the canvas, at the same size. */
AcreMapMarks *acre_map_marks_new (AcreViewState *state, AcreMapCanvas *canvas);

/* Where the pointer is, or with NULL that it has left. The hover of the view state follows what lies there,
 * also as the map changes. */
void acre_map_marks_set_pointer (AcreMapMarks *self, const AcrePoint *pointer);

/* The entry under the keyboard's cursor; marked while the canvas shows that it has the focus. */
void acre_map_marks_set_cursor (AcreMapMarks *self, AcreHandle entry);

/* For tests. */
gboolean acre_map_marks_is_glowing (AcreMapMarks *self, AcreHandle entry);
