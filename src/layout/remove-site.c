/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes a site out of a diagram. The neighbours on one side grow over its cell. */

#include "layout/editor.h"

/* Heights that add up to within this share cover a side. */
#define COVERED (1 - 1e-12)

static inline AcreRegion *
start_growing (AcreEditor *self, const AcreDiagram *diagram, guint index)
{
  AcreGrownCell *grown = acre_buffer_reserve (self->grown, self->n_grown + 1) + self->n_grown;

  self->n_grown++;
  *grown = (AcreGrownCell){ index, diagram->cells.at[index] };
  return &grown->cell;
}

/* Appends the steps that `source` has between two heights. */
static inline gboolean
add_steps (AcreRegion *cell, const AcreRegion *source, double top, double bottom)
{
  gboolean fits = TRUE;

  for (guint i = 0; top < bottom && i < source->n; i++) {
    if (source->y[i + 1] > top && source->y[i] < bottom)
      fits &= acre_region_add_step (cell, source->x[i], MAX (source->y[i], top));
  }
  return fits;
}

static gboolean
grow_from_right (AcreEditor *self, const AcreDiagram *diagram, const AcreRegion *gone)
{
  gboolean fits = TRUE;

  for (guint i = 0; i < self->n_neighbors; i++) {
    const AcreRegion *old = &diagram->cells.at[self->neighbors.at[i]];
    double top = MAX (old->y[0], gone->y[0]),
           bottom = MIN (acre_region_bottom (old), acre_region_bottom (gone));
    AcreRegion *cell;

    if (!acre_region_is_left_of (gone, old))
      continue;
    cell = start_growing (self, diagram, self->neighbors.at[i]);
    cell->n = 0;
    for (guint step = 0; step < old->n; step++) {
      double from = old->y[step], to = old->y[step + 1];
      gboolean touches = old->x[step] == gone->right && from < bottom && to > top;

      fits = fits && add_steps (cell, old, from, touches ? MAX (from, top) : to) &&
             (!touches || (add_steps (cell, gone, MAX (from, top), MIN (to, bottom)) &&
                           add_steps (cell, old, MIN (to, bottom), to)));
    }
    cell->y[cell->n] = acre_region_bottom (old);
  }
  return fits && self->n_grown > 0;
}

static inline gboolean
lies_along_one_step (const AcreRegion *left, const AcreRegion *cell)
{
  for (guint i = 0; i < cell->n; i++) {
    if (cell->y[i] <= left->y[0] && acre_region_bottom (left) <= cell->y[i + 1])
      return TRUE;
  }
  return FALSE;
}

static gboolean
grow_from_left (AcreEditor *self, const AcreDiagram *diagram, const AcreRegion *gone)
{
  double covered = 0;

  for (guint i = 0; i < self->n_neighbors; i++) {
    const AcreRegion *old = &diagram->cells.at[self->neighbors.at[i]];

    if (!acre_region_is_left_of (old, gone))
      continue;
    if (!lies_along_one_step (old, gone))
      return FALSE;
    start_growing (self, diagram, self->neighbors.at[i])->right = gone->right;
    covered += acre_region_height (old);
  }
  return covered >= COVERED * acre_region_height (gone);
}

/* The neighbour above or below whose right side is at `right`, or NULL. */
static const guint32 *
find_stacked (const AcreEditor *self,
              const AcreDiagram *diagram,
              const AcreRegion *gone,
              gboolean is_above,
              double right)
{
  for (guint i = 0; right > acre_region_core (gone).left && i < self->n_neighbors; i++) {
    const AcreRegion *old = &diagram->cells.at[self->neighbors.at[i]];

    if (old->right == right &&
        (is_above ? acre_region_is_above (old, gone) : acre_region_is_above (gone, old)))
      return &self->neighbors.at[i];
  }
  return NULL;
}

/* From right to left, each neighbour takes what lies under or over it, and the last takes the rest. */
static gboolean
grow_vertically (AcreEditor *self, const AcreDiagram *diagram, const AcreRegion *gone, gboolean is_above)
{
  const guint32 *next = find_stacked (self, diagram, gone, is_above, gone->right);

  while (next != NULL) {
    const AcreRegion *old = &diagram->cells.at[*next];
    AcreRegion *cell = start_growing (self, diagram, *next);
    const AcreRegion *upper = is_above ? old : gone, *lower = is_above ? gone : old;

    next = find_stacked (self, diagram, gone, is_above, old->x[is_above ? old->n - 1 : 0]);
    if (next == NULL) {
      cell->n = 0;
      if (!add_steps (cell, upper, -G_MAXDOUBLE, G_MAXDOUBLE) ||
          !add_steps (cell, lower, -G_MAXDOUBLE, G_MAXDOUBLE))
        return FALSE;
    }
    cell->y[0] = upper->y[0];
    cell->y[cell->n] = acre_region_bottom (lower);
  }
  return self->n_grown > 0;
}

/* Lists the grown cells. Returns FALSE if the neighbours on that side cannot take the cell. */
static gboolean
grow (AcreEditor *self, const AcreDiagram *diagram, guint index, AcreSide side)
{
  const AcreRegion *gone = &diagram->cells.at[index];

  self->n_grown = 0;
  if (side == ACRE_SIDE_LEFT)
    return grow_from_left (self, diagram, gone);
  if (side == ACRE_SIDE_RIGHT)
    return grow_from_right (self, diagram, gone);
  return grow_vertically (self, diagram, gone, side == ACRE_SIDE_TOP);
}

static void
apply (const AcreEditor *self, AcreDiagram *diagram, guint index)
{
  for (guint i = 0; i < self->n_grown; i++)
    diagram->cells.at[self->grown.at[i].index] = self->grown.at[i].cell;
  diagram->cells.at[index] = diagram->cells.at[--diagram->n];
}

gboolean
acre_remove_site (AcreEditor *self, AcreDiagram *diagram, guint index)
{
  AcreBox bounds = acre_region_bounds (&diagram->cells.at[index]);
  /* Among equals, the neighbours on a long side have less far to go. */
  AcreSide first = bounds.right - bounds.left < bounds.bottom - bounds.top ? ACRE_SIDE_LEFT : ACRE_SIDE_TOP;
  AcreSide best = ACRE_N_SIDES;
  int fewest = G_MAXINT;

  acre_editor_find_neighbors (self, diagram, index);
  for (guint i = 0; i < 4; i++) {
    AcreSide side = (first + i) % 4;
    int n_steps = 0;

    if (!grow (self, diagram, index, side))
      continue;
    for (guint j = 0; j < self->n_grown; j++)
      n_steps += (int) self->grown.at[j].cell.n - (int) diagram->cells.at[self->grown.at[j].index].n;
    if (n_steps < fewest) {
      fewest = n_steps;
      best = side;
    }
  }
  if (best == ACRE_N_SIDES)
    return FALSE;
  grow (self, diagram, index, best);
  apply (self, diagram, index);
  return TRUE;
}

gboolean
acre_remove_large_site (AcreEditor *self, AcreDiagram *diagram, guint index)
{
  double least = G_MAXDOUBLE;

  acre_editor_find_neighbors (self, diagram, index);
  for (AcreSide side = ACRE_SIDE_LEFT; side <= ACRE_SIDE_BOTTOM; side++) {
    double cost;

    if (!grow (self, diagram, index, side))
      continue;
    acre_diagram_copy (&self->trial, diagram);
    apply (self, &self->trial, index);
    cost = acre_correct_areas_below (&self->solver, &self->trial, ACRE_CORRECT_PULL | ACRE_CORRECT_ADD_STEPS,
                                     least);
    if (cost < least) {
      least = cost;
      acre_diagram_swap (&self->trial, &self->best);
    }
  }
  if (least == G_MAXDOUBLE)
    return acre_remove_site (self, diagram, index);
  acre_diagram_swap (diagram, &self->best);
  return TRUE;
}
