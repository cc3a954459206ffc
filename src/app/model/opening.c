/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gets from a location to the first tree to show: a snapshot's, that of the last visit, or an empty one. */

#include "config.h"

#include "app/model/opening.h"

#include <gio/gunixinputstream.h>
#include <glib/gi18n.h>

#include "app/model/place-names.h"
#include "app/model/view-state.h"
#include "scan/scanner.h"
#include "snapshot/snapshot.h"
#include "snapshot/visit-folder.h"
#include "system/root-set.h"
#include "tree/roots.h"
#include "tree/trash-nodes.h"

typedef struct {
  GFile *file;
  gboolean use_visits;
  gboolean has_mounted; /* mounting is tried only once */
  GPtrArray *to_mount;  /* of GFile, or NULL */
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  g_clear_object (&request->file);
  g_clear_pointer (&request->to_mount, g_ptr_array_unref);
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

/* Takes the newest visit that loads, and lists that and the earlier ones. */
static void
load_last_visit (AcreOpened *opened, const char *location, GCancellable *cancellable)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (location);
  g_autoptr (GArray) visits = g_array_copy (folder->visits);

  opened->visits = g_array_new (FALSE, FALSE, sizeof (AcreVisit));
  for (guint i = visits->len; i-- > 0;) {
    const AcreVisit *visit = &g_array_index (visits, AcreVisit, i);
    g_autoptr (GBytes) sites = NULL;
    g_autoptr (GError) error = NULL;

    if (opened->tree == NULL)
      opened->tree = acre_visit_folder_load (folder, visit->time, &sites, cancellable, &error);
    if (sites != NULL)
      acre_layout_load_sites (opened->layout, sites, &error);
    if (error != NULL && opened->warning == NULL &&
        !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
      opened->warning = g_strdup (error->message);
    if (opened->tree != NULL)
      g_array_append_vals (opened->visits, visit, 1);
  }
  if (opened->warning == NULL && !folder->has_others)
    opened->warning = g_strdup (folder->warning);
}

static GFileInfo *
query_type (GFile *file, GCancellable *cancellable, GError **error)
{
  g_autoptr (GError) cause = NULL;
  GFileInfo *info =
      g_file_query_info (file, G_FILE_ATTRIBUTE_STANDARD_TYPE, G_FILE_QUERY_INFO_NONE, cancellable, &cause);

  /* GIO says "Error when getting information for file …". */
  if (g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) && g_file_is_native (file)) {
    g_autofree char *address = acre_address_of_place (file);

    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _ ("“%s” does not exist"), address);
  } else if (cause != NULL) {
    g_propagate_error (error, g_steal_pointer (&cause));
  }
  return info;
}

/* Of GFile: the roots that are not local, which may need mounting. */
static GPtrArray *
list_remote_roots (GFile *file)
{
  GPtrArray *roots = acre_root_set_list (file);

  for (guint i = roots->len; i-- > 0;)
    if (g_file_is_native (roots->pdata[i]))
      g_ptr_array_remove_index (roots, i);
  return roots;
}

/* Any other failure of a root shows in the tree. */
static gboolean
check_mounted (GFile *set, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) roots = list_remote_roots (set);

  for (guint i = 0; i < roots->len; i++) {
    g_autoptr (GError) reason = NULL;
    g_autoptr (GFileInfo) info = query_type (roots->pdata[i], cancellable, &reason);

    if (info == NULL && g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED)) {
      g_propagate_error (error, g_steal_pointer (&reason));
      return FALSE;
    }
  }
  return TRUE;
}

/* Sets the root that is to be scanned, or else the tree of a snapshot. */
static gboolean
identify (AcreOpened *opened, GFile *file, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFileInfo) info = query_type (file, cancellable, error);
  GFileType type;

  if (info == NULL)
    return FALSE;

  type = g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_STANDARD_TYPE);
  if (type == G_FILE_TYPE_REGULAR && !acre_snapshot_is_likely (file, cancellable))
    opened->root = acre_root_set_new_for_file (file);
  else if (type == G_FILE_TYPE_REGULAR || type == G_FILE_TYPE_SPECIAL)
    opened->tree = acre_snapshot_load (file, &opened->warning, cancellable, error);
  else /* If it is no folder either, the scanner says why. */
    opened->root = g_object_ref (file);
  return opened->root != NULL || opened->tree != NULL;
}

static void
find_first_tree (AcreOpened *opened, gboolean use_visits, GCancellable *cancellable)
{
  g_autofree char *location = acre_scan_location (opened->root);

  if (use_visits)
    load_last_visit (opened, location, cancellable);
  /* A file has taken the place of a folder, or the other way round. */
  if (opened->tree != NULL && acre_tree_is_combined (opened->tree) != acre_is_root_set (opened->root))
    g_clear_pointer (&opened->tree, acre_tree_free);
  opened->from_visit = opened->tree != NULL;
  if (!opened->from_visit)
    opened->tree = acre_scan_new_tree (opened->root);
}

static AcreOpened *
open_location (const Request *request, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreOpened) opened = g_new0 (AcreOpened, 1);
  g_autoptr (GFile) file = NULL;

  opened->layout = acre_layout_new (ACRE_MAP_METHOD);
  if (request->file == NULL) {
    g_autoptr (GInputStream) input = g_unix_input_stream_new (STDIN_FILENO, FALSE);

    opened->tree = acre_snapshot_read (input, &opened->warning, cancellable, error);
    return opened->tree != NULL ? g_steal_pointer (&opened) : NULL;
  }

  file = acre_root_set_resolve (request->file, error);
  if (file == NULL)
    return NULL;
  if (!acre_is_root_set (file)) {
    if (!identify (opened, file, cancellable, error))
      return NULL;
  } else if (request->has_mounted || check_mounted (file, cancellable, error)) {
    opened->root = g_steal_pointer (&file);
  } else {
    return NULL;
  }

  if (opened->root != NULL)
    find_first_tree (opened, request->use_visits, cancellable);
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

static void mount_next (GTask *task);

static void
on_mounted (GObject *file, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GError) error = NULL;
  const Request *request = g_task_get_task_data (task);

  if (g_file_mount_enclosing_volume_finish (G_FILE (file), result, &error) ||
      g_error_matches (error, G_IO_ERROR, G_IO_ERROR_ALREADY_MOUNTED) || acre_is_root_set (request->file))
    mount_next (task);
  else
    g_task_return_error (task, g_steal_pointer (&error));
}

/* One at a time, since each may ask for a password. */
static void
mount_next (GTask *task)
{
  const Request *request = g_task_get_task_data (task);
  g_autoptr (GFile) root = request->to_mount->len > 0 ? g_ptr_array_steal_index (request->to_mount, 0) : NULL;

  if (root != NULL)
    g_file_mount_enclosing_volume (root, G_MOUNT_MOUNT_NONE, g_object_get_data (G_OBJECT (task), "operation"),
                                   g_task_get_cancellable (task), on_mounted, g_object_ref (task));
  else
    attempt (task);
}

/* On the main thread, which alone may ask for the names of volumes. A snapshot keeps its root's own name. */
static void
name_root (AcreOpened *opened, GFile *place)
{
  g_autofree char *name = opened->root != NULL ? acre_name_of_place (place) : NULL;

  acre_tree_set_title (opened->tree, name);
}

static void
on_attempted (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GError) error = NULL;
  Request *request = g_task_get_task_data (task);
  AcreOpened *opened = g_task_propagate_pointer (G_TASK (result), &error);

  if (opened != NULL) {
    name_root (opened, request->file);
    g_task_return_pointer (task, opened, (GDestroyNotify) acre_opened_free);
  } else if (!request->has_mounted && g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED)) {
    request->has_mounted = TRUE;
    request->to_mount = list_remote_roots (request->file);
    mount_next (task);
  } else {
    g_task_return_error (task, g_steal_pointer (&error));
  }
}

static Request *
request_new (GFile *file, gboolean use_visits, gboolean has_mounted)
{
  Request *request = g_new0 (Request, 1);

  g_set_object (&request->file, file);
  request->use_visits = use_visits;
  request->has_mounted = has_mounted;
  return request;
}

/* The thread has a request of its own, since it may outlive a cancelled task. */
static void
attempt (GTask *task)
{
  const Request *request = g_task_get_task_data (task);
  g_autoptr (GTask) thread =
      g_task_new (NULL, g_task_get_cancellable (task), on_attempted, g_object_ref (task));

  g_task_set_task_data (thread, request_new (request->file, request->use_visits, request->has_mounted),
                        request_free);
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

  g_task_set_task_data (task, request_new (file, use_visits, FALSE), request_free);
  g_object_set_data_full (G_OBJECT (task), "operation", g_object_ref (operation), g_object_unref);
  attempt (task);
}

AcreOpened *
acre_open_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
