/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gets from a location to the first tree to show: a snapshot's, that of the last visit, or an empty one. */

#include "app/model/opening.h"

#include <gio/gunixinputstream.h>

#include "app/model/view-state.h"
#include "scan/scanner.h"
#include "snapshot/snapshot.h"
#include "snapshot/visits.h"
#include "system/sandbox.h"

typedef struct {
  GFile *file;
  gboolean use_visits;
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  g_clear_object (&request->file);
  g_free (request);
}

void
acre_opened_free (AcreOpened *opened)
{
  acre_tree_free (opened->tree);
  g_clear_pointer (&opened->layout, acre_layout_unref);
  g_clear_object (&opened->root);
  g_clear_pointer (&opened->visits, g_array_unref);
  g_free (opened->warning);
  g_free (opened);
}

/* Takes the newest visit that loads, and drops from the list those that do not. */
static void
load_last_visit (AcreOpened *opened, const char *location, GCancellable *cancellable)
{
  opened->visits = acre_visits_list (location);
  while (opened->visits->len > 0) {
    g_autoptr (GBytes) sites = NULL;
    g_autoptr (GError) error = NULL;

    opened->tree = acre_visits_load (location, g_array_index (opened->visits, AcreVisit, 0).time, &sites,
                                     cancellable, &error);
    if (sites != NULL)
      acre_layout_load_sites (opened->layout, sites, &error);
    if (error != NULL && opened->warning == NULL &&
        !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
      opened->warning = g_strdup (error->message);
    if (opened->tree != NULL)
      return;
    g_array_remove_index (opened->visits, 0);
  }
}

static AcreOpened *
open_location (const Request *request, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreOpened) opened = g_new0 (AcreOpened, 1);
  g_autoptr (GFile) file = NULL;
  g_autoptr (GFileInfo) info = NULL;
  g_autofree char *location = NULL;

  opened->layout = acre_layout_new (ACRE_MAP_METHOD);
  if (request->file == NULL) {
    g_autoptr (GInputStream) input = g_unix_input_stream_new (STDIN_FILENO, FALSE);

    opened->tree = acre_snapshot_read (input, cancellable, error);
    return opened->tree != NULL ? g_steal_pointer (&opened) : NULL;
  }

  file = acre_sandbox_resolve (request->file, error);
  if (file == NULL)
    return NULL;
  info = g_file_query_info (file, G_FILE_ATTRIBUTE_STANDARD_TYPE, G_FILE_QUERY_INFO_NONE, cancellable, error);
  if (info == NULL)
    return NULL;

  switch (g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_STANDARD_TYPE)) {
  case G_FILE_TYPE_REGULAR:
  case G_FILE_TYPE_SPECIAL:
    opened->tree = acre_snapshot_load (file, cancellable, error);
    return opened->tree != NULL ? g_steal_pointer (&opened) : NULL;
  default:
    /* If it is no folder either, the scanner says why. */
    break;
  }

  opened->root = g_steal_pointer (&file);
  location = acre_scan_location (opened->root);
  if (request->use_visits)
    load_last_visit (opened, location, cancellable);
  opened->from_visit = opened->tree != NULL;
  if (!opened->from_visit)
    opened->tree = acre_tree_new (location);
  return g_steal_pointer (&opened);
}

static void
open_in_thread (GTask *task, gpointer source, gpointer request, GCancellable *cancellable)
{
  GError *error = NULL;
  AcreOpened *opened = open_location (request, cancellable, &error);

  if (opened != NULL)
    g_task_return_pointer (task, opened, (GDestroyNotify) acre_opened_free);
  else
    g_task_return_error (task, error);
}

static void attempt (GTask *task);

static void
on_mounted (GObject *file, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GError) error = NULL;

  if (g_file_mount_enclosing_volume_finish (G_FILE (file), result, &error) ||
      g_error_matches (error, G_IO_ERROR, G_IO_ERROR_ALREADY_MOUNTED))
    attempt (task);
  else
    g_task_return_error (task, g_steal_pointer (&error));
}

static void
on_attempted (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GError) error = NULL;
  g_autoptr (GMountOperation) operation = g_object_steal_data (G_OBJECT (task), "operation");
  const Request *request = g_task_get_task_data (task);
  AcreOpened *opened = g_task_propagate_pointer (G_TASK (result), &error);

  if (opened != NULL)
    g_task_return_pointer (task, opened, (GDestroyNotify) acre_opened_free);
  else if (operation != NULL && g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED))
    g_file_mount_enclosing_volume (request->file, G_MOUNT_MOUNT_NONE, operation,
                                   g_task_get_cancellable (task), on_mounted, g_object_ref (task));
  else
    g_task_return_error (task, g_steal_pointer (&error));
}

static Request *
request_new (GFile *file, gboolean use_visits)
{
  Request *request = g_new0 (Request, 1);

  g_set_object (&request->file, file);
  request->use_visits = use_visits;
  return request;
}

/* The thread has a request of its own, since it may outlive a cancelled task. */
static void
attempt (GTask *task)
{
  const Request *request = g_task_get_task_data (task);
  g_autoptr (GTask) thread =
      g_task_new (NULL, g_task_get_cancellable (task), on_attempted, g_object_ref (task));

  g_task_set_task_data (thread, request_new (request->file, request->use_visits), request_free);
  g_task_set_return_on_cancel (thread, TRUE);
  g_task_run_in_thread (thread, open_in_thread);
}

void
acre_open_async (GFile *file,
                 gboolean use_visits,
                 GMountOperation *operation,
                 GCancellable *cancellable,
                 GAsyncReadyCallback callback,
                 gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);

  g_return_if_fail (G_IS_MOUNT_OPERATION (operation));

  g_task_set_task_data (task, request_new (file, use_visits), request_free);
  /* The first attempt removes the operation, so mounting is tried only once. */
  g_object_set_data_full (G_OBJECT (task), "operation", g_object_ref (operation), g_object_unref);
  attempt (task);
}

AcreOpened *
acre_open_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
