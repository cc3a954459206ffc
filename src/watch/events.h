/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads inotify's queue. Events are hints: each only marks a name to be looked at again. The exception is a
 * rename, which moves the node first, so that it keeps its handle. */

#pragma once

#include "watch/watches.h"

/* A summary of the events that were read. */
typedef enum {
  ACRE_EVENT_CHANGE = 1 << 0,
  ACRE_EVENT_OVERFLOW = 1 << 1,       /* events were lost */
  ACRE_EVENT_ROOT = 1 << 2,           /* the root may be gone */
  ACRE_EVENT_UNSEEN_WRITE = 1 << 3,   /* a file may have been written through a name that is gone */
  ACRE_EVENT_TRANSIENT_NAME = 1 << 4, /* such a name was created and removed between two reads */
  ACRE_EVENT_HARD_LINK = 1 << 5,
  ACRE_EVENT_FOLDER_MOVED = 1 << 6,
} AcreEventFlags;

typedef struct _AcreEvents AcreEvents;

/* Borrows all three. Changes to an event's own folder are kept in its watch; all others go to `dirty_set`. */
AcreEvents *acre_events_new (AcreWatches *watches, const AcreTree *tree, AcreDirtySet *dirty_set);
void acre_events_free (AcreEvents *events);

/* Reads the events that are queued now. */
AcreEventFlags acre_events_read (AcreEvents *events);

/* Call when all events read so far have been refreshed. */
void acre_events_mark_handled (AcreEvents *events);

gboolean acre_events_have_renames (const AcreEvents *events);
/* With `rescan`, the subtree of each moved folder is added to the dirty set. */
AcreEventFlags acre_events_apply_renames (AcreEvents *events, AcreTree *tree, gboolean rescan);
