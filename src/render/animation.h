/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The frames between two scenes of one size. Progress runs from 0 to 1, and each result is a new scene. */

#pragma once

#include "render/scene.h"

/* How far the tile that moves most has to go, in pixels. */
double acre_scene_max_distance (const AcreScene *from, const AcreScene *to);

/* The tiles of `to`, on their way from where they were in `from`, which may itself be such a frame. */
AcreScene *acre_scene_interpolate (const AcreScene *from, AcreScene *to, double progress);

/* `inner` grows out of a cell of `outer`, and pushes the rest of it off the edges. */
AcreScene *acre_scene_zoom (AcreScene *outer, guint32 cell, AcreScene *inner, double progress);
