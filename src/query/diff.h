/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What grew, shrank, came and went between two trees. Entries are paired by their paths below the roots. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Immutable and atomically counted. It borrows nothing from either tree. */
typedef struct _AcreDiff AcreDiff;

typedef enum {
  ACRE_CHANGE_GREW,
  ACRE_CHANGE_SHRANK,
  ACRE_CHANGE_ADDED,
  ACRE_CHANGE_REMOVED,
} AcreChangeKind;

/* A share of the difference, attributed to the deepest entry responsible. No byte is in two changes, so their
 * growth adds up to that of the root. */
typedef struct {
  gint64 growth;
  guint64 before, after; /* the whole entry's sizes; of a folder, they may differ by more than `growth` */
  AcreHandle nearest;    /* in the later tree: the entry, or if it was removed the closest folder above */
  guint32 n_merged; /* if not 0, this stands for so many changes in the folder, none of which stands out */
  guint32 step;     /* private */
  guint8 kind;      /* AcreChangeKind */
  guint8 is_folder;
  guint8 is_rest;    /* what remains of an added or removed folder, most of which is another change */
  guint8 unmeasured; /* in one tree it is excluded, a mount or unreadable, so the disk may not have changed */
} AcreChange;

/* Safe in a worker while others read the same trees. Returns NULL when cancelled. If `before` is an untouched
 * copy of what `after` once was, folders that have not changed since cost nothing. */
AcreDiff *
acre_diff_new (const AcreTree *before, const AcreTree *after, AcreMetric metric, GCancellable *cancellable);
/* The same for one folder of `after`, which then takes the place of the root in all that follows. */
AcreDiff *acre_diff_new_below (const AcreTree *before,
                               const AcreTree *after,
                               AcreNode folder,
                               AcreMetric metric,
                               GCancellable *cancellable);
/* The same, as if neither tree had the folder `ignored` of `after`, nor the new folders that hold only that.
 * It has no effect unless it lies below `folder`, and may be ACRE_NO_NODE. */
AcreDiff *acre_diff_new_without (const AcreTree *before,
                                 const AcreTree *after,
                                 AcreNode folder,
                                 AcreNode ignored,
                                 AcreMetric metric,
                                 GCancellable *cancellable);
AcreDiff *acre_diff_ref (AcreDiff *diff);
void acre_diff_unref (AcreDiff *diff);

/* How much a node of `after` grew, or below 0 shrank; 0 for a node that the diff has not seen. */
gint64 acre_diff_growth (const AcreDiff *diff, AcreNode node);

/* The sum of all increases, and that of all decreases. */
guint64 acre_diff_gained (const AcreDiff *diff);
guint64 acre_diff_lost (const AcreDiff *diff);

/* Largest first, whether up or down. The order does not depend on that of the trees' children. */
const AcreChange *acre_diff_changes (const AcreDiff *diff, guint *n_changes);
/* Relative to the root, as bytes. */
char *acre_diff_dup_path (const AcreDiff *diff, const AcreChange *change);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreDiff, acre_diff_unref)
