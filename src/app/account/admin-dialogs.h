/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scanning as administrator, as the user sees it. */

#pragma once

#include <gtk/gtk.h>

#include "space/admin-scan.h"

/* For a path of the host. Shows progress and Cancel while polkit asks and the helper scans. For the top of a
 * disk, the result has its account. A Flatpak goes through admin://. If that fails, or there is no pkexec, it
 * shows a command for a terminal instead. The task's source object is the window. */
void
acre_admin_scan_async (GtkWidget *window, const char *path, GAsyncReadyCallback callback, gpointer user_data);
/* NULL without an error if the user cancelled, or was given the command. */
AcreAdminScan *acre_admin_scan_finish (GAsyncResult *result, GError **error);
