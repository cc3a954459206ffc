/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The squarified treemap of Bruls, Huizing and van Wijk: a method of its own, and the start of the others. */

#pragma once

#include "layout/map.h"

/* A site to be placed. Its weight is above zero. */
typedef struct {
  guint32 site;
  double weight;
} AcreWeightedSite;

/* The next row along the short side of a box. */
typedef struct {
  guint n;
  double weight;
  double rest; /* the weight of the sites after it */
} AcreSquarifyRow;

/* Takes sites, which come heaviest first and weigh `total`, while that makes the row's worst cell squarer.
 * `square` is the weight of a square as long as the row. */
AcreSquarifyRow acre_squarify_row (const AcreWeightedSite *weighted, guint n, double total, double square);

/* Sets boxes[weighted[i].site] for each site. */
void acre_squarify (const AcreWeightedSite *weighted, guint n, AcreBox box, AcreBox *boxes);
