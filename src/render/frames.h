/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses the frame, the gaps and the header of a folder. */

#pragma once

#include "render/scene.h"
#include "render/warp.h"

/* Copies into the tiles what their folders had in `previous`, which may be NULL. */
void acre_scene_copy_frames (AcreScene *scene, const AcreScene *previous);

/* Sets the frame of a branch, from the shape that it is drawn in now. `line_heights` is by AcreTextSize.
 * `min_fill` raises the floors of the budget, or is 0. A header under a raised floor distorts no notch. */
void acre_frame_choose (AcreScene *scene, guint32 cell, const double *line_heights, double min_fill);

/* Sets the title of a branch from its frame and its shape, which may have changed since the choice. */
AcreMargins acre_frame_place (AcreScene *scene, guint32 cell, const double *line_heights);
