/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a path from the command line absolute. GIO would do so by spelling alone: it takes "link/.." for the
 * folder that holds the link, and a current folder that has been deleted for "/". */

#include "cli/path.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "system/held-path.h"

/* The length up to the end of the last ".." among the names, or 0. */
static gsize
length_through_dot_dot (const char *path)
{
  gsize length = 0;

  for (const char *dots = path; (dots = strstr (dots, "..")) != NULL; dots += 2)
    if ((dots == path || dots[-1] == '/') && (dots[2] == '/' || dots[2] == '\0'))
      length = dots + 2 - path;
  return length;
}

static gboolean
is_same_file (const char *path, const char *other)
{
  struct stat first, second;

  return stat (path, &first) == 0 && stat (other, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

static gboolean
is_out_of_reach (const char *path)
{
  struct stat status;

  return stat (path, &status) != 0 && errno == EACCES;
}

char *
acre_path_make_absolute (const char *path)
{
  gsize length = length_through_dot_dot (path);
  g_autofree char *start = length > 0 ? g_strndup (path, length) : g_strdup (*path == '/' ? "/" : ".");
  g_autofree char *folder = g_canonicalize_filename (start, NULL);

  if (!is_same_file (start, folder)) {
    g_free (folder);
    folder = acre_path_dup_real (start);
  }
  if (folder != NULL && is_out_of_reach (folder)) {
    g_free (folder);
    folder = acre_held_path_new (start);
  }
  return folder != NULL ? g_canonicalize_filename (path + length + strspn (path + length, "/"), folder)
                        : NULL;
}
