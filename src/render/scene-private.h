/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps in which a scene is made, in their order. */

#pragma once

#include "render/scene.h"

/* Between a label and the side of its cell, in pixels. */
#define ACRE_LABEL_PADDING 3

/* A file with this share of the map is large: its painted area is kept in proportion to its size. The promise
 * is for 1%, and cells of unknown size may have taken some of that. Less leaves fewer places for tags. */
#define ACRE_LARGE_FILE_SHARE 0.008

#define acre_for_each_child(child, map, cell)                                                                \
  for (guint32 child = (cell) + 1; (child) < (map)->cells[cell].end; (child) = (map)->cells[child].end)

/* Glyphs, and edges that were moved to the pixels of an image, may lie this far outside their boxes. */
static inline AcreBox
acre_box_with_overhang (AcreBox box)
{
  const int overhang = 4;

  return (AcreBox){ box.left - overhang, box.top - overhang, box.right + overhang, box.bottom + overhang };
}

/* An extra cell's key has ACRE_NO_NODE for its node, so it never resolves. */
static inline guint64
acre_key_of_extra_cell (guint slot)
{
  return (guint64) slot << 32 | ACRE_NO_NODE;
}

/* NULL unless the cell is one. */
static inline const AcreExtraCell *
acre_scene_get_extra_cell (const AcreScene *scene, guint32 cell)
{
  guint64 key = scene->map->cells[cell].key;

  return (AcreNode) key == ACRE_NO_NODE ? &scene->options.extra_cells.slots[key >> 32] : NULL;
}

/* The cell as the layout made it. */
static inline AcreShape
acre_scene_source_shape (const AcreScene *scene, guint32 cell)
{
  return acre_shape_of_cell (scene->map->points, &scene->map->cells[cell]);
}

/* Of the map's area, in the layout. */
static inline double
acre_scene_share (const AcreScene *scene, guint32 cell)
{
  return acre_shape_area (acre_scene_source_shape (scene, cell)) / (scene->map->width * scene->map->height);
}

/* As acre_lay_out_tree(), but an entry that was skipped or is unreadable gets a small cell, which shows that
 * it is there. The weights of the cells are therefore not sizes. */
AcreMap *acre_lay_out_scene (AcreLayout *layout,
                             const AcreTree *tree,
                             const AcrePictureOptions *options,
                             GCancellable *cancellable);

/* The square pixels of each cell of unknown size, at most, if a folder of this area has so many of them. */
double acre_placeholder_area (double folder_area, guint n_unknown);
gboolean acre_has_unknown_size (const AcreTree *tree, AcreNode node);

/* What a tile says of its entry, before it is placed and coloured. The name is the tree's. */
AcreTile acre_tile_of_entry (const AcreTree *tree,
                             AcreNode node,
                             const AcrePictureOptions *options,
                             gboolean has_tiles);
/* Sets the growth and the match of a merged tile from those of its members. */
void acre_tile_add_members (AcreTile *tile, const GArray *members, const AcrePictureOptions *options);
/* The size, growth or note that its label has beside the name. */
char *acre_tile_dup_detail (const AcreScene *scene, const AcreTile *tile);

/* Fills `members` with the AcreNodes in a merged cell. */
void acre_scene_list_merged (const AcreScene *scene, const AcreTree *tree, guint32 cell, GArray *members);

void acre_scene_assign_hues (AcreScene *scene, const AcreScene *previous);
/* Sets the fills and the legend. */
void acre_scene_color (AcreScene *scene, const AcreTree *tree);
/* Sets the corners, and each tile's box, title and radius. */
void acre_scene_nest (AcreScene *scene, AcreTypesetter *typesetter);
/* Insets the large files that have much more painted area for their size than another. */
void acre_scene_trim (AcreScene *scene);
/* Fills `cells` with the large files inside a cell, as guint32. */
void acre_scene_list_large_files (const AcreScene *scene, guint32 cell, GArray *cells);
void acre_scene_label (AcreScene *scene, AcreTypesetter *typesetter);

/* FALSE for a tile that others cover. */
gboolean acre_scene_needs_painting (const AcreScene *scene, guint32 cell);

/* A scene with tiles of its own, and no labels yet. */
AcreScene *acre_scene_copy_unlabelled (AcreScene *scene);

/* A scene with tiles, corners and labels of its own, for an animation to move. */
AcreScene *acre_scene_copy (AcreScene *scene);
