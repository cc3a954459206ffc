/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a removal in a worker, and keeps its progress and results. */

#include "config.h"

#include <glib/gi18n.h>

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
listing_free (gpointer names)
{
  if (names != NULL)
    g_hash_table_unref (names);
}

static void
acre_removal_finalize (GObject *object)
{
  AcreRemoval *self = ACRE_REMOVAL (object);

  acre_targets_unref (self->targets);
  if (self->free_check_data != NULL)
    self->free_check_data (self->check_data);
  g_clear_object (&self->cancellable);
  g_free (self->outcomes);
  g_free (self->no_trash);
  g_free (self->trashed);
  g_clear_pointer (&self->contents, acre_trash_contents_unref);
  g_hash_table_unref (self->listings);
  acre_freed_meter_free (self->meter);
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
  self->listings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, listing_free);
  self->meter = acre_freed_meter_new ();
}

static guint
count_entries (const AcreTargets *targets)
{
  AcreTotals sum = acre_targets_sum (targets);

  return sum.files + sum.folders;
}

static AcreRemoval *
removal_new (AcreRemovalKind kind, AcreTargets *targets)
{
  AcreRemoval *self = g_object_new (ACRE_TYPE_REMOVAL, NULL);

  self->kind = kind;
  self->targets = acre_targets_ref (targets);
  self->outcomes = g_new0 (guint8, targets->n_items);
  self->no_trash = g_new0 (guint8, targets->n_items);
  self->trashed = g_new0 (AcreTrashed, targets->n_items);
  self->n_expected = kind == ACRE_REMOVAL_DELETE ? count_entries (targets) : targets->n_items;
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
acre_removal_new_empty_trash (AcreTrashContents *contents)
{
  AcreRemoval *self;

  g_return_val_if_fail (contents != NULL, NULL);

  self = removal_new (ACRE_REMOVAL_EMPTY_TRASH, contents->items);
  self->contents = acre_trash_contents_ref (contents);
  self->makes_writable = TRUE;
  self->n_expected = count_entries (contents->items) + count_entries (contents->leftovers);
  return self;
}

static gboolean
left_in_trash (const AcreRemoval *self, guint position)
{
  AcreOutcome outcome = self->outcomes[position];

  if (self->kind == ACRE_REMOVAL_TRASH)
    return outcome == ACRE_OUTCOME_DONE;
  return outcome == ACRE_OUTCOME_FAILED || outcome == ACRE_OUTCOME_UNTOUCHED;
}

static void
copy_trashed (AcreRemoval *self, guint position, AcreTrashed trashed)
{
  trashed.trash = g_string_chunk_insert_const (self->strings, trashed.trash);
  trashed.name = g_string_chunk_insert (self->strings, trashed.name);
  self->trashed[position] = trashed;
}

AcreRemoval *
acre_removal_new_restore (AcreRemoval *earlier)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (AcreTargets) targets = NULL;
  gboolean any_found = FALSE;
  AcreRemoval *self;

  g_return_val_if_fail (ACRE_IS_REMOVAL (earlier), NULL);
  g_return_val_if_fail (earlier->kind == ACRE_REMOVAL_TRASH || earlier->kind == ACRE_REMOVAL_RESTORE, NULL);

  for (guint i = 0; i < earlier->targets->n_items; i++)
    if (left_in_trash (earlier, i)) {
      g_array_append_val (positions, i);
      any_found |= earlier->trashed[i].name != NULL;
    }
  if (!any_found)
    return NULL;

  targets = acre_targets_pick (earlier->targets, positions);
  self = removal_new (ACRE_REMOVAL_RESTORE, targets);
  for (guint i = 0; i < positions->len; i++) {
    const AcreTrashed *trashed = &earlier->trashed[g_array_index (positions, guint, i)];

    if (trashed->name != NULL)
      copy_trashed (self, i, *trashed);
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
acre_removal_refuse (AcreRemoval *self, guint position, const char *reason)
{
  g_return_if_fail (self->kind == ACRE_REMOVAL_DELETE && self->cancellable == NULL);
  g_return_if_fail (position < self->targets->n_items);

  acre_removal_fail (self, &self->targets->items[position], NULL, reason);
  self->outcomes[position] = ACRE_OUTCOME_STALE;
}

void
acre_removal_set_check (AcreRemoval *self, AcreRemovalCheck check, gpointer data, GDestroyNotify free_data)
{
  g_return_if_fail (self->kind == ACRE_REMOVAL_DELETE || self->kind == ACRE_REMOVAL_TRASH);
  g_return_if_fail (self->check == NULL && self->cancellable == NULL);

  self->check = check;
  self->check_data = data;
  self->free_check_data = free_data;
}

gboolean
acre_removal_passes_check (AcreRemoval *self, guint position)
{
  g_autofree char *reason = NULL;

  if (self->check == NULL)
    return TRUE;
  reason = self->check (self->check_data, position, self->cancellable);
  if (g_cancellable_is_cancelled (self->cancellable))
    return FALSE;
  if (reason != NULL) {
    acre_removal_fail (self, &self->targets->items[position], NULL, reason);
    self->outcomes[position] = ACRE_OUTCOME_FAILED;
  }
  return reason == NULL;
}

void
acre_removal_count_deleted (AcreRemoval *self, const char *name, const AcreEntry *entry)
{
  acre_freed_meter_count (self->meter, name, entry);
  g_atomic_int_inc (&self->n_handled);
}

void
acre_removal_set_no_trash (AcreRemoval *self, guint position, AcreNoTrash reason)
{
  self->outcomes[position] = ACRE_OUTCOME_NO_TRASH;
  self->no_trash[position] = reason;
}

/* The move can change an entry's identity, so it is read again in the Trash. */
void
acre_removal_set_trashed (AcreRemoval *self, guint position, const AcreTrashBin *bin, const char *name)
{
  AcreRecordStamp stamp;
  AcreFileStatus found;

  acre_stat_at (bin->files, 0, name, &found);
  g_free (acre_trash_record_read (bin->info, name, &stamp));
  copy_trashed (self, position, (AcreTrashed){ bin->path, name, found.entry, stamp.digest });
  self->outcomes[position] = ACRE_OUTCOME_DONE;
}

static AcreOutcome
process_item (AcreRemoval *self, guint position)
{
  const AcreTarget *item = &self->targets->items[position];
  AcreOutcome outcome;

  /* Which path is the link cannot be told, and deleting through it would empty the other. */
  if (self->kind == ACRE_REMOVAL_DELETE && item->has_repeat) {
    acre_removal_fail (
        self, item, NULL,
        _ ("This disk shows a folder in it under another path too, which would lose its files as well"));
    return ACRE_OUTCOME_FAILED;
  }
  if (self->kind == ACRE_REMOVAL_DELETE)
    return g_file_is_native (item->root) ? acre_delete_local (self, item) : acre_delete_by_gio (self, item);
  outcome = acre_restore (self, item, &self->trashed[position]);
  g_atomic_int_inc (&self->n_handled);
  return outcome;
}

static void
run_in_thread (GTask *task, gpointer source, gpointer task_data, GCancellable *cancellable)
{
  AcreRemoval *self = source;
  gboolean complete;

  acre_removal_log_start (self);
  if (self->kind == ACRE_REMOVAL_TRASH)
    acre_trash_all (self);
  else if (self->kind == ACRE_REMOVAL_EMPTY_TRASH)
    acre_empty_trash (self);
  else
    for (guint i = 0; i < self->targets->n_items && !g_cancellable_is_cancelled (cancellable); i++)
      if (self->outcomes[i] == ACRE_OUTCOME_UNTOUCHED && acre_removal_passes_check (self, i))
        self->outcomes[i] = process_item (self, i);

  complete = !g_cancellable_is_cancelled (cancellable);
  g_hash_table_remove_all (self->listings);
  acre_freed_meter_finish (self->meter, cancellable);
  acre_removal_log_end (self, complete);
  g_task_return_boolean (task, complete);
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

AcreNoTrash
acre_removal_get_no_trash (AcreRemoval *self, guint position)
{
  g_return_val_if_fail (position < self->targets->n_items, ACRE_NO_TRASH_NONE);

  return self->no_trash[position];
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

const AcreFreed *
acre_removal_get_freed (AcreRemoval *self)
{
  return acre_freed_meter_get_result (self->meter);
}

guint64
acre_removal_get_freed_bytes (AcreRemoval *self)
{
  return acre_removal_get_freed (self)->bytes;
}
