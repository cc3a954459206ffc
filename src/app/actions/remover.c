/* Takes the user through trashing, deleting and undoing. */

#include "config.h"

#include "app/actions/remover.h"

#include <glib/gi18n.h>

#include "app/actions/removal-dialogs.h"
#include "app/dialogs.h"
#include "app/toast.h"

/* A removal that ends sooner shows no progress, which would only flash. */
#define PROGRESS_DELAY_MS 400

/* Time to read that no space has returned yet, and to reach Undo. */
#define TRASH_TOAST_SECONDS 10

/* Entries that leave the tree in one edit. More hold the window up for longer. */
#define REMOVALS_PER_EDIT 2000

struct _AcreRemover {
  GObject parent_instance;

  AcreViewState *state;
  AdwToastOverlay *toasts;
  GCancellable *cancellable; /* of the running removal */
  gboolean busy;             /* from the first question to the last report */
  gboolean closed;

  AcreRemoval *running;
  guint progress_source;
  AcreTargets *asked; /* what the question that is open, or comes after the report, would delete */
  GtkWindow *dialog;  /* weak */
  AdwToast *toast;    /* weak */
  GQueue undos;       /* of AcreRemoval, the latest first */
};

G_DEFINE_FINAL_TYPE (AcreRemover, acre_remover, G_TYPE_OBJECT)

enum {
  CHANGED,
  STALE,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static void run (AcreRemover *self, AcreRemoval *removal);

static void
set_busy (AcreRemover *self, gboolean busy)
{
  self->busy = busy;
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
close_dialog (AcreRemover *self)
{
  GtkWindow *dialog = self->dialog;

  g_clear_weak_pointer (&self->dialog);
  if (dialog != NULL)
    gtk_window_destroy (dialog);
}

static void
dismiss_toast (AcreRemover *self)
{
  if (self->toast != NULL)
    acre_toast_dismiss (self->toast);
  g_clear_weak_pointer (&self->toast);
}

static void
on_toast_dismissed (AcreRemover *self, AdwToast *toast)
{
  if (self->toast == toast)
    g_clear_weak_pointer (&self->toast);
}

/* The tree */

typedef struct {
  AcreTargets *gone;
  guint start;
} Batch;

static void
batch_free (gpointer data)
{
  acre_targets_unref (((Batch *) data)->gone);
  g_free (data);
}

/* The watcher may have got there first, and seen the item arrive in the Trash or another take its name. */
static void
remove_batch (AcreTree *tree, gpointer data)
{
  const Batch *batch = data;

  for (guint i = batch->start; i < MIN (batch->start + REMOVALS_PER_EDIT, batch->gone->n_items); i++) {
    const AcreTarget *item = &batch->gone->items[i];
    AcreNode node = acre_target_find (item, tree);

    if (node != ACRE_NO_NODE && acre_tree_identity (tree, node) == item->entry.identity)
      acre_tree_remove (tree, node);
  }
}

/* Live updates may be paused or slow, so this does not wait for them. */
static void
update_tree (AcreRemover *self, AcreRemoval *removal, AcreTargets *done)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  g_autoptr (AcreTargets) stale = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_STALE);
  g_autoptr (AcreTargets) failed = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_FAILED);
  AcreRemovalKind kind = acre_removal_get_kind (removal);

  if (kind == ACRE_REMOVAL_RESTORE) {
    if (done->n_items > 0)
      g_signal_emit (self, signals[STALE], 0, acre_targets_common_folder (done, tree, FALSE));
    return;
  }

  for (guint start = 0; start < done->n_items; start += REMOVALS_PER_EDIT) {
    Batch batch = { acre_targets_ref (done), start };

    acre_keeper_edit (acre_view_state_get_keeper (self->state), remove_batch,
                      g_memdup2 (&batch, sizeof batch), batch_free);
  }
  if (kind == ACRE_REMOVAL_DELETE && acre_targets_sum (failed).folders > 0)
    g_signal_emit (self, signals[STALE], 0, acre_targets_common_folder (failed, tree, TRUE));
  if (stale->n_items > 0)
    g_signal_emit (self, signals[STALE], 0, acre_targets_common_folder (stale, tree, FALSE));
}

/* If the Trash lies in the scanned folder, the selection and the map would follow the items into it. */
static void
step_away_from (AcreRemover *self, const AcreTargets *targets)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);

  acre_view_state_set_selection (self->state, NULL, 0);
  for (guint i = 0; i < targets->n_items; i++) {
    const AcreTarget *item = &targets->items[i];
    AcreNode node = item->entry.kind == ACRE_KIND_FOLDER ? acre_target_find (item, tree) : ACRE_NO_NODE;

    if (node != ACRE_NO_NODE && acre_tree_contains (tree, node, acre_view_state_get_focus_node (self->state)))
      acre_view_state_set_focus (self->state, item->parent);
  }
}

static void
select_targets (AcreRemover *self, const AcreTargets *targets)
{
  g_autofree AcreHandle *handles = g_new (AcreHandle, targets->n_items);

  for (guint i = 0; i < targets->n_items; i++)
    handles[i] = targets->items[i].handle;
  acre_view_state_set_selection (self->state, handles, targets->n_items);
}

/* Asking */

static void
on_answered (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;
  g_autoptr (AcreTargets) targets = g_steal_pointer (&self->asked);

  g_clear_weak_pointer (&self->dialog);
  if (acre_alert_finish (result) && !self->closed)
    run (self, acre_removal_new_delete (targets));
  else
    set_busy (self, FALSE);
}

static void
ask (AcreRemover *self, gboolean instead_of_trash)
{
  g_set_weak_pointer (&self->dialog,
                      acre_confirm_deletion_async (GTK_WIDGET (self->toasts), self->asked, instead_of_trash,
                                                   on_answered, g_object_ref (self)));
}

/* Reporting */

static void
offer_deletion_or_end (AcreRemover *self)
{
  if (self->asked != NULL && self->asked->n_items > 0 && !self->closed) {
    select_targets (self, self->asked);
    ask (self, TRUE);
    return;
  }
  g_clear_pointer (&self->asked, acre_targets_unref);
  set_busy (self, FALSE);
}

static void
on_report_closed (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;

  g_clear_weak_pointer (&self->dialog);
  offer_deletion_or_end (self);
}

static void
tell (AcreRemover *self, const char *text, gboolean trashed)
{
  AdwToast *toast = acre_toast_new (text);

  if (trashed)
    adw_toast_set_timeout (toast, TRASH_TOAST_SECONDS);
  if (trashed && acre_remover_can_undo (self)) {
    adw_toast_set_button_label (toast, _ ("_Undo"));
    adw_toast_set_action_name (toast, "item.undo");
  }
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (on_toast_dismissed), self, G_CONNECT_SWAPPED);
  g_set_weak_pointer (&self->toast, toast);
  acre_toast_show_now (self->toasts, toast);
}

/* Undo never reaches past something that it cannot take back. */
static void
note_for_undo (AcreRemover *self, AcreRemoval *removal)
{
  AcreRemoval *restore = NULL;

  if (acre_removal_get_kind (removal) == ACRE_REMOVAL_RESTORE)
    return;
  if (acre_removal_get_kind (removal) == ACRE_REMOVAL_TRASH)
    restore = acre_removal_new_restore (removal);

  if (restore != NULL)
    g_queue_push_head (&self->undos, restore);
  else
    g_queue_clear_full (&self->undos, g_object_unref);
}

static void
on_finished (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;
  g_autoptr (AcreRemoval) removal = g_steal_pointer (&self->running);
  g_autoptr (AcreTargets) done = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_DONE);
  gboolean complete = acre_removal_run_finish (removal, result);
  g_autofree char *summary = acre_describe_removal (removal, done, complete);
  guint n_failures;

  g_clear_handle_id (&self->progress_source, g_source_remove);
  g_clear_object (&self->cancellable);
  close_dialog (self);
  if (self->closed)
    return;

  update_tree (self, removal, done);
  if (done->n_items > 0)
    note_for_undo (self, removal);
  if (summary != NULL)
    tell (self, summary, acre_removal_get_kind (removal) == ACRE_REMOVAL_TRASH);

  if (complete)
    self->asked = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_NO_TRASH);
  acre_removal_get_failures (removal, &n_failures);
  if (n_failures > 0)
    g_set_weak_pointer (&self->dialog, acre_report_failures_async (GTK_WIDGET (self->toasts), removal,
                                                                   on_report_closed, g_object_ref (self)));
  else
    offer_deletion_or_end (self);
}

/* Running */

static void
show_progress (AcreRemover *self)
{
  self->progress_source = 0;
  g_set_weak_pointer (&self->dialog, acre_show_removal_progress (GTK_WIDGET (self->toasts), self->running,
                                                                 self->cancellable));
}

/* Takes the removal. */
static void
run (AcreRemover *self, AcreRemoval *removal)
{
  dismiss_toast (self);
  if (acre_removal_get_kind (removal) == ACRE_REMOVAL_TRASH)
    step_away_from (self, acre_removal_get_targets (removal));

  self->running = removal;
  self->cancellable = g_cancellable_new ();
  self->progress_source = g_timeout_add_once (PROGRESS_DELAY_MS, (GSourceOnceFunc) show_progress, self);
  acre_removal_run_async (removal, self->cancellable, on_finished, g_object_ref (self));
  set_busy (self, TRUE);
}

void
acre_remover_trash (AcreRemover *self, AcreTargets *targets)
{
  g_return_if_fail (ACRE_IS_REMOVER (self));

  if (!self->busy && targets->n_items > 0)
    run (self, acre_removal_new_trash (targets));
}

void
acre_remover_delete (AcreRemover *self, AcreTargets *targets)
{
  g_return_if_fail (ACRE_IS_REMOVER (self));

  if (self->busy || targets->n_items == 0)
    return;
  self->asked = acre_targets_ref (targets);
  ask (self, FALSE);
  set_busy (self, TRUE);
}

void
acre_remover_undo (AcreRemover *self)
{
  g_return_if_fail (ACRE_IS_REMOVER (self));

  if (!self->busy && acre_remover_can_undo (self))
    run (self, g_queue_pop_head (&self->undos));
}

gboolean
acre_remover_is_busy (AcreRemover *self)
{
  return self->busy;
}

gboolean
acre_remover_can_undo (AcreRemover *self)
{
  return !g_queue_is_empty (&self->undos);
}

void
acre_remover_close (AcreRemover *self)
{
  g_return_if_fail (ACRE_IS_REMOVER (self));

  self->closed = TRUE;
  g_cancellable_cancel (self->cancellable);
  g_clear_handle_id (&self->progress_source, g_source_remove);
  close_dialog (self);
  dismiss_toast (self);
  g_clear_object (&self->toasts);
  g_object_unref (self);
}

static void
acre_remover_finalize (GObject *object)
{
  AcreRemover *self = ACRE_REMOVER (object);

  g_queue_clear_full (&self->undos, g_object_unref);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_remover_parent_class)->finalize (object);
}

static void
acre_remover_class_init (AcreRemoverClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_remover_finalize;

  signals[CHANGED] =
      g_signal_new ("changed", ACRE_TYPE_REMOVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[STALE] = g_signal_new ("stale", ACRE_TYPE_REMOVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void
acre_remover_init (AcreRemover *self)
{
}

AcreRemover *
acre_remover_new (AcreViewState *state, AdwToastOverlay *toasts)
{
  AcreRemover *self = g_object_new (ACRE_TYPE_REMOVER, NULL);

  self->state = g_object_ref (state);
  self->toasts = g_object_ref (toasts);
  return self;
}
