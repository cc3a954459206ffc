/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What has grown in the last few seconds, and how fast. Times are monotonic microseconds. */

#pragma once

#include "tree/tree.h"

typedef struct {
  AcreNode node;
  guint64 bytes_per_second;
} AcreRate;

typedef struct _AcreActivity AcreActivity;

AcreActivity *acre_activity_new (void);
void acre_activity_free (AcreActivity *activity);

void acre_activity_note (AcreActivity *activity, AcreHandle entry, gint64 growth, gint64 now);

/* Of AcreRate, fastest first. When more than `limit` entries are growing, slow ones count together at the
 * deepest folder where they add up to something, so an unpacking archive shows as its folder. */
GArray *acre_activity_fastest (AcreActivity *activity, const AcreTree *tree, guint limit, gint64 now);

/* Whether a folder has only grown or shrunk, by no more than a log does in some seconds. */
gboolean acre_change_is_slight (const AcreTotals *before, const AcreTotals *after, AcreMetric metric);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreActivity, acre_activity_free)
