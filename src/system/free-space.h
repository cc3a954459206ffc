/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whether the disk of a local folder has room for what Acreage could do without. These may block. */

#pragma once

#include <glib.h>

/* The share of a disk's blocks or inodes. */
#define ACRE_NEARLY_FULL 0.9

/* The path, or the nearest folder above it that exists. */
char *acre_dup_existing_folder (const char *path);

/* About the disk that the folder is on, or would be made on. */
gboolean acre_disk_is_short_of_space (const char *folder);
