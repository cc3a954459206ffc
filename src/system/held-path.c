/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Names a file through a descriptor, where its absolute path cannot reach it. */

#include "system/held-path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PREFIX "/proc/self/fd/"

char *
acre_held_path_new (const char *folder)
{
  int fd = open (folder, O_PATH | O_DIRECTORY | O_CLOEXEC);

  return fd >= 0 ? g_strdup_printf (PREFIX "%d", fd) : NULL;
}

char *
acre_held_path_dup_shown (const char *path)
{
  const char *rest = g_str_has_prefix (path, PREFIX) ? strchrnul (path + strlen (PREFIX), '/') : NULL;
  g_autofree char *link = rest != NULL ? g_strndup (path, rest - path) : NULL;
  g_autofree char *folder = link != NULL ? g_file_read_link (link, NULL) : NULL;

  return folder != NULL && *folder == '/' ? g_build_filename (folder, rest, NULL) : g_strdup (path);
}

char *
acre_path_dup_real (const char *path)
{
  char *real = realpath (path, NULL);
  int fd = real == NULL && errno == EACCES ? open (path, O_PATH | O_CLOEXEC) : -1;

  if (fd >= 0) {
    g_autofree char *link = g_strdup_printf (PREFIX "%d", fd);

    real = g_file_read_link (link, NULL);
    close (fd);
  }
  return real;
}
