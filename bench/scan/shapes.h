/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Generates folders of empty files, with names of 6 to 24 bytes. The same arguments give the same folder. */

#pragma once

#include <glib.h>

typedef enum {
  SHAPE_WIDE,  /* everything in one folder */
  SHAPE_DEEP,  /* chains of 150 folders, with 4 files in each */
  SHAPE_MIXED, /* a random tree, one entry in ten a folder; a few folders are large and most are small */
  N_SHAPES,
} Shape;

extern const char *const shape_names[N_SHAPES];

/* Returns the paths of the folders, the root first. */
GPtrArray *generate_shape (const char *root, Shape shape, guint n_entries);
