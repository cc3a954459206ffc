/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Made-up trees, their scenes, and the pixels of those. */

#pragma once

#include "render/scene.h"
#include "support.h"

#define acre_test_for_each_theme(theme)                                                                      \
  for (AcreTheme theme = { 0 }; (theme).high_contrast < 2;                                                   \
       (theme).high_contrast += (theme).dark, (theme).dark = !(theme).dark)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (cairo_surface_t, cairo_surface_destroy)

/* Folders nest unevenly, and some entries are excluded or unreadable. Names are of every length, and some are
 * markup, right-to-left, stacked with accents, or not UTF-8. */
AcreTree *acre_test_random_tree (guint32 seed, guint n_entries);

/* Resizes one file in ten, removes a few entries and adds a few. */
void acre_test_stir (AcreTree *tree, guint32 seed);

/* Lasts as long as the program. */
AcreTypesetter *acre_test_typesetter (void);

/* Ready to paint. The layout and the previous scene may be NULL. */
AcreScene *acre_test_scene (AcreLayout *layout,
                            const AcreTree *tree,
                            AcrePictureOptions options,
                            const AcreScene *previous);

/* Asserts that the entry has a cell of its own. */
guint32 acre_test_cell (const AcreScene *scene, const AcreTree *tree, const char *path);

/* Whether the middle of the pixel lies in the shape. Shares no code with the product. */
gboolean acre_test_is_inside (AcreShape shape, int x, int y);

/* RGB24 is what the window paints on. With ARGB32 cairo fills the tiles, as it does in an SVG file. */
cairo_surface_t *acre_test_paint (const AcreScene *scene, cairo_format_t format, int scale);
AcreColor acre_test_pixel (cairo_surface_t *image, int x, int y);
