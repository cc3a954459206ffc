/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the scans of ncdu, gdu and QDirStat, and writes ncdu's. All of these block: call them in a worker. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Format, compression and encoding are told from the content. The tree has the location and time that the
 * snapshot states. An error names the cause and its position. If the tree may be wrong, a `warning` that is
 * not NULL is set to a sentence for the user. */
AcreTree *
acre_snapshot_read (GInputStream *stream, char **warning, GCancellable *cancellable, GError **error);
AcreTree *acre_snapshot_load (GFile *file, char **warning, GCancellable *cancellable, GError **error);

/* Whether a regular file is meant as a snapshot, whole or damaged: it starts like one, or is named like one.
 */
gboolean acre_snapshot_is_likely (GFile *file, GCancellable *cancellable);

gboolean
acre_snapshot_write (const AcreTree *tree, GOutputStream *stream, GCancellable *cancellable, GError **error);
/* Atomic: after a failure the old file is whole. A name that ends in .gz or .zst is compressed. */
gboolean acre_snapshot_save (const AcreTree *tree, GFile *file, GCancellable *cancellable, GError **error);
