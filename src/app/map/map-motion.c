/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses between a jump, a glide and a zoom, and times them. */

#include "app/map/map-motion.h"

#include <adwaita.h>

#include "render/animation.h"

#define GLIDE_MS 250
#define ZOOM_MS 320

/* A frame is painted for this much later, when it will be on screen. */
#define FRAME_LEAD_MS 20

/* Tiles that move less than this many pixels jump, which saves the frames. */
#define MIN_TRAVEL 3

AcreMotion
acre_motion_choose (const AcreMapPicture *picture, AcreScene *to, const AcreTree *tree, gboolean may_glide)
{
  AcreScene *shown = picture->target;
  AcreMotion jump = { ACRE_MOTION_NONE, NULL, to };
  guint32 cell;

  if (shown->tiles[0].handle == to->tiles[0].handle) {
    AcreScene *from = picture->frame->backdrop == NULL ? picture->frame : shown;

    if (!may_glide || (to->map == shown->map && from == shown) ||
        acre_scene_max_distance (from, to) < MIN_TRAVEL)
      return jump;
    return (AcreMotion){ ACRE_MOTION_GLIDE, acre_scene_ref (from), to };
  }
  if ((cell = acre_scene_locate (shown, tree, to->tiles[0].handle)) != ACRE_NO_CELL)
    return (AcreMotion){ ACRE_MOTION_ZOOM_IN, acre_scene_ref (shown), to, cell };
  if ((cell = acre_scene_locate (to, tree, shown->tiles[0].handle)) != ACRE_NO_CELL)
    return (AcreMotion){ ACRE_MOTION_ZOOM_OUT, acre_scene_ref (shown), to, cell };
  return jump;
}

double
acre_motion_get_progress (const AcreMotion *motion, GTimeSpan elapsed)
{
  double share =
      (elapsed / 1000.0 + FRAME_LEAD_MS) / (motion->kind == ACRE_MOTION_GLIDE ? GLIDE_MS : ZOOM_MS);

  return share < 1 ? adw_easing_ease (ADW_EASE_OUT_CUBIC, share) : 1;
}

void
acre_motion_clear (AcreMotion *motion)
{
  g_clear_pointer (&motion->from, acre_scene_unref);
  g_clear_pointer (&motion->to, acre_scene_unref);
  motion->kind = ACRE_MOTION_NONE;
}

AcreScene *
acre_motion_make_frame (const AcreMotion *motion, double progress)
{
  switch (progress < 1 ? motion->kind : ACRE_MOTION_NONE) {
  case ACRE_MOTION_GLIDE:
    return acre_scene_interpolate (motion->from, motion->to, progress);
  case ACRE_MOTION_ZOOM_IN:
    return acre_scene_zoom (motion->from, motion->cell, motion->to, progress);
  case ACRE_MOTION_ZOOM_OUT:
    return acre_scene_zoom (motion->to, motion->cell, motion->from, 1 - progress);
  default:
    return acre_scene_ref (motion->to);
  }
}
