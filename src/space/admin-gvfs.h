/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scans a folder as root through the admin:// backend of the host's GVfs, which asks polkit. That is the only
 * way from inside a Flatpak. */

#pragma once

#include "space/admin-scan.h"

gboolean acre_admin_gvfs_is_available (void);

/* As acre_admin_scan_run(), for a path of the host. The result has no account. It is slow, since the backend
 * asks polkit again for each folder. */
AcreAdminScan *acre_admin_gvfs_run (const char *path,
                                    AcreMeasureProgressFunc progress,
                                    gpointer data,
                                    GCancellable *cancellable,
                                    GError **error);
