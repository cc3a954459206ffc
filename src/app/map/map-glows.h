/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rings round cells that have just changed. */

#pragma once

#include "app/map/map-canvas.h"

typedef struct _AcreMapGlows AcreMapGlows;

/* Follows the state and the canvas, and has `owner` drawn again when needed. All three outlive it. */
AcreMapGlows *acre_map_glows_new (GtkWidget *owner, AcreViewState *state, AcreMapCanvas *canvas);
void acre_map_glows_free (AcreMapGlows *self);

/* In pixels of the screen. */
void acre_map_glows_append (AcreMapGlows *self, GtkSnapshot *snapshot, const AcreScene *frame);

gboolean acre_map_glows_contain (AcreMapGlows *self, guint32 cell);
