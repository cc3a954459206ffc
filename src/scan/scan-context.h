/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The settings that the workers of one scan share, and the steps that they take with them: open a folder,
 * list it, and measure or skip its entries. */

#pragma once

#include "scan/excludes.h"
#include "scan/reader.h"
#include "scan/repeats.h"
#include "scan/size-checks.h"

typedef struct {
  const AcreReader *reader;
  GFile *root;
  char *location;
  GStrv all_roots; /* for acre_mounts_new_among(), or NULL */
  AcreExcludes *excludes;
  gboolean exclude_caches;
  AcreRepeats *repeats;
  AcreSizeChecks *size_checks;
  gboolean cross_mounts;
  AcreReadHooks hooks; /* all NULL without an observer */
  GCancellable *cancellable;

  /* The root must match these, unless both are 0; on a network or FUSE mount only the device. Opening the
   * root sets them. */
  guint64 root_device;
  guint64 root_inode;

  const AcreExcludeMatcher *matcher; /* set by opening the root */

  /* Set by opening a local root. */
  char *real_root;
  AcreMounts *mounts;
} AcreScanContext;

void acre_scan_context_clear (AcreScanContext *context);

/* Errors name the root. Afterwards the context no longer changes, and any number of threads may use it. */
gboolean acre_scan_context_open_root (AcreScanContext *context, AcreFolderJob *root, GError **error);

/* Fails if the root is no longer the folder that was opened. */
gboolean acre_scan_context_check_root (const AcreScanContext *context, GError **error);

/* An error about the root, from an errno value. */
GError *acre_scan_context_root_error (const AcreScanContext *context, int number);

/* Opens the folder if need be, and collects its next names. Returns whether there are more. */
gboolean
acre_scan_context_list (const AcreScanContext *context, AcreFolderJob *job, AcreScanListing *listing);

/* Completes the records from `start` on, and creates a job for each subfolder that is to be read. */
void acre_scan_context_measure (const AcreScanContext *context,
                                AcreFolderJob *job,
                                AcreScanListing *listing,
                                guint start);

/* Ends the job. Closes it, and each ancestor, once it has no unfinished child job. */
void acre_scan_context_finish_job (const AcreScanContext *context, AcreFolderJob *job);
