/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Newton's method on the lines of a diagram. A cell's area is bilinear in its lines, so a few steps reach
 * the last digits. Each step minimizes a sum of squares: the area errors, weighted very heavily; each cell's
 * resistance to a change of width or height; and pulls towards where it was, and towards square. */

#include "layout/areas.h"

#include <float.h>

/* An area is right within this share, or within the rounding of its coordinates. Both are well under what
 * the sweep allows, so that it closes each site at its own edge. */
#define TOLERANCE 2e-11
#define ROUNDING (3 * DBL_EPSILON)
/* The weight of an area error against the other terms. Higher converges sooner, and loses more digits. */
#define ERROR_WEIGHT 1e7
/* No side shrinks by more than this share in one step. */
#define LARGEST_SHRINK 0.7
/* How many steps pull, and below which area error they start. */
#define PULL_STEPS 2
#define PULL_ERROR 0.5
/* How firmly a notch keeps its size, against a whole cell. */
#define STEP_STIFFNESS 0.05
/* Steps for a diagram that is needed, and for one that is only tried. */
#define MAX_STEPS 80
#define MAX_TRIAL_STEPS 14
/* The cost of a trial is judged from this area error on. It may still fall by the error times the first
 * margin, and by the second while pulls remain. Lower margins save time, and drop some good trials. */
#define JUDGED_ERROR 0.6
#define ERROR_MARGIN 1.5
#define PULL_MARGIN 0.15
/* A step is opened by this share of the outline. */
#define OPENING 1e-5

typedef struct {
  AcreSolver *solver;
  AcreDiagram *diagram;
  double scale; /* from the sites' areas to their shares of the outline */
  guint n_pulls;
  gboolean has_lines;
  gboolean has_freedom; /* more lines than the areas determine */
} Correction;

void
acre_solver_clear (AcreSolver *self)
{
  acre_costs_clear (&self->costs);
  acre_site_list_clear (&self->sites);
  acre_lines_clear (&self->lines);
  acre_least_squares_clear (&self->system);
  acre_diagram_clear (&self->moved);
}

static inline const AcreCostWeights *
weights_of (const Correction *self, const AcreRegion *cell)
{
  return &self->solver->costs.sites.at[cell->site];
}

/* The largest relative error that is more than rounding. */
static double
largest_error (const Correction *self)
{
  double largest = 0;

  for (guint i = 0; i < self->diagram->n; i++) {
    const AcreRegion *cell = &self->diagram->cells.at[i];
    double wanted = self->scale * weights_of (self, cell)->area;
    double error = fabs (acre_region_area (cell) - wanted) -
                   ROUNDING * (cell->right * acre_region_height (cell) +
                               acre_region_bottom (cell) * (cell->right - cell->x[0]));

    if (error > largest * wanted)
      largest = error / wanted;
  }
  return largest;
}

/* The functions for one cell's terms take its number of steps apart from the cell. Called with a constant 1,
 * they compile to straight code for a rectangle, which most cells are. */
#define CELL_INLINE __attribute__ ((always_inline)) static inline

CELL_INLINE void
set_area_term (const Correction *self, const AcreRegion *cell, guint n, AcreCellTerms *terms)
{
  const AcreCostWeights *weights = weights_of (self, cell);
  double slopes[ACRE_MAX_CELL_LINES], width_above = 0, area = 0, wanted = self->scale * weights->area, weight;

  slopes[ACRE_LINE_RIGHT] = cell->y[n] - cell->y[0];
  for (guint i = 0; i < n; i++) {
    slopes[acre_line_x (i)] = cell->y[i] - cell->y[i + 1];
    slopes[acre_line_y (n, i)] = width_above - (cell->right - cell->x[i]);
    width_above = cell->right - cell->x[i];
    area += width_above * (cell->y[i + 1] - cell->y[i]);
  }
  slopes[acre_line_y (n, n)] = width_above;
  weight = ERROR_WEIGHT * weights->shape / (MAX (area, wanted) * MAX (area, wanted));
#pragma GCC unroll 4
  for (guint i = 0; i < 2 * n + 2; i++) {
    terms->right_side[i] = weight * slopes[i] * (wanted - area);
#pragma GCC unroll 4
    for (guint j = 0; j < 2 * n + 2; j++)
      terms->matrix[i][j] = weight * slopes[i] * slopes[j];
  }
}

/* Adds weight × (a_slope × the move of line a + b_slope × that of line b − wanted)². */
CELL_INLINE void
add_term (
    AcreCellTerms *terms, guint a, double a_slope, guint b, double b_slope, double wanted, double weight)
{
  terms->matrix[a][a] += weight * a_slope * a_slope;
  terms->matrix[a][b] += weight * a_slope * b_slope;
  terms->matrix[b][a] += weight * a_slope * b_slope;
  terms->matrix[b][b] += weight * b_slope * b_slope;
  terms->right_side[a] += weight * a_slope * wanted;
  terms->right_side[b] += weight * b_slope * wanted;
}

CELL_INLINE void
add_spring (AcreCellTerms *terms, guint from, guint to, double length, double stiffness)
{
  add_term (terms, from, -1, to, 1, 0, stiffness / (length * length));
}

/* Holds the point at `share` of the way between two lines. Dividing by the distance makes its square count
 * like the distance itself, which is what travel costs. */
CELL_INLINE void
add_travel_term (const Correction *self,
                 AcreCellTerms *terms,
                 const guint *lines,
                 double share,
                 double distance,
                 double weight,
                 double slack)
{
  add_term (terms, lines[0], 1 - share, lines[1], share, self->n_pulls > 0 ? distance : 0,
            weight / (fabs (distance) + slack));
}

/* Pulls a cell towards square, and a folder also towards the proportions that suit its files. */
CELL_INLINE void
add_aspect_term (
    const AcreCostWeights *weights, AcreCellTerms *terms, const guint *sides, double width, double height)
{
  double slopes[] = { -1 / width, 1 / width, 1 / height, -1 / height },
         flatness = acre_flatness (width, height);
  double weight = weights->shape * MAX (1 - fabs (flatness), 0.5) / (fabs (flatness) + 0.1),
         pull = weight * flatness;

  if (weights->stretch > 0) {
    double stretch = acre_flatness (width, height * weights->best_aspect);

    weight += weights->stretch / (fabs (stretch) + weights->spread);
    pull += stretch * weights->stretch / (fabs (stretch) + weights->spread);
  }
#pragma GCC unroll 4
  for (guint i = 0; i < 4; i++) {
    terms->right_side[sides[i]] -= pull * slopes[i];
#pragma GCC unroll 4
    for (guint j = 0; j < 4; j++)
      terms->matrix[sides[i]][sides[j]] += weight * slopes[i] * slopes[j];
  }
}

CELL_INLINE void
add_shape_terms (const Correction *self, const AcreRegion *cell, guint n, AcreCellTerms *terms)
{
  const AcreCostWeights *weights = weights_of (self, cell);
  guint leftmost = n > 1 ? acre_region_leftmost_step (cell) : 0;
  guint sides[] = { acre_line_x (leftmost), ACRE_LINE_RIGHT, acre_line_y (n, 0), acre_line_y (n, n) };
  AcreBox bounds = { cell->x[leftmost], cell->y[0], cell->right, cell->y[n] };
  double width = bounds.right - bounds.left, height = bounds.bottom - bounds.top;

  add_spring (terms, sides[0], sides[1], width, weights->shape);
  add_spring (terms, sides[2], sides[3], height, weights->shape);
  for (guint i = 0; n > 1 && i < n; i++) {
    add_spring (terms, acre_line_y (n, i), acre_line_y (n, i + 1),
                MAX (cell->y[i + 1] - cell->y[i], height / 6), STEP_STIFFNESS * weights->shape);
    add_spring (terms, acre_line_x (i), ACRE_LINE_RIGHT, MAX (cell->right - cell->x[i], width / 6),
                STEP_STIFFNESS * weights->shape);
  }
  if (weights->travel > 0) {
    AcreBox box = acre_box_part (bounds, weights->span), was = weights->was;
    double slack = MAX ((width + height) / 40, self->solver->costs.pixel);

    add_travel_term (self, terms, sides, weights->span.left, was.left - box.left, weights->travel, slack);
    add_travel_term (self, terms, sides, weights->span.right, was.right - box.right, weights->travel, slack);
    add_travel_term (self, terms, sides + 2, weights->span.top, was.top - box.top, weights->travel, slack);
    add_travel_term (self, terms, sides + 2, weights->span.bottom, was.bottom - box.bottom, weights->travel,
                     slack);
  }
  if (self->n_pulls > 0)
    add_aspect_term (weights, terms, sides, width, height);
}

CELL_INLINE void
add_cell (const Correction *self, guint index, guint n)
{
  const AcreRegion *cell = &self->diagram->cells.at[index];
  AcreCellTerms terms;

  set_area_term (self, cell, n, &terms);
  if (self->has_freedom)
    add_shape_terms (self, cell, n, &terms);
  acre_least_squares_add (&self->solver->system, 2 * n + 2, self->solver->lines.cells.at[index].line, &terms);
}

/* The share of the solution that leaves every cell some width and height. */
static double
damp (const Correction *self)
{
  const AcreLeastSquares *system = &self->solver->system;
  double share = 1;

  for (guint i = 0; i < self->diagram->n; i++) {
    const AcreRegion *cell = &self->diagram->cells.at[i];
    const guint32 *line = self->solver->lines.cells.at[i].line;
    guint leftmost = acre_region_leftmost_step (cell);
    double width = LARGEST_SHRINK * (cell->right - cell->x[leftmost]);
    double height = LARGEST_SHRINK * acre_region_height (cell);
    double narrowing = acre_least_squares_move (system, line[acre_line_x (leftmost)]) -
                       acre_least_squares_move (system, line[ACRE_LINE_RIGHT]);
    double lowering = acre_least_squares_move (system, line[acre_line_y (cell->n, 0)]) -
                      acre_least_squares_move (system, line[acre_line_y (cell->n, cell->n)]);

    if (!isfinite (narrowing + lowering))
      return 0;
    if (share * narrowing > width)
      share = width / narrowing;
    if (share * lowering > height)
      share = height / lowering;
  }
  return share;
}

/* Returns FALSE if a step of the cell has closed or turned, so that it has other neighbours now. */
static inline gboolean
move_cell (const AcreLeastSquares *system,
           const AcreRegion *cell,
           const guint32 *line,
           double share,
           AcreRegion *moved)
{
  gboolean is_alike = TRUE;

  moved->site = cell->site;
  moved->n = cell->n;
  moved->right = cell->right + share * acre_least_squares_move (system, line[ACRE_LINE_RIGHT]);
  moved->y[0] = cell->y[0] + share * acre_least_squares_move (system, line[acre_line_y (cell->n, 0)]);
  for (guint i = 0; i < cell->n; i++) {
    moved->x[i] = cell->x[i] + share * acre_least_squares_move (system, line[acre_line_x (i)]);
    moved->y[i + 1] =
        cell->y[i + 1] + share * acre_least_squares_move (system, line[acre_line_y (cell->n, i + 1)]);
    is_alike &= moved->x[i] < moved->right && moved->y[i] < moved->y[i + 1];
    if (i > 0)
      is_alike &= (moved->x[i] - moved->x[i - 1]) * (cell->x[i] - cell->x[i - 1]) > 0;
  }
  return is_alike;
}

static gboolean
move_lines (Correction *self, double share)
{
  AcreSolver *solver = self->solver;
  AcreDiagram *diagram = self->diagram, *moved = &solver->moved;
  gboolean is_alike = TRUE;

  acre_buffer_reserve (moved->cells, diagram->n + 1);
  moved->outline = diagram->outline;
  moved->n = diagram->n;
  for (guint i = 0; i < diagram->n; i++)
    is_alike &= move_cell (&solver->system, &diagram->cells.at[i], solver->lines.cells.at[i].line, share,
                           &moved->cells.at[i]);
  if (!is_alike) {
    /* The sweep finds the new neighbours. Sites close in their earlier order, so none jumps over another. */
    AcreSiteEdges *sites = acre_site_list_read (&solver->sites, moved);

    for (guint i = 0; i < diagram->n; i++)
      sites[i].order = diagram->cells.at[i].right;
    solver->work += diagram->n;
    if (!acre_diagram_draw (moved, &solver->sites))
      return FALSE;
    self->has_lines = FALSE;
  }
  acre_diagram_swap (diagram, moved);
  return TRUE;
}

static gboolean
take_step (Correction *self, double error)
{
  AcreSolver *solver = self->solver;
  const AcreDiagram *diagram = self->diagram;
  guint n_pulls = self->n_pulls;
  double share;

  if (!self->has_lines) {
    acre_lines_find (&solver->lines, diagram);
    acre_least_squares_prepare (&solver->system, &solver->lines, diagram->n);
    self->has_lines = TRUE;
    self->has_freedom = solver->lines.n_lines >= diagram->n;
    solver->work += diagram->n;
  }
  if (solver->lines.n_lines + 1 < diagram->n && error > TOLERANCE)
    return FALSE;

  self->n_pulls = error < PULL_ERROR ? n_pulls : 0;
  acre_least_squares_reset (&solver->system);
  for (guint i = 0; i < diagram->n; i++) {
    if (diagram->cells.at[i].n == 1)
      add_cell (self, i, 1);
    else
      add_cell (self, i, diagram->cells.at[i].n);
  }
  self->n_pulls = self->has_freedom ? n_pulls - (self->n_pulls > 0) : 0;
  acre_least_squares_solve (&solver->system);
  solver->work += (1 + self->has_freedom) * diagram->n;

  share = damp (self);
  for (guint n_tries = 0; share > 0 && n_tries < 6; n_tries++, share /= 2) {
    if (move_lines (self, share))
      return TRUE;
  }
  return FALSE;
}

static inline double
nudge (double value, const double *corners, guint n, double by)
{
  for (guint i = 0; i < n; i++) {
    if (value == corners[i])
      return value + by;
  }
  return value;
}

/* Moves the lines that continue the outline's steps a little off them, which frees those lines. */
static gboolean
open_steps (Correction *self)
{
  const AcreRegion *outline = &self->diagram->outline;
  AcreSiteEdges *sites = acre_site_list_read (&self->solver->sites, self->diagram);
  double by = G_MAXDOUBLE;

  for (guint i = 0; i < self->diagram->n; i++) {
    AcreBox core = acre_region_core (&self->diagram->cells.at[i]);

    by = MIN (by, MIN (core.right - core.left, core.bottom - core.top) / 4);
  }
  by = MIN (by, OPENING * acre_region_height (outline));
  for (guint i = 0; i < self->diagram->n; i++) {
    sites[i].right = nudge (sites[i].right, outline->x, outline->n, by);
    sites[i].top = nudge (sites[i].top, outline->y + 1, outline->n - 1, by);
    sites[i].bottom = nudge (sites[i].bottom, outline->y + 1, outline->n - 1, by);
  }
  self->has_lines = FALSE;
  return outline->n > 1 && acre_diagram_draw (self->diagram, &self->solver->sites);
}

static gboolean
is_hopeless (const Correction *self, double error, double limit)
{
  double margin = (ERROR_MARGIN * error + (self->n_pulls > 0 ? PULL_MARGIN : 0)) * (1 + limit / 10);

  return error < JUDGED_ERROR && acre_cost_of_diagram (&self->solver->costs, self->diagram) > limit + margin;
}

static gboolean
correct (AcreSolver *solver, AcreDiagram *diagram, AcreCorrectFlags flags, double limit, guint max_steps)
{
  Correction self = { solver, diagram };
  gboolean may_open = (flags & ACRE_CORRECT_ADD_STEPS) != 0;
  double total = 0, before = G_MAXDOUBLE;

  for (guint i = 0; i < diagram->n; i++)
    total += weights_of (&self, &diagram->cells.at[i])->area;
  self.scale = acre_region_area (&diagram->outline) / total;
  if (flags & ACRE_CORRECT_PULL && acre_diagram_count_notches (diagram) >= diagram->outline.n)
    self.n_pulls = PULL_STEPS;

  for (guint step = 0; step < max_steps; step++) {
    double error = diagram->n > 1 ? largest_error (&self) : 0;
    gboolean is_stuck = fabs (error - before) < 1e-3 * error && error < 0.9;

    if (error < TOLERANCE && (step > 0 || self.n_pulls == 0))
      return TRUE;
    if (limit < G_MAXDOUBLE && (step > 0 || self.n_pulls == 0) && is_hopeless (&self, error, limit))
      return FALSE;
    /* Pulls hold the error up, so it says nothing until they have ended. */
    before = self.n_pulls > 0 ? G_MAXDOUBLE : error;
    if (is_stuck || !take_step (&self, error)) {
      if (!may_open || !open_steps (&self))
        return FALSE;
      may_open = FALSE;
      before = G_MAXDOUBLE;
    }
  }
  return FALSE;
}

gboolean
acre_correct_areas (AcreSolver *self, AcreDiagram *diagram, AcreCorrectFlags flags)
{
  return correct (self, diagram, flags, G_MAXDOUBLE, MAX_STEPS);
}

double
acre_correct_areas_below (AcreSolver *self, AcreDiagram *diagram, AcreCorrectFlags flags, double limit)
{
  guint max_steps = flags & ACRE_CORRECT_ADD_STEPS ? MAX_STEPS / 2 : MAX_TRIAL_STEPS;
  double cost = correct (self, diagram, flags, limit, max_steps)
                    ? acre_cost_of_diagram (&self->costs, diagram)
                    : G_MAXDOUBLE;

  return cost < limit ? cost : G_MAXDOUBLE;
}
