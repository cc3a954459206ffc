/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the scanner offers to the root group: runs that read within one root. */

#pragma once

#include "scan/reader.h"
#include "scan/repeats.h"
#include "scan/size-checks.h"

/* A root, and what the scanner remembers of it between runs. */
typedef struct {
  GFile *file;
  char *location;
  const AcreReader *reader;

  guint64 device; /* recorded by the last scan of the root */
  guint64 inode;
  guint64 found_at; /* the scanner's latest run when that scan opened the root */

  guint n_runs;
  guint64 latest_run;
} AcreScanRoot;

void acre_scan_root_init (AcreScanRoot *root, GFile *file, AcreBackend backend);
void acre_scan_root_clear (AcreScanRoot *root);

/* As acre_scanner_scan_async() and acre_scanner_refresh_async(), for nodes that all belong to `root`. They
 * take the task, which the scanner is the source of. */
void acre_scanner_start_scan (AcreScanner *self, AcreScanRoot *root, AcreNode node, GTask *task);
void acre_scanner_start_refresh (
    AcreScanner *self, AcreScanRoot *root, const AcreRequest *requests, guint n_requests, GTask *task);

gboolean acre_scanner_crosses_mounts (AcreScanner *self);
AcreRepeats *acre_scanner_get_repeats (AcreScanner *self);
AcreSizeChecks *acre_scanner_get_size_checks (AcreScanner *self);
/* NULL if there is none. */
const AcreObserver *acre_scanner_get_observer (AcreScanner *self, gpointer *data);

/* An error that names the root, with this reason unless the code says enough. */
GError *acre_scan_describe_root_failure (const char *location, GIOErrorEnum code, const char *reason);

/* The errno value that comes closest to an error of GIO. */
int acre_errno_of_error (const GError *error);
