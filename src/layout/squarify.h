/* The squarified treemap of Bruls, Huizing and van Wijk: a method of its own, and the start of the others. */

#pragma once

#include "layout/map.h"

/* A site to be placed. Its weight is above zero. */
typedef struct {
  guint32 site;
  double weight;
} AcreGuest;

/* The next row along the short side of a box. */
typedef struct {
  guint n;
  double weight;
  double rest; /* the weight of the guests after it */
} AcreRow;

/* Takes guests, who come heaviest first and weigh `total`, while that makes the row's worst cell squarer. */
AcreRow acre_squarify_row (const AcreGuest *guests, guint n, double total, double width, double height);

/* Sets boxes[guest.site] for each guest. */
void acre_squarify (const AcreGuest *guests, guint n, AcreBox box, AcreBox *boxes);
