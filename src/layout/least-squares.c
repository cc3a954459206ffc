/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Solves the normal equations by an LDLᵀ factorization. Lines that touch few cells are eliminated first,
 * which is close to a nested dissection and leaves almost no fill. */

#include "layout/least-squares.h"

/* Up to this many lines, a full triangle is faster than finding the pattern. */
#define MAX_DENSE 16
/* A pivot that has shrunk to this share of its diagonal is rounding. */
#define LEAST_PIVOT 1e-14

#define NONE G_MAXUINT32

void
acre_least_squares_clear (AcreLeastSquares *self)
{
  g_free (self->moves.at);
  g_free (self->values.at);
  g_free (self->diagonal.at);
  g_free (self->column_starts.at);
  g_free (self->rows.at);
  g_free (self->scratch.at);
  g_free (self->order.at);
  *self = (AcreLeastSquares){ 0 };
}

static void
renumber_by_degree (AcreLeastSquares *self, AcreCellLines *cells, guint n_cells)
{
  AcreRank *order = acre_buffer_reserve (self->order, 2 * (gsize) self->n);
  guint32 *numbers = acre_buffer_reserve (self->scratch, self->n);

  for (guint i = 0; i < self->n; i++)
    order[i] = (AcreRank){ 0, i };
  for (guint i = 0; i < n_cells; i++) {
    for (guint j = 0; j < cells[i].n; j++) {
      if (cells[i].line[j] != ACRE_FIXED_LINE)
        order[cells[i].line[j]].key++;
    }
  }
  acre_ranks_sort (order, self->n);
  for (guint i = 0; i < self->n; i++)
    numbers[order[i].index] = i;
  for (guint i = 0; i < n_cells; i++) {
    for (guint j = 0; j < cells[i].n; j++) {
      if (cells[i].line[j] != ACRE_FIXED_LINE)
        cells[i].line[j] = numbers[cells[i].line[j]];
    }
  }
}

/* Adds a row to the last column, which runs from `start` to `end` and stays sorted. Returns its new end. */
static inline guint32
insert_row (AcreLeastSquares *self, guint32 start, guint32 end, guint32 row)
{
  guint32 *rows = acre_buffer_reserve (self->rows, end + 1);
  guint32 index = end;

  while (index > start && rows[index - 1] > row)
    index--;
  if (row == ACRE_FIXED_LINE || (index > start && rows[index - 1] == row))
    return end;
  for (guint32 i = end; i > index; i--)
    rows[i] = rows[i - 1];
  rows[index] = row;
  return end + 1;
}

/* A column has the rows of the cells whose first line it is, and those of the columns whose first row below
 * the diagonal it is. Both kinds are kept in one linked list for each column, the cells after the columns. */
static void
find_pattern (AcreLeastSquares *self, const AcreCellLines *cells, guint n_cells)
{
  guint32 *heads = acre_buffer_reserve (self->scratch, 2 * (gsize) self->n + n_cells);
  guint32 *links = heads + self->n, *starts = self->column_starts.at, end = 0;

  memset (heads, 0xff, self->n * sizeof *heads);
  for (guint i = 0; i < n_cells; i++) {
    guint32 first = ACRE_FIXED_LINE;

    for (guint j = 0; j < cells[i].n; j++)
      first = MIN (first, cells[i].line[j]);
    if (first != ACRE_FIXED_LINE) {
      links[self->n + i] = heads[first];
      heads[first] = self->n + i;
    }
  }
  for (guint32 column = 0; column < self->n; column++) {
    guint32 start = starts[column] = end;

    end = insert_row (self, start, end, column);
    for (guint32 source = heads[column]; source != NONE; source = links[source]) {
      for (guint j = 0; source >= self->n && j < cells[source - self->n].n; j++)
        end = insert_row (self, start, end, cells[source - self->n].line[j]);
      for (guint32 i = source < self->n ? starts[source] + 2 : 0; i > 0 && i < starts[source + 1]; i++)
        end = insert_row (self, start, end, self->rows.at[i]);
    }
    if (end > start + 1) {
      links[column] = heads[self->rows.at[start + 1]];
      heads[self->rows.at[start + 1]] = column;
    }
  }
  starts[self->n] = end;
}

static inline gsize
count_values (const AcreLeastSquares *self)
{
  return self->is_dense ? (gsize) (self->n + 1) * (self->n + 1) : self->column_starts.at[self->n];
}

void
acre_least_squares_prepare (AcreLeastSquares *self, AcreLines *lines, guint n_cells)
{
  self->n = lines->n_lines;
  self->is_dense = self->n <= MAX_DENSE;
  if (!self->is_dense) {
    acre_buffer_reserve (self->column_starts, self->n + 1);
    renumber_by_degree (self, lines->cells.at, n_cells);
    find_pattern (self, lines->cells.at, n_cells);
  }
  acre_buffer_reserve (self->values, count_values (self));
  acre_buffer_reserve (self->moves, self->n + 1);
  acre_buffer_reserve (self->diagonal, self->n + 1);
}

void
acre_least_squares_reset (AcreLeastSquares *self)
{
  memset (self->values.at, 0, count_values (self) * sizeof (double));
  memset (self->moves.at, 0, (self->n + 1) * sizeof (double));
}

void
acre_least_squares_add_sparse (AcreLeastSquares *self,
                               guint n,
                               const guint32 *lines,
                               const AcreCellTerms *terms)
{
  for (guint i = 0; i < n; i++) {
    if (lines[i] == ACRE_FIXED_LINE)
      continue;
    self->moves.at[lines[i]] += terms->right_side[i];
    for (guint j = 0; j < n; j++) {
      guint32 index = self->column_starts.at[lines[i]];

      if (lines[j] < lines[i] || lines[j] == ACRE_FIXED_LINE)
        continue;
      while (self->rows.at[index] != lines[j])
        index++;
      self->values.at[index] += terms->matrix[i][j];
    }
  }
}

static inline double
invert_pivot (double pivot, double diagonal)
{
  return pivot > LEAST_PIVOT * diagonal ? 1 / pivot : 0;
}

/* Both solvers leave the inverse of each pivot on the diagonal. */
static void
solve_dense (guint n, double *restrict values, double *restrict moves, double *restrict diagonal)
{
  gsize stride = n + 1;

  for (guint i = 0; i < n; i++)
    diagonal[i] = values[i * stride + i];
  for (guint i = 0; i < n; i++) {
    double *column = values + i * stride, inverse = column[i] = invert_pivot (column[i], diagonal[i]);

    for (guint j = i + 1; j < n; j++) {
      double factor = column[j] * inverse;

      moves[j] -= factor * moves[i];
      for (guint k = j; k < n; k++)
        values[j * stride + k] -= factor * column[k];
    }
  }
  for (guint i = n; i-- > 0;) {
    double move = moves[i];

    for (guint j = n - 1; j > i; j--)
      move -= values[i * stride + j] * moves[j];
    moves[i] = move * values[i * stride + i];
  }
}

static void
solve_sparse (AcreLeastSquares *self)
{
  const guint32 *starts = self->column_starts.at, *rows = self->rows.at;
  double *values = self->values.at, *moves = self->moves.at;

  for (guint32 column = 0; column < self->n; column++)
    self->diagonal.at[column] = values[starts[column]];
  for (guint32 column = 0; column < self->n; column++) {
    guint32 start = starts[column], end = starts[column + 1];

    values[start] = invert_pivot (values[start], self->diagonal.at[column]);
    for (guint32 i = start + 1; i < end; i++) {
      double factor = values[i] * values[start];

      moves[rows[i]] -= factor * moves[column];
      for (guint32 j = i, target = starts[rows[i]]; j < end; j++, target++) {
        while (rows[target] != rows[j])
          target++;
        values[target] -= factor * values[j];
      }
    }
  }
  for (guint32 column = self->n; column-- > 0;) {
    for (guint32 i = starts[column] + 1; i < starts[column + 1]; i++)
      moves[column] -= values[i] * moves[rows[i]];
    moves[column] *= values[starts[column]];
  }
}

void
acre_least_squares_solve (AcreLeastSquares *self)
{
  if (self->is_dense)
    solve_dense (self->n, self->values.at, self->moves.at, self->diagonal.at);
  else
    solve_sparse (self);
  self->moves.at[self->n] = 0;
}
