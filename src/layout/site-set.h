/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sites of one branch's children at one time, with the weights that they fitted. A branch keeps its last
 * few sets, so that undoing a change gives back the map that was there. */

#pragma once

#include "layout/region.h"

/* In place of a settled cost: the shape that a cell has is the one to measure against. */
#define ACRE_NOT_SETTLED G_MAXFLOAT

typedef struct {
  /* The site's position widened by its two weights. Edges are kept so that sites which touch share a number.
   */
  AcreBox box;
  double weight;
  guint32 child;      /* an index into the branch's children */
  guint32 n_leaves;   /* or 0 if it is not known */
  float settled_cost; /* acre_plain_cost() when the search last had its chance */
} AcreStoredSite;

typedef struct _AcreSiteSet AcreSiteSet;

struct _AcreSiteSet {
  AcreSiteSet *earlier;
  /* What the coordinates refer to: the branch's own cell, which follows from its parent's sites, and the map.
   */
  AcreRegion outline;
  double map_width, map_height;
  double total;     /* of the weights */
  double threshold; /* lighter children were merged */
  float drift;      /* how much the outline has changed since the search last looked at the shapes */
  float worth;      /* of keeping it as an earlier set: the change that ended it, less some of those since */

  guint32 ended; /* the run in which it became an earlier set */

  guint is_view : 1;     /* made from `earlier` for another size of map, and dropped when that size changes */
  guint is_checked : 1;  /* its areas were corrected after it last moved */
  guint is_rough : 1;    /* its sites do not tile the outline */
  guint is_unscaled : 1; /* its weights are areas, and not in the hierarchy's unit */
  guint32 n;
  AcreStoredSite sites[];
};

/* The sites are not set. */
AcreSiteSet *acre_site_set_new (guint n);
/* Without the earlier sets. */
AcreSiteSet *acre_site_set_copy (const AcreSiteSet *self);
/* With the earlier sets. */
void acre_site_set_free (AcreSiteSet *self);

/* Puts the heaviest site first, as each update leaves them. */
void acre_site_set_sort (AcreSiteSet *self);

/* Frees the first set of a list. */
void acre_site_set_pop (AcreSiteSet **list);

/* Puts a set first, which may be one of the list's own. `change` is its distance from the one that was first.
 * The sets least worth keeping go. */
void acre_site_set_push (AcreSiteSet **list, AcreSiteSet *set, double change, guint32 run);

/* Where a box of the set lies on a map of another size. */
static inline AcreBox
acre_site_set_stretch (const AcreSiteSet *self, AcreBox box, double map_width, double map_height)
{
  double x = map_width / self->map_width, y = map_height / self->map_height;

  return (AcreBox){ box.left * x, box.top * y, box.right * x, box.bottom * y };
}
