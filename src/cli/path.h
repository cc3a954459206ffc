/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a path from the command line absolute, so that it names what it names to any other program. */

#pragma once

#include <glib.h>

/* Symbolic links stay in the result, unless ".." leads out of one. What follows the last ".." need not exist.
 * NULL with errno set if the way up to there, or the current folder, is missing. */
char *acre_path_make_absolute (const char *path);
