/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds folders that a file system shows under several paths, as when it presents a link as the folder that
 * it points to. Such file systems may also give different folders one inode number, or one folder several,
 * so a number is only ever a reason to compare the folders.
 *
 * All functions may block, and any thread may call them. */

#pragma once

#include "scan/folder-job.h"

/* Remembers, across the scans of one tree, the path at which each inode number is counted. */
typedef struct _AcreRepeats AcreRepeats;

AcreRepeats *acre_repeats_new (void);
AcreRepeats *acre_repeats_ref (AcreRepeats *repeats);
void acre_repeats_unref (AcreRepeats *repeats);

/* A root is counted at its own path. */
void acre_repeats_add_root (AcreRepeats *repeats, GFile *root, const AcreEntry *entry);

/* Whether this native folder is counted at another path. If not, it is taken to be counted at this one. */
gboolean
acre_repeats_check (AcreRepeats *repeats, GFile *folder, const AcreEntry *entry, GCancellable *cancellable);

/* Records that nothing in or below this native folder is counted. */
void acre_repeats_add_skipped (AcreRepeats *repeats, GFile *folder);

/* The folder's inode number, or a number made from its path if another folder has the same. */
guint64 acre_repeats_get_distinct_inode (AcreRepeats *repeats, GFile *folder, const AcreEntry *entry);
