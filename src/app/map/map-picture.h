/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A painted frame of the map, kept as a grid of squares. A picture shares with the one before it the squares
 * that did not change, so GTK draws only the others again. */

#pragma once

#include <gtk/gtk.h>

#include "render/scene.h"

/* Immutable and atomically counted. Any thread may make one, and only the main thread may release it. */
typedef struct {
  AcreScene *target;
  AcreScene *frame;    /* what it shows: the target itself once a motion is over */
  GskRenderNode *node; /* in pixels of the screen */
  guint n_new_squares;

  gboolean for_cairo;
  GPtrArray *squares; /* row by row */
} AcreMapPicture;

/* Takes the frame. `earlier` may be NULL. `for_cairo` tells whether GTK's cairo renderer will show it. */
AcreMapPicture *
acre_map_picture_new (AcreScene *target, AcreScene *frame, const AcreMapPicture *earlier, gboolean for_cairo);
AcreMapPicture *acre_map_picture_ref (AcreMapPicture *picture);
void acre_map_picture_unref (AcreMapPicture *picture);
