/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The maximal line segments of a diagram. Moving them changes the cells' areas, and not their neighbours. */

#pragma once

#include "layout/diagram.h"

/* A line that lies on the outline, or continues a side of it, and so cannot move. */
#define ACRE_FIXED_LINE G_MAXUINT32

#define ACRE_MAX_CELL_LINES (2 * ACRE_MAX_STEPS + 2)

/* The lines that a cell's coordinates lie on: its right side, the x of each step, and then each y. */
typedef struct {
  guint32 n;
  guint32 line[ACRE_MAX_CELL_LINES];
} AcreCellLines;

typedef struct {
  double at, from, to;
  guint32 *line;
} AcreEdge;

/* Starts zeroed. */
typedef struct {
  ACRE_BUFFER (AcreCellLines) cells;
  guint n_lines;

  /*< private >*/
  ACRE_BUFFER (AcreEdge) edges;
  ACRE_BUFFER (AcreRank) order;
} AcreLines;

void acre_lines_clear (AcreLines *self);
void acre_lines_find (AcreLines *self, const AcreDiagram *diagram);

/* Indices into AcreCellLines.line. */
#define ACRE_LINE_RIGHT 0

static inline guint
acre_line_x (guint step)
{
  return 1 + step;
}

static inline guint
acre_line_y (guint n_steps, guint step)
{
  return 1 + n_steps + step;
}
