/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Joins the edges of a folder's cells into walls. */

#include "render/walls.h"

#include <math.h>

#include "render/scene-private.h"

/* Coordinates are compared in steps of one part in so many of a pixel, which hides floating-point error. */
#define STEPS_PER_PIXEL 65536

/* For one axis: a corner, with the edge that starts at it if that edge runs across the axis. */
typedef struct {
  gint64 at, from, to;
  guint32 corner; /* the folder's own corners come after those of its children */
  guint32 cell;
} Edge;

typedef struct {
  AcreWalls *walls;
  gboolean vertical; /* the walls being found, which give x coordinates */
  GArray *edges;     /* of Edge */
  guint32 *links;    /* by corner: a union-find forest, with a tree for each wall */
} Finder;

static gint64
to_steps (double coordinate)
{
  return (gint64) (coordinate * STEPS_PER_PIXEL + 0.5);
}

static void
list_edges (Finder *finder, AcreShape shape, guint32 cell)
{
  for (guint32 i = 0; i < shape.n_corners; i++) {
    AcrePoint a = shape.corners[i], b = acre_shape_corner (shape, i + 1);
    gint64 from = to_steps (finder->vertical ? a.y : a.x), to = to_steps (finder->vertical ? b.y : b.x);
    Edge edge = { to_steps (finder->vertical ? a.x : a.y), MIN (from, to), MAX (from, to), finder->edges->len,
                  cell };

    finder->links[edge.corner] = edge.corner;
    g_array_append_val (finder->edges, edge);
  }
}

static int
compare_edges (const void *first, const void *second)
{
  const Edge *a = first, *b = second;

  if (a->at != b->at)
    return a->at < b->at ? -1 : 1;
  return (a->from > b->from) - (a->from < b->from);
}

static void
join (guint32 *links, guint32 a, guint32 b)
{
  a = acre_find_root (links, a);
  links[acre_find_root (links, b)] = a;
}

/* Joins edges that overlap, and all corners of one cell that share the coordinate. Where four cells meet, one
 * of the two lines must stay whole, so vertical edges are also joined where they only touch. */
static void
join_edges (Finder *finder)
{
  const Edge *edges = (const Edge *) finder->edges->data, *run = NULL;
  g_autofree const Edge **last_of_cell = g_new0 (const Edge *, finder->walls->n_cells + 1);

  for (const Edge *edge = edges; edge < edges + finder->edges->len; edge++) {
    const Edge *last = last_of_cell[edge->cell];
    gboolean overlaps = run != NULL && run->at == edge->at && edge->from < run->to + finder->vertical;

    if (last != NULL && last->at == edge->at)
      join (finder->links, last->corner, edge->corner);
    last_of_cell[edge->cell] = edge;
    if (edge->from == edge->to)
      continue;
    if (overlaps)
      join (finder->links, run->corner, edge->corner);
    if (!overlaps || edge->to > run->to)
      run = edge;
  }
}

/* Numbers the walls by their coordinate. */
static void
number_walls (Finder *finder, guint32 *wall_of_edge)
{
  AcreWalls *walls = finder->walls;
  g_autofree guint32 *numbers = g_new0 (guint32, finder->edges->len); /* by root: the wall plus 1 */

  for (guint i = 0; i < finder->edges->len; i++) {
    const Edge *edge = &g_array_index (finder->edges, Edge, i);
    guint32 *number = &numbers[acre_find_root (finder->links, edge->corner)];

    if (*number == 0)
      *number = ++walls->n_walls;
    wall_of_edge[i] = *number - 1;
    if (edge->cell == walls->n_cells)
      walls->fixed[wall_of_edge[i]] = TRUE;
    else if (finder->vertical)
      walls->corners[edge->corner].x = wall_of_edge[i];
    else
      walls->corners[edge->corner].y = wall_of_edge[i];
  }
}

static void
list_pairs (Finder *finder, const guint32 *wall_of_edge)
{
  const Edge *edges = (const Edge *) finder->edges->data;
  g_autofree guint32 *last_of_cell = g_new0 (guint32, finder->walls->n_cells + 1); /* an edge plus 1 */

  for (guint i = 0; i < finder->edges->len; i++) {
    guint32 last = last_of_cell[edges[i].cell];

    if (last > 0 && edges[i].cell < finder->walls->n_cells && edges[last - 1].at < edges[i].at) {
      AcreWallPair pair = { wall_of_edge[last - 1], wall_of_edge[i], edges[i].cell,
                            (double) (edges[i].at - edges[last - 1].at) / STEPS_PER_PIXEL };

      g_array_append_val (finder->walls->pairs, pair);
    }
    last_of_cell[edges[i].cell] = i + 1;
  }
}

static void
find_walls (AcreWalls *walls, const AcreMap *map, guint32 folder, gboolean vertical)
{
  guint32 n_edges = walls->first_corner[walls->n_cells] + map->cells[folder].n_points, cell = 0;
  g_autoptr (GArray) edges = g_array_sized_new (FALSE, FALSE, sizeof (Edge), n_edges);
  g_autofree guint32 *links = g_new (guint32, n_edges);
  g_autofree guint32 *wall_of_edge = g_new0 (guint32, n_edges);
  Finder finder = { walls, vertical, edges, links };

  acre_for_each_child (child, map, folder)
    list_edges (&finder, acre_shape_of_cell (map->points, &map->cells[child]), cell++);
  list_edges (&finder, acre_shape_of_cell (map->points, &map->cells[folder]), cell);
  qsort (edges->data, edges->len, sizeof (Edge), compare_edges);
  join_edges (&finder);
  number_walls (&finder, wall_of_edge);
  list_pairs (&finder, wall_of_edge);
}

static int
compare_pairs (const void *first, const void *second)
{
  const AcreWallPair *a = first, *b = second;

  return (a->before > b->before) - (a->before < b->before);
}

AcreWalls *
acre_walls_new (const AcreMap *map, guint32 folder)
{
  AcreWalls *walls = g_new0 (AcreWalls, 1);
  guint32 n_corners = 0, cell = 0;

  acre_for_each_child (child, map, folder) {
    walls->n_cells++;
    n_corners += map->cells[child].n_points;
  }
  walls->fixed = g_new0 (gboolean, 2 * ((gsize) n_corners + map->cells[folder].n_points));
  walls->first_corner = g_new0 (guint32, walls->n_cells + 1);
  walls->corners = g_new (AcreWallCorner, n_corners);
  walls->pairs = g_array_new (FALSE, FALSE, sizeof (AcreWallPair));

  n_corners = 0;
  acre_for_each_child (child, map, folder) {
    for (guint32 i = 0; i < map->cells[child].n_points; i++)
      walls->corners[n_corners++].point = map->cells[child].first_point + i;
    walls->first_corner[++cell] = n_corners;
  }
  find_walls (walls, map, folder, TRUE);
  find_walls (walls, map, folder, FALSE);
  g_array_sort (walls->pairs, compare_pairs);
  return walls;
}

void
acre_walls_free (AcreWalls *walls)
{
  g_free (walls->fixed);
  g_free (walls->first_corner);
  g_free (walls->corners);
  g_array_unref (walls->pairs);
  g_free (walls);
}
