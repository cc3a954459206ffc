/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What XFS tells of itself. A `folder` is any folder, opened for reading. None of this needs a privilege. */

#pragma once

#include <gio/gio.h>

/* Whether it is on XFS, made with reflinks. */
gboolean acre_xfs_can_share (int folder);

/* What df counts as used and no file has: the inodes and trees, and free blocks that XFS holds back. This
 * goes through the map of the whole disk. Both are 0 if the folder is not on XFS. */
void acre_xfs_read_overhead (int folder,
                             guint64 *metadata_bytes,
                             guint64 *reserved_bytes,
                             GCancellable *cancellable);
