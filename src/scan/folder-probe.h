/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Asks a file system for a second opinion, by path, when one of its answers is in doubt. These calls block,
 * and are too slow to make for every entry. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Some file systems give every file one block in place of none. */
#define ACRE_TOKEN_BYTES 512

/* Does not follow a link. */
gboolean acre_probe_entry (GFile *file, AcreEntry *entry, GCancellable *cancellable);

/* The set of names that the folder lists, also those that cannot be measured. NULL if it cannot be listed. */
GHashTable *acre_probe_names (GFile *folder, GCancellable *cancellable);

/* A hash of the folder's names and of its files' lengths and times, and with `by_inode` of all inode numbers.
 * 0 if the folder is empty or cannot be listed. */
guint64 acre_probe_digest (GFile *folder, gboolean by_inode, GCancellable *cancellable);

/* Looks at some files in and below the folder, on its device. Returns whether any of them has more than a
 * token block. */
gboolean acre_probe_finds_blocks (GFile *folder, guint64 device, GCancellable *cancellable);
