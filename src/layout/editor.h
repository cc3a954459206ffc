/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edits of a diagram's sites: taking one out, putting one in, and the moves of the search. An edit changes
 * which cells are neighbours, and leaves the areas to acre_correct_areas(). */

#pragma once

#include "layout/areas.h"
#include "layout/partition.h"
#include "layout/squarify.h"

typedef struct {
  guint index;
  AcreRegion cell;
} AcreGrownCell;

/* Starts zeroed. */
typedef struct {
  AcreSolver solver;
  AcrePartition partition;
  AcreRandom random;

  /*< private >*/
  AcreDiagram trial, best;
  ACRE_BUFFER (guint32) neighbors;
  guint n_neighbors;
  ACRE_BUFFER (AcreGrownCell) grown;
  guint n_grown;
  ACRE_BUFFER (AcreRank) order;
  ACRE_BUFFER (AcreWeightedSite) weighted;
} AcreEditor;

void acre_editor_clear (AcreEditor *self);

/* Lists the cells that touch one. */
void acre_editor_find_neighbors (AcreEditor *self, const AcreDiagram *diagram, guint index);

/* remove-site.c. The last cell takes the index of the removed one. On failure the diagram is unchanged. */

/* The neighbours on one side move in: those that leave the fewest steps. */
gboolean acre_remove_site (AcreEditor *self, AcreDiagram *diagram, guint index);
/* Tries each side, and keeps the one that costs least once all areas are right. */
gboolean acre_remove_large_site (AcreEditor *self, AcreDiagram *diagram, guint index);

/* insert-site.c */

/* Finds the cheapest way for a site to share a cell, with up to `noise` added to each. `pair` gets the site's
 * cell, and then the rest. Returns the estimated cost. */
double
acre_plan_split (AcreEditor *self, const AcreRegion *cell, guint32 site, double noise, AcreRegion *pair);
/* Puts the site into the cheapest of the cells with these indices. Its own becomes the last. */
void acre_insert_site (
    AcreEditor *self, AcreDiagram *diagram, guint32 site, const guint32 *indices, guint n, double noise);
/* The site takes a strip along one side of the diagram, or a corner of it, and the others are pressed
 * together. On failure the diagram is of no use. */
gboolean acre_insert_site_at_edge (AcreEditor *self, AcreDiagram *diagram, guint32 site, AcreSide side);
/* Tries the edges and up to `n_cells` cells, and keeps the place that costs least once all areas are right.
 * Returns FALSE, with the diagram unchanged, if none costs less than `limit`. */
gboolean
acre_insert_large_site (AcreEditor *self, AcreDiagram *diagram, guint32 site, guint n_cells, double limit);

/* moves.c */

typedef enum {
  ACRE_MOVE_SWAP,       /* two sites trade places */
  ACRE_MOVE_RELOCATE,   /* a site moves into another's cell */
  ACRE_MOVE_TO_EDGE,    /* or to an edge of the diagram */
  ACRE_MOVE_STRETCH,    /* a site reaches over a neighbour, or draws back from it */
  ACRE_MOVE_CLOSE_STEP, /* one line moves onto another */
  ACRE_MOVE_REDIVIDE,   /* the sites keep their order, and get new lines between them */
  ACRE_MOVE_SQUARIFY,   /* the sites are laid in rows by size */
  ACRE_MOVE_MIRROR,
  ACRE_MOVE_TRANSPOSE,
  ACRE_MOVE_PULL, /* no edit: only the free lines move */
  ACRE_N_MOVES,
} AcreMove;

/* Makes a move, with random details, around the cell at `index`. On failure the diagram is of no use. */
gboolean acre_make_move (AcreEditor *self, AcreDiagram *diagram, guint index, AcreMove move);
