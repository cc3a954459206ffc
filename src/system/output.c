/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gathers small writes into large ones, and saves whole files atomically.
 *
 * g_file_replace() is not atomic for a local file: it writes in place if the file is new, has several links
 * or is reached by a symbolic link. g_file_set_contents() needs all the contents in memory. */

#include "system/output.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixoutputstream.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Larger saves system calls, and costs memory. */
#define CHUNK_SIZE (64 * 1024)

typedef struct {
  GConverter *compressor;
  AcreWriteFunc write;
  gconstpointer data;
  GCancellable *cancellable;
} Job;

void
acre_append_number (GString *text, const char *prefix, guint64 number)
{
  char digits[20], *first = digits + sizeof digits;

  do
    *--first = (char) ('0' + number % 10);
  while ((number /= 10) > 0);
  g_string_append (text, prefix);
  g_string_append_len (text, first, digits + sizeof digits - first);
}

static void
write_pending (AcreOutput *output)
{
  if (output->error == NULL && !g_cancellable_set_error_if_cancelled (output->cancellable, &output->error))
    g_output_stream_write_all (output->stream, output->pending->str, output->pending->len, NULL,
                               output->cancellable, &output->error);
  g_string_truncate (output->pending, 0);
}

gboolean
acre_output_continue (AcreOutput *output)
{
  if (output->pending->len >= CHUNK_SIZE)
    write_pending (output);
  return output->error == NULL;
}

static gboolean
run (const Job *job, GOutputStream *stream, GError **error)
{
  g_autoptr (GString) pending = g_string_sized_new (CHUNK_SIZE);
  g_autoptr (GOutputStream) packing = NULL;
  AcreOutput output = { pending, NULL, stream, job->cancellable };

  if (job->compressor != NULL) {
    output.stream = packing = g_converter_output_stream_new (stream, job->compressor);
    g_filter_output_stream_set_close_base_stream (G_FILTER_OUTPUT_STREAM (packing), FALSE);
  }

  job->write (&output, job->data);
  write_pending (&output);
  if (output.error != NULL) {
    g_propagate_error (error, output.error);
    return FALSE;
  }
  return packing == NULL || g_output_stream_close (packing, job->cancellable, error);
}

gboolean
acre_output_to_stream (GOutputStream *stream,
                       GConverter *compressor,
                       AcreWriteFunc write,
                       gconstpointer data,
                       GCancellable *cancellable,
                       GError **error)
{
  return run (&(Job){ compressor, write, data, cancellable }, stream, error);
}

/* Passes on the result of a system call. */
static gboolean
check (int result, GError **error)
{
  int reason = errno;

  if (result < 0)
    g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (reason), g_strerror (reason));
  return result >= 0;
}

static char *
dup_temp_name (void)
{
  g_autofree char *unique = g_uuid_string_random ();

  return g_strconcat (ACRE_TEMP_PREFIX, unique, NULL);
}

/* Where the file system allows, a temporary file has no name until it is whole, so that a program that is
 * killed leaves nothing behind. `alias` is then set to a path by which to link it. */
static int
open_temp (const char *folder, const char *temp, int mode, char **alias)
{
  int fd = access ("/proc/self/fd", X_OK) == 0 ? open (folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode) : -1;

  *alias = fd >= 0 ? g_strdup_printf ("/proc/self/fd/%d", fd) : NULL;
  return fd >= 0 ? fd : open (temp, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
}

/* Some file systems cannot sync, and some report a full disk only then, or on closing. */
static gboolean
sync_temp (int fd, GError **error)
{
  return fsync (fd) == 0 || errno == EINVAL || errno == ENOTSUP || check (-1, error);
}

/* `old` is NULL for a new file. */
static gboolean
write_and_rename (const Job *job, const char *path, int mode, const struct stat *old, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *name = dup_temp_name ();
  g_autofree char *temp = g_build_filename (folder, name, NULL);
  g_autofree char *alias = NULL;
  g_autoptr (GOutputStream) stream = NULL;
  int fd = open_temp (folder, temp, old != NULL ? 0600 : mode, &alias);

  if (!check (fd, error))
    return FALSE;

  /* Keeps the owner and group if permitted. If the group differs, it does not get the old group's
   * permissions. */
  if (old != NULL) {
    gboolean same_group = fchown (fd, old->st_uid, old->st_gid) == 0 || fchown (fd, -1, old->st_gid) == 0;

    fchmod (fd, old->st_mode & (same_group ? 0777 : 0707));
  }

  stream = g_unix_output_stream_new (fd, TRUE);
  if (run (job, stream, error) && sync_temp (fd, error) &&
      (alias == NULL || check (linkat (AT_FDCWD, alias, AT_FDCWD, temp, AT_SYMLINK_FOLLOW), error)) &&
      g_output_stream_close (stream, NULL, error) && check (g_rename (temp, path), error))
    return TRUE;
  g_unlink (temp);
  return FALSE;
}

/* The file that a path to a regular file leads to, or NULL. Below a held path only the given one reaches it.
 */
static char *
dup_target (const char *path)
{
  char *target = realpath (path, NULL);

  return target == NULL && errno == EACCES && !g_file_test (path, G_FILE_TEST_IS_SYMLINK) ? g_strdup (path)
                                                                                          : target;
}

static gboolean
save_local (const Job *job, const char *path, int mode, GError **error)
{
  g_autofree char *target = NULL;
  g_autoptr (GOutputStream) stream = NULL;
  struct stat old;
  int fd;

  if (stat (path, &old) < 0)
    return write_and_rename (job, path, mode, NULL, error);

  target = S_ISREG (old.st_mode) ? dup_target (path) : NULL;
  if (target != NULL)
    return check (access (target, W_OK), error) && write_and_rename (job, target, mode, &old, error);

  fd = open (path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
  if (!check (fd, error))
    return FALSE;
  stream = g_unix_output_stream_new (fd, TRUE);
  return run (job, stream, error) && g_output_stream_close (stream, NULL, error);
}

gboolean
acre_output_check_file (GFile *file, GError **error)
{
  const char *path = g_file_is_native (file) ? g_file_peek_path (file) : NULL;
  g_autofree char *target = NULL, *folder = NULL;
  struct stat old;

  if (path == NULL)
    return TRUE;
  if (stat (path, &old) == 0) {
    errno = EISDIR;
    if (!check (S_ISDIR (old.st_mode) ? -1 : access (path, W_OK), error))
      return FALSE;
    /* Only a regular file is replaced, and so needs a temporary file beside it. */
    target = S_ISREG (old.st_mode) ? dup_target (path) : NULL;
    if (target == NULL)
      return TRUE;
  } else if (errno != ENOENT) {
    return check (-1, error);
  }
  folder = g_path_get_dirname (target != NULL ? target : path);
  return check (access (folder, W_OK), error);
}

static gboolean
save_remote (const Job *job, GFile *file, GError **error)
{
  g_autofree char *name = dup_temp_name ();
  g_autoptr (GFile) folder = g_file_get_parent (file);
  g_autoptr (GFile) temp = g_file_get_child (folder != NULL ? folder : file, name);
  g_autoptr (GFileOutputStream) stream = g_file_create (temp, G_FILE_CREATE_NONE, job->cancellable, error);

  if (stream == NULL)
    return FALSE;
  if (run (job, G_OUTPUT_STREAM (stream), error) &&
      g_output_stream_close (G_OUTPUT_STREAM (stream), job->cancellable, error) &&
      g_file_move (temp, file, G_FILE_COPY_OVERWRITE, job->cancellable, NULL, NULL, error))
    return TRUE;

  g_output_stream_close (G_OUTPUT_STREAM (stream), NULL, NULL);
  g_file_delete (temp, NULL, NULL);
  return FALSE;
}

gboolean
acre_output_to_file (GFile *file,
                     int mode,
                     GConverter *compressor,
                     AcreWriteFunc write,
                     gconstpointer data,
                     GCancellable *cancellable,
                     GError **error)
{
  const Job job = { compressor, write, data, cancellable };

  return g_file_is_native (file) ? save_local (&job, g_file_peek_path (file), mode, error)
                                 : save_remote (&job, file, error);
}
