/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws on a tile with plain render nodes. Every renderer is quick at those, and only the pixels that they
 * cover need drawing again when they go. */

#pragma once

#include <gtk/gtk.h>

#include "render/scene.h"

/* A band along the inside of the shape's edge, from `inset` to `inset + width` pixels in. */
void acre_map_append_outline (
    GtkSnapshot *snapshot, AcreShape shape, double radius, double inset, double width, const GdkRGBA *color);

void acre_map_append_fill (GtkSnapshot *snapshot, AcreShape shape, const GdkRGBA *color);

/* The same two for a cell, in a snapshot that draws in pixels of the screen. Lengths are still the map's. */
void acre_map_outline_cell (GtkSnapshot *snapshot,
                            const AcreScene *frame,
                            guint32 cell,
                            double inset,
                            double width,
                            const GdkRGBA *color);
void acre_map_fill_cell (GtkSnapshot *snapshot, const AcreScene *frame, guint32 cell, const GdkRGBA *color);
