/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds when a size began to grow, how fast, and whether steadily enough to say when the disk will be full.
 */

#pragma once

#include "snapshot/visits.h"

typedef struct {
  gboolean is_growing; /* the rest is set only then */
  gboolean is_steady;
  gboolean from_the_start; /* it may have begun before the first visit */
  gint64 since, until;
  guint64 bytes_per_week;
} AcreTrend;

/* `series` is of AcreVisit, oldest first. */
AcreTrend acre_trend_find (const GArray *series);

/* When so many bytes, available `now`, will be used up. 0 unless the trend is steady and recent, and has
 * lasted long enough to be carried that far. */
gint64 acre_trend_predict_full (const AcreTrend *trend, guint64 available, gint64 now);

/* Sentences. `name` is text, and the trend is growing. */
char *acre_text_from_trend (const AcreTrend *trend, const char *name);
char *acre_text_from_full_time (gint64 time);

/* As in "3 Mar 2026". */
char *acre_text_from_day (gint64 time);
