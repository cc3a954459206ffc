/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How often the watcher reads its queue and refreshes: less often while only the same few files keep
 * changing. Times are monotonic microseconds. */

#pragma once

#include "tree/tree.h"

#define ACRE_PACE_N_FILES 16

/* Starts zeroed. */
typedef struct {
  gint64 last_tick, last_change;
  gint64 steady_since; /* only the files below have changed since then, with no pause */
  AcreHandle files[ACRE_PACE_N_FILES];
  guint next_file;
} AcrePace;

void acre_pace_note_tick (AcrePace *pace, gint64 now);
void acre_pace_note_change (AcrePace *pace, AcreHandle entry, gint64 now);

/* When to refresh for something that has just come up. */
gint64 acre_pace_next_tick (const AcrePace *pace, gint64 now);
/* When to read the queue again, after a read that found events. */
gint64 acre_pace_next_read (const AcrePace *pace, gint64 now);
