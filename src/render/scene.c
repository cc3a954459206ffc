/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies from the tree what a picture needs of it, and owns the result. */

#include "render/frames.h"
#include "render/scene-private.h"
#include "text/text.h"
#include "tree/trash-nodes.h"

/* A subfolder with at least this share of its folder is labelled with it, as "usr/lib". Less saves headers,
 * and hides what else the folder holds. */
#define JOIN_SHARE 0.98

static void
clear_label (gpointer data)
{
  acre_line_unref (((AcreLabel *) data)->line);
}

static GArray *
new_labels (void)
{
  GArray *labels = g_array_new (FALSE, FALSE, sizeof (AcreLabel));

  g_array_set_clear_func (labels, clear_label);
  return labels;
}

static AcreTileKind
kind_of (const AcreTree *tree, AcreNode node, gboolean has_tiles)
{
  if (has_tiles)
    return ACRE_TILE_BRANCH;
  if (acre_tree_skip (tree, node) != ACRE_SKIP_NONE)
    return ACRE_TILE_SKIPPED;
  return acre_tree_error (tree, node) != 0 ? ACRE_TILE_UNREADABLE : ACRE_TILE_LEAF;
}

AcreTile
acre_tile_of_entry (const AcreTree *tree,
                    AcreNode node,
                    const AcrePictureOptions *options,
                    gboolean has_tiles)
{
  guint32 n_children;

  acre_tree_children (tree, node, &n_children);
  return (AcreTile){
    .handle = acre_tree_handle (tree, node),
    .size = acre_tree_size (tree, node, options->metric),
    .growth = options->diff != NULL ? acre_diff_growth (options->diff, node) : 0,
    .name = acre_tree_display_name (tree, node),
    .note = acre_text_from_state (tree, node),
    .stamp = acre_tree_stamp (tree, node),
    .n_children = n_children,
    .kind = kind_of (tree, node, has_tiles),
    .match = options->matches != NULL ? acre_matches_get (options->matches, node) : ACRE_MATCH_NONE,
    .is_folder = acre_tree_is_folder (tree, node) != FALSE,
    .is_trash = acre_tree_is_trash (tree, node) != FALSE,
    .incomplete = acre_tree_totals (tree, node).errors > 0,
  };
}

static void
describe_entry (AcreScene *scene, const AcreTree *tree, guint32 cell, AcreNode node)
{
  AcreTile *tile = &scene->tiles[cell];

  *tile = acre_tile_of_entry (tree, node, &scene->options, scene->map->cells[cell].end > cell + 1);
  tile->name = g_string_chunk_insert (scene->strings, tile->name);
  g_hash_table_insert (scene->cells, GUINT_TO_POINTER (node), GUINT_TO_POINTER (cell));
}

void
acre_scene_list_merged (const AcreScene *scene, const AcreTree *tree, guint32 cell, GArray *members)
{
  guint32 n_children;
  const AcreNode *children =
      acre_tree_children (tree, acre_tree_resolve (tree, scene->map->cells[cell].key), &n_children);

  g_array_set_size (members, n_children);
  n_children = 0;
  for (guint32 i = 0; i < members->len; i++) {
    if (!g_hash_table_contains (scene->cells, GUINT_TO_POINTER (children[i])))
      g_array_index (members, AcreNode, n_children++) = children[i];
  }
  g_array_set_size (members, n_children);
}

/* What the folder holds besides its other tiles. Adding the members up would cost as much as there are. */
static guint64
measure_merged (const AcreScene *scene, const AcreTree *tree, guint32 folder_cell)
{
  AcreNode folder = acre_tree_resolve (tree, scene->tiles[folder_cell].handle);
  guint64 size = scene->tiles[folder_cell].size - acre_tree_own_size (tree, folder, scene->options.metric);

  acre_for_each_child (child, scene->map, folder_cell) {
    if (scene->tiles[child].kind != ACRE_TILE_EXTRA)
      size -= MIN (size, scene->tiles[child].size);
  }
  return size;
}

void
acre_tile_add_members (AcreTile *tile, const GArray *members, const AcrePictureOptions *options)
{
  guint n_matching = 0;

  for (guint i = 0; i < members->len; i++) {
    AcreNode node = g_array_index (members, AcreNode, i);
    AcreMatch match = options->matches != NULL ? acre_matches_get (options->matches, node) : ACRE_MATCH_NONE;

    if (options->diff != NULL)
      tile->growth += acre_diff_growth (options->diff, node);
    if (match != ACRE_MATCH_NONE)
      tile->match = ACRE_MATCH_BELOW;
    n_matching += match == ACRE_MATCH_SELF;
  }
  if (n_matching == members->len && n_matching > 0)
    tile->match = ACRE_MATCH_SELF;
}

static void
describe_merged (AcreScene *scene, const AcreTree *tree, guint32 cell, GArray *members)
{
  const AcrePictureOptions *options = &scene->options;
  guint32 parent = scene->map->cells[cell].parent;
  AcreTile *tile = &scene->tiles[cell];

  tile->kind = ACRE_TILE_MERGED;
  tile->size = measure_merged (scene, tree, parent);
  if (options->diff == NULL &&
      (options->matches == NULL || (parent > 0 && scene->tiles[parent].match != ACRE_MATCH_BELOW)))
    return;

  acre_scene_list_merged (scene, tree, cell, members);
  acre_tile_add_members (tile, members, options);
}

static gboolean
is_all_but_one_subfolder (const AcreScene *scene, guint32 cell)
{
  const AcreMap *map = scene->map;
  guint32 largest = acre_scene_largest_child (scene, cell);
  double sum = 0;

  if (largest == ACRE_NO_CELL || scene->tiles[largest].kind != ACRE_TILE_BRANCH ||
      scene->tiles[largest].is_trash)
    return FALSE;
  acre_for_each_child (child, map, cell)
    sum += map->cells[child].weight;
  return map->cells[largest].weight >= JOIN_SHARE * sum;
}

static void
describe_tiles (AcreScene *scene, const AcreTree *tree)
{
  const AcreMap *map = scene->map;
  g_autoptr (GArray) members = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autofree AcreNode *nodes = g_new (AcreNode, map->n_cells);

  /* The entries lie all over memory. In a loop as short as this the processor fetches many at once. */
  for (guint32 cell = 0; cell < map->n_cells; cell++) {
    nodes[cell] = acre_tree_resolve (tree, map->cells[cell].key);
    if (nodes[cell] != ACRE_NO_NODE)
      __builtin_prefetch (acre_tree_name (tree, nodes[cell]));
  }
  for (guint32 cell = 0; cell < map->n_cells; cell++) {
    const AcreExtraCell *extra = acre_scene_get_extra_cell (scene, cell);

    if (extra != NULL)
      scene->tiles[cell] = (AcreTile){
        .size = extra->bytes, .name = extra->title, .note = extra->note, .kind = ACRE_TILE_EXTRA
      };
    else if (map->cells[cell].merged == 0)
      describe_entry (scene, tree, cell, nodes[cell]);
  }
  for (guint32 cell = 1; cell < map->n_cells; cell++) {
    const AcreTile *parent = &scene->tiles[map->cells[cell].parent];
    AcreTile *tile = &scene->tiles[cell];

    if (map->cells[cell].merged > 0)
      describe_merged (scene, tree, cell, members);
    if (parent->match == ACRE_MATCH_SELF && tile->kind != ACRE_TILE_EXTRA)
      tile->match = ACRE_MATCH_SELF;
    tile->placed_size = tile->size;
    tile->level = parent->level + !parent->joined;
    tile->joined = is_all_but_one_subfolder (scene, cell) != FALSE;
  }
}

AcreScene *
acre_scene_new (AcreLayout *layout,
                const AcreTree *tree,
                const AcrePictureOptions *options,
                const AcreScene *previous,
                GCancellable *cancellable)
{
  AcreMap *map;
  AcreScene *scene;

  g_return_val_if_fail (options->width > 0 && options->height > 0, NULL);

  map = acre_lay_out_scene (layout, tree, options, cancellable);
  if (map == NULL)
    return NULL;

  scene = g_atomic_rc_box_new0 (AcreScene);
  scene->options = *options;
  scene->shows_growth = options->diff != NULL;
  scene->shows_matches = options->matches != NULL;
  scene->map = map;
  scene->tiles = g_new0 (AcreTile, map->n_cells);
  scene->labels = new_labels ();
  scene->legend = g_array_new (FALSE, FALSE, sizeof (AcreSwatch));
  scene->cells = g_hash_table_new (NULL, NULL);
  scene->strings = g_string_chunk_new (16384);

  describe_tiles (scene, tree);
  scene->tiles[0].placed_size = scene->tiles[0].size;
  acre_scene_assign_hues (scene, previous);
  acre_scene_copy_frames (scene, previous);
  acre_scene_color (scene, tree);
  scene->options.matches = NULL;
  scene->options.diff = NULL;
  return scene;
}

void
acre_scene_arrange (AcreScene *scene, AcreTypesetter *typesetter)
{
  g_return_if_fail (scene->labels->len == 0);

  if (scene->base == NULL) {
    scene->corners = g_new (AcrePoint, scene->map->n_points);
    scene->outer_corners = g_new (AcrePoint, scene->map->n_points);
    acre_scene_nest (scene, typesetter);
    acre_scene_trim (scene);
  }
  acre_scene_label (scene, typesetter);
}

AcreScene *
acre_scene_copy_unlabelled (AcreScene *scene)
{
  AcreScene *copy = g_atomic_rc_box_dup (sizeof (AcreScene), scene);

  copy->base = acre_scene_ref (scene->base != NULL ? scene->base : scene);
  copy->tiles = g_memdup2 (scene->tiles, scene->map->n_cells * sizeof (AcreTile));
  copy->labels = new_labels ();
  for (AcreTile *tile = copy->tiles; tile < copy->tiles + scene->map->n_cells; tile++) {
    if (tile->tagged)
      tile->title = (AcreBox){ 0 };
    tile->was_tagged |= tile->tagged;
    tile->tagged = tile->labelled = FALSE;
  }
  return copy;
}

AcreScene *
acre_scene_copy (AcreScene *scene)
{
  AcreScene *copy = g_atomic_rc_box_dup (sizeof (AcreScene), scene);

  copy->original = acre_scene_ref (scene->original != NULL ? scene->original : scene);
  copy->backdrop = copy->base = NULL;
  copy->tiles = g_memdup2 (scene->tiles, scene->map->n_cells * sizeof (AcreTile));
  copy->corners = g_memdup2 (scene->corners, scene->map->n_points * sizeof (AcrePoint));
  copy->labels = new_labels ();
  return copy;
}

AcreScene *
acre_scene_ref (AcreScene *scene)
{
  return g_atomic_rc_box_acquire (scene);
}

static void
clear_scene (gpointer data)
{
  AcreScene *scene = data;

  g_free (scene->tiles);
  g_array_unref (scene->labels);
  if (scene->base != NULL) {
    acre_scene_unref (scene->base);
    return;
  }
  g_free (scene->corners);
  g_clear_pointer (&scene->backdrop, acre_scene_unref);
  if (scene->original != NULL) {
    acre_scene_unref (scene->original);
    return;
  }
  acre_map_free (scene->map);
  g_free (scene->outer_corners);
  g_array_unref (scene->legend);
  g_hash_table_unref (scene->cells);
  g_string_chunk_free (scene->strings);
}

void
acre_scene_unref (AcreScene *scene)
{
  g_atomic_rc_box_release_full (scene, clear_scene);
}
