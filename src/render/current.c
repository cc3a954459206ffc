/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compares a scene with the tree as it is now, to tell whether a new one would show anything new.
 *
 * Sizes are compared with those of the scene, so small changes add up until they can be seen. */

#include "render/classes.h"
#include "render/scene-private.h"

/* In pixels: a wall that would move less than this stays. */
#define MAX_SHIFT 0.5

/* In square pixels, for the entries of a folder that have no cell: beyond this one of them may be due a cell.
 */
#define MAX_MERGED_CHANGE (ACRE_MIN_CELL_AREA / 2)

typedef struct {
  const AcreScene *scene;
  const AcreTree *tree;
  const AcreSceneInputs *inputs;
  AcrePictureOptions options; /* with the present matches and diff */
  double unit_area;
  GArray *members;
} Check;

double
acre_scene_area_of_unit (const AcreScene *scene)
{
  guint64 size = scene->tiles[0].size;

  acre_for_each_child (child, scene->map, 0) {
    if (scene->tiles[child].kind == ACRE_TILE_EXTRA)
      size += scene->tiles[child].size;
  }
  return (double) scene->options.width * scene->options.height / MAX (size, 1);
}

static double
area_between (const Check *check, guint64 a, guint64 b)
{
  return (a > b ? a - b : b - a) * check->unit_area;
}

static gboolean
shows_figures (const Check *check, guint32 cell)
{
  return check->scene->tiles[cell].labelled || cell == check->inputs->inspected;
}

static gboolean
has_same_detail (const AcreScene *scene, const AcreTile *tile, const AcreTile *now)
{
  g_autofree char *shown = acre_tile_dup_detail (scene, tile), *wanted = acre_tile_dup_detail (scene, now);

  return g_strcmp0 (shown, wanted) == 0;
}

static gboolean
has_same_color (const Check *check, guint32 cell, const AcreTile *now)
{
  const AcreScene *scene = check->scene;
  const AcreTile *tile = &scene->tiles[cell];
  gboolean inherits_match = scene->tiles[scene->map->cells[cell].parent].match == ACRE_MATCH_SELF;

  if (!inherits_match && tile->match != now->match)
    return FALSE;
  if (scene->shows_growth)
    return acre_tile_growth (tile) == acre_tile_growth (now);
  return scene->options.coloring == ACRE_COLORING_FOLDER || tile->kind == ACRE_TILE_BRANCH ||
         tile->class == acre_scene_find_class (scene, check->tree, cell, check->members);
}

static gboolean
has_same_area (const Check *check, guint32 cell, const AcreTile *now)
{
  return area_between (check, check->scene->tiles[cell].size, now->size) <
         MAX_SHIFT * MAX (acre_box_shorter_side (check->scene->map->cells[cell].box), 1);
}

static gboolean
looks_the_same (const Check *check, guint32 cell, const AcreTile *now)
{
  const AcreTile *tile = &check->scene->tiles[cell];

  if (!has_same_area (check, cell, now) || !has_same_color (check, cell, now))
    return FALSE;
  return (tile->size == now->size && tile->growth == now->growth) || !shows_figures (check, cell) ||
         has_same_detail (check->scene, tile, now);
}

/* Such a cell shows whatever its size. */
static gboolean
lacks_placeholder (const Check *check, guint32 cell, AcreNode folder)
{
  double area = acre_box_area (check->scene->map->cells[cell].box);
  guint32 n_children, n_unknown = 0;
  const AcreNode *children = acre_tree_children (check->tree, folder, &n_children);
  gboolean lacks = FALSE;

  if (acre_placeholder_area (area, 1) < ACRE_MIN_CELL_AREA)
    return FALSE;
  for (guint32 i = 0; i < n_children; i++) {
    if (acre_has_unknown_size (check->tree, children[i])) {
      n_unknown++;
      lacks |= acre_scene_find (check->scene, acre_tree_handle (check->tree, children[i])) == ACRE_NO_CELL;
    }
  }
  return lacks && acre_placeholder_area (area, n_unknown) >= ACRE_MIN_CELL_AREA;
}

static gboolean
merged_tile_is_current (const Check *check, guint32 cell, guint64 size, gboolean same_count)
{
  AcreTile now = { .size = size, .kind = ACRE_TILE_MERGED };

  if (area_between (check, check->scene->tiles[cell].size, size) >= MAX_MERGED_CHANGE ||
      (!same_count && shows_figures (check, cell)))
    return FALSE;
  if (check->options.diff != NULL || check->options.matches != NULL) {
    acre_scene_list_merged (check->scene, check->tree, cell, check->members);
    acre_tile_add_members (&now, check->members, &check->options);
  }
  return looks_the_same (check, cell, &now);
}

/* Checks that each child with a cell is still in the folder, and then the children that have none. */
static gboolean
contents_are_current (const Check *check, guint32 cell, AcreNode folder, const AcreTile *now)
{
  const AcreScene *scene = check->scene;
  guint64 rest = now->size - acre_tree_own_size (check->tree, folder, scene->options.metric);
  guint32 merged = ACRE_NO_CELL, n_own = 0;

  acre_for_each_child (child, scene->map, cell) {
    AcreNode node = acre_tree_resolve (check->tree, scene->map->cells[child].key);

    if (scene->map->cells[child].merged > 0) {
      merged = child;
      continue;
    }
    if (scene->tiles[child].kind == ACRE_TILE_EXTRA)
      continue;
    if (node == ACRE_NO_NODE || acre_tree_parent (check->tree, node) != folder)
      return FALSE;
    rest -= MIN (rest, acre_tree_size (check->tree, node, scene->options.metric));
    n_own++;
  }
  if (lacks_placeholder (check, cell, folder))
    return FALSE;
  if (merged != ACRE_NO_CELL)
    return now->n_children > n_own &&
           merged_tile_is_current (check, merged, rest, now->n_children == scene->tiles[cell].n_children);
  return n_own == 0 || area_between (check, rest, 0) < 1;
}

static gboolean
is_same_entry (const AcreTile *tile, const AcreTile *now)
{
  return tile->kind == now->kind && tile->incomplete == now->incomplete && tile->is_trash == now->is_trash &&
         g_strcmp0 (tile->note, now->note) == 0 && strcmp (tile->name, now->name) == 0;
}

/* Returns the next cell to look at, or ACRE_NO_CELL if this one is out of date. */
static guint32
check_cell (const Check *check, guint32 cell)
{
  const AcreCell *map_cell = &check->scene->map->cells[cell];
  const AcreTile *tile = &check->scene->tiles[cell];
  AcreNode node = acre_tree_resolve (check->tree, tile->handle);
  AcreTile now;

  if (map_cell->merged > 0 || tile->kind == ACRE_TILE_EXTRA)
    return cell + 1;
  if (node == ACRE_NO_NODE)
    return ACRE_NO_CELL;

  now = acre_tile_of_entry (check->tree, node, &check->options, tile->kind == ACRE_TILE_BRANCH);
  if (!is_same_entry (tile, &now))
    return ACRE_NO_CELL;
  if (tile->is_folder && tile->stamp == now.stamp && !check->inputs->new_results)
    return map_cell->end;
  /* The whole map has no colour or label of its own. */
  if (cell == 0 ? !has_same_area (check, cell, &now) || tile->match != now.match
                : !looks_the_same (check, cell, &now))
    return ACRE_NO_CELL;
  return !tile->is_folder || contents_are_current (check, cell, node, &now) ? cell + 1 : ACRE_NO_CELL;
}

gboolean
acre_scene_is_current (const AcreScene *scene, const AcreTree *tree, const AcreSceneInputs *inputs)
{
  g_autoptr (GArray) members = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  Check check = { scene, tree, inputs, scene->options, acre_scene_area_of_unit (scene), members };
  guint32 cell = 0;

  if (scene->shows_matches != (inputs->matches != NULL) || scene->shows_growth != (inputs->diff != NULL))
    return FALSE;

  check.options.matches = inputs->matches;
  check.options.diff = inputs->diff;
  while (cell < scene->map->n_cells)
    cell = check_cell (&check, cell);
  return cell != ACRE_NO_CELL;
}
