/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs layout, labelling and painting in workers. The tree is held for the layout only. */

#include "app/map/map-jobs.h"

#include "render/animation.h"

typedef struct {
  AcrePictureOptions options;
  AcreHandle zoom_root;
  AcreLayout *layout;
  AcreMatches *matches;
  AcreDiff *diff;
  AcreTypesetter *typesetter;
  AcreScene *previous;
  AcreScene *scene;
  GCancellable *cancellable;
  AcreSceneFunc done;
  gpointer user_data;
} Build;

typedef struct {
  AcreMotion motion;
  double progress;
  AcrePictureFunc done;
  gpointer user_data;
} Paint;

static AcreScene *
ref_or_null (AcreScene *scene)
{
  return scene != NULL ? acre_scene_ref (scene) : NULL;
}

static void
finish_build (Build *build)
{
  if (!g_cancellable_is_cancelled (build->cancellable))
    build->done (g_steal_pointer (&build->scene), build->user_data);

  g_clear_pointer (&build->scene, acre_scene_unref);
  g_clear_pointer (&build->previous, acre_scene_unref);
  g_clear_pointer (&build->matches, acre_matches_unref);
  g_clear_pointer (&build->diff, acre_diff_unref);
  acre_typesetter_unref (build->typesetter);
  acre_layout_unref (build->layout);
  g_object_unref (build->cancellable);
  g_free (build);
}

static gpointer
read_tree (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  Build *build = data;

  build->options.zoom_root = acre_tree_resolve (tree, build->zoom_root);
  if (build->options.zoom_root != ACRE_NO_NODE)
    build->scene = acre_scene_new (build->layout, tree, &build->options, build->previous, cancellable);
  return NULL;
}

static void
arrange_in_thread (GTask *task, gpointer source_object, gpointer task_data, GCancellable *cancellable)
{
  Build *build = task_data;

  if (!g_cancellable_is_cancelled (cancellable))
    acre_scene_arrange (build->scene, build->typesetter);
  g_task_return_boolean (task, TRUE);
}

static void
on_arranged (GObject *source_object, GAsyncResult *result, gpointer build)
{
  finish_build (build);
}

static void
on_tree_read (GObject *store, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = NULL;
  Build *build = user_data;

  if (build->scene == NULL) {
    finish_build (build);
    return;
  }
  task = g_task_new (NULL, build->cancellable, on_arranged, build);
  g_task_set_task_data (task, build, NULL);
  g_task_run_in_thread (task, arrange_in_thread);
}

void
acre_map_build_scene (AcreViewState *state,
                      AcreLayout *layout,
                      const AcrePictureOptions *appearance,
                      AcreTypesetter *typesetter,
                      AcreScene *previous,
                      GCancellable *cancellable,
                      AcreSceneFunc done,
                      gpointer user_data)
{
  AcreMatches *matches = acre_view_state_get_matches (state);
  AcreDiff *diff = acre_view_state_get_diff (state);
  Build *build = g_new (Build, 1);

  *build = (Build){
    .options = *appearance,
    .zoom_root = acre_view_state_get_zoom_root (state),
    .layout = acre_layout_ref (layout),
    .matches = matches != NULL ? acre_matches_ref (matches) : NULL,
    .diff = diff != NULL ? acre_diff_ref (diff) : NULL,
    .typesetter = acre_typesetter_ref (typesetter),
    .previous = ref_or_null (previous),
    .cancellable = g_object_ref (cancellable),
    .done = done,
    .user_data = user_data,
  };
  build->options.metric = acre_view_state_get_metric (state);
  build->options.coloring = acre_view_state_get_coloring (state);
  build->options.matches = matches;
  build->options.diff = diff;
  acre_tree_store_read_async (acre_view_state_get_tree_store (state), read_tree, build, NULL, NULL,
                              cancellable, on_tree_read, build);
}

void
acre_motion_clear (AcreMotion *motion)
{
  g_clear_pointer (&motion->from, acre_scene_unref);
  g_clear_pointer (&motion->to, acre_scene_unref);
  motion->kind = ACRE_MOTION_NONE;
}

void
acre_map_picture_free (AcreMapPicture *picture)
{
  acre_scene_unref (picture->target);
  acre_scene_unref (picture->frame);
  cairo_surface_destroy (picture->surface);
  g_free (picture);
}

static AcreScene *
make_frame (const AcreMotion *motion, double progress)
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

static void
paint_in_thread (GTask *task, gpointer source_object, gpointer task_data, GCancellable *cancellable)
{
  const Paint *paint = task_data;
  const AcrePictureOptions *options = &paint->motion.to->options;
  AcreMapPicture *picture = g_new (AcreMapPicture, 1);
  cairo_t *cr;

  picture->target = acre_scene_ref (paint->motion.to);
  picture->frame = make_frame (&paint->motion, paint->progress);
  picture->surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, options->width * options->scale,
                                                 options->height * options->scale);
  cairo_surface_set_device_scale (picture->surface, options->scale, options->scale);
  cr = cairo_create (picture->surface);
  acre_scene_paint (picture->frame, cr);
  cairo_destroy (cr);
  g_task_return_pointer (task, picture, (GDestroyNotify) acre_map_picture_free);
}

static void
on_painted (GObject *source_object, GAsyncResult *result, gpointer user_data)
{
  g_autofree Paint *paint = user_data;
  AcreMapPicture *picture = g_task_propagate_pointer (G_TASK (result), NULL);

  if (picture != NULL)
    paint->done (picture, paint->user_data);
  acre_motion_clear (&paint->motion);
}

void
acre_map_paint_frame (const AcreMotion *motion,
                      double progress,
                      GCancellable *cancellable,
                      AcrePictureFunc done,
                      gpointer user_data)
{
  Paint *paint = g_new (Paint, 1);
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, on_painted, paint);

  *paint = (Paint){ *motion, progress, done, user_data };
  ref_or_null (motion->from);
  acre_scene_ref (motion->to);
  g_task_set_task_data (task, paint, NULL);
  g_task_run_in_thread (task, paint_in_thread);
}
