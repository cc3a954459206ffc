/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compares a scene with the tree as it is now, to keep its cells if a new layout would show nothing new.
 *
 * Sizes are compared with those that were laid out, so small changes add up until they can be seen. */

#include "render/classes.h"
#include "render/scene-private.h"

/* New figures for a cell. */
typedef struct {
  guint32 cell;
  guint64 size;
  gint64 growth;
  gboolean visible;
} Figures;

typedef struct {
  const AcreScene *scene;
  const AcreTree *tree;
  const AcreSceneInputs *inputs;
  AcrePictureOptions options; /* with the present matches and diff */
  double unit_area;
  GArray *members;
  GArray *figures;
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
         tile->kind == ACRE_TILE_EXTRA ||
         tile->class == acre_scene_find_class (scene, check->tree, cell, check->members);
}

static gboolean
has_same_area (const Check *check, guint32 cell, const AcreTile *now)
{
  AcreBox box = check->scene->map->cells[cell].box;

  return area_between (check, check->scene->tiles[cell].placed_size, now->size) <=
         acre_box_width (box) + acre_box_height (box);
}

/* Notes the figures if they differ. */
static gboolean
looks_the_same (const Check *check, guint32 cell, const AcreTile *now)
{
  const AcreTile *tile = &check->scene->tiles[cell];

  /* The whole map has no colour of its own. */
  if (!has_same_area (check, cell, now) ||
      (cell == 0 ? tile->match != now->match : !has_same_color (check, cell, now)))
    return FALSE;
  if (tile->size != now->size || tile->growth != now->growth) {
    Figures figures = { cell, now->size, now->growth,
                        shows_figures (check, cell) && !has_same_detail (check->scene, tile, now) };

    g_array_append_val (check->figures, figures);
  }
  return TRUE;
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

  /* With that much more, one of its members may be due a cell. */
  if (area_between (check, check->scene->tiles[cell].placed_size, size) >= ACRE_MIN_CELL_AREA ||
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
  /* That is only an estimate of what the layout would do, so it is not asked about a folder that is
   * unchanged. */
  if (scene->tiles[cell].stamp != now->stamp && lacks_placeholder (check, cell, folder))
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

static gboolean
extra_cells_are_current (const Check *check, const AcreExtraCells *cells)
{
  const AcreScene *scene = check->scene;

  if (cells == NULL || scene->options.zoom_root != ACRE_ROOT || scene->options.metric != ACRE_METRIC_BYTES)
    return TRUE;
  for (guint slot = 0; slot < ACRE_MAX_EXTRA_CELLS; slot++) {
    const AcreExtraCell *before = &scene->options.extra_cells.slots[slot], *now = &cells->slots[slot];
    guint32 cell = ACRE_NO_CELL;
    AcreTile tile;

    acre_for_each_child (child, scene->map, 0)
      cell = acre_scene_get_extra_cell (scene, child) == before ? child : cell;
    if (cell == ACRE_NO_CELL) {
      if (area_between (check, before->bytes, now->bytes) >= ACRE_MIN_CELL_AREA)
        return FALSE;
      continue;
    }
    tile = scene->tiles[cell];
    tile.size = now->bytes;
    if (before->note != now->note || !looks_the_same (check, cell, &tile))
      return FALSE;
  }
  return TRUE;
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
  if (!looks_the_same (check, cell, &now))
    return ACRE_NO_CELL;
  return !tile->is_folder || contents_are_current (check, cell, node, &now) ? cell + 1 : ACRE_NO_CELL;
}

static AcreScene *
apply_figures (AcreScene *scene, const GArray *figures)
{
  gboolean visible = FALSE;
  AcreScene *copy;

  for (guint i = 0; i < figures->len; i++)
    visible |= g_array_index (figures, Figures, i).visible;
  if (!visible)
    return acre_scene_ref (scene);

  copy = acre_scene_copy_unlabelled (scene);
  for (guint i = 0; i < figures->len; i++) {
    const Figures *item = &g_array_index (figures, Figures, i);

    copy->tiles[item->cell].size = item->size;
    copy->tiles[item->cell].growth = item->growth;
  }
  return copy;
}

AcreScene *
acre_scene_reuse (AcreScene *scene, const AcreTree *tree, const AcreSceneInputs *inputs)
{
  g_autoptr (GArray) members = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (GArray) figures = g_array_new (FALSE, FALSE, sizeof (Figures));
  Check check = { scene, tree, inputs, scene->options, acre_scene_area_of_unit (scene), members, figures };
  guint32 cell = 0;

  if (scene->shows_matches != (inputs->matches != NULL) || scene->shows_growth != (inputs->diff != NULL))
    return NULL;

  check.options.matches = inputs->matches;
  check.options.diff = inputs->diff;
  if (!extra_cells_are_current (&check, inputs->extra_cells))
    return NULL;
  while (cell < scene->map->n_cells)
    cell = check_cell (&check, cell);
  return cell != ACRE_NO_CELL ? apply_figures (scene, figures) : NULL;
}
