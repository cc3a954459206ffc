/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs layout, labelling and painting in workers. The tree is held for the layout only. */

#include "app/map/map-jobs.h"

typedef struct {
  AcrePictureOptions options;
  AcreHandle zoom_root;
  AcreLayout *layout;
  AcreMatches *matches;
  AcreDiff *diff;
  AcreTypesetter *typesetter;
  AcreScene *previous;
  gboolean check_first;
  AcreSceneInputs inputs;
  AcreScene *scene;
  GCancellable *cancellable;
  AcreSceneFunc done;
  gpointer user_data;
} Build;

typedef struct {
  AcreMotion motion;
  double progress;
  AcreMapPicture *earlier;
  gboolean for_cairo;
  AcrePictureFunc done;
  gpointer user_data;
  AcreMapPicture *picture;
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

  if (build->check_first &&
      (build->scene = acre_scene_reuse (build->previous, tree, &build->inputs)) != NULL) {
    if (build->scene == build->previous)
      g_clear_pointer (&build->scene, acre_scene_unref);
    return NULL;
  }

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
                      const AcreSceneInputs *inputs,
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
  build->options.extra_cells = *acre_view_state_get_extra_cells (state);
  build->options.matches = matches;
  build->options.diff = diff;
  build->check_first = inputs != NULL && previous != NULL;
  if (build->check_first)
    build->inputs = (AcreSceneInputs){ matches, diff, inputs->new_results, inputs->inspected,
                                       &build->options.extra_cells };
  acre_tree_store_read_async (acre_view_state_get_tree_store (state), read_tree, build, NULL, NULL,
                              cancellable, on_tree_read, build);
}

static void
paint_in_thread (GTask *task, gpointer source_object, gpointer task_data, GCancellable *cancellable)
{
  Paint *paint = task_data;

  paint->picture =
      acre_map_picture_new (paint->motion.to, acre_motion_make_frame (&paint->motion, paint->progress),
                            paint->earlier, paint->for_cairo);
  g_task_return_boolean (task, TRUE);
}

static void
on_painted (GObject *source_object, GAsyncResult *result, gpointer user_data)
{
  g_autofree Paint *paint = user_data;

  if (g_task_propagate_boolean (G_TASK (result), NULL))
    paint->done (g_steal_pointer (&paint->picture), paint->user_data);
  g_clear_pointer (&paint->picture, acre_map_picture_unref);
  g_clear_pointer (&paint->earlier, acre_map_picture_unref);
  acre_motion_clear (&paint->motion);
}

void
acre_map_paint_frame (const AcreMotion *motion,
                      double progress,
                      AcreMapPicture *earlier,
                      gboolean for_cairo,
                      GCancellable *cancellable,
                      AcrePictureFunc done,
                      gpointer user_data)
{
  Paint *paint = g_new (Paint, 1);
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, on_painted, paint);

  *paint = (Paint){ *motion,   progress, earlier != NULL ? acre_map_picture_ref (earlier) : NULL,
                    for_cairo, done,     user_data };
  ref_or_null (motion->from);
  acre_scene_ref (motion->to);
  g_task_set_task_data (task, paint, NULL);
  g_task_run_in_thread (task, paint_in_thread);
}
