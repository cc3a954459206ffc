/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Remembered sites as bytes. docs/layout.md describes the format. */

#pragma once

#include "layout/branch.h"

/* Branches are written nearest the root first, and those that do not fit are left out. */
#define ACRE_SITE_FILE_MAX_SIZE (8 * 1024 * 1024)

GBytes *acre_site_file_write (const AcreBranch *root, double tuned_aspect);

/* Fails with G_IO_ERROR_NOT_SUPPORTED for a later version, and with G_IO_ERROR_INVALID_DATA for damage. */
AcreBranch *acre_site_file_read (GBytes *bytes, double *tuned_aspect, GError **error);
