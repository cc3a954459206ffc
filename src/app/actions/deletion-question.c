/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Asks before a permanent deletion, and again if a folder has gained content meanwhile. */

#include "config.h"

#include "app/actions/deletion-question.h"

#include <glib/gi18n.h>

#include "app/actions/path-list.h"
#include "app/actions/removal-dialogs.h"
#include "app/actions/removal-texts.h"
#include "app/actions/removal-tree.h"
#include "app/widgets/wait-dialog.h"
#include "query/inventory.h"
#include "scan/observer.h"
#include "text/text.h"

/* The most times that the user is asked. The last question says that content added later is deleted too.
 * Without a limit, a folder that a program keeps writing to could never be deleted. */
#define MAX_ROUNDS 3

#define POSITION_KEY "acre-position"

/* The data of the task, whose source object is the parent widget. */
typedef struct {
  AcreViewState *state;
  AcreScanner *scanner;
  char *preface;
  gboolean is_review;

  guint round; /* from 1 */
  AcreTargets *targets;
  AcreTargets *gains; /* since the round before, or NULL */
  AcreInventory *inventory;
  GtkBitset *checked; /* positions in `targets` */
  GtkWidget *dialog;  /* weak */

  GCancellable *checking;
} Question;

static void ask (GTask *task);

static void
question_free (gpointer data)
{
  Question *question = data;

  g_object_unref (question->state);
  g_object_unref (question->scanner);
  g_free (question->preface);
  acre_targets_unref (question->targets);
  g_clear_pointer (&question->gains, acre_targets_unref);
  g_clear_pointer (&question->inventory, acre_inventory_free);
  g_clear_pointer (&question->checked, gtk_bitset_unref);
  g_clear_weak_pointer (&question->dialog);
  g_clear_object (&question->checking);
  g_free (question);
}

static const AcreTree *
get_tree (const Question *question)
{
  return acre_view_state_get_tree (question->state);
}

static AcreTargets *
dup_targets_that_are (const Question *question, gboolean checked)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < question->targets->n_items; i++)
    if (gtk_bitset_contains (question->checked, i) == checked)
      g_array_append_val (positions, i);
  return acre_targets_pick (question->targets, positions);
}

/* The nodes of the targets that are still in their places. A folder counts even if its identity differs,
 * since some file systems change that of an unchanged folder. Its contents are compared in any case. */
static GArray *
list_nodes (const Question *question, gboolean only_folders)
{
  GArray *nodes = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  for (guint i = 0; i < question->targets->n_items; i++) {
    const AcreTarget *item = &question->targets->items[i];
    gboolean is_folder = item->entry.kind == ACRE_KIND_FOLDER;
    AcreNode node = (is_folder ? acre_target_find : acre_target_find_same) (item, get_tree (question));

    if (node != ACRE_NO_NODE && (!only_folders || (is_folder && item->entry.skip == ACRE_SKIP_NONE)))
      g_array_append_val (nodes, node);
  }
  return nodes;
}

static AcreTargets *
targets_of_nodes (const Question *question, const GArray *nodes)
{
  g_autofree AcreHandle *handles = g_new (AcreHandle, nodes->len);

  for (guint i = 0; i < nodes->len; i++)
    handles[i] = acre_tree_handle (get_tree (question), g_array_index (nodes, AcreNode, i));
  return acre_targets_new_removable (get_tree (question), question->targets->root, handles, nodes->len);
}

/* Wording */

static char *
dup_heading (const Question *question)
{
  guint n_items = question->targets->n_items;
  g_autofree char *name = acre_describe_targets (question->targets);

  if (question->is_review)
    return g_strdup (_ ("Remove the Items in the Basket?"));
  if (question->gains != NULL)
    return g_strdup (_ ("Delete the New Content Too?"));
  if (n_items == 1)
    return g_strdup_printf (_ ("Permanently Delete “%s”?"), name);
  return g_strdup_printf (ngettext ("Permanently Delete %'u Item?", "Permanently Delete %'u Items?", n_items),
                          n_items);
}

static const char *
get_preface (const Question *question)
{
  if (question->round == 1)
    return question->preface;
  if (question->round < MAX_ROUNDS)
    return _ ("Nothing was deleted yet: a folder holds more than when you were asked.");
  return _ (
      "Nothing was deleted yet: a folder keeps gaining content. Whatever arrives from now on is deleted too.");
}

static const char *
describe_copies (const Question *question, const AcreTargets *checked)
{
  g_autoptr (AcreGuard) guard = acre_targets_new_guard (checked, question->state, question->is_review);

  if (guard == NULL)
    return NULL;
  if (acre_guard_count_last_copies (guard) > 0)
    return _ ("This includes every copy of a duplicate. Whatever holds the last one will be kept. "
              "To remove that too, clear the results in Clean Up and then delete it directly.");
  return _ ("Each duplicate is first compared with the copy that stays.");
}

static char *
dup_body (const Question *question)
{
  g_autoptr (AcreTargets) checked = dup_targets_that_are (question, TRUE);
  AcreReclaim reclaim = acre_targets_measure_reclaim (checked, get_tree (question));
  g_autofree char *size = acre_describe_reclaim (&reclaim);
  g_autofree char *linked = acre_text_from_bytes (reclaim.linked_bytes);
  const char *copies = describe_copies (question, checked);
  GString *body = g_string_new (get_preface (question));

  if (body->len > 0)
    g_string_append (body, "\n\n");
  /* Translators: a size such as "2.1 GB" or "at least 2.1 GB". */
  g_string_append_printf (body, _ ("Deleting frees %s, and cannot be undone."), size);
  if (reclaim.incomplete)
    g_string_append_printf (body, " %s", _ ("Some of it was not measured."));
  if (reclaim.linked_bytes > 0)
    g_string_append_printf (g_string_append_c (body, ' '), _ ("Other hard links keep %s in use."), linked);
  if (question->is_review)
    g_string_append_printf (body, " %s", _ ("The Trash frees nothing until it is emptied."));
  if (copies != NULL)
    g_string_append_printf (body, "\n\n%s", copies);
  return g_string_free (body, FALSE);
}

/* The list */

static void
on_row_toggled (AcrePathRow *row, GParamSpec *pspec, GTask *task)
{
  Question *question = g_task_get_task_data (task);
  guint position = GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (row), POSITION_KEY));
  g_autofree char *body = NULL;

  if (!question->is_review || question->dialog == NULL)
    return;
  if (acre_path_row_get_checked (row))
    gtk_bitset_add (question->checked, position);
  else
    gtk_bitset_remove (question->checked, position);
  body = dup_body (question);
  acre_alert_update (question->dialog, body, !gtk_bitset_is_empty (question->checked));
}

static AcrePathRow *
gain_row_new (const AcreTargets *gains, guint position)
{
  AcrePathRow *row = acre_target_row_new (gains, position);
  g_autofree char *size = NULL, *detail = NULL;

  g_object_get (row, "detail", &size, NULL);
  /* Translators: under the path of something that a folder has gained; %s is its size. */
  detail = g_strdup_printf (_ ("New or changed · %s"), size);
  g_object_set (row, "detail", detail, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (row), "gain");
  return row;
}

/* The gains come first. */
static AcrePathRow *
create_row (gpointer task, guint position)
{
  const Question *question = g_task_get_task_data (task);
  guint n_gains = question->gains != NULL ? question->gains->n_items : 0;
  AcrePathRow *row;

  if (position < n_gains)
    return gain_row_new (question->gains, position);

  row = acre_target_row_new (question->targets, position - n_gains);
  if (question->is_review) {
    g_object_set (row, "checkable", TRUE, "checked", TRUE, NULL);
    g_object_set_data (G_OBJECT (row), POSITION_KEY, GUINT_TO_POINTER (position));
    g_signal_connect_object (row, "notify::checked", G_CALLBACK (on_row_toggled), task, G_CONNECT_DEFAULT);
  }
  return row;
}

/* Checking the folders */

/* Only a folder that the tree has followed throughout can be checked. One that left the tree and came back is
 * the same folder on disk, and would go with whatever it gained meanwhile. */
static AcreRemoval *
deletion_new (const Question *question)
{
  AcreRemoval *deletion = acre_removal_new_delete (question->targets);

  for (guint i = 0; i < question->targets->n_items; i++) {
    const AcreTarget *item = &question->targets->items[i];
    AcreNode node = acre_target_find (item, get_tree (question));

    if (item->entry.kind == ACRE_KIND_FOLDER && item->entry.skip == ACRE_SKIP_NONE &&
        (node == ACRE_NO_NODE || acre_tree_skip (get_tree (question), node) == ACRE_SKIP_EXCLUDED))
      acre_removal_refuse (deletion, i, _ ("It was moved, deleted or excluded after it was shown"));
  }
  return deletion;
}

static void
on_checked (GObject *scanner, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  Question *question = g_task_get_task_data (task);
  g_autoptr (GArray) folders = list_nodes (question, TRUE);
  g_autoptr (GArray) nodes = list_nodes (question, FALSE);
  g_autoptr (GArray) gains = acre_inventory_list_gains (question->inventory, get_tree (question), folders);
  g_autoptr (GCancellable) checking = g_steal_pointer (&question->checking);
  gboolean stopped = g_cancellable_is_cancelled (checking);
  AcreTargets *targets;

  /* If the root cannot be read, the deletion fails too, and gives the reason. */
  acre_scanner_scan_finish (ACRE_SCANNER (scanner), result, NULL);
  g_cancellable_cancel (checking);
  if (stopped || gains->len == 0) {
    g_task_return_pointer (task, stopped ? NULL : deletion_new (question), stopped ? NULL : g_object_unref);
    return;
  }

  g_clear_pointer (&question->gains, acre_targets_unref);
  question->gains = targets_of_nodes (question, gains);
  targets = targets_of_nodes (question, nodes);
  acre_targets_unref (question->targets);
  question->targets = targets;
  ask (task);
}

/* Live updates may be paused, polled or behind, so the tree alone cannot tell. */
static void
check_folders (GTask *task, const GArray *folders)
{
  Question *question = g_task_get_task_data (task);
  g_autofree AcreRequest *requests = g_new (AcreRequest, folders->len);

  for (guint i = 0; i < folders->len; i++)
    requests[i] = (AcreRequest){ g_array_index (folders, AcreNode, i), ACRE_SCOPE_SUBTREE };
  question->checking = acre_show_wait_dialog (g_task_get_source_object (task), _ ("Checking for New Content"),
                                              g_task_get_cancellable (task));
  acre_scanner_refresh_async (question->scanner, requests, folders->len, question->checking, on_checked,
                              g_object_ref (task));
}

/* Asking */

static void
finish_review (Question *question)
{
  g_autoptr (AcreTargets) unchecked = dup_targets_that_are (question, FALSE);
  g_autoptr (GArray) handles = acre_targets_dup_handles (unchecked);
  AcreTargets *checked = dup_targets_that_are (question, TRUE);

  acre_basket_remove_with_contents (acre_view_state_get_basket (question->state),
                                    (const AcreHandle *) handles->data, handles->len);
  acre_targets_unref (question->targets);
  question->targets = checked;
  question->is_review = FALSE;
}

static void
on_answered (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  Question *question = g_task_get_task_data (task);
  AcreAnswer answer = acre_alert_finish_answer (result);
  g_autoptr (GArray) folders = NULL;

  g_clear_weak_pointer (&question->dialog);
  if (question->is_review)
    finish_review (question);
  folders = list_nodes (question, TRUE);

  if (answer == ACRE_ANSWER_DECLINE || g_cancellable_is_cancelled (g_task_get_cancellable (task)))
    g_task_return_pointer (task, NULL, NULL);
  else if (answer == ACRE_ANSWER_OTHER)
    g_task_return_pointer (task, acre_removal_new_trash (question->targets), g_object_unref);
  else if (folders->len == 0 || question->round == MAX_ROUNDS)
    g_task_return_pointer (task, deletion_new (question), g_object_unref);
  else
    check_folders (task, folders);
}

static void
begin_round (Question *question)
{
  g_autoptr (GArray) folders = list_nodes (question, TRUE);

  question->round++;
  g_clear_pointer (&question->inventory, acre_inventory_free);
  question->inventory = acre_inventory_new (get_tree (question), folders);
  g_clear_pointer (&question->checked, gtk_bitset_unref);
  question->checked = gtk_bitset_new_range (0, question->targets->n_items);
}

static void
ask (GTask *task)
{
  Question *question = g_task_get_task_data (task);
  GtkWidget *parent = g_task_get_source_object (task);
  guint n_rows = question->targets->n_items + (question->gains != NULL ? question->gains->n_items : 0);
  g_autofree char *heading = NULL, *body = NULL;
  AcreAlert alert = {
    .accept = question->is_review ? _ ("_Delete Permanently") : _ ("_Delete"),
    .other = question->is_review ? _ ("Move to _Trash") : NULL,
    .destructive = TRUE,
    .cancellable = g_task_get_cancellable (task),
  };

  begin_round (question);
  heading = dup_heading (question);
  body = dup_body (question);
  alert.heading = heading;
  alert.body = body;
  alert.extra = acre_path_list_new (parent, n_rows, create_row, task, NULL);
  g_set_weak_pointer (&question->dialog,
                      acre_alert_with_list_async (parent, &alert, on_answered, g_object_ref (task)));
}

void
acre_ask_deletion_async (GtkWidget *parent,
                         const AcreDeletionQuestion *question,
                         GCancellable *cancellable,
                         GAsyncReadyCallback callback,
                         gpointer user_data)
{
  g_autoptr (GTask) task = NULL;
  Question *own;

  g_return_if_fail (question->targets->n_items > 0 && G_IS_CANCELLABLE (cancellable));

  own = g_new (Question, 1);
  *own = (Question){
    .state = g_object_ref (question->state),
    .scanner = g_object_ref (question->scanner),
    .preface = g_strdup (question->preface),
    .is_review = question->is_review,
    .targets = acre_targets_ref (question->targets),
  };
  task = g_task_new (parent, cancellable, callback, user_data);
  g_task_set_task_data (task, own, question_free);
  ask (task);
}

AcreRemoval *
acre_ask_deletion_finish (GAsyncResult *result)
{
  return g_task_propagate_pointer (G_TASK (result), NULL);
}
