/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A local search around the sites whose cost has risen. */

#pragma once

#include "layout/cluster.h"

/* Starts zeroed. */
typedef struct {
  AcreEditor editor;

  /*< private >*/
  AcreCluster cluster;
  AcreDiagram current, trial;
  ACRE_BUFFER (guint32) indices; /* by site: that of its cell */
} AcreOptimizer;

typedef struct {
  guint n_sites;           /* all sites are below this number */
  const guint32 *troubled; /* the sites to search around */
  guint n_troubled;
  const guint32 *resized; /* sites that changed so much that they may belong anywhere */
  guint n_resized;
  double work; /* the budget, as AcreSolver counts it */
} AcreSearch;

void acre_optimizer_clear (AcreOptimizer *self);

/* The areas are right before and after. The result depends on the editor's seed, and not on time. */
void acre_optimize (AcreOptimizer *self, AcreDiagram *diagram, const AcreSearch *search);
