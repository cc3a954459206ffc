/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The moves to the Trash that a window can undo, the latest on top. */

#include "app/actions/undo-history.h"

typedef struct {
  AcreRemoval *restore;
  gboolean interrupted;
} Step;

struct _AcreUndoHistory {
  GQueue steps;
};

static void
step_free (gpointer step)
{
  g_object_unref (((Step *) step)->restore);
  g_free (step);
}

AcreUndoHistory *
acre_undo_history_new (void)
{
  return g_new0 (AcreUndoHistory, 1);
}

void
acre_undo_history_free (AcreUndoHistory *history)
{
  g_queue_clear_full (&history->steps, step_free);
  g_free (history);
}

static void
interrupt (AcreUndoHistory *history)
{
  Step *top = g_queue_peek_head (&history->steps);

  if (top != NULL)
    top->interrupted = TRUE;
}

static guint
count_outcomes (AcreRemoval *removal, AcreOutcome outcome)
{
  guint count = 0;

  for (guint i = 0; i < acre_removal_get_targets (removal)->n_items; i++)
    count += acre_removal_get_outcome (removal, i) == outcome;
  return count;
}

/* Whether the user would take the next Undo to be about this removal, though it has nothing to restore. */
static gboolean
hides_earlier_steps (AcreRemoval *removal)
{
  guint n_done = count_outcomes (removal, ACRE_OUTCOME_DONE);

  switch (acre_removal_get_kind (removal)) {
  case ACRE_REMOVAL_RESTORE:
    return n_done < acre_removal_get_targets (removal)->n_items;
  case ACRE_REMOVAL_TRASH:
    return n_done > 0;
  default:
    return TRUE;
  }
}

static gboolean
is_emptied (const Step *step, GHashTable *identities)
{
  const AcreTargets *targets = acre_removal_get_targets (step->restore);

  for (guint i = 0; i < targets->n_items; i++)
    if (!g_hash_table_contains (identities, GUINT_TO_POINTER (targets->items[i].entry.identity)))
      return FALSE;
  return TRUE;
}

/* Steps on other disks stay. A file keeps its identity in the Trash. */
static void
drop_emptied_steps (AcreUndoHistory *history, AcreRemoval *emptying)
{
  g_autoptr (AcreTargets) done = acre_removal_dup_targets_with (emptying, ACRE_OUTCOME_DONE);
  g_autoptr (GHashTable) identities = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < done->n_items; i++)
    g_hash_table_add (identities, GUINT_TO_POINTER (done->items[i].entry.identity));
  for (GList *link = history->steps.head, *next; link != NULL; link = next) {
    next = link->next;
    if (!is_emptied (link->data, identities))
      continue;
    if (next != NULL)
      ((Step *) next->data)->interrupted = TRUE;
    step_free (link->data);
    g_queue_delete_link (&history->steps, link);
  }
}

gboolean
acre_undo_history_record (AcreUndoHistory *history, AcreRemoval *removal)
{
  AcreRemovalKind kind = acre_removal_get_kind (removal);
  Step step = { NULL };

  if (kind == ACRE_REMOVAL_EMPTY_TRASH)
    drop_emptied_steps (history, removal);
  if (kind == ACRE_REMOVAL_RESTORE)
    step_free (g_queue_pop_head (&history->steps));
  if (kind == ACRE_REMOVAL_RESTORE || kind == ACRE_REMOVAL_TRASH)
    step.restore = acre_removal_new_restore (removal);

  if (step.restore != NULL)
    g_queue_push_head (&history->steps, g_memdup2 (&step, sizeof step));
  else if (hides_earlier_steps (removal))
    interrupt (history);
  return step.restore != NULL;
}

void
acre_undo_history_skip (AcreUndoHistory *history)
{
  g_return_if_fail (!g_queue_is_empty (&history->steps));

  step_free (g_queue_pop_head (&history->steps));
  interrupt (history);
}

AcreRemoval *
acre_undo_history_peek (AcreUndoHistory *history)
{
  const Step *top = g_queue_peek_head (&history->steps);

  return top != NULL ? top->restore : NULL;
}

gboolean
acre_undo_history_is_interrupted (AcreUndoHistory *history)
{
  const Step *top = g_queue_peek_head (&history->steps);

  return top != NULL && top->interrupted;
}
