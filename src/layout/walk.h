/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One run of the layout: walks a hierarchy from the zoom root down, and builds the map. */

#pragma once

#include "layout/views.h"

typedef struct {
  AcreMethod method;
  AcreInit init;
  guint32 seed;
  gboolean is_draft;
  guint32 n_runs;
  AcreViews views; /* only ACRE_METHOD_VORONOI reads and changes them */
  AcreLayoutCounts counts;
  guint32 n_cells; /* in the last map, as a guess at the size of the next */
} AcreLayoutState;

/* Returns NULL when cancelled. Branches are updated one at a time, so the memory is sound even then. */
AcreMap *acre_walk (AcreLayoutState *state,
                    const AcreHierarchy *hierarchy,
                    const AcreViewport *viewport,
                    GCancellable *cancellable);
