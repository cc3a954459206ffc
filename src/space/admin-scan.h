/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Has acreage-helper scan a folder as root, through pkexec, which asks polkit. */

#pragma once

#include "space/measure.h"

typedef struct {
  AcreTree *tree;
  AcreAccount *account; /* NULL unless it was asked for, and the disk has a size */
} AcreAdminScan;

void acre_admin_scan_free (AcreAdminScan *scan);

/* Whether pkexec and the helper are there. They are not in a Flatpak. */
gboolean acre_admin_scan_is_available (void);

/* Blocks, also while the user is asked. Progress starts once the user has been authorized. Fails with
 * G_IO_ERROR_CANCELLED if the prompt was dismissed too, and with G_IO_ERROR_PERMISSION_DENIED if polkit
 * refused. */
AcreAdminScan *acre_admin_scan_run (const char *path,
                                    gboolean with_account,
                                    AcreMeasureProgressFunc progress,
                                    gpointer data,
                                    GCancellable *cancellable,
                                    GError **error);

/* A command for a terminal that pipes such a scan of an absolute path into the command `reader`, and needs
 * only sudo and find. It is UTF-8 on one line, for bash or zsh. */
char *acre_admin_scan_dup_command (const char *path, const char *reader);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreAdminScan, acre_admin_scan_free)
