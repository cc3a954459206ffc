/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Helpers for the scanner's and the watcher's tests: waiting for scans, comparing trees, and dropping
 * root. */

#pragma once

#include "scan/scanner.h"
#include "support.h"

typedef struct {
  char *location;
  AcreTreeStore *store;
  const AcreTree *tree;
  AcreScanner *scanner;
  GCancellable *cancellable;
  GAsyncResult *result; /* of the scan that was started last, once it has ended */
} Scan;

/* The URI of the set of these paths or URIs. */
char *dup_root_set (const char *first, ...) G_GNUC_NULL_TERMINATED;

/* `location` is a path or a URI. `options` may be NULL. */
Scan *scan_new (const char *location, const AcreScanOptions *options);
void scan_free (Scan *scan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Scan, scan_free)

void scan_start (Scan *scan, const char *relative);
/* Waits, and returns the scan's error or NULL. */
GError *scan_wait (Scan *scan);
/* Starts, waits, and asserts success. */
void scan_again (Scan *scan, const char *relative);
Scan *scan_once (const char *location, const AcreScanOptions *options);

gboolean scan_has (const Scan *scan, const char *relative);
/* These assert that the entry is there. */
AcreNode scan_node (const Scan *scan, const char *relative);
AcreHandle scan_handle (const Scan *scan, const char *relative);
AcreTotals scan_totals (const Scan *scan, const char *relative);

/* The first thing that tells the trees apart, or NULL. */
char *describe_difference (const AcreTree *tree, const AcreTree *expected);
void assert_same_tree (const AcreTree *tree, const AcreTree *expected);

/* The root's totals are those of `du -sx`. */
void assert_matches_du (const Scan *scan);

/* Makes a new scratch folder the current one, so that tests can use short paths. Returns its path. */
char *enter_new_folder (void);

/* Runs a program to its end. Returns whether it is installed and succeeded. */
gboolean run_program (const char *const *argv, char **output);

/* Belongs at the start of main(). */
void give_up_root (void);

/* Before acre_test_init(). Puts the scratch folder on tmpfs, except with `-m thorough`: a disk can take a
 * millisecond to remove each folder. */
void work_in_memory (char **argv);
