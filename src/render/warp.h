/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes room for a frame inside an orthogonal polygon, without clipping what the polygon holds.
 *
 * Each edge moves inwards by its margin, and everything between two edges is squeezed evenly, in x and in y
 * apart. Neither ever changes order, so cells that tiled the polygon are still orthogonal, keep their
 * neighbours, and tile what is left of it. */

#pragma once

#include "render/shape.h"

typedef struct _AcreKnot AcreKnot;

typedef struct {
  AcreKnot *knots;
  guint len, capacity;
} AcreAxis;

/* A piecewise linear map of the plane. A zeroed one is the identity. */
typedef struct {
  AcreAxis x, y;
} AcreWarp;

typedef struct {
  double left, top, right, bottom;
  guint32 header_edge;
  double header;         /* the margin of the top edge that starts at that corner, or 0 */
  gboolean keeps_steps;  /* every top edge has that margin */
  const AcreWarp *flush; /* right and bottom edges that lie on those of this warp have no margin; or NULL */
} AcreMargins;

/* About how much of the placed shape the margins take. */
double acre_margins_area (const AcreMargins *margins, AcreShape source, AcreShape placed);

void acre_warp_clear (AcreWarp *warp);

/* From now on, takes the inside of `source` to the inside of `placed` less the margins. The two shapes
 * correspond corner by corner. */
void acre_warp_set (AcreWarp *warp, AcreShape source, AcreShape placed, const AcreMargins *margins);

/* Writes as many corners as the shape has. Those on an edge of the warp are whole pixels. */
void acre_warp_apply (const AcreWarp *warp, AcreShape shape, AcrePoint *corners);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreWarp, acre_warp_clear)
