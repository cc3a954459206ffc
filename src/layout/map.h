/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The result of a layout: nested orthogonal cells in one flat array. */

#pragma once

#include <glib.h>

#define ACRE_NO_CELL G_MAXUINT32

typedef struct {
  double x, y;
} AcrePoint;

typedef struct {
  double left, top, right, bottom;
} AcreBox;

static inline double
acre_box_area (AcreBox box)
{
  return (box.right - box.left) * (box.bottom - box.top);
}

typedef struct {
  guint64 key;    /* the item's key; for a merged cell, the key of its parent */
  guint64 weight; /* for a merged cell, the sum over its items */
  AcreBox box;    /* bounds of the polygon */
  AcrePoint site;
  AcrePoint weights; /* of the site: half a width and half a height. Only ACRE_METHOD_VORONOI sets them. */
  guint32 parent;    /* index of the enclosing cell, or ACRE_NO_CELL */
  guint32 end;       /* index past the last cell nested in this one */
  guint32 first_point;
  guint32 n_points;
  guint32 merged; /* number of siblings that share this cell, or 0 for an item's own cell */
  guint32 depth;  /* 0 for the first cell */
} AcreCell;

/* Immutable, so any thread may read one. Cells are in pre-order: the first is the
 * zoom root, and the children of cell i are i + 1, cells[i + 1].end, … up to cells[i].end. */
typedef struct {
  double width, height;
  AcreCell *cells;
  guint32 n_cells;
  AcrePoint *points; /* polygon corners, clockwise with y down, the first not repeated */
  guint32 n_points;
} AcreMap;

void acre_map_free (AcreMap *map);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreMap, acre_map_free)
