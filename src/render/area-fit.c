/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Newton's method on the positions of walls.
 *
 * Each step solves for a pressure in every cell, by conjugate gradients, and moves each wall by the mean
 * difference in pressure across it. That is the least movement, weighted by the length of the walls, that
 * corrects the areas to first order. Two walls that come too close move as one *group* from then on. Where
 * that puts the areas out of reach, the steps tend to the least squares of the relative errors. */

#include "render/area-fit.h"

#include <math.h>

#include "render/scene-private.h"
#include "render/walls.h"

/* In pixels: a cell is done when its area is off by less than a strip this wide along one side of a square.
 * Less takes longer; more lets walls jitter as sizes change. */
#define TOLERANCE 0.3

/* In square pixels: a smaller cell may be as far off as one of this area. Less takes longer. */
#define MIN_JUDGED_AREA 400

/* Newton steps in a run, and conjugate gradient iterations in a step. A run also ends once its iterations
 * times its cells pass MAX_WORK. More fit folders of thousands of cells more evenly, and take longer. */
#define MAX_STEPS 12
#define MAX_ITERATIONS 32
#define MAX_WORK 200000

/* A step goes so much of its length past the point where two walls first come too close. Less groups fewer
 * walls, and needs more steps. A folder with so many cells that it gets few steps goes further. */
#define OVERSHOOT 0.2

/* Two walls of a cell keep this share of their distance. Less reaches more areas, and allows thinner arms. */
#define MIN_DISTANCE_SHARE 0.25

/* The same for a notched folder, of the distance in the map. Its arms hold other cells, and no later fit can
 * widen them. */
#define MIN_ARM_SHARE 0.6

/* Overheads are tens of pixels on any map, so a fit takes at most so many pixels, and this share, from a long
 * arm. More reaches areas that need a long move, at the cost of the cells in the arm. */
#define MAX_ARM_LOSS 20
#define MAX_ARM_LOSS_SHARE 0.1

/* The share of its area that a cell gives up to a unit of pressure. It keeps the equations solvable where the
 * areas are out of reach. More slows the steps down. */
#define COMPLIANCE 1e-4

/* A cell that is too small to be or to hold a large file gives up so many times as much. */
#define SMALL_COMPLIANCE_FACTOR 8

/* An edge of a cell. */
typedef struct {
  guint32 group;
  double slope; /* the area that the cell gains as the group moves by one pixel */
} Side;

struct _AcreAreaFit {
  AcreWalls *walls;
  Side *sides;            /* by corner */
  double *distances;      /* by pair: the least that it may have */
  guint32 *links;         /* by wall: a union-find forest of the groups */
  gboolean *has_arms;     /* by cell: it is a notched folder */
  gboolean preserve_arms; /* in this run */
  gsize work;             /* done in this run */
  double *storage;        /* of the arrays below */

  /* By wall, and the last two by the root of its group. */
  double *start, *position, *lowest, *highest, *mobility, *move;
  /* By cell. */
  double *compliance;
  double *error, *diagonal, *pressure, *direction, *response;
};

static void
describe_cells (AcreAreaFit *fit, const AcreMap *map, guint32 folder)
{
  guint32 cell = 0;

  acre_for_each_child (child, map, folder) {
    const AcreCell *map_cell = &map->cells[child];
    double share = acre_shape_area (acre_shape_of_cell (map->points, map_cell)) / (map->width * map->height);

    fit->compliance[cell] = COMPLIANCE * (share < ACRE_LARGE_FILE_SHARE ? SMALL_COMPLIANCE_FACTOR : 1);
    fit->has_arms[cell++] = map_cell->n_points > 4 && map_cell->end > child + 1;
  }
}

AcreAreaFit *
acre_area_fit_new (const AcreMap *map, guint32 folder)
{
  AcreAreaFit *fit = g_new0 (AcreAreaFit, 1);
  AcreWalls *walls = acre_walls_new (map, folder);
  double **by_wall[] = {
    &fit->start, &fit->position, &fit->lowest, &fit->highest, &fit->mobility, &fit->move
  };
  double **by_cell[] = { &fit->compliance, &fit->error,     &fit->diagonal,
                         &fit->pressure,   &fit->direction, &fit->response };
  double *next =
      g_new0 (double, G_N_ELEMENTS (by_wall) * walls->n_walls + G_N_ELEMENTS (by_cell) * walls->n_cells);

  fit->walls = walls;
  fit->sides = g_new (Side, walls->first_corner[walls->n_cells]);
  fit->distances = g_new (double, walls->pairs->len);
  fit->links = g_new (guint32, walls->n_walls);
  fit->has_arms = g_new (gboolean, walls->n_cells);
  fit->storage = next;
  for (gsize i = 0; i < G_N_ELEMENTS (by_wall); i++, next += walls->n_walls)
    *by_wall[i] = next;
  for (gsize i = 0; i < G_N_ELEMENTS (by_cell); i++, next += walls->n_cells)
    *by_cell[i] = next;
  describe_cells (fit, map, folder);
  return fit;
}

void
acre_area_fit_free (AcreAreaFit *fit)
{
  acre_walls_free (fit->walls);
  g_free (fit->sides);
  g_free (fit->distances);
  g_free (fit->links);
  g_free (fit->has_arms);
  g_free (fit->storage);
  g_free (fit);
}

/* Moves walls up until each pair has its distance. */
static void
push_forward (const AcreAreaFit *fit, double *position)
{
  for (guint i = 0; i < fit->walls->pairs->len; i++) {
    const AcreWallPair *pair = &g_array_index (fit->walls->pairs, AcreWallPair, i);

    if (!fit->walls->fixed[pair->after])
      position[pair->after] = MAX (position[pair->after], position[pair->before] + fit->distances[i]);
  }
}

static void
push_back (const AcreAreaFit *fit, double *position)
{
  for (guint i = fit->walls->pairs->len; i-- > 0;) {
    const AcreWallPair *pair = &g_array_index (fit->walls->pairs, AcreWallPair, i);

    if (!fit->walls->fixed[pair->before])
      position[pair->before] = MIN (position[pair->before], position[pair->after] - fit->distances[i]);
  }
}

/* Within their limits, both ways of pushing give a valid order, and so does their mean. */
static void
restore_order (AcreAreaFit *fit)
{
  double *other = fit->move;

  for (guint32 wall = 0; wall < fit->walls->n_walls; wall++)
    other[wall] = fit->position[wall] = CLAMP (fit->position[wall], fit->lowest[wall], fit->highest[wall]);
  push_forward (fit, fit->position);
  push_back (fit, other);
  for (guint32 wall = 0; wall < fit->walls->n_walls; wall++)
    fit->position[wall] = (fit->position[wall] + other[wall]) / 2;
}

static void
restart_wall (AcreAreaFit *fit, guint32 wall, double start)
{
  fit->position[wall] += start - fit->start[wall];
  fit->start[wall] = start;
  fit->links[wall] = wall;
  fit->lowest[wall] = fit->walls->fixed[wall] ? start : -INFINITY;
  fit->highest[wall] = fit->walls->fixed[wall] ? start : INFINITY;
}

static double
least_distance (const AcreAreaFit *fit, const AcreWallPair *pair)
{
  double now = MAX (fit->start[pair->after] - fit->start[pair->before], 0);
  double arm = MAX (MIN_ARM_SHARE * pair->distance, (1 - MAX_ARM_LOSS_SHARE) * now - MAX_ARM_LOSS);

  return MAX (MIN_DISTANCE_SHARE * MIN (now, pair->distance),
              fit->preserve_arms && fit->has_arms[pair->cell] ? MIN (now, arm) : 0);
}

static void
read_points (AcreAreaFit *fit, const AcrePoint *points)
{
  const AcreWalls *walls = fit->walls;

  for (guint32 i = 0; i < walls->first_corner[walls->n_cells]; i++) {
    restart_wall (fit, walls->corners[i].x, points[walls->corners[i].point].x);
    restart_wall (fit, walls->corners[i].y, points[walls->corners[i].point].y);
  }
  for (guint i = 0; i < walls->pairs->len; i++)
    fit->distances[i] = least_distance (fit, &g_array_index (walls->pairs, AcreWallPair, i));
  push_forward (fit, fit->lowest);
  push_back (fit, fit->highest);
  restore_order (fit);
}

/* Returns the cell's area, and adds the length of its sides to `lengths`. */
static double
measure_cell (AcreAreaFit *fit, guint32 cell, double *lengths)
{
  guint32 first = fit->walls->first_corner[cell], end = fit->walls->first_corner[cell + 1];
  const double *at = fit->position;
  double area = 0;

  for (guint32 i = first; i < end; i++) {
    AcreWallCorner a = fit->walls->corners[i], b = fit->walls->corners[i + 1 < end ? i + 1 : first];
    Side side = a.x == b.x ? (Side){ fit->links[a.x], at[b.y] - at[a.y] }
                           : (Side){ fit->links[a.y], at[a.x] - at[b.x] };

    fit->sides[i] = side;
    lengths[side.group] += fabs (side.slope);
    area += at[a.x] * (at[b.y] - at[a.y]);
  }
  return area;
}

/* Sets up the equations of a step. */
static void
linearize (AcreAreaFit *fit, const double *areas)
{
  const AcreWalls *walls = fit->walls;

  for (guint32 wall = 0; wall < walls->n_walls; wall++)
    fit->links[wall] = acre_find_root (fit->links, wall);
  memset (fit->mobility, 0, walls->n_walls * sizeof (double));
  for (guint32 cell = 0; cell < walls->n_cells; cell++)
    fit->error[cell] = areas[cell] - measure_cell (fit, cell, fit->mobility);
  for (guint32 wall = 0; wall < walls->n_walls; wall++)
    fit->mobility[wall] = walls->fixed[wall] ? 0 : 1 / MAX (fit->mobility[wall], 1);
  for (guint32 cell = 0; cell < walls->n_cells; cell++) {
    fit->diagonal[cell] = fit->compliance[cell] * (areas[cell] + 1);
    for (guint32 i = walls->first_corner[cell]; i < walls->first_corner[cell + 1]; i++)
      fit->diagonal[cell] += fit->sides[i].slope * fit->sides[i].slope * fit->mobility[fit->sides[i].group];
  }
}

static gboolean
is_done (const AcreAreaFit *fit, const double *areas)
{
  for (guint32 cell = 0; cell < fit->walls->n_cells; cell++) {
    if (fit->error[cell] * fit->error[cell] > TOLERANCE * TOLERANCE * MAX (areas[cell], MIN_JUDGED_AREA))
      return FALSE;
  }
  return TRUE;
}

static void
find_moves (AcreAreaFit *fit, const double *pressure)
{
  const AcreWalls *walls = fit->walls;

  memset (fit->move, 0, walls->n_walls * sizeof (double));
  for (guint32 cell = 0; cell < walls->n_cells; cell++) {
    for (guint32 i = walls->first_corner[cell]; i < walls->first_corner[cell + 1]; i++)
      fit->move[fit->sides[i].group] += fit->sides[i].slope * pressure[cell];
  }
  for (guint32 wall = 0; wall < walls->n_walls; wall++)
    fit->move[wall] *= fit->mobility[wall];
}

/* The change in each area under the pressures of `direction`. Returns the dot product of the two. */
static double
find_response (AcreAreaFit *fit, const double *areas)
{
  const AcreWalls *walls = fit->walls;
  double product = 0;

  find_moves (fit, fit->direction);
  for (guint32 cell = 0; cell < walls->n_cells; cell++) {
    double change = fit->compliance[cell] * (areas[cell] + 1) * fit->direction[cell];

    for (guint32 i = walls->first_corner[cell]; i < walls->first_corner[cell + 1]; i++)
      change += fit->sides[i].slope * fit->move[fit->sides[i].group];
    fit->response[cell] = change;
    product += change * fit->direction[cell];
  }
  return product;
}

/* Conjugate gradients, preconditioned with the diagonal. */
static void
solve_pressures (AcreAreaFit *fit, const double *areas)
{
  guint32 n_cells = fit->walls->n_cells;
  double last_norm = INFINITY;

  memset (fit->pressure, 0, n_cells * sizeof (double));
  for (int i = 0; i < MAX_ITERATIONS && !is_done (fit, areas); i++) {
    double norm = 0, length;

    for (guint32 cell = 0; cell < n_cells; cell++)
      norm += fit->error[cell] * fit->error[cell] / fit->diagonal[cell];
    for (guint32 cell = 0; cell < n_cells; cell++)
      fit->direction[cell] = fit->error[cell] / fit->diagonal[cell] + norm / last_norm * fit->direction[cell];
    length = norm / find_response (fit, areas);
    for (guint32 cell = 0; cell < n_cells; cell++) {
      fit->pressure[cell] += length * fit->direction[cell];
      fit->error[cell] -= length * fit->response[cell];
    }
    last_norm = norm;
    fit->work += n_cells;
  }
}

/* The share of the step after which the pair is too close, or infinity. */
static double
time_to_touch (const AcreAreaFit *fit, guint index)
{
  const AcreWallPair *pair = &g_array_index (fit->walls->pairs, AcreWallPair, index);
  double closing = fit->move[fit->links[pair->before]] - fit->move[fit->links[pair->after]];
  double slack = fit->position[pair->after] - fit->position[pair->before] - fit->distances[index];

  return closing > 0 ? MAX (slack, 0) / closing : INFINITY;
}

/* A group with a fixed wall has a fixed one as its root. */
static void
group_pair (AcreAreaFit *fit, guint index)
{
  const AcreWallPair *pair = &g_array_index (fit->walls->pairs, AcreWallPair, index);
  guint32 a = acre_find_root (fit->links, pair->before), b = acre_find_root (fit->links, pair->after);

  if (fit->walls->fixed[a])
    fit->links[b] = a;
  else
    fit->links[a] = b;
}

/* Returns how far the furthest wall would have moved in the whole step. */
static double
take_step (AcreAreaFit *fit)
{
  const AcreWalls *walls = fit->walls;
  g_autoptr (GArray) touching = g_array_new (FALSE, FALSE, sizeof (guint));
  double overshoot = MAX (OVERSHOOT, (double) walls->n_cells * MAX_ITERATIONS / MAX_WORK);
  double length = 1, furthest = 0;

  find_moves (fit, fit->pressure);
  for (guint i = 0; i < walls->pairs->len; i++)
    length = MIN (length, time_to_touch (fit, i) + overshoot);
  for (guint i = 0; i < walls->pairs->len; i++) {
    if (time_to_touch (fit, i) < length)
      g_array_append_val (touching, i);
  }
  for (guint32 wall = 0; wall < walls->n_walls; wall++) {
    fit->position[wall] += length * fit->move[fit->links[wall]];
    furthest = MAX (furthest, fabs (fit->move[wall]));
  }
  for (guint i = 0; i < touching->len; i++)
    group_pair (fit, g_array_index (touching, guint, i));
  restore_order (fit);
  return furthest;
}

void
acre_area_fit_run (AcreAreaFit *fit, const double *areas, gboolean preserve_arms, AcrePoint *points)
{
  const AcreWalls *walls = fit->walls;

  fit->preserve_arms = preserve_arms;
  read_points (fit, points);
  fit->work = 0;
  for (int step = 0; step < MAX_STEPS && fit->work < MAX_WORK; step++) {
    linearize (fit, areas);
    solve_pressures (fit, areas);
    if (take_step (fit) < TOLERANCE)
      break;
  }
  for (guint32 i = 0; i < walls->first_corner[walls->n_cells]; i++) {
    AcreWallCorner corner = walls->corners[i];

    points[corner.point] = (AcrePoint){ fit->position[corner.x], fit->position[corner.y] };
  }
}
