/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A map made ready to paint: for each cell its place on screen, its colour and its label.
 *
 * A scene is made in two steps, so that the tree is held only for the first. After the second it is
 * immutable, borrows nothing, and any thread may hold one. */

#pragma once

#include "render/palette.h"
#include "render/picture.h"
#include "render/shape.h"
#include "render/tree-colors.h"
#include "render/typesetter.h"

typedef enum {
  ACRE_TILE_LEAF,       /* a file, or a folder too small to show its contents */
  ACRE_TILE_BRANCH,     /* a folder with tiles in it */
  ACRE_TILE_MERGED,     /* the entries of a folder that are too small to see */
  ACRE_TILE_UNREADABLE, /* nothing is known of what it holds */
  ACRE_TILE_SKIPPED,    /* excluded, or another file system */
  ACRE_TILE_EXTRA,      /* no entry: see render/extra-cells.h */
} AcreTileKind;

/* The frame, the gaps and the header of a branch. */
typedef struct {
  guint8 width, gap; /* in pixels; with no width there is no border */
  guint8 n_cuts;     /* how often its budget was cut */
  guint8 has_header : 1;
  guint8 large_header : 1; /* the header has room for large text */
  guint8 keeps_steps : 1;  /* see AcreMargins */
  guint32 header_edge;     /* the corner at which the edge over the header starts */
} AcreFrame;

/* What is drawn for the cell with the same index. */
typedef struct {
  AcreHandle handle;   /* ACRE_NO_HANDLE for a merged or an extra cell, which is never a target */
  guint64 size;        /* in the metric of the scene */
  guint64 placed_size; /* what it was when the cell was laid out */
  gint64 growth;
  const char *name; /* bytes; NULL for a merged cell */
  const char *note; /* from acre_text_from_state() */
  AcreBox box;      /* bounds of the drawn shape */
  AcreBox title;    /* of a branch: where its label goes; empty for none */
  AcreFrame frame;
  AcreFrame earlier_frame; /* in the last scene that had other cells */
  AcreHues hues;
  AcreColor fill;
  guint32 stamp, n_children; /* of a folder */
  guint32 class;             /* the type, age or owner that it is coloured by */
  guint16 level;             /* 1 for the tiles of the zoom root, and one more inside each frame */
  guint8 kind;               /* AcreTileKind */
  guint8 match;              /* AcreMatch; all that is inside a matching folder matches too */
  guint8 radius;
  guint is_folder : 1;
  guint is_trash : 1;
  guint incomplete : 1; /* something below could not be read */
  guint joined : 1;     /* one subfolder all but fills this branch, and the two share a frame and a label */
  guint tagged : 1;     /* the title is a tag: it lies over the branch's tiles, since there is no room for a
                           header */
  guint labelled : 1;
  guint was_tagged : 1; /* in the same scene as earlier_frame */
} AcreTile;

typedef struct {
  guint32 cell;
  AcreLine *line;
  AcreBox box;
  AcreColor foreground;
} AcreLabel;

/* An entry of the legend. */
typedef struct {
  const char *title;
  AcreColor color;
} AcreSwatch;

typedef struct _AcreScene AcreScene;

struct _AcreScene {
  AcrePictureOptions options; /* nothing that it points to may be used */
  gboolean shows_growth, shows_matches;
  AcreMap *map;
  AcreTile *tiles;
  AcrePoint *corners;       /* of the drawn shapes, indexed as the map's points are */
  AcrePoint *outer_corners; /* the same before the gaps are taken off, for hit testing */
  GArray *labels;           /* of AcreLabel, in the order of their cells */
  GArray *legend;           /* of AcreSwatch */
  GHashTable *cells;        /* by the node in their handle */
  GStringChunk *strings;

  AcreScene *base; /* if only the tiles and labels are new: the scene that owns all else */

  /* Only in a frame of an animation. */
  AcreScene *original; /* owns what the frame does not */
  AcreScene *backdrop; /* painted first */
};

/* Lays the tree out and colours it. Entries keep the hues that they had in `previous`, which may be NULL,
 * and near a limit their frames and headers too. Returns NULL when cancelled. */
AcreScene *acre_scene_new (AcreLayout *layout,
                           const AcreTree *tree,
                           const AcrePictureOptions *options,
                           const AcreScene *previous,
                           GCancellable *cancellable);

/* What acre_scene_reuse() looks at besides the tree. */
typedef struct {
  const AcreMatches *matches; /* the present ones, or NULL */
  const AcreDiff *diff;
  gboolean new_results; /* either has been replaced since the scene was made or last found current */
  guint32 inspected;    /* a cell whose figures are shown even if it has no label, or ACRE_NO_CELL */
  const AcreExtraCells *extra_cells; /* the present ones, or NULL if they are the scene's */
} AcreSceneInputs;

/* Brings a scene up to date without a layout, which works while no cell would be a pixel wider and taller, or
 * have another name or colour. Returns NULL if not; the scene itself if nothing new would show; or else one
 * with new figures, still to be arranged. Without new results it visits only the folders that have changed.
 */
AcreScene *acre_scene_reuse (AcreScene *scene, const AcreTree *tree, const AcreSceneInputs *inputs);

/* The square pixels that one unit of the metric covers. */
double acre_scene_area_of_unit (const AcreScene *scene);

/* The second step: places frames and labels. */
void acre_scene_arrange (AcreScene *scene, AcreTypesetter *typesetter);

AcreScene *acre_scene_ref (AcreScene *scene);
void acre_scene_unref (AcreScene *scene);

/* Covers the whole of the scene's size, or as much as the surface holds. Edges are sharp at every scale. */
void acre_scene_paint (const AcreScene *scene, cairo_t *cr);

/* Where the pictures of two scenes may differ. The map is divided into squares of `side` pixels, and the
 * region counts in those. It is the whole map if `before` is NULL or not comparable. */
cairo_region_t *acre_scene_find_damage (const AcreScene *before, const AcreScene *after, int side);

/* The contents of a file. Unless the colours are those of folders, it has the legend in a strip below. */
GBytes *acre_scene_encode (const AcreScene *scene,
                           AcreTypesetter *typesetter,
                           AcrePictureFormat format,
                           GError **error);

static inline AcreTheme
acre_scene_theme (const AcreScene *scene)
{
  return (AcreTheme){ scene->options.dark, scene->options.high_contrast };
}

static inline gboolean
acre_tile_has_no_size (const AcreTile *tile)
{
  return tile->kind == ACRE_TILE_SKIPPED || tile->kind == ACRE_TILE_UNREADABLE;
}

static inline AcreShape
acre_scene_shape (const AcreScene *scene, guint32 cell)
{
  return acre_shape_of_cell (scene->corners, &scene->map->cells[cell]);
}

/* The name of the cell's entry as text, or for a merged cell how many it holds. */
char *acre_scene_dup_name (const AcreScene *scene, guint32 cell);

/* The functions below return a cell, or ACRE_NO_CELL. */

/* The entry's own cell. */
guint32 acre_scene_find (const AcreScene *scene, AcreHandle entry);
/* The same entries as in a cell of another scene. */
guint32 acre_scene_find_same (const AcreScene *scene, const AcreScene *other, guint32 other_cell);
/* The smallest cell that holds the entry: its own, a merged one, or that of a folder above. */
guint32 acre_scene_locate (const AcreScene *scene, const AcreTree *tree, AcreHandle entry);

/* What is seen at the point. A folder is seen at its frame and its label. */
guint32 acre_scene_cell_at (const AcreScene *scene, double x, double y);
/* Finds a point at which the cell is seen. */
gboolean acre_scene_find_point (const AcreScene *scene, guint32 cell, AcrePoint *point);

/* The next entry's cell in a direction such as (1, 0): a sibling, or at the edge of the folder a sibling of a
 * folder above. */
guint32 acre_scene_neighbor (const AcreScene *scene, guint32 cell, int dx, int dy);
guint32 acre_scene_largest_child (const AcreScene *scene, guint32 cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreScene, acre_scene_unref)
