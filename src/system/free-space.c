/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides whether a disk is short of space. */

#include "system/free-space.h"

#include <sys/statvfs.h>
#include <unistd.h>

/* A nearly full disk with this much left is not short of space: the remembered visits take a quarter of it at
 * most. A disk with less than the minimum is always short of space. */
#define AMPLE_BYTES ((guint64) 1 << 30)
#define AMPLE_INODES 10000
#define MIN_BYTES ((guint64) 8 << 20)

char *
acre_dup_existing_folder (const char *path)
{
  char *folder = g_canonicalize_filename (path, NULL);

  while (access (folder, F_OK) != 0 && !g_str_equal (folder, "/")) {
    g_autofree char *missing = folder;

    folder = g_path_get_dirname (missing);
  }
  return folder;
}

gboolean
acre_disk_is_short_of_space (const char *folder)
{
  g_autofree char *existing = acre_dup_existing_folder (folder);
  struct statvfs status;
  guint64 used, available;

  if (statvfs (existing, &status) != 0 || status.f_blocks == 0)
    return FALSE;
  used = (guint64) (status.f_blocks - status.f_bfree) * status.f_frsize;
  available = (guint64) status.f_bavail * status.f_frsize;
  return available < MIN_BYTES || (used > ACRE_NEARLY_FULL * (used + available) && available < AMPLE_BYTES) ||
         (status.f_favail < (1 - ACRE_NEARLY_FULL) * status.f_files && status.f_favail < AMPLE_INODES);
}
