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

typedef struct {
  GPtrArray *files;
  AcreRepeats *repeats;
  AcreSizeChecks *size_checks;
} Survey;

static void
survey_free (gpointer data)
{
  Survey *survey = data;

  g_ptr_array_unref (survey->files);
  acre_repeats_unref (survey->repeats);
  acre_size_checks_unref (survey->size_checks);
  g_free (survey);
}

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

static gboolean
is_on_remote_mount (const AcreMounts *mounts, const char *real_path)
{
  g_auto (GStrv) names = g_strsplit (real_path + 1, "/", -1);
  const AcreMountNode *node = acre_mounts_get_root (mounts);
  gboolean is_remote = node->is_remote;

  for (gsize i = 0; names[i] != NULL && (node = acre_mount_node_child (node, names[i])) != NULL; i++)
    if (node->is_mount)
      is_remote = node->is_remote;
  return is_remote;
}

/* A file gets the checks that a scan of its folder would make. */
static void
check_file (const Survey *survey, GFile *file, AcreRootStatus *status, GCancellable *cancellable)
{
  g_autoptr (GFile) real = status->real_path != NULL
                               ? g_vfs_get_file_for_path (g_vfs_get_local (), status->real_path)
                               : g_object_ref (file);
  g_autoptr (GFile) folder = g_file_get_parent (real);
  AcreFolderJob *job = acre_folder_job_new (NULL, "");

  acre_size_checks_correct_entry (survey->size_checks, folder != NULL ? folder : real, job, &status->entry,
                                  cancellable);
  acre_folder_job_unref (job);
}

/* A folder claims its inode number before any root is scanned, since another root may show it again. */
static void
cross_check (const Survey *survey, GFile *file, AcreRootStatus *status, GCancellable *cancellable)
{
  if (status->entry.kind != ACRE_KIND_FOLDER) {
    check_file (survey, file, status, cancellable);
    return;
  }
  acre_size_checks_correct_folder (survey->size_checks, &status->entry);
  if (status->real_path != NULL)
    acre_repeats_add_root (survey->repeats, file, &status->entry);
}

static void
survey_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Survey *survey = data;
  const GPtrArray *files = survey->files;
  g_autofree char *table = acre_mount_table_read ();
  g_autoptr (AcreMounts) mounts = acre_mounts_new (table, "/", FALSE);
  GArray *statuses = g_array_sized_new (FALSE, FALSE, sizeof (AcreRootStatus), files->len);

  g_array_set_clear_func (statuses, (GDestroyNotify) acre_root_status_clear);
  for (guint i = 0; i < files->len && !g_cancellable_is_cancelled (cancellable); i++) {
    GFile *file = files->pdata[i];
    AcreRootStatus status = { .entry = { .kind = ACRE_KIND_FOLDER, .owner = ACRE_NO_OWNER } };
    int failure = g_file_is_native (file) ? survey_local (g_file_peek_path (file), mounts, &status)
                                          : survey_remote (file, &status, cancellable);

    if (failure == 0 && (status.real_path == NULL || is_on_remote_mount (mounts, status.real_path)))
      cross_check (survey, file, &status, cancellable);
    status.entry.error = MIN (failure, ACRE_ERRNO_UNKNOWN);
    g_array_append_val (statuses, status);
  }
  g_task_return_pointer (task, statuses, (GDestroyNotify) g_array_unref);
}

void
acre_survey_roots_async (AcreScanner *scanner,
                         GPtrArray *files,
                         GCancellable *cancellable,
                         GAsyncReadyCallback callback,
                         gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  const Survey survey = { files, acre_repeats_ref (acre_scanner_get_repeats (scanner)),
                          acre_size_checks_ref (acre_scanner_get_size_checks (scanner)) };

  g_task_set_task_data (task, g_memdup2 (&survey, sizeof survey), survey_free);
  g_task_set_return_on_cancel (task, TRUE);
  acre_task_run_in_thread (task, survey_in_thread);
}

GArray *
acre_survey_roots_finish (GAsyncResult *result)
{
  return g_task_propagate_pointer (G_TASK (result), NULL);
}
