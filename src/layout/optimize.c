/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes a cluster around a troubled site, makes a few moves in it, corrects the areas after each, and keeps
 * the cheapest state. This takes the place of the move to the centroid in Algorithm 2. */

#include "layout/optimize.h"

/* The usual most cells in a cluster. Larger ones find more, and each move takes longer. */
#define CLUSTER_SIZE 6
/* The share of clusters that may grow to WIDE_SIZE, as they must to hold a large cell. */
#define WIDE_SHARE 0.2
#define WIDE_SIZE (4 * CLUSTER_SIZE)
/* A folder of n cells, up to WIDE_SIZE, is its own cluster in this many of n times. */
#define WHOLE_TIMES 1.8
/* The moves made in one cluster, for each of its cells. */
#define MOVES_PER_CELL 2
/* How much worse a move may make a cluster of files at first, to get out of a dead end. It falls to zero. */
#define HEAT 0.35
/* A cluster must gain this much, so that nothing moves for a gain that nobody would see. */
#define LEAST_GAIN 0.003

/* The share of the work that goes into moving resized sites anywhere in the folder, and the moves of one
 * turn. */
#define FAR_SHARE 0.35
#define FAR_MOVES 3
/* The same for large boxes of cells. Those get only moves that need little correcting, which improve a patch
 * of many stretched cells at once. */
#define BOX_SHARE 0.2
#define BOX_MOVES 10
#define MAX_BOX_SIZE 256
/* Only a cluster of at most this share of its folder is laid in rows, which forgets its sites' places. */
#define LARGEST_SQUARIFIED 0.5

/* How often each move is made. They follow the gain that each gave for its work. */
static const guint8 cluster_odds[ACRE_N_MOVES] = {
  [ACRE_MOVE_SWAP] = 4,       [ACRE_MOVE_RELOCATE] = 8, [ACRE_MOVE_TO_EDGE] = 4,   [ACRE_MOVE_STRETCH] = 3,
  [ACRE_MOVE_CLOSE_STEP] = 4, [ACRE_MOVE_REDIVIDE] = 4, [ACRE_MOVE_SQUARIFY] = 16, [ACRE_MOVE_MIRROR] = 2,
  [ACRE_MOVE_TRANSPOSE] = 2,  [ACRE_MOVE_PULL] = 2,
};
static const guint8 box_odds[ACRE_N_MOVES] = { [ACRE_MOVE_SQUARIFY] = 4, [ACRE_MOVE_TRANSPOSE] = 1 };

/* The search in one cluster. */
typedef struct {
  guint32 site;
  gboolean only_site; /* all moves are around it */
  guint n_moves;
  const guint8 *odds;
} Turn;

void
acre_optimizer_clear (AcreOptimizer *self)
{
  acre_editor_clear (&self->editor);
  acre_cluster_clear (&self->cluster);
  acre_diagram_clear (&self->current);
  acre_diagram_clear (&self->trial);
  g_free (self->indices.at);
}

static AcreMove
pick_move (AcreRandom *random, const guint8 *odds, gboolean may_squarify)
{
  guint total = 0;
  AcreMove move;

  for (guint i = 0; i < ACRE_N_MOVES; i++)
    total += odds[i];
  do {
    move = 0;
    for (guint drawn = acre_random_below (random, total); drawn >= odds[move]; move++)
      drawn -= odds[move];
  } while (move == ACRE_MOVE_SQUARIFY && !may_squarify);
  return move;
}

/* The turn's site, or half of the time the costlier of any two cells. */
static guint
pick_cell (AcreEditor *editor, const AcreDiagram *diagram, const Turn *turn)
{
  const AcreCosts *costs = &editor->solver.costs;
  guint a, b;

  if (turn->only_site || acre_random_below (&editor->random, 2) > 0)
    return acre_diagram_find (diagram, turn->site);
  a = acre_random_below (&editor->random, diagram->n);
  b = acre_random_below (&editor->random, diagram->n);
  return acre_cost_of_cell (costs, &diagram->cells.at[a]) > acre_cost_of_cell (costs, &diagram->cells.at[b])
             ? a
             : b;
}

/* A move changes the cost of a folder more than that of a file, so its local minima are deeper. */
static double
first_heat (const AcreCosts *costs, const AcreDiagram *diagram)
{
  double shape = 0;

  for (guint i = 0; i < diagram->n; i++)
    shape += costs->sites.at[diagram->cells.at[i].site].shape;
  return HEAT * sqrt (shape / diagram->n);
}

/* Returns whether the cluster's diagram was replaced by a cheaper one. */
static gboolean
anneal_cluster (AcreOptimizer *self, const Turn *turn, gboolean may_squarify)
{
  AcreEditor *editor = &self->editor;
  AcreDiagram *best = &self->cluster.diagram;
  double cost = acre_cost_of_diagram (&editor->solver.costs, best), least = cost - LEAST_GAIN;
  double heat = first_heat (&editor->solver.costs, best);
  gboolean is_better = FALSE;

  acre_diagram_copy (&self->current, best);
  for (guint i = 0; i < turn->n_moves; i++) {
    AcreMove move = pick_move (&editor->random, turn->odds, may_squarify);
    double slack = move == ACRE_MOVE_PULL ? 0 : heat * MAX (1 - 1.25 * i / turn->n_moves, 0), found;

    editor->solver.work += 1 + best->n / 4.0;
    acre_diagram_copy (&self->trial, &self->current);
    if (!acre_make_move (editor, &self->trial, pick_cell (editor, &self->trial, turn), move))
      continue;
    found = acre_correct_areas_below (&editor->solver, &self->trial, ACRE_CORRECT_PULL,
                                      cost + slack * acre_random_unit (&editor->random) - LEAST_GAIN / 4);
    if (found == G_MAXDOUBLE)
      continue;
    cost = found;
    acre_diagram_swap (&self->trial, &self->current);
    if (cost < least) {
      least = cost;
      is_better = TRUE;
      acre_diagram_copy (best, &self->current);
    }
  }
  return is_better;
}

static inline double
largest_squarified (const AcreDiagram *diagram)
{
  return LARGEST_SQUARIFIED * acre_region_area (&diagram->outline);
}

static void
improve_cluster (AcreOptimizer *self, AcreDiagram *diagram, const Turn *turn)
{
  AcreCluster *cluster = &self->cluster;

  if (!anneal_cluster (self, turn,
                       acre_region_area (&cluster->diagram.outline) <= largest_squarified (diagram)))
    return;
  acre_cluster_put_back (cluster, &self->editor, diagram);
  acre_costs_note_centers (&self->editor.solver.costs, &cluster->diagram);
  for (guint i = 0; i < cluster->n_members; i++)
    self->indices.at[cluster->diagram.cells.at[i].site] = cluster->members.at[i];
}

static void
search_near (AcreOptimizer *self, AcreDiagram *diagram, guint32 site)
{
  AcreRandom *random = &self->editor.random;
  guint size = 2 + acre_random_below (random, CLUSTER_SIZE - 1);
  guint max_size = acre_random_unit (random) < WIDE_SHARE ? WIDE_SIZE : CLUSTER_SIZE;

  if (size >= diagram->n || (diagram->n <= WIDE_SIZE && diagram->n * acre_random_unit (random) < WHOLE_TIMES))
    acre_cluster_take_all (&self->cluster, diagram);
  else if (!acre_cluster_grow (&self->cluster, &self->editor, diagram, self->indices.at[site], size,
                               max_size))
    return;
  improve_cluster (
      self, diagram,
      &(Turn){ site, FALSE, 1 + MOVES_PER_CELL * MIN (self->cluster.n_members, CLUSTER_SIZE), cluster_odds });
}

static void
search_box (AcreOptimizer *self, AcreDiagram *diagram, guint32 site)
{
  guint size = 4 * pow (MIN (diagram->n, MAX_BOX_SIZE) / 4.0, acre_random_unit (&self->editor.random));

  if (acre_cluster_take_box (&self->cluster, &self->editor, diagram, self->indices.at[site], size,
                             largest_squarified (diagram)))
    improve_cluster (self, diagram, &(Turn){ site, FALSE, BOX_MOVES, box_odds });
}

static void
search_far (AcreOptimizer *self, AcreDiagram *diagram, guint32 site)
{
  acre_cluster_take_all (&self->cluster, diagram);
  improve_cluster (self, diagram, &(Turn){ site, TRUE, FAR_MOVES, cluster_odds });
}

static inline double
cost_of_site (const AcreOptimizer *self, const AcreDiagram *diagram, guint32 site)
{
  const AcreCosts *costs = &self->editor.solver.costs;

  return acre_cost_of_cell (costs, &diagram->cells.at[self->indices.at[site]]) +
         acre_cost_of_swaps (costs, site);
}

/* Costly sites are picked more often. */
static guint32
pick_troubled (AcreOptimizer *self, const AcreDiagram *diagram, const AcreSearch *search)
{
  AcreRandom *random = &self->editor.random;
  guint32 site = search->troubled[acre_random_below (random, search->n_troubled)];

  while (search->n_troubled > 1 && acre_random_below (random, 2)) {
    guint32 rival = search->troubled[acre_random_below (random, search->n_troubled)];

    if (cost_of_site (self, diagram, rival) > cost_of_site (self, diagram, site))
      site = rival;
  }
  return site;
}

void
acre_optimize (AcreOptimizer *self, AcreDiagram *diagram, const AcreSearch *search)
{
  AcreSolver *solver = &self->editor.solver;
  guint32 *indices = acre_buffer_reserve (self->indices, search->n_sites);
  double start = solver->work, far_work = 0, box_work = 0;
  gboolean is_large = diagram->n > CLUSTER_SIZE;

  for (guint i = 0; i < diagram->n; i++)
    indices[diagram->cells.at[i].site] = i;
  acre_cluster_reset (&self->cluster, diagram);
  acre_costs_note_centers (&solver->costs, diagram);

  for (double spent = 0; spent < search->work; spent = solver->work - start) {
    /* A move in the whole folder takes about 10 for each of its cells, and waits until it has earned that. */
    if (is_large && search->n_resized > 0 && far_work + 10.0 * diagram->n < FAR_SHARE * spent) {
      search_far (self, diagram,
                  search->resized[acre_random_below (&self->editor.random, search->n_resized)]);
      far_work += solver->work - start - spent;
    } else if (is_large && box_work <= BOX_SHARE * spent) {
      search_box (self, diagram, pick_troubled (self, diagram, search));
      box_work += solver->work - start - spent;
    } else {
      search_near (self, diagram, pick_troubled (self, diagram, search));
    }
  }
}
