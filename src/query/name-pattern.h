/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Matches names against what a user typed, ignoring case in every script.
 *
 * A name matches if it contains the text, or if the text as a glob (`*`, `?`, `[a-z]`, `[!a-z]`) covers all
 * of it. A letter with an accent is the same as one character or as two. Bytes that are not UTF-8 count as
 * Latin-1, and can also be typed the way they are shown, as in \xE9. */

#pragma once

#include <glib.h>

/* For one thread at a time. */
typedef struct _AcreNamePattern AcreNamePattern;

AcreNamePattern *acre_name_pattern_new (const char *text);
void acre_name_pattern_free (AcreNamePattern *pattern);

/* The name has at most ACRE_NAME_MAX bytes. */
gboolean acre_name_pattern_matches (AcreNamePattern *pattern, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreNamePattern, acre_name_pattern_free)
