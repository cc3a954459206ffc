/* How full the file system of a folder is. */

#pragma once

#include <gio/gio.h>

typedef struct {
  guint64 size;
  guint64 used;
  guint64 free;   /* to this user: blocks reserved for root are neither used nor free */
  gboolean whole; /* the folder is the top of its volume */
} AcreDiskSpace;

void acre_disk_space_query_async (GFile *folder,
                                  GCancellable *cancellable,
                                  GAsyncReadyCallback callback,
                                  gpointer user_data);
/* FALSE if cancelled, or if the location has no size to tell. */
gboolean acre_disk_space_query_finish (GAsyncResult *result, AcreDiskSpace *space);
