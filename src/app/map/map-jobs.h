/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map's work in other threads: making a scene, and painting a frame. Once its cancellable is cancelled a
 * job never calls back, so a stale result cannot arrive. */

#pragma once

#include "app/map/map-motion.h"
#include "app/model/view-state.h"

/* Takes the scene. It is NULL if the previous one is still current, or the zoom root has left the tree. */
typedef void (*AcreSceneFunc) (AcreScene *scene, gpointer user_data);

/* The view state gives the zoom root, metric, colouring, matches and diff, and `appearance` the other
 * options. With `inputs`, whose matches and diff are ignored, `previous` is reused if it can be.
 */
void acre_map_build_scene (AcreViewState *state,
                           AcreLayout *layout,
                           const AcrePictureOptions *appearance,
                           AcreTypesetter *typesetter,
                           AcreScene *previous,
                           const AcreSceneInputs *inputs,
                           GCancellable *cancellable,
                           AcreSceneFunc done,
                           gpointer user_data);

/* Takes the picture. */
typedef void (*AcrePictureFunc) (AcreMapPicture *picture, gpointer user_data);

/* For `earlier` and `for_cairo` see acre_map_picture_new(). */
void acre_map_paint_frame (const AcreMotion *motion,
                           double progress,
                           AcreMapPicture *earlier,
                           gboolean for_cairo,
                           GCancellable *cancellable,
                           AcrePictureFunc done,
                           gpointer user_data);
