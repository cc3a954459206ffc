/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which processes have which files open.
 *
 * Each list is an array of AcreOpenFile, with one for each process and file, and those of a process in a row.
 * It has what /proc shows this user: only root sees the processes of others, and a Flatpak sees none of the
 * host's. Making one may block. */

#pragma once

#include <gio/gio.h>

typedef struct {
  int pid;
  char *process;  /* its name, as bytes */
  char *path;     /* the file's last, as that process saw it; bytes */
  char *link;     /* leads to the file, in /proc. Only root may follow that of a mapping. */
  guint64 device; /* of a mapping on btrfs or overlayfs, this is not the number that stat() gives */
  guint64 inode;
  /* These two are 0 for a file that is only mapped, unless it is the process's program. */
  guint64 bytes;
  guint32 identity; /* from acre_identity() */
} AcreOpenFile;

/* Files that have no name left, and still take space because a process has them open or mapped. */
GArray *acre_open_files_list_deleted (void);

/* Files at or below a path without symbolic links that a process has open for writing. */
GArray *acre_open_files_list_written (const char *real_path);
