/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells whether a folder is tagged as a cache. */

#include "system/cache-tag.h"

#include <fcntl.h>
#include <gio/gunixinputstream.h>
#include <sys/stat.h>

static gboolean
starts_with_signature (GInputStream *stream, GCancellable *cancellable)
{
  char start[sizeof ACRE_CACHE_TAG_SIGNATURE] = "";

  return g_input_stream_read_all (stream, start, sizeof start - 1, NULL, cancellable, NULL) &&
         g_str_equal (start, ACRE_CACHE_TAG_SIGNATURE);
}

gboolean
acre_cache_tag_is_at (int at, const char *folder)
{
  g_autofree char *path = g_strconcat (folder, "/" ACRE_CACHE_TAG_NAME, NULL);
  g_autoptr (GInputStream) stream = NULL;
  struct stat status;
  int fd;

  /* Opening a device can have effects, and opening a pipe can block. */
  if (fstatat (at, path, &status, AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT) < 0 || !S_ISREG (status.st_mode))
    return FALSE;
  fd = openat (at, path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  if (fd < 0)
    return FALSE;
  stream = g_unix_input_stream_new (fd, TRUE);
  return fstat (fd, &status) == 0 && S_ISREG (status.st_mode) && starts_with_signature (stream, NULL);
}

gboolean
acre_cache_tag_is_in (GFile *folder, GCancellable *cancellable)
{
  g_autoptr (GFile) tag = NULL;
  g_autoptr (GFileInfo) info = NULL;
  g_autoptr (GFileInputStream) stream = NULL;

  if (g_file_is_native (folder))
    return acre_cache_tag_is_at (AT_FDCWD, g_file_peek_path (folder));

  tag = g_file_get_child (folder, ACRE_CACHE_TAG_NAME);
  info = g_file_query_info (tag, G_FILE_ATTRIBUTE_STANDARD_TYPE "," G_FILE_ATTRIBUTE_STANDARD_IS_SYMLINK,
                            G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, NULL);
  if (info == NULL || g_file_info_get_attribute_boolean (info, G_FILE_ATTRIBUTE_STANDARD_IS_SYMLINK) ||
      g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_STANDARD_TYPE) != G_FILE_TYPE_REGULAR)
    return FALSE;
  stream = g_file_read (tag, cancellable, NULL);
  return stream != NULL && starts_with_signature (G_INPUT_STREAM (stream), cancellable);
}
