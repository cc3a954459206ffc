/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map's work in other threads: making a scene, and painting a frame. Once its cancellable is cancelled a
 * job never calls back, so a stale result cannot arrive. */

#pragma once

#include "app/model/view-state.h"
#include "render/scene.h"

/* Takes the scene, which is NULL if the zoom root left the tree before the job began. */
typedef void (*AcreSceneFunc) (AcreScene *scene, gpointer user_data);

/* The view state gives the zoom root, metric, colouring, matches and diff, and `appearance` the other
 * options. */
void acre_map_build_scene (AcreViewState *state,
                           AcreLayout *layout,
                           const AcrePictureOptions *appearance,
                           AcreTypesetter *typesetter,
                           AcreScene *previous,
                           GCancellable *cancellable,
                           AcreSceneFunc done,
                           gpointer user_data);

typedef enum {
  ACRE_MOTION_NONE,
  ACRE_MOTION_GLIDE,
  ACRE_MOTION_ZOOM_IN,
  ACRE_MOTION_ZOOM_OUT,
} AcreMotionKind;

/* An animation from one scene to another. */
typedef struct {
  AcreMotionKind kind;
  AcreScene *from; /* NULL without a motion */
  AcreScene *to;
  guint32 cell; /* of a zoom: where the inner scene lies in the outer one */
} AcreMotion;

typedef struct {
  AcreScene *target;
  AcreScene *frame; /* what the surface shows: the target itself once the motion is over */
  cairo_surface_t *surface;
} AcreMapPicture;

void acre_motion_clear (AcreMotion *motion);
void acre_map_picture_free (AcreMapPicture *picture);

/* Takes the picture. */
typedef void (*AcrePictureFunc) (AcreMapPicture *picture, gpointer user_data);

void acre_map_paint_frame (const AcreMotion *motion,
                           double progress,
                           GCancellable *cancellable,
                           AcrePictureFunc done,
                           gpointer user_data);
