/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Some folders open a file under more names than the one that they list: in another case or Unicode form,
 * with trailing dots, or by a FAT short name. Only the listed name may stand for the file. */

#pragma once

#include <glib.h>

/* These may block. `folder` is a descriptor that is open for reading. */

/* Whether the type of the file system rules out other spellings in this folder. */
gboolean acre_spelling_is_exact (int folder);

/* Reads the set of listed names, and moves the descriptor's position. Returns an errno value or 0.
 *
 * With `wanted`, it stops and leaves `listed` NULL once it is clear that these names can only mean
 * themselves. */
int acre_spelling_read_names (int folder, const char *const *wanted, GHashTable **listed);

/* Whether a file system could take two different names for the same. It knows no short names. */
gboolean acre_spelling_is_alike (const char *a, const char *b);

/* Whether FAT would list the name as another: it ends in a dot, or is a short one such as LONGFI~1.DAT. */
gboolean acre_spelling_is_fat_alias (const char *name);
