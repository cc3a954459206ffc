/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gets from a LOCATION on the command line to a tree. These block, and run the main context meanwhile. */

#pragma once

#include "cli/options.h"

/* A path or a URI, which need not exist. Fails, with the bare reason, if a path leads through a missing
 * folder. */
GFile *acre_file_from_argument (const char *argument, GError **error);

/* Mounts it if it has to. Fails if it plainly cannot be saved, which is better known before a long scan. */
gboolean acre_check_target (const char *argument, GError **error);

/* Mounts it if it has to and no password is needed. `file` is set to NULL for standard input. */
gboolean acre_location_find (const char *argument, GFile **file, gboolean *is_snapshot, GError **error);
/* The same for all of a command's locations as one. Several give a set of roots, and so does a file that is
 * no snapshot. */
gboolean acre_location_find_roots (char **arguments, GFile **file, gboolean *is_snapshot, GError **error);

gboolean
acre_location_scan (AcreScanner *scanner, AcreTreeStore *store, GCancellable *cancellable, GError **error);

/* Scans a folder, or reads a snapshot and applies the excludes to it. */
AcreTreeStore *acre_location_load (const char *argument, const AcreOptions *options, GError **error);
/* The same for what acre_location_find_roots() makes of the options' locations. */
AcreTreeStore *acre_location_load_all (const AcreOptions *options, GError **error);
/* The same, but it refuses a snapshot. */
AcreTreeStore *acre_location_load_files (const AcreOptions *options, GError **error);

/* Names each unreadable entry on standard error, and returns the exit status that goes with the tree. With a
 * set of AcreHandle, skips those in it, and adds the others. */
AcreExit acre_location_print_unreadable (const AcreTree *tree, GHashTable *named);
