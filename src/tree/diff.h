/* What grew, shrank, came and went between two trees. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Immutable and atomically counted. It borrows nothing from either tree. */
typedef struct _AcreDiff AcreDiff;

/* Safe in a worker while others read the same trees. Returns NULL when cancelled. */
AcreDiff *
acre_diff_new (const AcreTree *before, const AcreTree *after, AcreMetric metric, GCancellable *cancellable);
AcreDiff *acre_diff_ref (AcreDiff *diff);
void acre_diff_unref (AcreDiff *diff);

/* How much a node of `after` grew, or below 0 shrank; 0 for a node that the diff has not seen. */
gint64 acre_diff_growth (const AcreDiff *diff, AcreNode node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreDiff, acre_diff_unref)
