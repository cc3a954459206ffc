/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A shell pattern that is matched as by fnmatch() with no flags, and fast against long paths. */

#pragma once

#include <glib.h>

typedef struct _AcreGlob AcreGlob;

AcreGlob *acre_glob_new (const char *pattern);
void acre_glob_free (AcreGlob *glob);
gboolean acre_glob_matches (const AcreGlob *glob, const char *text, gsize length);

/* The text that every match starts with. `rest` is set to the first wildcard, or to the pattern's end. */
char *acre_glob_dup_start (const char *pattern, const char **rest);

/* The pattern with its brackets, and the backslashes that escape nothing special, made literal. NULL if that
 * changes nothing. */
char *acre_glob_dup_plain_reading (const char *pattern);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreGlob, acre_glob_free)
