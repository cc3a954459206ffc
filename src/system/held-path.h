/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Names a file through a descriptor, for a current folder that its absolute path cannot reach because a
 * folder above it may not be searched. GFile knows only absolute paths. */

#pragma once

#include <glib.h>

/* An absolute path that leads to this folder for as long as the process runs. NULL, with errno set, if the
 * folder cannot be opened. */
char *acre_held_path_new (const char *folder);

/* The path to show for one that may start with a held path. */
char *acre_held_path_dup_shown (const char *path);

/* Like realpath(), which fails below a held path. NULL if there is no such file. */
char *acre_path_dup_real (const char *path);
