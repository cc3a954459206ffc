/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts each shared block of one disk once. Its memory grows with the runs of shared blocks, and not with
 * the files: an extent that is not shared is never stored. */

#pragma once

#include "space/extents.h"

typedef struct _AcreExtentSet AcreExtentSet;

AcreExtentSet *acre_extent_set_new (void);
void acre_extent_set_free (AcreExtentSet *set);

/* Returns the bytes of the extent that no earlier one covered. */
guint64 acre_extent_set_add (AcreExtentSet *set, const AcreExtent *extent);

/* How many runs it stores. */
guint acre_extent_set_count (const AcreExtentSet *set);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreExtentSet, acre_extent_set_free)
