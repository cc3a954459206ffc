/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A Trash folder that is open for putting items in, or the reason why there is none. */

#pragma once

#include "remove/removal.h"

typedef struct {
  char *path;
  char *top;       /* of the disk, which the paths in its records start from; NULL for the home Trash */
  int files, info; /* descriptors, or -1 */
  int error;       /* an errno value, or 0 if it is open; ENOTSUP if the disk has no Trash */
} AcreTrashBin;

/* These create missing folders. */
AcreTrashBin *acre_trash_bin_open_home (void);
AcreTrashBin *acre_trash_bin_open_on_disk (const char *top);

/* Creates nothing. `top` may be NULL. */
AcreTrashBin *acre_trash_bin_open_existing (const char *path, const char *top);

void acre_trash_bin_free (AcreTrashBin *bin);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreTrashBin, acre_trash_bin_free)

/* The device number of the home Trash, or of the folder that it would be made in. */
guint64 acre_trash_bin_get_home_device (void);

/* The Path value that a record in this Trash has for an item at `path`. */
char *acre_trash_bin_dup_origin (const AcreTrashBin *bin, const char *path);
