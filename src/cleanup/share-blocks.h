/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lets equal files share their blocks on disk, which frees the space and keeps every copy. The kernel
 * compares and shares in one step, so a file that has changed meanwhile is left as it is. */

#pragma once

#include <gio/gio.h>

/* Whether the file lies on btrfs or XFS. */
gboolean acre_can_share_blocks (int fd);

/* `paths` are local, and all files or all folders. Each shares the blocks of the first. It goes on after a
 * failure, and reports the first. Blocks. */
gboolean acre_share_blocks (const char *const *paths, GCancellable *cancellable, GError **error);
