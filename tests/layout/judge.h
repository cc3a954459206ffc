/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures maps from their polygons alone, with none of the layout's own geometry. */

#pragma once

#include "layout/map.h"

/* Over the cells that have none nested in them. */
typedef struct {
  double squareness; /* mean of area over the square of the longer side of the bounds */
  double corners;    /* mean */
  double aspect;     /* mean of the longer side of the bounds over the shorter */
  double thin_area;  /* share of the map in cells of squareness under 1/6 */
  double ragged;     /* share of cells with an edge that is under a tenth of both the edges that it joins */
  double area_error; /* the paper's: summed over cells, as a share of the map */
  double worst_cell; /* the largest relative error, counted against at least 100 square pixels */
} Shapes;

double judge_area (const AcrePoint *corners, guint n);
gboolean judge_holds (const AcrePoint *corners, guint n, AcrePoint point);
/* The deepest cell that holds the point, or ACRE_NO_CELL. */
guint32 judge_cell_at (const AcreMap *map, double x, double y);
Shapes judge_shapes (const AcreMap *map);

/* The corner travel of Vernier et al., in diagonals: the mean over the innermost cells of both maps, matched
 * by the low half of their keys. Maps of different sizes are compared as if stretched to one. */
double judge_travel (const AcreMap *before, const AcreMap *after);

/* The pairs of siblings, each 2% of both maps or more, that have changed sides along the axis on which they
 * lay furthest apart. */
guint judge_swaps (const AcreMap *before, const AcreMap *after);

/* Asserts that the map is well formed, that each polygon is orthogonal with its site inside, and that
 * children tile their parent without the smallest crack. With `exact`, also that areas follow weights. */
void judge_assert_sound (const AcreMap *map, gboolean exact);

/* Asserts equal cells and corners, to the bit. Keys may differ in their high halves. */
void judge_assert_same (const AcreMap *a, const AcreMap *b);
