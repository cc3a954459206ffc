/* Reads inotify's queue. Events are hints: each only marks a name to be looked at again. The exception is a
 * rename, which moves the node first, so that it keeps its handle. */

#pragma once

#include "watch/watches.h"

/* What a run of events means for the tree as a whole. */
typedef enum {
  ACRE_NEWS_CHANGE = 1 << 0,
  ACRE_NEWS_OVERFLOW = 1 << 1,   /* events were lost */
  ACRE_NEWS_ROOT = 1 << 2,       /* the root may be gone */
  ACRE_NEWS_BLIND_SPOT = 1 << 3, /* a file may have been written through a name that nobody will get to see */
  ACRE_NEWS_FLEETING = 1 << 4,   /* one such name came and went */
  ACRE_NEWS_HARD_LINK = 1 << 5,
  ACRE_NEWS_FOLDER_MOVED = 1 << 6,
} AcreNews;

typedef struct _AcreEvents AcreEvents;

/* Borrows all three. The agenda gets the work that events imply for other folders than their own. */
AcreEvents *acre_events_new (AcreWatches *watches, const AcreTree *tree, AcreAgenda *agenda);
void acre_events_free (AcreEvents *events);

/* Reads all that has happened so far. */
AcreNews acre_events_read (AcreEvents *events);

/* Every change that was read has been looked at. */
void acre_events_settle (AcreEvents *events);

gboolean acre_events_have_renames (const AcreEvents *events);
/* With `rescan`, each folder that moved is put on the agenda in full. */
AcreNews acre_events_apply_renames (AcreEvents *events, AcreTree *tree, gboolean rescan);
