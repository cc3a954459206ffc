/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a deletion gave back to the disk, and what holds the rest. */

#pragma once

#include <glib.h>

/* A process that keeps deleted files open or mapped. Their space comes back when it closes them or ends. */
typedef struct {
  int pid;
  char *process; /* its name, as bytes */
  guint64 bytes; /* a file that several processes hold counts for each */
  guint n_files;
  char *path; /* of the largest, as bytes */
} AcreHolder;

/* deleted_bytes = bytes + open_bytes + linked_bytes + unexplained_bytes */
typedef struct {
  guint64 deleted_bytes; /* the disk usage of all that was deleted, each file once */

  guint64 bytes;        /* came back */
  guint64 open_bytes;   /* is held by `holders` */
  guint64 linked_bytes; /* belongs to files that keep another hard link */
  /* Did not come back, for a reason that cannot be seen: blocks shared with a copy or a snapshot,
   * compression, or a process of another user or outside the sandbox. */
  guint64 unexplained_bytes;

  /* The part of `bytes` that only filled up root's reserve again, so df does not show it as available. */
  guint64 reserved_bytes;
  gboolean may_follow; /* this file system frees late, so unexplained bytes may yet come back */
  gboolean measured;   /* if not, as on a server, `bytes` is the size of what was deleted and is not held */

  AcreHolder *holders; /* the largest first */
  guint n_holders;
} AcreFreed;
