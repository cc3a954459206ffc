/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds out in a worker what each of several roots is, and where it lies in its file system. */

#include "scan/root-survey.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>

#include "scan/entries.h"
#include "scan/scanner-private.h"
#include "system/held-path.h"
#include "system/threads.h"

void
acre_root_status_clear (AcreRootStatus *status)
{
  g_clear_pointer (&status->real_path, g_free);
  g_clear_pointer (&status->position, g_free);
}

/* A symbolic link that leads nowhere stands for itself. NULL with errno set if there is no such file. */
static char *
dup_real_path (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path), *name = g_path_get_basename (path);
  g_autofree char *real_folder = NULL;
  char *real = acre_path_dup_real (path);

  if (real != NULL || (real_folder = realpath (folder, NULL)) == NULL)
    return real;
  return g_build_filename (real_folder, name, NULL);
}

static int
survey_local (const char *path, AcreMounts *mounts, AcreRootStatus *status)
{
  g_autofree char *real = dup_real_path (path);
  struct statx found;

  if (real == NULL || (statx (AT_FDCWD, real, AT_SYMLINK_NOFOLLOW, ACRE_ENTRY_STATX_MASK, &found) != 0 &&
                       (errno != EACCES || statx (AT_FDCWD, path, 0, ACRE_ENTRY_STATX_MASK, &found) != 0)))
    return errno;
  status->entry = acre_entry_from_statx (&found);
  status->position = acre_mounts_dup_position (mounts, real);
  status->real_path = g_steal_pointer (&real);
  return 0;
}

static int
survey_remote (GFile *file, AcreRootStatus *status, GCancellable *cancellable)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, ACRE_ENTRY_ATTRIBUTES, G_FILE_QUERY_INFO_NONE, cancellable, &error);

  if (info == NULL)
    return acre_errno_of_error (error);
  g_file_info_remove_attribute (info, G_FILE_ATTRIBUTE_STANDARD_IS_SYMLINK);
  status->entry = acre_entry_from_info (info, FALSE);
  status->position = g_file_get_uri (file);
  if (g_str_has_suffix (status->position, "/"))
    status->position[strlen (status->position) - 1] = '\0';
  return 0;
}

static void
survey_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const GPtrArray *files = data;
  g_autofree char *table = acre_mount_table_read ();
  g_autoptr (AcreMounts) mounts = acre_mounts_new (table, "/", FALSE);
  GArray *statuses = g_array_sized_new (FALSE, FALSE, sizeof (AcreRootStatus), files->len);

  g_array_set_clear_func (statuses, (GDestroyNotify) acre_root_status_clear);
  for (guint i = 0; i < files->len && !g_cancellable_is_cancelled (cancellable); i++) {
    GFile *file = files->pdata[i];
    AcreRootStatus status = { .entry = { .kind = ACRE_KIND_FOLDER, .owner = ACRE_NO_OWNER } };
    int failure = g_file_is_native (file) ? survey_local (g_file_peek_path (file), mounts, &status)
                                          : survey_remote (file, &status, cancellable);

    status.entry.error = MIN (failure, ACRE_ERRNO_UNKNOWN);
    g_array_append_val (statuses, status);
  }
  g_task_return_pointer (task, statuses, (GDestroyNotify) g_array_unref);
}

void
acre_survey_roots_async (GPtrArray *files,
                         GCancellable *cancellable,
                         GAsyncReadyCallback callback,
                         gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);

  g_task_set_task_data (task, files, (GDestroyNotify) g_ptr_array_unref);
  g_task_set_return_on_cancel (task, TRUE);
  acre_task_run_in_thread (task, survey_in_thread);
}

GArray *
acre_survey_roots_finish (GAsyncResult *result)
{
  return g_task_propagate_pointer (G_TASK (result), NULL);
}
