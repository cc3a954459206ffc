/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How full the file system of a folder is. */

#pragma once

#include <gio/gio.h>

typedef struct {
  guint64 size;
  guint64 used;
  guint64 free;   /* to this user: blocks reserved for root are neither used nor free */
  guint64 inodes; /* 0 where the file system has no limit, or does not tell */
  guint64 free_inodes;
  gboolean whole; /* the folder is the top of its volume */

  /* For a set of roots, whose figures are sums over their disks. */
  guint n_disks;
  gboolean has_full_disk; /* one of them is nearly full */
} AcreDiskSpace;

/* May block. The size is 0 if the location has none to tell. */
AcreDiskSpace acre_disk_space_query (GFile *folder, GCancellable *cancellable);

void acre_disk_space_query_async (GFile *folder,
                                  GCancellable *cancellable,
                                  GAsyncReadyCallback callback,
                                  gpointer user_data);
/* FALSE if cancelled, or if the location has no size to tell. */
gboolean acre_disk_space_query_finish (GAsyncResult *result, AcreDiskSpace *space);

/* Whether more than nine tenths of its blocks or of its inodes are used. Meters then take the warning color.
 */
gboolean acre_disk_space_is_nearly_full (const AcreDiskSpace *space);

/* A phrase such as "No room for more files" if the inodes are used up, or nearly so while the blocks are not.
 * Otherwise NULL. */
char *acre_disk_space_describe_inodes (const AcreDiskSpace *space);

/* Whether this user can write a new file of this size on the disk that a local folder is on, or would be made
 * on. TRUE if there is no telling. May block. */
gboolean acre_disk_can_store (const char *folder, guint64 bytes);
