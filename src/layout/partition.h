/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cells for sites of which only the order counts: which lies left of which, and above which. They may overlap
 * or leave gaps. */

#pragma once

#include "layout/cost.h"
#include "layout/random.h"

typedef struct {
  AcreBox box;
  double area, shape, flaw; /* as in AcreCostWeights */
  guint32 site;
} AcreRoughSite;

/* Some sites that lie on one side of a line. */
typedef struct {
  const AcreRoughSite *largest;
  double area, edge, y_moment;
  guint n;
} AcreSiteGroup;

/* Starts zeroed. */
typedef struct {
  ACRE_BUFFER (AcreRoughSite) sites;
  guint n;

  /*< private >*/
  ACRE_BUFFER (AcreRoughSite) sorted;
  ACRE_BUFFER (AcreRank) orders[2];
  ACRE_BUFFER (AcreSiteGroup) groups;
} AcrePartition;

void acre_partition_clear (AcrePartition *self);

static inline void
acre_partition_add (AcrePartition *self, const AcreCosts *costs, guint32 site, AcreBox box)
{
  const AcreCostWeights *weights = &costs->sites.at[site];

  acre_buffer_reserve (self->sites, self->n + 1);
  self->sites.at[self->n++] = (AcreRoughSite){ box, weights->area, weights->shape, weights->flaw, site };
}

/* Replaces the cells by those of the sites that were added, with the right areas, and forgets the sites. It
 * never fails. `loyalty` is what a line pays for passing through a site, against one file's squareness.
 * `noise` of that unit goes into each choice. */
void acre_partition_run (
    AcrePartition *self, AcreDiagram *diagram, double loyalty, double noise, AcreRandom *random);
