/* The steps in which a scene is made, in their order. */

#pragma once

#include "render/scene.h"

/* Between a label and the side of its cell, in pixels. */
#define ACRE_LABEL_PADDING 3

#define acre_for_each_child(child, map, cell)                                                                \
  for (guint32 child = (cell) + 1; (child) < (map)->cells[cell].end; (child) = (map)->cells[child].end)

/* As acre_lay_out_tree(), but an entry that was skipped or is unreadable gets a small cell, which shows that
 * it is there. The weights of the cells are therefore not sizes. */
AcreMap *acre_lay_out_scene (AcreLayout *layout,
                             const AcreTree *tree,
                             const AcrePictureOptions *options,
                             GCancellable *cancellable);

/* Fills `members` with the AcreNodes in a merged cell. */
void acre_scene_list_merged (const AcreScene *scene, const AcreTree *tree, guint32 cell, GArray *members);

void acre_scene_assign_hues (AcreScene *scene, const AcreScene *previous);
/* Sets the fills and the legend. */
void acre_scene_colour (AcreScene *scene, const AcreTree *tree);
/* Sets the corners, and each tile's box, title and radius. */
void acre_scene_nest (AcreScene *scene, AcreTypesetter *typesetter);
void acre_scene_label (AcreScene *scene, AcreTypesetter *typesetter);

/* A scene with tiles, corners and labels of its own, for an animation to move. */
AcreScene *acre_scene_copy (AcreScene *scene);
