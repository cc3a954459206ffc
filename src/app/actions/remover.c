/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes the user through trashing, deleting, emptying the Trash and undoing. */

#include "config.h"

#include "app/actions/remover.h"

#include <glib/gi18n.h>

#include "app/actions/deletion-question.h"
#include "app/actions/empty-trash-question.h"
#include "app/actions/freed-report.h"
#include "app/actions/removal-dialogs.h"
#include "app/actions/removal-texts.h"
#include "app/actions/removal-tree.h"
#include "app/actions/undo-history.h"
#include "app/widgets/toast.h"
#include "tree/trash-nodes.h"

/* A removal that ends sooner shows no progress, which would only flash. */
#define PROGRESS_DELAY_MS 400

/* Time to read that no space has returned yet, and to reach Undo. */
#define TRASH_TOAST_SECONDS 10

/* Long, since only this toast says what holds the space; but finite, since later toasts wait for it. */
#define SHORTFALL_TOAST_SECONDS 30

#define REMOVAL_KEY "acre-removal"

struct _AcreRemover {
  GObject parent_instance;

  AdwToastOverlay *toasts; /* NULL once closed */
  AcreUndoHistory *history;
  AdwToast *toast; /* weak */

  AcreViewState *state; /* both NULL without a place */
  AcreScanner *scanner;

  /* Set from the first question to the last report, and cancelled when the window leaves the place. */
  GCancellable *job;
  gboolean is_from_basket;
  AcreRemoval *trashing; /* what the Trash did not take of it is offered for deletion after the report */

  /* While a removal runs. */
  AcreRemoval *running;
  GCancellable *stop;
  AcreReclaim reclaim; /* of its targets, if it is a trashing */
  guint progress_source;
  GtkWidget *progress; /* weak */
};

G_DEFINE_FINAL_TYPE (AcreRemover, acre_remover, G_TYPE_OBJECT)

enum {
  CHANGED,
  FINISHED,
  STALE,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static void run (AcreRemover *self, AcreRemoval *removal);

static void
begin_job (AcreRemover *self)
{
  self->job = g_cancellable_new ();
  self->is_from_basket = FALSE;
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
end_job (AcreRemover *self)
{
  g_clear_object (&self->job);
  g_clear_object (&self->trashing);
  g_signal_emit (self, signals[CHANGED], 0);
}

static gboolean
has_left_place (AcreRemover *self)
{
  return g_cancellable_is_cancelled (self->job);
}

/* Toasts */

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

/* The button itself dismisses the toast. */
static void
on_undo_clicked (AcreRemover *self, AdwToast *toast)
{
  if (self->toast != toast)
    return;
  g_clear_weak_pointer (&self->toast);
  acre_remover_undo (self);
}

static void
on_details_clicked (AcreRemover *self, GObject *toast)
{
  if (self->toasts != NULL)
    acre_show_shortfall (GTK_WIDGET (self->toasts), g_object_get_data (toast, REMOVAL_KEY));
}

/* Takes the toast. */
static void
show_toast (AcreRemover *self, AdwToast *toast)
{
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (on_toast_dismissed), self, G_CONNECT_SWAPPED);
  g_set_weak_pointer (&self->toast, toast);
  acre_toast_show_now (self->toasts, toast);
}

static void
show_message (AcreRemover *self, AcreRemoval *removal, const char *summary, gboolean offer_undo)
{
  g_autofree char *shortfall = acre_describe_shortfall (acre_removal_get_freed (removal));
  /* Translators: joins a summary such as "“a.log” deleted, which freed 0 bytes" and a whole sentence. */
  g_autofree char *text = shortfall != NULL ? g_strdup_printf (_ ("%1$s. %2$s"), summary, shortfall) : NULL;
  AdwToast *toast = acre_toast_new (text != NULL ? text : summary);

  if (offer_undo) {
    adw_toast_set_timeout (toast, TRASH_TOAST_SECONDS);
    adw_toast_set_button_label (toast, _ ("_Undo"));
    g_signal_connect_object (toast, "button-clicked", G_CALLBACK (on_undo_clicked), self, G_CONNECT_SWAPPED);
  } else if (shortfall != NULL) {
    adw_toast_set_timeout (toast, SHORTFALL_TOAST_SECONDS);
    adw_toast_set_button_label (toast, _ ("_Details"));
    g_object_set_data_full (G_OBJECT (toast), REMOVAL_KEY, g_object_ref (removal), g_object_unref);
    g_signal_connect_object (toast, "button-clicked", G_CALLBACK (on_details_clicked), self,
                             G_CONNECT_SWAPPED);
  }
  show_toast (self, toast);
}

/* The tree */

static void
emit_stale (AcreRemover *self, AcreHandle folder)
{
  if (folder != ACRE_NO_HANDLE)
    g_signal_emit (self, signals[STALE], 0, folder);
}

static void
reread_trash_folders (AcreRemover *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  guint n_folders;
  const AcreHandle *folders = acre_tree_get_trash_folders (tree, &n_folders);

  for (guint i = 0; i < n_folders; i++)
    if (acre_tree_resolve (tree, folders[i]) != ACRE_NO_NODE)
      emit_stale (self, folders[i]);
}

static void
update_tree (AcreRemover *self, AcreRemoval *removal, AcreTargets *done)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  g_autoptr (AcreTargets) stale = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_STALE);
  g_autoptr (AcreTargets) failed = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_FAILED);
  AcreRemovalKind kind = acre_removal_get_kind (removal);

  if (kind == ACRE_REMOVAL_EMPTY_TRASH) {
    reread_trash_folders (self);
    return;
  }
  if (kind == ACRE_REMOVAL_RESTORE) {
    emit_stale (self, acre_targets_locate_folder (done, tree));
    return;
  }

  acre_targets_drop_from_view (done, self->state);
  if (kind == ACRE_REMOVAL_DELETE && acre_targets_sum (failed).folders > 0)
    emit_stale (self, acre_targets_common_folder (failed, tree, TRUE));
  if (stale->n_items > 0)
    emit_stale (self, acre_targets_common_folder (stale, tree, FALSE));
}

/* Asking */

static void
on_deletion_answered (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;
  g_autoptr (AcreRemoval) removal = acre_ask_deletion_finish (result);

  if (removal != NULL && !has_left_place (self))
    run (self, removal);
  else
    end_job (self);
}

static void
ask_deletion (AcreRemover *self, AcreTargets *targets, const char *preface, gboolean is_review)
{
  const AcreDeletionQuestion question = { self->state, self->scanner, targets, preface, is_review };

  acre_ask_deletion_async (GTK_WIDGET (self->toasts), &question, self->job, on_deletion_answered,
                           g_object_ref (self));
}

static void
on_emptying_answered (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;
  gboolean was_empty;
  g_autoptr (AcreRemoval) removal = acre_ask_empty_trash_finish (result, &was_empty);

  if (was_empty && !has_left_place (self))
    show_toast (self, acre_toast_new (_ ("This disk’s Trash is empty")));
  if (removal != NULL)
    run (self, removal);
  else
    end_job (self);
}

static void
on_restoring_answered (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;

  if (acre_alert_finish (result) && !has_left_place (self))
    run (self, acre_undo_history_peek (self->history));
  else
    end_job (self);
}

/* Reporting */

static void
offer_deletion_or_end (AcreRemover *self)
{
  g_autoptr (AcreRemoval) trashing = g_steal_pointer (&self->trashing);
  g_autofree char *reasons = trashing != NULL ? acre_describe_missing_trash (trashing) : NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (GArray) handles = NULL;

  if (reasons == NULL || has_left_place (self)) {
    end_job (self);
    return;
  }
  targets = acre_removal_dup_targets_with (trashing, ACRE_OUTCOME_NO_TRASH);
  handles = acre_targets_dup_handles (targets);
  acre_view_state_set_selection (self->state, (const AcreHandle *) handles->data, handles->len);
  ask_deletion (self, targets, reasons, FALSE);
}

static void
on_report_closed (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;

  if (acre_alert_finish_answer (result) == ACRE_ANSWER_OTHER)
    acre_undo_history_skip (self->history);
  offer_deletion_or_end (self);
}

static void
report (AcreRemover *self, AcreRemoval *removal, gboolean complete, gboolean in_history)
{
  g_autoptr (AcreTargets) done = acre_removal_dup_targets_with (removal, ACRE_OUTCOME_DONE);
  AcreRemovalKind kind = acre_removal_get_kind (removal);
  g_autofree char *summary = NULL;
  guint n_failures;

  /* The watcher may have taken the items out of the tree by now, so a part of them cannot be measured again.
   */
  summary = acre_describe_removal (
      removal, done, done->n_items == acre_removal_get_targets (removal)->n_items ? &self->reclaim : NULL,
      complete);
  if (self->state != NULL && !has_left_place (self))
    update_tree (self, removal, done);
  if (summary != NULL)
    show_message (self, removal, summary, kind == ACRE_REMOVAL_TRASH && in_history);

  if (complete && kind == ACRE_REMOVAL_TRASH)
    self->trashing = g_object_ref (removal);
  acre_removal_get_failures (removal, &n_failures);
  if (n_failures > 0 && !has_left_place (self))
    acre_report_failures_async (GTK_WIDGET (self->toasts), removal,
                                kind == ACRE_REMOVAL_RESTORE && in_history, self->job, on_report_closed,
                                g_object_ref (self));
  else
    offer_deletion_or_end (self);
}

/* Running */

static void
show_progress (AcreRemover *self)
{
  self->progress_source = 0;
  g_set_weak_pointer (&self->progress,
                      acre_show_removal_progress (GTK_WIDGET (self->toasts), self->running, self->stop));
}

static void
hide_progress (AcreRemover *self)
{
  GtkWidget *dialog = self->progress;

  g_clear_handle_id (&self->progress_source, g_source_remove);
  g_clear_weak_pointer (&self->progress);
  if (dialog != NULL)
    acre_dialog_close (dialog);
}

static void
on_finished (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreRemover) self = user_data;
  g_autoptr (AcreRemoval) removal = g_steal_pointer (&self->running);
  gboolean complete = acre_removal_run_finish (removal, result);
  gboolean in_history = acre_undo_history_record (self->history, removal);

  hide_progress (self);
  g_clear_object (&self->stop);
  g_signal_emit (self, signals[FINISHED], 0);
  if (self->toasts != NULL)
    report (self, removal, complete, in_history);
  else
    end_job (self);
}

static char *
check_copies (gpointer guard, guint position, GCancellable *cancellable)
{
  return acre_guard_check (guard, position, cancellable);
}

static void
guard_last_copies (AcreRemover *self, AcreRemoval *removal)
{
  AcreGuard *guard =
      acre_targets_new_guard (acre_removal_get_targets (removal), self->state, self->is_from_basket);

  if (guard != NULL)
    acre_removal_set_check (removal, check_copies, guard, (GDestroyNotify) acre_guard_free);
}

static void
run (AcreRemover *self, AcreRemoval *removal)
{
  AcreRemovalKind kind = acre_removal_get_kind (removal);

  dismiss_toast (self);
  if (kind == ACRE_REMOVAL_TRASH || kind == ACRE_REMOVAL_DELETE)
    guard_last_copies (self, removal);
  if (kind == ACRE_REMOVAL_TRASH) {
    self->reclaim = acre_targets_measure_reclaim (acre_removal_get_targets (removal),
                                                  acre_view_state_get_tree (self->state));
    acre_targets_move_view_away (acre_removal_get_targets (removal), self->state);
  }

  self->running = g_object_ref (removal);
  self->stop = g_cancellable_new ();
  self->progress_source = g_timeout_add_once (PROGRESS_DELAY_MS, (GSourceOnceFunc) show_progress, self);
  acre_removal_run_async (removal, self->stop, on_finished, g_object_ref (self));
}

static gboolean
begin_job_on (AcreRemover *self, const AcreTargets *targets)
{
  if (self->job != NULL || self->state == NULL || targets->n_items == 0)
    return FALSE;
  begin_job (self);
  return TRUE;
}

void
acre_remover_trash (AcreRemover *self, AcreTargets *targets)
{
  g_autoptr (AcreRemoval) removal = NULL;

  g_return_if_fail (ACRE_IS_REMOVER (self));

  if (!begin_job_on (self, targets))
    return;
  removal = acre_removal_new_trash (targets);
  run (self, removal);
}

void
acre_remover_delete (AcreRemover *self, AcreTargets *targets)
{
  g_return_if_fail (ACRE_IS_REMOVER (self));

  if (begin_job_on (self, targets))
    ask_deletion (self, targets, NULL, FALSE);
}

void
acre_remover_review (AcreRemover *self, AcreTargets *targets)
{
  g_return_if_fail (ACRE_IS_REMOVER (self));

  if (!begin_job_on (self, targets))
    return;
  self->is_from_basket = TRUE;
  ask_deletion (self, targets, NULL, TRUE);
}

void
acre_remover_empty_trash (AcreRemover *self, GFile *location)
{
  g_return_if_fail (ACRE_IS_REMOVER (self) && G_IS_FILE (location));

  if (self->job != NULL || self->state == NULL)
    return;
  begin_job (self);
  acre_ask_empty_trash_async (GTK_WIDGET (self->toasts), location, self->job, on_emptying_answered,
                              g_object_ref (self));
}

static gboolean
is_of_another_place (AcreRemover *self, const AcreTargets *targets)
{
  return self->state != NULL &&
         !g_str_equal (targets->location, acre_tree_location (acre_view_state_get_tree (self->state)));
}

void
acre_remover_undo (AcreRemover *self)
{
  AcreRemoval *restore;

  g_return_if_fail (ACRE_IS_REMOVER (self));

  if (!acre_remover_can_undo (self))
    return;
  restore = acre_undo_history_peek (self->history);
  begin_job (self);
  if (acre_undo_history_is_interrupted (self->history) ||
      is_of_another_place (self, acre_removal_get_targets (restore)))
    acre_confirm_restoring_async (GTK_WIDGET (self->toasts), acre_removal_get_targets (restore), self->job,
                                  on_restoring_answered, g_object_ref (self));
  else
    run (self, restore);
}

gboolean
acre_remover_is_busy (AcreRemover *self)
{
  return self->job != NULL;
}

gboolean
acre_remover_can_undo (AcreRemover *self)
{
  return self->job == NULL && acre_undo_history_peek (self->history) != NULL;
}

void
acre_remover_set_place (AcreRemover *self, AcreViewState *state, AcreScanner *scanner)
{
  g_autoptr (GCancellable) job = NULL;

  g_return_if_fail (ACRE_IS_REMOVER (self));

  /* Cancelling may end the job at once. */
  g_set_object (&job, self->job);
  g_cancellable_cancel (self->stop);
  g_cancellable_cancel (job);
  hide_progress (self);
  g_set_object (&self->state, (scanner != NULL ? state : NULL));
  g_set_object (&self->scanner, scanner);
}

void
acre_remover_close (AcreRemover *self)
{
  g_return_if_fail (ACRE_IS_REMOVER (self));

  acre_remover_set_place (self, NULL, NULL);
  dismiss_toast (self);
  g_clear_object (&self->toasts);
  g_object_unref (self);
}

static void
acre_remover_finalize (GObject *object)
{
  acre_undo_history_free (ACRE_REMOVER (object)->history);

  G_OBJECT_CLASS (acre_remover_parent_class)->finalize (object);
}

static void
acre_remover_class_init (AcreRemoverClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_remover_finalize;

  signals[CHANGED] =
      g_signal_new ("changed", ACRE_TYPE_REMOVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[FINISHED] =
      g_signal_new ("finished", ACRE_TYPE_REMOVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[STALE] = g_signal_new ("stale", ACRE_TYPE_REMOVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void
acre_remover_init (AcreRemover *self)
{
  self->history = acre_undo_history_new ();
}

AcreRemover *
acre_remover_new (AdwToastOverlay *toasts)
{
  AcreRemover *self = g_object_new (ACRE_TYPE_REMOVER, NULL);

  self->toasts = g_object_ref (toasts);
  return self;
}
