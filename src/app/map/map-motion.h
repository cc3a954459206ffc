/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An animation from one scene to another. */

#pragma once

#include "app/map/map-picture.h"

typedef enum {
  ACRE_MOTION_NONE,
  ACRE_MOTION_GLIDE,
  ACRE_MOTION_ZOOM_IN,
  ACRE_MOTION_ZOOM_OUT,
} AcreMotionKind;

typedef struct {
  AcreMotionKind kind;
  AcreScene *from; /* NULL without a motion */
  AcreScene *to;
  guint32 cell; /* of a zoom: where the inner scene lies in the outer one */
} AcreMotion;

/* Takes `to`, which has the size of the picture. */
AcreMotion
acre_motion_choose (const AcreMapPicture *picture, AcreScene *to, const AcreTree *tree, gboolean may_glide);
void acre_motion_clear (AcreMotion *motion);

/* From 0 to 1, for a frame that is begun so long after the motion. */
double acre_motion_get_progress (const AcreMotion *motion, GTimeSpan elapsed);

AcreScene *acre_motion_make_frame (const AcreMotion *motion, double progress);
