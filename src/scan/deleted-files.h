/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Files that have no name left, and still take space because a process has them open or mapped. */

#pragma once

#include <gio/gio.h>

typedef struct {
  int pid;
  char *process;  /* its name, as bytes */
  char *path;     /* the file's last, as that process saw it; bytes */
  guint64 device; /* of a mapping on btrfs or overlayfs, this is not the number that stat() gives */
  guint64 inode;
  /* These two are 0 for a file that is only mapped, unless it is the process's program. */
  guint64 bytes;
  guint32 identity; /* from acre_identity() */
} AcreDeletedFile;

/* An array of AcreDeletedFile, with one for each process and file. It has what /proc shows this user: only
 * root sees the processes of others, and a Flatpak sees none of the host's. May block. */
GArray *acre_deleted_files_list (void);
