/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds out in a worker what each of several roots is, and where it lies in its file system. */

#pragma once

#include <gio/gio.h>

#include "scan/scanner.h"

typedef struct {
  AcreEntry entry; /* of what a symbolic link leads to. Its `error` is set if the root cannot be measured. */
  char *real_path; /* NULL unless it is local */
  /* A name for the file system, and then the path in it without a final slash. It is the same through any
   * symbolic link or bind mount, and starts with the position of each folder that holds the root. NULL after
   * an error. */
  char *position;
} AcreRootStatus;

void acre_root_status_clear (AcreRootStatus *status);

/* Takes `files`, an array of GFile. Cancelling completes at once, even if a file system hangs. */
void acre_survey_roots_async (AcreScanner *scanner,
                              GPtrArray *files,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer user_data);
/* An AcreRootStatus for each file. NULL if cancelled. */
GArray *acre_survey_roots_finish (GAsyncResult *result);
