/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the List's rows from the tree, and saves them as CSV. */

#include "config.h"

#include "app/sidebar/list-request.h"

#include <glib/gi18n.h>

#include "system/output.h"
#include "text/csv.h"

typedef struct {
  GFile *file;
  GBytes *csv;
} Export;

void
acre_list_request_free (gpointer request)
{
  g_array_unref (((AcreListRequest *) request)->expanded);
  g_free (request);
}

gpointer
acre_list_request_read (const AcreTree *tree, gpointer request, GCancellable *cancellable, GError **error)
{
  const AcreListRequest *wanted = request;
  AcreNode folder = acre_tree_resolve (tree, wanted->folder);

  return folder != ACRE_NO_NODE
             ? acre_listing_new (tree, folder, wanted->expanded, wanted->order, cancellable)
             : NULL;
}

static void
export_free (gpointer data)
{
  Export *export = data;

  g_object_unref (export->file);
  g_clear_pointer (&export->csv, g_bytes_unref);
  g_free (export);
}

static gpointer
read_csv (const AcreTree *tree, gpointer request, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreListing) listing = acre_list_request_read (tree, request, cancellable, error);

  if (listing != NULL)
    return acre_csv_from_listing (tree, listing, cancellable);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _ ("The folder no longer exists"));
  return NULL;
}

static void
write_bytes (AcreOutput *output, gconstpointer data)
{
  GBytes *bytes = (GBytes *) data;

  g_string_append_len (output->pending, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static void
save_in_thread (GTask *task, gpointer source_object, gpointer task_data, GCancellable *cancellable)
{
  const Export *export = task_data;
  GError *error = NULL;

  if (acre_output_to_file (export->file, 0666, NULL, write_bytes, export->csv, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_saved (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  GError *error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_csv_read (GObject *store, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  g_autoptr (GTask) saving = NULL;
  GError *error = NULL;
  Export export = { .csv = acre_tree_store_read_finish (ACRE_TREE_STORE (store), result, &error) };

  if (error != NULL) {
    g_task_return_error (task, error);
    return;
  }
  /* A task of its own, so that no worker holds the last reference to a widget. */
  export.file = g_object_ref (g_task_get_task_data (task));
  saving = g_task_new (NULL, g_task_get_cancellable (task), on_saved, g_object_ref (task));
  g_task_set_task_data (saving, g_memdup2 (&export, sizeof export), export_free);
  g_task_run_in_thread (saving, save_in_thread);
}

void
acre_list_request_export (AcreListRequest *request, AcreTreeStore *store, GFile *file, GTask *task)
{
  g_task_set_task_data (task, g_object_ref (file), g_object_unref);
  acre_tree_store_read_async (store, read_csv, request, acre_list_request_free,
                              (GDestroyNotify) g_bytes_unref, g_task_get_cancellable (task), on_csv_read,
                              task);
}
