/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file system that holds a path, and the places where it is mounted. */

#pragma once

#include <gio/gio.h>

#include "system/mounts.h"

typedef struct {
  char *mount;      /* the mount point on the way to the path */
  char *type;       /* as in the mount table; empty if that has no line for it */
  char *device;     /* "major:minor" */
  GStrv tops;       /* every visible mount point of the file system, those nearest its top first */
  gboolean partial; /* none of them shows its top, or on btrfs the top of a subvolume */
  char *table;      /* the mount table's text */
  int fd;           /* a folder on it, opened for reading if any may be */
} AcreDisk;

/* Fails with a message that names the path. May block. */
AcreDisk *acre_disk_open (const char *path, GError **error);
void acre_disk_free (AcreDisk *disk);

/* Whether a file that a process has open lies on it. `link` leads to the file, and `pid` is the process. */
gboolean acre_disk_holds (const AcreDisk *disk, int pid, const char *link);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreDisk, acre_disk_free)
