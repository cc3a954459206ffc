/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A set of touching cells is a staircase if each either ends at the set's right side, or has all its right
 * neighbours in the set. */

#include "layout/cluster.h"

/* Growing ends after so many additions that would have made the cluster too large. */
#define MAX_FAILURES 4

void
acre_cluster_clear (AcreCluster *self)
{
  acre_diagram_clear (&self->diagram);
  g_free (self->members.at);
  g_free (self->cells.at);
  g_free (self->pool.at);
}

void
acre_cluster_reset (AcreCluster *self, const AcreDiagram *whole)
{
  memset (acre_buffer_reserve (self->cells, whole->n), 0, whole->n * sizeof *self->cells.at);
  acre_buffer_reserve (self->members, whole->n);
  self->n_pooled = self->mark = 0;
}

/* Good until the next call. */
static const guint32 *
get_neighbors (AcreCluster *self, AcreEditor *editor, const AcreDiagram *whole, guint index, guint *n)
{
  AcreClusterCell *cell = &self->cells.at[index];

  if (cell->n == 0) {
    acre_editor_find_neighbors (editor, whole, index);
    cell->first = self->n_pooled;
    cell->n = editor->n_neighbors;
    self->n_pooled += cell->n;
    memcpy (acre_buffer_reserve (self->pool, self->n_pooled + 1) + cell->first, editor->neighbors.at,
            cell->n * sizeof (guint32));
  }
  *n = cell->n;
  return self->pool.at + cell->first;
}

static inline void
add_member (AcreCluster *self, guint index)
{
  if (self->cells.at[index].mark != self->mark)
    self->members.at[self->n_members++] = index;
  self->cells.at[index].mark = self->mark;
}

/* Adds the cells that the members need on their right. */
static gboolean
complete (AcreCluster *self, AcreEditor *editor, const AcreDiagram *whole, guint max_size)
{
  const AcreRegion *cells = whole->cells.at;

  for (double done = -G_MAXDOUBLE;;) {
    double right = done;

    for (guint i = 0; i < self->n_members; i++)
      right = MAX (right, cells[self->members.at[i]].right);
    if (right == done)
      return TRUE;
    for (guint i = 0; i < self->n_members; i++) {
      guint index = self->members.at[i], n = 0;
      const guint32 *neighbors =
          cells[index].right < right ? get_neighbors (self, editor, whole, index, &n) : NULL;

      for (guint j = 0; j < n; j++) {
        if (self->cells.at[neighbors[j]].mark != self->mark &&
            acre_region_is_left_of (&cells[index], &cells[neighbors[j]]))
          add_member (self, neighbors[j]);
      }
      if (self->n_members > max_size)
        return FALSE;
    }
    done = right;
  }
}

/* Sets the leftmost x of any cell just below `y`, and returns the height at which that may change. */
static double
find_left_side (const AcreDiagram *diagram, double y, double *x)
{
  double end = G_MAXDOUBLE;

  *x = G_MAXDOUBLE;
  for (guint i = 0; i < diagram->n; i++) {
    const AcreRegion *cell = &diagram->cells.at[i];

    for (guint step = 0; step < cell->n; step++) {
      if (cell->y[step] <= y && y < cell->y[step + 1] && cell->x[step] < *x) {
        *x = cell->x[step];
        end = cell->y[step + 1];
      }
    }
  }
  for (guint i = 0; i < diagram->n; i++) {
    const AcreRegion *cell = &diagram->cells.at[i];

    for (guint step = 0; step < cell->n; step++) {
      if (cell->x[step] < *x && cell->y[step] > y)
        end = MIN (end, cell->y[step]);
    }
  }
  return end;
}

static gboolean
copy_members (AcreCluster *self, const AcreDiagram *whole)
{
  AcreDiagram *diagram = &self->diagram;
  AcreBox bounds = acre_region_bounds (&whole->cells.at[self->members.at[0]]);

  diagram->n = 0;
  for (guint i = 0; i < self->n_members; i++) {
    const AcreRegion *cell = &whole->cells.at[self->members.at[i]];

    *acre_diagram_append (diagram) = *cell;
    bounds = acre_box_union (bounds, acre_region_bounds (cell));
  }
  diagram->outline = (AcreRegion){ .right = bounds.right };
  for (double y = bounds.top, x, end; y < bounds.bottom; y = end) {
    end = find_left_side (diagram, y, &x);
    if (x == G_MAXDOUBLE || !acre_region_add_step (&diagram->outline, x, y))
      return FALSE;
  }
  diagram->outline.y[diagram->outline.n] = bounds.bottom;
  return diagram->outline.n > 0;
}

gboolean
acre_cluster_grow (
    AcreCluster *self, AcreEditor *editor, const AcreDiagram *whole, guint index, guint size, guint max_size)
{
  self->mark++;
  self->n_members = 0;
  add_member (self, index);
  for (guint n_failures = 0, n_tries = 0;
       self->n_members < size && n_failures < MAX_FAILURES && n_tries < 3 * size; n_tries++) {
    guint before = self->n_members, n;
    const guint32 *neighbors = get_neighbors (
        self, editor, whole, self->members.at[acre_random_below (&editor->random, before)], &n);

    if (n > 0)
      add_member (self, neighbors[acre_random_below (&editor->random, n)]);
    if (self->n_members == before || complete (self, editor, whole, max_size))
      continue;
    n_failures++;
    while (self->n_members > before)
      self->cells.at[self->members.at[--self->n_members]].mark = 0;
  }
  editor->solver.work += 4 + 2 * self->n_members;
  return self->n_members > 1 && copy_members (self, whole);
}

static inline gboolean
overlaps (const AcreRegion *cell, AcreBox box)
{
  if ((cell->right <= box.left) | (cell->y[0] >= box.bottom) | (acre_region_bottom (cell) <= box.top))
    return FALSE;
  for (guint i = 0; i < cell->n; i++) {
    if (cell->x[i] < box.right && cell->y[i] < box.bottom && cell->y[i + 1] > box.top)
      return TRUE;
  }
  return FALSE;
}

/* Adds the cells that reach into the box, and widens it to hold them, until no more do. */
static void
fill_box (AcreCluster *self, AcreEditor *editor, const AcreDiagram *whole, AcreBox *box, double max_area)
{
  for (guint before = 0; before < self->n_members && acre_box_area (*box) <= max_area;) {
    before = self->n_members;
    for (guint i = 0; i < whole->n; i++) {
      if (self->cells.at[i].mark != self->mark && overlaps (&whole->cells.at[i], *box)) {
        add_member (self, i);
        *box = acre_box_union (*box, acre_region_bounds (&whole->cells.at[i]));
      }
    }
    editor->solver.work += whole->n / 16.0;
  }
}

gboolean
acre_cluster_take_box (
    AcreCluster *self, AcreEditor *editor, const AcreDiagram *whole, guint index, guint size, double max_area)
{
  AcreBox box = acre_region_bounds (&whole->cells.at[index]);
  guint n_kept = 0;

  self->mark++;
  self->n_members = 0;
  add_member (self, index);
  for (guint n_failures = 0; n_kept < size && n_failures < MAX_FAILURES;) {
    const AcreRegion *cell =
        &whole->cells.at[self->members.at[acre_random_below (&editor->random, self->n_members)]];
    guint n;
    const guint32 *neighbors = get_neighbors (self, editor, whole, cell - whole->cells.at, &n);
    guint32 lightest = ACRE_NO_SITE;
    AcreBox wider;

    for (guint i = 0; i < n; i++) {
      if (self->cells.at[neighbors[i]].mark != self->mark &&
          (lightest == ACRE_NO_SITE || whole->cells.at[neighbors[i]].site > whole->cells.at[lightest].site))
        lightest = neighbors[i];
    }
    editor->solver.work += 1;
    if (lightest == ACRE_NO_SITE) {
      n_failures += acre_random_below (&editor->random, 4) == 0;
      continue;
    }
    wider = acre_box_union (box, acre_region_bounds (&whole->cells.at[lightest]));
    fill_box (self, editor, whole, &wider, max_area);
    if (acre_box_area (wider) <= max_area) {
      box = wider;
      n_kept = self->n_members;
      continue;
    }
    n_failures++;
    while (self->n_members > MAX (n_kept, 1))
      self->cells.at[self->members.at[--self->n_members]].mark = 0;
  }
  editor->solver.work += 4 + self->n_members;
  return n_kept > 1 && copy_members (self, whole);
}

void
acre_cluster_take_all (AcreCluster *self, const AcreDiagram *whole)
{
  self->n_members = whole->n;
  for (guint i = 0; i < whole->n; i++)
    self->members.at[i] = i;
  acre_diagram_copy (&self->diagram, whole);
}

void
acre_cluster_put_back (AcreCluster *self, AcreEditor *editor, AcreDiagram *whole)
{
  for (guint i = 0; self->n_members < whole->n && i < self->n_members; i++) {
    guint n;

    get_neighbors (self, editor, whole, self->members.at[i], &n);
  }
  /* Members keep their lists until all have been read. */
  for (guint i = 0; self->n_members < whole->n && i < self->n_members; i++) {
    const AcreClusterCell *cell = &self->cells.at[self->members.at[i]];

    for (guint j = 0; j < cell->n; j++) {
      AcreClusterCell *neighbor = &self->cells.at[self->pool.at[cell->first + j]];

      neighbor->n = neighbor->mark == self->mark ? neighbor->n : 0;
    }
  }
  for (guint i = 0; i < self->n_members; i++) {
    self->cells.at[self->members.at[i]].n = 0;
    whole->cells.at[self->members.at[i]] = self->diagram.cells.at[i];
  }
}
