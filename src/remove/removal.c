/* Runs a removal in a worker, and keeps its progress and results. */

#include "remove/removal-private.h"

G_DEFINE_FINAL_TYPE (AcreRemoval, acre_removal, G_TYPE_OBJECT)

#define STRING_CHUNK_BYTES 4096

static void
failure_clear (gpointer data)
{
  AcreFailure *failure = data;

  g_free (failure->path);
  g_free (failure->reason);
}

static void
acre_removal_finalize (GObject *object)
{
  AcreRemoval *self = ACRE_REMOVAL (object);

  acre_targets_unref (self->targets);
  g_clear_object (&self->cancellable);
  g_free (self->outcomes);
  g_free (self->trashed);
  g_string_chunk_free (self->strings);
  g_array_unref (self->failures);

  G_OBJECT_CLASS (acre_removal_parent_class)->finalize (object);
}

static void
acre_removal_class_init (AcreRemovalClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_removal_finalize;
}

static void
acre_removal_init (AcreRemoval *self)
{
  self->strings = g_string_chunk_new (STRING_CHUNK_BYTES);
  self->failures = g_array_new (FALSE, FALSE, sizeof (AcreFailure));
  g_array_set_clear_func (self->failures, failure_clear);
}

static AcreRemoval *
removal_new (AcreRemovalKind kind, AcreTargets *targets)
{
  AcreRemoval *self = g_object_new (ACRE_TYPE_REMOVAL, NULL);
  AcreTotals sum = acre_targets_sum (targets);

  self->kind = kind;
  self->targets = acre_targets_ref (targets);
  self->outcomes = g_new0 (guint8, targets->n_items);
  self->trashed = g_new0 (AcreTrashed, targets->n_items);
  self->n_expected = kind == ACRE_REMOVAL_DELETE ? sum.files + sum.folders : targets->n_items;
  return self;
}

AcreRemoval *
acre_removal_new_trash (AcreTargets *targets)
{
  g_return_val_if_fail (targets != NULL && targets->root != NULL, NULL);

  return removal_new (ACRE_REMOVAL_TRASH, targets);
}

AcreRemoval *
acre_removal_new_delete (AcreTargets *targets)
{
  g_return_val_if_fail (targets != NULL && targets->root != NULL, NULL);

  return removal_new (ACRE_REMOVAL_DELETE, targets);
}

AcreRemoval *
acre_removal_new_restore (AcreRemoval *trashing)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (AcreTargets) targets = NULL;
  gboolean any_found = FALSE;
  AcreRemoval *self;

  g_return_val_if_fail (ACRE_IS_REMOVAL (trashing) && trashing->kind == ACRE_REMOVAL_TRASH, NULL);

  for (guint i = 0; i < trashing->targets->n_items; i++) {
    if (trashing->outcomes[i] == ACRE_OUTCOME_DONE)
      g_array_append_val (positions, i);
    any_found |= trashing->trashed[i].name != NULL;
  }
  if (!any_found)
    return NULL;

  targets = acre_targets_pick (trashing->targets, positions);
  self = removal_new (ACRE_REMOVAL_RESTORE, targets);
  for (guint i = 0; i < positions->len; i++) {
    const AcreTrashed *trashed = &trashing->trashed[g_array_index (positions, guint, i)];

    if (trashed->name != NULL)
      self->trashed[i] =
          (AcreTrashed){ g_string_chunk_insert_const (self->strings, trashed->trash),
                         g_string_chunk_insert (self->strings, trashed->name), trashed->identity };
  }
  return self;
}

void
acre_removal_fail (AcreRemoval *self, const AcreTarget *item, const char *below, const char *reason)
{
  g_autofree char *path = acre_target_dup_path (self->targets, item);
  AcreFailure failure = { g_build_path ("/", path, below, NULL), g_strdup (reason) };

  g_array_append_val (self->failures, failure);
}

void
acre_removal_count_deleted (AcreRemoval *self, const AcreEntry *entry)
{
  if (entry->kind == ACRE_KIND_FOLDER || entry->n_links <= 1)
    self->freed_bytes += entry->bytes;
  g_atomic_int_inc (&self->n_handled);
}

static AcreOutcome
take_turn (AcreRemoval *self, guint position)
{
  const AcreTarget *item = &self->targets->items[position];

  if (self->kind == ACRE_REMOVAL_RESTORE)
    return acre_restore (self, item, &self->trashed[position]);
  if (g_file_is_native (self->targets->root))
    return acre_erase_local (self, item);
  return acre_erase_by_gio (self, item);
}

static void
run_in_thread (GTask *task, gpointer source, gpointer task_data, GCancellable *cancellable)
{
  AcreRemoval *self = source;

  if (self->kind == ACRE_REMOVAL_TRASH)
    acre_trash_all (self);
  else
    for (guint i = 0; i < self->targets->n_items && !g_cancellable_is_cancelled (cancellable); i++)
      self->outcomes[i] = take_turn (self, i);
  g_task_return_boolean (task, !g_cancellable_is_cancelled (cancellable));
}

void
acre_removal_run_async (AcreRemoval *self,
                        GCancellable *cancellable,
                        GAsyncReadyCallback callback,
                        gpointer user_data)
{
  g_autoptr (GTask) task = NULL;

  g_return_if_fail (ACRE_IS_REMOVAL (self) && self->cancellable == NULL);

  self->cancellable = cancellable != NULL ? g_object_ref (cancellable) : g_cancellable_new ();
  task = g_task_new (self, self->cancellable, callback, user_data);
  g_task_set_check_cancellable (task, FALSE);
  g_task_run_in_thread (task, run_in_thread);
}

gboolean
acre_removal_run_finish (AcreRemoval *self, GAsyncResult *result)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), NULL);
}

AcreRemovalKind
acre_removal_get_kind (AcreRemoval *self)
{
  return self->kind;
}

AcreTargets *
acre_removal_get_targets (AcreRemoval *self)
{
  return self->targets;
}

void
acre_removal_get_progress (AcreRemoval *self, guint *n_handled, guint *n_expected)
{
  *n_handled = g_atomic_int_get (&self->n_handled);
  *n_expected = self->n_expected;
}

AcreOutcome
acre_removal_get_outcome (AcreRemoval *self, guint position)
{
  g_return_val_if_fail (position < self->targets->n_items, ACRE_OUTCOME_UNTOUCHED);

  return self->outcomes[position];
}

AcreTargets *
acre_removal_dup_targets_with (AcreRemoval *self, AcreOutcome outcome)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < self->targets->n_items; i++)
    if (self->outcomes[i] == outcome)
      g_array_append_val (positions, i);
  if (positions->len == self->targets->n_items)
    return acre_targets_ref (self->targets);
  return acre_targets_pick (self->targets, positions);
}

const AcreFailure *
acre_removal_get_failures (AcreRemoval *self, guint *n_failures)
{
  *n_failures = self->failures->len;
  return (const AcreFailure *) self->failures->data;
}

guint64
acre_removal_get_freed_bytes (AcreRemoval *self)
{
  return self->freed_bytes;
}
