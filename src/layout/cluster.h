/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Clusters: neighbouring cells whose union is a staircase. One can be edited as a diagram of its own, at a
 * cost that does not depend on the size of the folder. */

#pragma once

#include "layout/editor.h"

typedef struct {
  guint32 first, n; /* its neighbours in the pool; n is 0 until they are needed */
  guint32 mark;     /* equal to the cluster's while it is a member */
} AcreClusterCell;

/* Starts zeroed. */
typedef struct {
  AcreDiagram diagram;
  ACRE_BUFFER (guint32) members; /* indices into the whole diagram */
  guint n_members;

  /*< private >*/
  ACRE_BUFFER (AcreClusterCell) cells;
  ACRE_BUFFER (guint32) pool;
  guint32 n_pooled, mark;
} AcreCluster;

void acre_cluster_clear (AcreCluster *self);

/* Forgets which cells are neighbours. From then on, only acre_cluster_put_back() may change the diagram. */
void acre_cluster_reset (AcreCluster *self, const AcreDiagram *whole);

void acre_cluster_take_all (AcreCluster *self, const AcreDiagram *whole);
/* Grows at random from one cell towards `size` cells, and never beyond `max_size`. Returns FALSE if it found
 * no staircase of two or more. */
gboolean acre_cluster_grow (
    AcreCluster *self, AcreEditor *editor, const AcreDiagram *whole, guint index, guint size, guint max_size);

/* The cells of a box around one cell, grown at random until it has `size` of them. Far faster than
 * acre_cluster_grow() for a large cluster. Returns FALSE if it has fewer than two, or more than `max_area`.
 */
gboolean acre_cluster_take_box (AcreCluster *self,
                                AcreEditor *editor,
                                const AcreDiagram *whole,
                                guint index,
                                guint size,
                                double max_area);

/* Writes the cluster's cells over its members. */
void acre_cluster_put_back (AcreCluster *self, AcreEditor *editor, AcreDiagram *whole);
