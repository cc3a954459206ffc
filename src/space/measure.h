/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes accounts. All of these block, and only read. */

#pragma once

#include "space/account.h"
#include "tree/tree.h"

/* Called many times a second, in the measuring thread, with what has been counted so far. */
typedef void (*AcreMeasureProgressFunc) (guint64 n_files, guint64 bytes, gpointer data);

/* Goes through all of the disk that holds the local path, in every place where it is mounted. `progress` may
 * be NULL. Fails if the path cannot be reached or its file system has no size, or when cancelled. */
AcreAccount *acre_account_measure (const char *path,
                                   AcreMeasureProgressFunc progress,
                                   gpointer data,
                                   GCancellable *cancellable,
                                   GError **error);

/* Reads no folder: it has only the parts that the kernel can tell at once, and the rest is unknown. */
AcreAccount *acre_account_query (GFile *location, GCancellable *cancellable, GError **error);

/* Reads those parts again, into an account that is still the caller's alone. */
gboolean
acre_account_refresh (AcreAccount *account, GFile *location, GCancellable *cancellable, GError **error);

/* Takes the files, the Trash and the unreadable items from a scan. That is right for a scan of the whole disk
 * and no other, unless files can share blocks. This one does not block. */
void acre_account_take_tree (AcreAccount *account, const AcreTree *tree);
