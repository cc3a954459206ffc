/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Joins the cells' edges into lines. Where two lines cross, the vertical one runs through and the horizontal
 * one ends, so that a diagram of n rectangles always has the n - 1 lines that its areas need. */

#include "layout/lines.h"

void
acre_lines_clear (AcreLines *self)
{
  g_free (self->cells.at);
  g_free (self->edges.at);
  g_free (self->order.at);
  *self = (AcreLines){ 0 };
}

/* Edges on the bounds are fixed at once, which spares sorting them. The outline's own have no `line`. */
static inline AcreEdge *
add_edge (AcreEdge *next, gboolean is_on_bounds, double at, double from, double to, guint32 *line)
{
  if (is_on_bounds && line != NULL)
    *line = ACRE_FIXED_LINE;
  *next = (AcreEdge){ at, from, to, line };
  return next + !is_on_bounds;
}

static inline AcreEdge *
add_vertical_edges (AcreEdge *next, const AcreRegion *cell, const AcreBox *bounds, guint32 *line)
{
  next = add_edge (next, cell->right == bounds->right, cell->right, cell->y[0], cell->y[cell->n], line);
  for (guint i = 0; i < cell->n; i++)
    next = add_edge (next, cell->x[i] == bounds->left, cell->x[i], cell->y[i], cell->y[i + 1],
                     line != NULL ? line + acre_line_x (i) : NULL);
  return next;
}

static inline AcreEdge *
add_horizontal_edges (AcreEdge *next, const AcreRegion *cell, const AcreBox *bounds, guint32 *line)
{
  for (guint i = 0; i <= cell->n; i++) {
    double above = i > 0 ? cell->x[i - 1] : cell->right, below = i < cell->n ? cell->x[i] : cell->right;

    next = add_edge (next, cell->y[i] == bounds->top || cell->y[i] == bounds->bottom, cell->y[i],
                     MIN (above, below), MAX (above, below),
                     line != NULL ? line + acre_line_y (cell->n, i) : NULL);
  }
  return next;
}

/* Numbers the lines among edges that share a coordinate. `order` has room for twice their number. */
static inline void
join_collinear (AcreLines *self, AcreRank *order, guint n, gboolean is_vertical)
{
  const AcreEdge *edges = self->edges.at;
  guint32 line = ACRE_FIXED_LINE;
  double end = -G_MAXDOUBLE;

  if (n > 2) {
    for (guint i = 0; i < n; i++)
      order[i].key = acre_rank_key (edges[order[i].index].from);
    acre_ranks_sort (order, n);
  }
  for (guint first = 0, next; first < n; first = next) {
    gboolean continues = is_vertical && line != ACRE_FIXED_LINE && edges[order[first].index].from == end;
    gboolean is_fixed = FALSE;

    end = edges[order[first].index].to;
    for (next = first; next < n && (next == first || n == 2 || edges[order[next].index].from < end); next++) {
      end = MAX (end, edges[order[next].index].to);
      is_fixed |= edges[order[next].index].line == NULL;
    }
    line = is_fixed ? ACRE_FIXED_LINE : continues ? line : self->n_lines++;
    for (guint i = first; i < next; i++) {
      if (edges[order[i].index].line != NULL)
        *edges[order[i].index].line = line;
    }
  }
}

static void
join_edges (AcreLines *self, guint n, gboolean is_vertical)
{
  AcreRank *order = acre_buffer_reserve (self->order, 2 * (gsize) n);

  for (guint i = 0; i < n; i++)
    order[i] = (AcreRank){ acre_rank_key (self->edges.at[i].at), i };
  acre_ranks_sort (order, n);
  /* From the end, since sorting one run overwrites what follows it. */
  for (guint end = n, first; end > 0; end = first) {
    for (first = end - 1; first > 0 && order[first - 1].key == order[first].key;)
      first--;
    join_collinear (self, order + first, end - first, is_vertical);
  }
}

void
acre_lines_find (AcreLines *self, const AcreDiagram *diagram)
{
  AcreCellLines *lines = acre_buffer_reserve (self->cells, diagram->n);
  AcreEdge *edges = acre_buffer_reserve (self->edges, 2 * (gsize) diagram->n + ACRE_MAX_STEPS + 2 +
                                                          acre_diagram_count_notches (diagram));
  AcreBox bounds = acre_region_bounds (&diagram->outline);
  AcreEdge *next = add_vertical_edges (edges, &diagram->outline, &bounds, NULL);

  self->n_lines = 0;
  for (guint i = 0; i < diagram->n; i++) {
    lines[i].n = 2 * diagram->cells.at[i].n + 2;
    next = add_vertical_edges (next, &diagram->cells.at[i], &bounds, lines[i].line);
  }
  join_edges (self, next - edges, TRUE);

  next = add_horizontal_edges (edges, &diagram->outline, &bounds, NULL);
  for (guint i = 0; i < diagram->n; i++)
    next = add_horizontal_edges (next, &diagram->cells.at[i], &bounds, lines[i].line);
  join_edges (self, next - edges, FALSE);
}
