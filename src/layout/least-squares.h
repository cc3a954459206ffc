/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A linear least-squares problem whose unknowns are the moves of a diagram's lines. Each term involves the
 * lines of one cell, so the normal equations are sparse. */

#pragma once

#include "layout/lines.h"

/* One cell's part of the normal equations, in the order of its lines. */
typedef struct {
  double matrix[ACRE_MAX_CELL_LINES][ACRE_MAX_CELL_LINES], right_side[ACRE_MAX_CELL_LINES];
} AcreCellTerms;

/* Starts zeroed. A dense matrix is stored whole. Of a sparse one the lower triangle is, by columns, each with
 * its diagonal first. */
typedef struct {
  guint n;
  gboolean is_dense;
  ACRE_BUFFER (double) moves; /* the right-hand side, and then the solution */

  /*< private >*/
  ACRE_BUFFER (double) values, diagonal;
  ACRE_BUFFER (guint32) column_starts, rows, scratch;
  ACRE_BUFFER (AcreRank) order;
} AcreLeastSquares;

void acre_least_squares_clear (AcreLeastSquares *self);

/* Finds the pattern of the factor, and may renumber the lines for it. */
void acre_least_squares_prepare (AcreLeastSquares *self, AcreLines *lines, guint n_cells);
/* Drops all terms. */
void acre_least_squares_reset (AcreLeastSquares *self);
/* A line that the terms do not determine stays where it is. */
void acre_least_squares_solve (AcreLeastSquares *self);

void acre_least_squares_add_sparse (AcreLeastSquares *self,
                                    guint n,
                                    const guint32 *lines,
                                    const AcreCellTerms *terms);

/* Adds the terms of a cell that has `n` lines. */
static inline void
acre_least_squares_add (AcreLeastSquares *self, guint n, const guint32 *lines, const AcreCellTerms *terms)
{
  if (!self->is_dense) {
    acre_least_squares_add_sparse (self, n, lines, terms);
    return;
  }
  /* Fixed lines go to a spare row and column, which is faster than testing for them. */
  for (guint i = 0; i < n; i++) {
    guint32 column = MIN (lines[i], self->n);
    double *values = self->values.at + (gsize) column * (self->n + 1);

    self->moves.at[column] += terms->right_side[i];
#pragma GCC unroll 4
    for (guint j = 0; j < n; j++)
      values[MIN (lines[j], self->n)] += terms->matrix[i][j];
  }
}

static inline double
acre_least_squares_move (const AcreLeastSquares *self, guint32 line)
{
  return self->moves.at[MIN (line, self->n)];
}
