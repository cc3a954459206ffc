/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two ways to read a folder. Every call may block, and so runs in a worker. Failures are errno values. */

#pragma once

#include "scan/folder-job.h"

typedef struct {
  /* Follows a symbolic link, and sets the job's entry. */
  gboolean (*open_root) (AcreFolderJob *job, GFile *root, GCancellable *cancellable, GError **error);

  /* Opens the folder. Sets the entry of a start job; the local reader also does for a job with an identity to
   * check. */
  int (*open) (AcreFolderJob *job, GCancellable *cancellable);

  /* Adds some more of the folder's names, measured or not. One thread at a time. */
  int (*list) (AcreFolderJob *job, AcreScanListing *listing, gboolean *more, GCancellable *cancellable);

  /* Fills in the record. Several threads at once. For a record that is known to be a mount, it does not wait
   * for that file system. */
  int (*measure) (AcreFolderJob *job, const char *name, AcreRecord *record, GCancellable *cancellable);

  /* May be NULL. A faster `measure` for the records from `start` on, none of which may be a known mount.
   * Records that it leaves unmeasured go through `measure`. */
  void (*measure_many) (AcreFolderJob *job, AcreScanListing *listing, guint start);

  /* The folder has been read, or has failed. Its subfolders may still have to be opened. */
  void (*finish) (AcreFolderJob *job);

  /* The folder and everything below it have been read. */
  void (*close) (AcreFolderJob *job);

  /* May be NULL. Where the names of a subfolder that is yet to be opened lie on its disk. Never 0. */
  guint64 (*locate) (const AcreFolderJob *job);
} AcreReader;

/* By descriptor: fast, and good for any depth. */
extern const AcreReader acre_local_reader;

/* By GFileEnumerator: good for any location. */
extern const AcreReader acre_gio_reader;
