/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes room for frames, so that they do not squeeze what they hold.
 *
 * The *overhead* of a cell is the area of the frames, headers and gaps in it. Each child of a folder should
 * have its overhead, and a share of the rest that is true to its size. Only cells above a small share of the
 * map are *tracked*; the others get nothing for their overheads. */

#pragma once

#include "render/scene.h"

typedef struct _AcreOverheads AcreOverheads;

/* Borrows the scene. */
AcreOverheads *acre_overheads_new (AcreScene *scene);
void acre_overheads_free (AcreOverheads *self);

/* Of guint32, in the map's order. The folder of a tracked cell is tracked too. */
const GArray *acre_overheads_get_cells (const AcreOverheads *self);
gboolean acre_overheads_tracks (const AcreOverheads *self, guint32 cell);

/* Chooses the frame of a branch within its budget, after that of the folder above. */
void acre_overheads_choose_frame (AcreOverheads *self, guint32 cell, const double *line_heights);

/* From the shapes of the tracked cells and the outer corners of their children. */
void acre_overheads_measure (AcreOverheads *self);

/* Moves the outer corners of a branch's children to suit the overheads that were last measured. */
void acre_overheads_fit_children (AcreOverheads *self, guint32 cell);

/* The largest relative error in the painted area of a large file, besides rounding. */
double acre_overheads_worst_error (const AcreOverheads *self);

/* Cuts the budget round each large file whose painted area is still far off, as in a thin arm of a notched
 * folder. Returns whether it cut any; the frames must then be chosen again. */
gboolean acre_overheads_cut_budgets (AcreOverheads *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreOverheads, acre_overheads_free)
