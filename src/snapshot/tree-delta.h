/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The difference between two trees as bytes, which turn either tree into the other. A delta holds all that a
 * visit does but the entries' identities, which change whenever a disk gets another device number. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Only reads the trees. Both are combined, or neither is. */
GBytes *acre_delta_new (const AcreTree *before, const AcreTree *after);

/* Takes time in proportion to the delta, keeps the handles of the entries that remain, and commits. Returns
 * FALSE if the delta is malformed or was not made from this tree, which is then neither of the two. */
gboolean acre_delta_apply (GBytes *delta, gboolean backwards, AcreTree *tree);

/* `name` is NULL for the folder itself, and else that of a folder in it. */
typedef void (*AcreGrowthFunc) (const char *name, gint64 growth, gpointer data);

/* Reports how the disk usage changed of the folder with these names below the root, and of the folders in it.
 * One may be reported not at all, or twice. */
void acre_delta_list_growth (GBytes *delta, const char *const *names, AcreGrowthFunc func, gpointer data);

/* Compresses, with a checksum. */
GBytes *acre_delta_pack (GBytes *delta);
/* NULL if it is damaged. */
GBytes *acre_delta_unpack (GBytes *packed);
