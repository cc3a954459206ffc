/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file that holds one remembered visit: a tree with all its details, and the layout's sites.
 *
 * A damaged file fails as G_IO_ERROR_INVALID_DATA, and one of a later version as G_IO_ERROR_NOT_SUPPORTED. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Atomic, and readable only by its owner. `sites` may be NULL. */
gboolean acre_visit_file_save (const char *path, const AcreTree *tree, GBytes *sites, GError **error);

/* Reads only as far as the root's size. */
gboolean acre_visit_file_peek (const char *path, guint64 *bytes, GError **error);

/* `sites` may be NULL, and is set to NULL if the file has none. */
AcreTree *acre_visit_file_load (const char *path, GBytes **sites, GCancellable *cancellable, GError **error);
