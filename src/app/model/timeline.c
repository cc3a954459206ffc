/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves a copy of the present's tree from visit to visit by their deltas. Entries keep their handles on the
 * way, which lets the map glide. One move runs at a time, and the next heads for the latest target. */

#include "config.h"

#include "app/model/timeline.h"

#include <glib/gi18n.h>

#include "snapshot/tree-delta.h"
#include "snapshot/visit-folder.h"
#include "tree/roots.h"
#include "tree/trash-nodes.h"

/* More make a long jump faster, and hold the main loop for longer at a time. */
#define STEPS_PER_MOVE 16

/* Playing all visits takes about so long, within these bounds for each. */
#define PLAY_MS 15000
#define MIN_STEP_MS 150
#define MAX_STEP_MS 700

struct _AcreTimeline {
  GObject parent_instance;

  AcreViewState *present, *past;
  GArray *visits;
  gint64 own_time;
  guint own_stamp;
  guint n_listings; /* only the latest counts */

  gint64 time, target;
  GCancellable *moving;
  guint play_source;
};

G_DEFINE_FINAL_TYPE (AcreTimeline, acre_timeline, G_TYPE_OBJECT)

enum {
  CHANGED,
  SWITCHED,
  WARNING,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

typedef struct {
  AcreTimeline *timeline;
  GCancellable *cancellable;
  gint64 from, to; /* `from` is ACRE_NOW for a tree that is no visit's */
  GArray *steps;
  char *warning;
  GError *error;

  /* For the first move. */
  AcreTree *tree;
  AcreLayout *present_layout, *layout;
} Move;

static void move_on (AcreTimeline *self);

static void
move_free (gpointer data)
{
  Move *move = data;

  g_object_unref (move->timeline);
  g_object_unref (move->cancellable);
  g_clear_pointer (&move->steps, g_array_unref);
  g_free (move->warning);
  g_clear_error (&move->error);
  acre_tree_free (move->tree);
  g_clear_pointer (&move->present_layout, acre_layout_unref);
  g_clear_pointer (&move->layout, acre_layout_unref);
  g_free (move);
}

/* In a worker. Where no stored deltas lead the way, one is made from the whole visit. */
static gpointer
load_steps (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  Move *move = data;
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (acre_tree_location (tree));
  g_autoptr (AcreTree) whole = NULL;

  move->steps = move->from == ACRE_NOW
                    ? acre_visit_steps_new ()
                    : acre_visit_folder_load_steps (folder, move->from, move->to,
                                                    move->tree != NULL ? G_MAXUINT : STEPS_PER_MOVE);
  if (move->steps->len == 0)
    whole = acre_visit_folder_load (folder, move->to, NULL, cancellable, &move->error);
  if (whole != NULL && acre_tree_is_combined (whole) == acre_tree_is_combined (tree))
    g_array_append_vals (move->steps, &(AcreVisitStep){ acre_delta_new (tree, whole), FALSE, move->to }, 1);
  if (!folder->has_others)
    move->warning = g_strdup (folder->warning);
  return NULL;
}

static void
apply_steps (AcreTree *tree, Move *move)
{
  gboolean applied = move->steps->len > 0;

  for (guint i = 0; applied && i < move->steps->len; i++) {
    const AcreVisitStep *step = &g_array_index (move->steps, AcreVisitStep, i);

    applied = acre_delta_apply (step->delta, step->backwards, tree);
    move->to = step->time;
  }
  acre_tree_set_time (tree, move->to);
  if (!applied && move->error == NULL)
    g_set_error_literal (&move->error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("That scan cannot be shown"));
}

static void
follow_present_options (AcreTimeline *self)
{
  if (self->past == NULL)
    return;
  acre_view_state_set_metric (self->past, acre_view_state_get_metric (self->present));
  acre_view_state_set_coloring (self->past, acre_view_state_get_coloring (self->present));
}

static void
enter_past (AcreTimeline *self, Move *move)
{
  g_autoptr (AcreTreeStore) store = NULL;
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->present, &n_selected);

  acre_tree_set_title (move->tree,
                       acre_tree_display_name (acre_view_state_get_tree (self->present), ACRE_ROOT));
  store = acre_tree_store_new (g_steal_pointer (&move->tree));
  self->past = acre_view_state_new (store, move->layout, FALSE);
  follow_present_options (self);
  acre_view_state_set_zoom_root (self->past, acre_view_state_get_zoom_root (self->present));
  acre_view_state_set_selection (self->past, selection, n_selected);
  g_signal_emit (self, signals[SWITCHED], 0);
}

static void
finish_move (gpointer data)
{
  Move *move = data;
  AcreTimeline *self = move->timeline;

  if (!g_cancellable_is_cancelled (move->cancellable)) {
    g_clear_object (&self->moving);
    if (move->error != NULL || move->warning != NULL) {
      g_signal_emit (self, signals[WARNING], 0, move->error != NULL ? move->error->message : move->warning);
      acre_timeline_refresh (self);
    }
    if (move->error != NULL) {
      acre_timeline_go_to (self, ACRE_NOW);
    } else {
      self->time = move->to;
      if (self->past == NULL)
        enter_past (self, move);
      move_on (self);
    }
  }
  move_free (move);
}

/* The first move */

static void
leave_present_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Move *move = data;
  g_autoptr (GBytes) sites = acre_layout_save_sites (move->present_layout);

  move->layout = acre_layout_new (ACRE_MAP_METHOD);
  acre_layout_load_sites (move->layout, sites, NULL);
  acre_forget_runs (move->tree);
  load_steps (move->tree, move, move->cancellable, NULL);
  apply_steps (move->tree, move);
  g_task_return_boolean (task, TRUE);
}

static void
on_present_left (GObject *source, GAsyncResult *result, gpointer move)
{
  finish_move (move);
}

static void
on_present_copied (GObject *store, GAsyncResult *result, gpointer data)
{
  Move *move = data;
  AcreTimeline *self = move->timeline;
  g_autoptr (GTask) task = NULL;

  move->tree = acre_tree_store_copy_finish (ACRE_TREE_STORE (store), result);
  if (move->tree == NULL) {
    move_free (move);
    return;
  }
  if (acre_tree_stamp (move->tree, ACRE_ROOT) == self->own_stamp)
    move->from = self->own_time;
  move->present_layout = acre_layout_ref (acre_view_state_get_layout (self->present));
  task = g_task_new (NULL, NULL, on_present_left, move);
  g_task_set_task_data (task, move, NULL);
  g_task_run_in_thread (task, leave_present_in_thread);
}

/* Later moves */

typedef struct {
  Move *move;
  AcreTreeStore *store; /* kept until the edit has run */
} Edit;

static void
finish_edit (gpointer data)
{
  g_autofree Edit *edit = data;

  finish_move (edit->move);
  g_object_unref (edit->store);
}

static void
run_edit (AcreTree *tree, gpointer data)
{
  Edit *edit = data;

  if (!g_cancellable_is_cancelled (edit->move->cancellable))
    apply_steps (tree, edit->move);
  acre_tree_store_after_commit (edit->store, finish_edit, edit);
}

static void
on_steps_loaded (GObject *object, GAsyncResult *result, gpointer data)
{
  Edit edit = { data, ACRE_TREE_STORE (object) };

  if (g_cancellable_is_cancelled (edit.move->cancellable)) {
    move_free (edit.move);
    return;
  }
  g_object_ref (edit.store);
  acre_tree_store_edit (edit.store, run_edit, g_memdup2 (&edit, sizeof edit), NULL);
}

static void
start_move (AcreTimeline *self)
{
  AcreTreeStore *store = acre_view_state_get_tree_store (acre_timeline_get_state (self));
  Move *move = g_new (Move, 1);

  self->moving = g_cancellable_new ();
  *move = (Move){ g_object_ref (self), g_object_ref (self->moving), self->time, self->target };
  if (self->past == NULL)
    acre_tree_store_copy_async (store, self->moving, on_present_copied, move);
  else
    acre_tree_store_read_async (store, load_steps, move, NULL, NULL, self->moving, on_steps_loaded, move);
}

static void
return_to_present (AcreTimeline *self)
{
  g_autoptr (AcreViewState) past = g_steal_pointer (&self->past);

  g_clear_handle_id (&self->play_source, g_source_remove);
  g_cancellable_cancel (self->moving);
  g_clear_object (&self->moving);
  self->time = ACRE_NOW;
  if (past != NULL)
    g_signal_emit (self, signals[SWITCHED], 0);
}

static void
move_on (AcreTimeline *self)
{
  if (self->target == ACRE_NOW)
    return_to_present (self);
  else if (self->moving == NULL && self->time != self->target)
    start_move (self);
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
aim_by_steps (AcreTimeline *self, int n_steps)
{
  const AcreVisit *visits = (const AcreVisit *) self->visits->data;
  gint64 position = 0;

  while (position < self->visits->len && (self->target == ACRE_NOW || visits[position].time < self->target))
    position++;
  position = MAX (position + n_steps, 0);
  self->target = position < self->visits->len ? visits[position].time : ACRE_NOW;
  move_on (self);
}

void
acre_timeline_go_to (AcreTimeline *self, gint64 time)
{
  if (time == self->target && self->play_source == 0)
    return;
  g_clear_handle_id (&self->play_source, g_source_remove);
  self->target = time;
  move_on (self);
}

void
acre_timeline_step (AcreTimeline *self, int n_steps)
{
  g_clear_handle_id (&self->play_source, g_source_remove);
  aim_by_steps (self, n_steps);
}

static gboolean
play_next (gpointer self)
{
  if (ACRE_TIMELINE (self)->moving == NULL)
    aim_by_steps (self, 1);
  return G_SOURCE_CONTINUE;
}

void
acre_timeline_set_playing (AcreTimeline *self, gboolean playing)
{
  g_clear_handle_id (&self->play_source, g_source_remove);
  if (playing && self->visits->len > 0) {
    self->play_source =
        g_timeout_add (CLAMP (PLAY_MS / self->visits->len, MIN_STEP_MS, MAX_STEP_MS), play_next, self);
    if (self->target == ACRE_NOW)
      self->target = g_array_index (self->visits, AcreVisit, 0).time;
  }
  move_on (self);
}

/* The visits */

static void
list_in_thread (GTask *task, gpointer source, gpointer location, GCancellable *cancellable)
{
  g_task_return_pointer (task, acre_visit_folder_new (location), (GDestroyNotify) acre_visit_folder_free);
}

static void
on_listed (GObject *source, GAsyncResult *result, gpointer number)
{
  AcreTimeline *self = ACRE_TIMELINE (source);
  g_autoptr (AcreVisitFolder) folder = g_task_propagate_pointer (G_TASK (result), NULL);

  if (folder->warning != NULL && !folder->has_others)
    g_signal_emit (self, signals[WARNING], 0, folder->warning);
  if (GPOINTER_TO_UINT (number) != self->n_listings)
    return;

  g_array_unref (self->visits);
  self->visits = g_array_ref (folder->visits);
  for (guint i = self->visits->len; i-- > 0;)
    if (g_array_index (self->visits, AcreVisit, i).time == self->own_time)
      g_array_remove_index (self->visits, i);
  g_signal_emit (self, signals[CHANGED], 0);
}

void
acre_timeline_refresh (AcreTimeline *self)
{
  g_autoptr (GTask) task = g_task_new (self, NULL, on_listed, GUINT_TO_POINTER (++self->n_listings));

  g_task_set_task_data (task, g_strdup (acre_tree_location (acre_view_state_get_tree (self->present))),
                        g_free);
  g_task_run_in_thread (task, list_in_thread);
}

void
acre_timeline_set_own_visit (AcreTimeline *self, gint64 time, guint stamp)
{
  self->own_time = time;
  self->own_stamp = stamp;
  if (self->n_listings > 0)
    acre_timeline_refresh (self);
}

static void
acre_timeline_finalize (GObject *object)
{
  AcreTimeline *self = ACRE_TIMELINE (object);

  g_clear_handle_id (&self->play_source, g_source_remove);
  g_clear_object (&self->past);
  g_object_unref (self->present);
  g_array_unref (self->visits);

  G_OBJECT_CLASS (acre_timeline_parent_class)->finalize (object);
}

static void
acre_timeline_class_init (AcreTimelineClass *klass)
{
  const GType type = ACRE_TYPE_TIMELINE;

  G_OBJECT_CLASS (klass)->finalize = acre_timeline_finalize;

  signals[CHANGED] = g_signal_new ("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[SWITCHED] = g_signal_new ("switched", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[WARNING] =
      g_signal_new ("warning", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
acre_timeline_init (AcreTimeline *self)
{
  self->visits = g_array_new (FALSE, FALSE, sizeof (AcreVisit));
}

AcreTimeline *
acre_timeline_new (AcreViewState *present)
{
  AcreTimeline *self = g_object_new (ACRE_TYPE_TIMELINE, NULL);

  self->present = g_object_ref (present);
  g_signal_connect_object (present, "notify", G_CALLBACK (follow_present_options), self, G_CONNECT_SWAPPED);
  return self;
}

GArray *
acre_timeline_get_visits (AcreTimeline *self)
{
  return self->visits;
}

AcreViewState *
acre_timeline_get_state (AcreTimeline *self)
{
  return self->past != NULL ? self->past : self->present;
}

gboolean
acre_timeline_is_in_past (AcreTimeline *self)
{
  return self->past != NULL;
}

gint64
acre_timeline_get_time (AcreTimeline *self)
{
  return self->time;
}

gint64
acre_timeline_get_target (AcreTimeline *self)
{
  return self->target;
}

gboolean
acre_timeline_is_playing (AcreTimeline *self)
{
  return self->play_source != 0;
}
