/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The walls between the cells of one folder, and the order that they must keep.
 *
 * A wall is a straight run of cell edges that can only move together. While the walls of each cell keep their
 * order along both axes, the cells stay simple orthogonal polygons that tile the folder. */

#pragma once

#include "render/shape.h"

typedef struct {
  guint32 point; /* index into the map's points */
  guint32 x, y;  /* the walls that give it its coordinates */
} AcreWallCorner;

/* Two walls that follow one another in some cell. */
typedef struct {
  guint32 before, after; /* before < after */
  guint32 cell;          /* the child that they are walls of */
  double distance;       /* in the map */
} AcreWallPair;

typedef struct {
  guint32 n_walls, n_cells;
  gboolean *fixed;         /* by wall: it is part of the folder's outline */
  guint32 *first_corner;   /* by child, in the map's order, and one more for the end */
  AcreWallCorner *corners; /* of all the children */
  GArray *pairs;           /* of AcreWallPair, sorted by `before` */
} AcreWalls;

/* In a union-find forest, where a root links to itself. Shortens the path. */
static inline guint32
acre_find_root (guint32 *links, guint32 item)
{
  while (links[item] != item) {
    links[item] = links[links[item]];
    item = links[item];
  }
  return item;
}

AcreWalls *acre_walls_new (const AcreMap *map, guint32 folder);
void acre_walls_free (AcreWalls *walls);
