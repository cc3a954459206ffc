/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A tree in, a map or a picture file out. These block, and only read the tree. */

#pragma once

#include "layout/layout.h"
#include "query/diff.h"
#include "query/query.h"
#include "render/coloring.h"
#include "render/extra-cells.h"

typedef enum {
  ACRE_PICTURE_PNG,
  ACRE_PICTURE_SVG,
} AcrePictureFormat;

/* A zeroed struct with a size is the default: the root, by disk usage, in light Tree Colors. */
typedef struct {
  int width, height;
  AcreNode zoom_root;
  AcreMetric metric;
  AcreColoring coloring;
  gboolean dark;
  gboolean high_contrast;
  gboolean right_to_left;     /* where labels start; the map itself is never mirrored */
  double scale;               /* the pixels of an image to one of the map; 0 is 1 */
  gint64 now;                 /* what ages count from, in seconds since the epoch; 0 is the present */
  const AcreMatches *matches; /* to highlight, or NULL */
  const AcreDiff *diff;       /* to colour by in place of the colouring, or NULL */
  AcreExtraCells extra_cells; /* only in a scene by disk usage, and only those large enough to see */
} AcrePictureOptions;

/* The smallest cell worth drawing, in square pixels: the min_area of the window and of pictures. */
#define ACRE_MIN_CELL_AREA 48.0

/* The tree as the layout sees it, weighted by the metric. Keys are handles. Borrows the tree. */
AcreMap *acre_lay_out_tree (AcreLayout *layout,
                            const AcreTree *tree,
                            const AcrePictureOptions *options,
                            double min_area,
                            GCancellable *cancellable);

/* Lays the tree out, and returns the contents of the file. A legend adds to the height, but Tree Colors
 * have none. */
GBytes *acre_picture_render (AcreLayout *layout,
                             const AcreTree *tree,
                             const AcrePictureOptions *options,
                             AcrePictureFormat format,
                             GCancellable *cancellable,
                             GError **error);
