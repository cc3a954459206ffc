/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells a trickle, such as that of a log, from other changes, and gives the intervals for each. */

#include "watch/pace.h"

/* From a first event to its refresh, and between refreshes. Longer coalesces more; shorter shows sooner. */
#define FIRST_DELAY (2 * G_TIME_SPAN_MILLISECOND)
#define TICK_INTERVAL (40 * G_TIME_SPAN_MILLISECOND)

/* While events keep arriving, the queue is read at this interval instead of for each event. */
#define READ_INTERVAL (8 * G_TIME_SPAN_MILLISECOND)

/* The same two in a trickle. Another change must still be on the map within 200 ms, and a burst that begins
 * between two reads must fit in the kernel's queue. */
#define TRICKLE_TICK_INTERVAL (110 * G_TIME_SPAN_MILLISECOND)
#define TRICKLE_READ_INTERVAL (37 * G_TIME_SPAN_MILLISECOND)

/* Changes are a trickle once they have gone on for this long, and until they pause for as long. */
#define TRICKLE_TIME (300 * G_TIME_SPAN_MILLISECOND)

static gboolean
is_trickle (const AcrePace *pace, gint64 now)
{
  return now - pace->last_change < TRICKLE_TIME && pace->last_change - pace->steady_since >= TRICKLE_TIME;
}

void
acre_pace_note_tick (AcrePace *pace, gint64 now)
{
  pace->last_tick = now;
}

void
acre_pace_note_change (AcrePace *pace, AcreHandle entry, gint64 now)
{
  gboolean known = FALSE;

  for (guint i = 0; i < ACRE_PACE_N_FILES; i++)
    known |= pace->files[i] == entry;
  if (!known)
    pace->files[pace->next_file++ % ACRE_PACE_N_FILES] = entry;
  if (!known || now - pace->last_change >= TRICKLE_TIME)
    pace->steady_since = now;
  pace->last_change = now;
}

gint64
acre_pace_next_tick (const AcrePace *pace, gint64 now)
{
  return MAX (now + FIRST_DELAY,
              pace->last_tick + (is_trickle (pace, now) ? TRICKLE_TICK_INTERVAL : TICK_INTERVAL));
}

gint64
acre_pace_next_read (const AcrePace *pace, gint64 now)
{
  return now + (is_trickle (pace, now) ? TRICKLE_READ_INTERVAL : READ_INTERVAL);
}
