/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the edits share. */

#include "layout/editor.h"

/* So many cells are looked through in the time that the solver takes for one. */
#define SCANNED_PER_WORK 16.0

void
acre_editor_clear (AcreEditor *self)
{
  acre_solver_clear (&self->solver);
  acre_partition_clear (&self->partition);
  acre_diagram_clear (&self->trial);
  acre_diagram_clear (&self->best);
  g_free (self->neighbors.at);
  g_free (self->grown.at);
  g_free (self->order.at);
  g_free (self->weighted.at);
}

void
acre_editor_find_neighbors (AcreEditor *self, const AcreDiagram *diagram, guint index)
{
  const AcreRegion *cell = &diagram->cells.at[index];
  guint32 *neighbors = acre_buffer_reserve (self->neighbors, diagram->n);
  AcreBox bounds = acre_region_bounds (cell);
  guint n = 0;

  for (guint i = 0; i < diagram->n; i++) {
    const AcreRegion *other = &diagram->cells.at[i];

    if ((other->right >= bounds.left) & (other->y[0] <= bounds.bottom) &
            (acre_region_bottom (other) >= bounds.top) &&
        i != index && acre_region_touches (cell, other))
      neighbors[n++] = i;
  }
  self->n_neighbors = n;
  self->solver.work += diagram->n / SCANNED_PER_WORK;
}
