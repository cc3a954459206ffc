/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the Trash of a disk, and asks whether to empty it. */

#include "config.h"

#include "app/actions/empty-trash-question.h"

#include <glib/gi18n.h>

#include "app/actions/path-list.h"
#include "app/actions/removal-dialogs.h"
#include "app/actions/removal-texts.h"
#include "app/widgets/wait-dialog.h"
#include "text/text.h"

/* The data of the task, whose source object is the parent widget. */
typedef struct {
  GCancellable *reading;
  AcreTrashContents *contents;
} Question;

static void
question_free (gpointer data)
{
  Question *question = data;

  g_object_unref (question->reading);
  g_clear_pointer (&question->contents, acre_trash_contents_unref);
  g_free (question);
}

/* The items, and then the leftovers. Leftovers, and items without a record of their origin, show their path
 * in the Trash. */
static AcrePathRow *
create_row (gpointer data, guint position)
{
  const AcreTrashContents *contents = data;
  AcrePathRow *row;
  g_autofree char *origin = NULL;

  if (position >= contents->items->n_items)
    return acre_target_row_new (contents->leftovers, position - contents->items->n_items);

  row = acre_target_row_new (contents->items, position);
  if (contents->origins[position] != NULL) {
    origin = acre_text_from_name (contents->origins[position]);
    g_object_set (row, "path", origin, NULL);
  }
  return row;
}

static char *
dup_body (const AcreTrashContents *contents)
{
  guint n_items = contents->items->n_items + contents->leftovers->n_items;
  g_autofree char *size = acre_describe_reclaim (
      &(AcreReclaim){ .bytes = contents->bytes, .incomplete = contents->items->incomplete });
  g_autofree char *linked = acre_text_from_bytes (contents->linked_bytes);
  GString *body = g_string_new (NULL);

  /* Translators: %s is a size such as "2.1 GB" or "at least 2.1 GB". */
  g_string_printf (
      body,
      ngettext ("This permanently deletes %'u item (%s) from this disk’s Trash. It cannot be undone.",
                "This permanently deletes %'u items (%s) from this disk’s Trash. It cannot be undone.",
                n_items),
      n_items, size);
  if (contents->linked_bytes > 0)
    g_string_append_printf (g_string_append_c (body, ' '), _ ("Other hard links keep %s in use."), linked);
  return g_string_free (body, FALSE);
}

static void
on_answered (GObject *parent, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  const Question *question = g_task_get_task_data (task);

  if (acre_alert_finish (result))
    g_task_return_pointer (task, acre_removal_new_empty_trash (question->contents), g_object_unref);
  else
    g_task_return_pointer (task, NULL, NULL);
}

static void
ask (GTask *task, AcreTrashContents *contents)
{
  GtkWidget *parent = g_task_get_source_object (task);
  g_autofree char *body = dup_body (contents);
  const AcreAlert alert = {
    .heading = _ ("Empty the Trash?"),
    .body = body,
    .extra =
        acre_path_list_new (parent, contents->items->n_items + contents->leftovers->n_items, create_row,
                            acre_trash_contents_ref (contents), (GDestroyNotify) acre_trash_contents_unref),
    .accept = _ ("_Empty Trash"),
    .destructive = TRUE,
    .cancellable = g_task_get_cancellable (task),
  };

  acre_alert_with_list_async (parent, &alert, on_answered, g_object_ref (task));
}

static void
on_read (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  Question *question = g_task_get_task_data (task);

  question->contents = acre_trash_contents_read_finish (result, NULL);
  g_cancellable_cancel (question->reading);
  if (question->contents == NULL || acre_trash_contents_is_empty (question->contents))
    g_task_return_pointer (task, NULL, NULL);
  else
    ask (task, question->contents);
}

void
acre_ask_empty_trash_async (GtkWidget *parent,
                            GFile *location,
                            GCancellable *cancellable,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  GTask *task = g_task_new (parent, cancellable, callback, user_data);
  Question *question = g_new0 (Question, 1);

  question->reading = acre_show_wait_dialog (parent, _ ("Reading the Trash"), cancellable);
  g_task_set_task_data (task, question, question_free);
  acre_trash_contents_read_async (location, question->reading, on_read, task);
}

AcreRemoval *
acre_ask_empty_trash_finish (GAsyncResult *result, gboolean *was_empty)
{
  const Question *question = g_task_get_task_data (G_TASK (result));

  *was_empty = question->contents != NULL && acre_trash_contents_is_empty (question->contents);
  return g_task_propagate_pointer (G_TASK (result), NULL);
}
