/* One run of the layout: walks a hierarchy from the focus down, and builds the map. */

#pragma once

#include "layout/branch.h"

typedef struct {
  AcreMethod method;
  AcreInit init;
  guint32 seed;
  AcreBranch *memory;  /* of the root; only ACRE_METHOD_EXACT reads and changes it */
  guint32 n_cells;     /* in the last map, as a guess at the size of the next */
  double tuned_aspect; /* of the viewport that the whole map was last made square for, or 0 */
} AcreLayoutState;

/* Returns NULL when cancelled. Branches are updated one at a time, so the memory is sound even then. */
AcreMap *acre_walk (AcreLayoutState *state,
                    const AcreHierarchy *hierarchy,
                    const AcreViewport *viewport,
                    GCancellable *cancellable);
