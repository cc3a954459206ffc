/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies a local file or folder, for a move that no rename can make. */

#pragma once

#include <gio/gio.h>

/* `destination` must not exist. The copy keeps modes, times, extended attributes, links of both kinds and
 * special files, and is on the disk when this returns. It fails at a mount. After a failure, what was copied
 * so far is the caller's to delete. May block. */
gboolean
acre_copy_tree (const char *source, const char *destination, GCancellable *cancellable, GError **error);
