/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a folder into a tree store's tree, off the main thread. */

#pragma once

#include "tree/tree-store.h"

typedef enum {
  ACRE_BACKEND_AUTO, /* descriptors for a local folder, GFileEnumerator for any other */
  ACRE_BACKEND_GIO,
} AcreBackend;

typedef struct {
  AcreBackend backend;
  gboolean cross_mounts;
  const char *const *excludes; /* patterns, as for acre_excludes_new(); or NULL */
  const char *working_folder;  /* where a relative pattern may start, besides the root; or NULL */
  gboolean exclude_caches;     /* folders below the root that have a CACHEDIR.TAG */
} AcreScanOptions;

#define ACRE_TYPE_SCANNER (acre_scanner_get_type ())
G_DECLARE_FINAL_TYPE (AcreScanner, acre_scanner, ACRE, SCANNER, GObject)

/* The location to give acre_tree_new() for this root: its path on the host if it is native, and else its
 * URI. */
char *acre_scan_location (GFile *root);
/* An empty tree for the root. For a set of roots, from system/root-set.h, it is a combined one. */
AcreTree *acre_scan_new_tree (GFile *root);

/* Copies the options. The tree may be empty, or hold an earlier scan of the same root or set of roots. */
AcreScanner *acre_scanner_new (AcreTreeStore *store, GFile *root, const AcreScanOptions *options);

/* Copies the options, which hold for scans that start afterwards. The backend stays. */
void acre_scanner_set_options (AcreScanner *self, const AcreScanOptions *options);

/* How many entries a scan may read while the tree store's thread is busy with other things, at about 100
 * bytes each. The default is a few thousand, which suits a program that only waits for the scan. */
void acre_scanner_set_read_ahead (AcreScanner *self, guint n_entries);

/* Brings the folder, and all below it, in line with the disk. The tree fills in as the scan goes; entries
 * that are still there keep their handles; folders that have not been reached are marked unread. Several
 * scans may run at once. Cancelling completes at once, even if a file system hangs.
 *
 * Fails if the root is missing, not a folder, unreadable or unmounted on the way, with a G_IO_ERROR and a
 * message that names it. Any other unreadable entry is marked in the tree. A scan of the root sets the tree's
 * time. Of several roots one that fails is marked too, and the scan fails only if all do.
 *
 * The callback never runs inside an edit: the store has committed the scan's changes and emitted "changed".
 */
void acre_scanner_scan_async (AcreScanner *self,
                              AcreHandle folder,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer user_data);
gboolean acre_scanner_scan_finish (AcreScanner *self, GAsyncResult *result, GError **error);

/* Progress, beside the tree's own totals: the folder that was read last, or ACRE_NO_HANDLE. */
AcreHandle acre_scanner_get_current_folder (AcreScanner *self);
