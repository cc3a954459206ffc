/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds cells in a scene: by entry, by point, and by direction. */

#include <math.h>

#include "render/scene-private.h"

/* When stepping to a neighbour, a pixel off to the side counts as so many of distance. More keeps a run of
 * steps straighter. */
#define SIDEWAYS_COST 0.25

/* Added for a sibling that lies ahead but wholly to one side: more than any distance on a screen. */
#define ASKEW_COST 1e6

guint32
acre_scene_find (const AcreScene *scene, AcreHandle entry)
{
  gpointer cell;

  if (entry == ACRE_NO_HANDLE ||
      !g_hash_table_lookup_extended (scene->cells, GUINT_TO_POINTER ((AcreNode) entry), NULL, &cell))
    return ACRE_NO_CELL;
  return scene->tiles[GPOINTER_TO_UINT (cell)].handle == entry ? GPOINTER_TO_UINT (cell) : ACRE_NO_CELL;
}

static guint32
find_merged (const AcreScene *scene, guint32 folder_cell)
{
  if (folder_cell == ACRE_NO_CELL)
    return ACRE_NO_CELL;
  acre_for_each_child (child, scene->map, folder_cell) {
    if (scene->map->cells[child].merged > 0)
      return child;
  }
  return ACRE_NO_CELL;
}

static guint32
find_extra (const AcreScene *scene, guint64 key)
{
  acre_for_each_child (child, scene->map, 0) {
    if (scene->map->cells[child].key == key)
      return child;
  }
  return ACRE_NO_CELL;
}

guint32
acre_scene_find_same (const AcreScene *scene, const AcreScene *other, guint32 other_cell)
{
  const AcreCell *map_cell = &other->map->cells[other_cell];
  guint32 cell = acre_scene_find (scene, map_cell->key);

  if (other->tiles[other_cell].kind == ACRE_TILE_EXTRA)
    return find_extra (scene, map_cell->key);
  return map_cell->merged > 0 ? find_merged (scene, cell) : cell;
}

guint32
acre_scene_locate (const AcreScene *scene, const AcreTree *tree, AcreHandle entry)
{
  AcreNode node = acre_tree_resolve (tree, entry);
  guint32 cell = acre_scene_find (scene, entry), merged;

  if (cell != ACRE_NO_CELL || node == ACRE_NO_NODE)
    return cell;
  while (cell == ACRE_NO_CELL && (node = acre_tree_parent (tree, node)) != ACRE_NO_NODE)
    cell = acre_scene_find (scene, acre_tree_handle (tree, node));
  merged = find_merged (scene, cell);
  return merged != ACRE_NO_CELL ? merged : cell;
}

/* The merged cell only if it is all there is, and never an extra cell. */
guint32
acre_scene_largest_child (const AcreScene *scene, guint32 cell)
{
  const AcreCell *cells = scene->map->cells;
  guint32 best = ACRE_NO_CELL;

  acre_for_each_child (child, scene->map, cell) {
    if (scene->tiles[child].kind == ACRE_TILE_EXTRA)
      continue;
    if (best == ACRE_NO_CELL || cells[best].merged > 0 ||
        (cells[child].merged == 0 && cells[child].weight > cells[best].weight))
      best = child;
  }
  return best;
}

static gboolean
box_holds (AcreBox box, double x, double y)
{
  return x >= box.left && x < box.right && y >= box.top && y < box.bottom;
}

static gboolean
hits (const AcreScene *scene, guint32 cell, double x, double y)
{
  const AcreCell *map_cell = &scene->map->cells[cell];
  /* Only the drawn shapes move in an animation. */
  AcreShape outer = { (scene->original != NULL ? scene->corners : scene->outer_corners) +
                          map_cell->first_point,
                      map_cell->n_points };

  return box_holds (acre_shape_bounds (outer), x, y) &&
         acre_shape_holds_box (outer, (AcreBox){ floor (x), floor (y), floor (x) + 1, floor (y) + 1 });
}

guint32
acre_scene_cell_at (const AcreScene *scene, double x, double y)
{
  const AcreCell *cells = scene->map->cells;
  guint32 found = ACRE_NO_CELL, end = scene->map->n_cells;

  for (guint32 cell = 0; cell < end;) {
    if (!hits (scene, cell, x, y)) {
      cell = cells[cell].end;
      continue;
    }
    if (box_holds (scene->tiles[cell].title, x, y))
      return cell;
    /* A merged cell that is all there is of a folder without a header is seen as that folder. */
    if (cells[cell].merged > 0 && found > 0 && cells[found].end == found + 2 &&
        (scene->tiles[found].tagged || acre_box_width (scene->tiles[found].title) == 0))
      return found;
    found = cell;
    end = cells[cell++].end;
  }
  return found;
}

gboolean
acre_scene_find_point (const AcreScene *scene, guint32 cell, AcrePoint *point)
{
  AcreShape shape = acre_scene_shape (scene, cell);
  AcreBox title = scene->tiles[cell].title,
          text_box = acre_shape_find_text_box (shape, G_MAXINT, 1, G_MAXINT);
  const AcrePoint candidates[] = {
    { (title.left + title.right) / 2, (title.top + title.bottom) / 2 },
    { (text_box.left + text_box.right) / 2, (text_box.top + text_box.bottom) / 2 },
    { text_box.right - 1, text_box.bottom - 1 },
    { text_box.left, text_box.top },
    shape.corners[0],
  };

  for (gsize i = acre_box_width (title) > 0 ? 0 : 1; i < G_N_ELEMENTS (candidates); i++) {
    *point = (AcrePoint){ floor (candidates[i].x), floor (candidates[i].y) };
    if (acre_scene_cell_at (scene, point->x, point->y) == cell)
      return TRUE;
  }
  *point = candidates[1];
  return FALSE;
}

/* Turns the box so that the direction becomes "to the right". */
static AcreBox
rotate (AcreBox box, int dx, int dy)
{
  if (dy != 0)
    box = (AcreBox){ box.top, box.left, box.bottom, box.right };
  return dx + dy > 0 ? box : (AcreBox){ -box.right, box.top, -box.left, box.bottom };
}

/* Infinite unless `to` lies ahead of `from`. */
static double
step_cost (AcreBox from, AcreBox to)
{
  double middle = (from.top + from.bottom) / 2;
  gboolean askew = to.bottom <= from.top || to.top >= from.bottom;

  if (to.left + to.right <= from.left + from.right || to.right <= from.right)
    return INFINITY;
  return (askew ? ASKEW_COST : 0) + fabs (to.left - from.right) +
         SIDEWAYS_COST * MAX (0, MAX (to.top - middle, middle - to.bottom));
}

static AcreBox
body_of (const AcreScene *scene, guint32 cell)
{
  const AcreCell *map_cell = &scene->map->cells[cell];
  AcreShape shape = { scene->map->points + map_cell->first_point, map_cell->n_points };
  AcreBox body = acre_shape_find_text_box (shape, G_MAXINT, 1, G_MAXINT);

  return acre_box_width (body) > 0 ? body : map_cell->box;
}

guint32
acre_scene_neighbor (const AcreScene *scene, guint32 cell, int dx, int dy)
{
  const AcreCell *cells = scene->map->cells;
  AcreBox from = rotate (body_of (scene, cell), dx, dy);

  for (; cell != 0; cell = cells[cell].parent) {
    guint32 best = ACRE_NO_CELL;
    double least = INFINITY;

    acre_for_each_child (sibling, scene->map, cells[cell].parent) {
      double cost = step_cost (from, rotate (body_of (scene, sibling), dx, dy));

      if (sibling != cell && scene->tiles[sibling].kind != ACRE_TILE_EXTRA && cost < least) {
        best = sibling;
        least = cost;
      }
    }
    if (best != ACRE_NO_CELL)
      return best;
  }
  return ACRE_NO_CELL;
}
