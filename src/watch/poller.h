/* Goes round the folders that inotify does not cover and lists them again, gently. Each round begins by
 * giving the watches to the folders that matter most. */

#pragma once

#include "watch/watches.h"

typedef struct _AcrePoller AcrePoller;

/* After each step, with the error that its refresh ended in or NULL. It may free the poller. */
typedef void (*AcrePolledFunc) (gpointer data, const GError *error);

/* Borrows the scanner and the watches. */
AcrePoller *
acre_poller_new (AcreScanner *scanner, AcreWatches *watches, AcrePolledFunc polled, gpointer data);
void acre_poller_free (AcrePoller *poller);

void acre_poller_set_suspended (AcrePoller *poller, gboolean suspended);
void acre_poller_set_visible_folder (AcrePoller *poller, AcreHandle folder);

/* Some folder is not covered. Rounds go on until one finds that all are. */
void acre_poller_require (AcrePoller *poller);
gboolean acre_poller_is_required (const AcrePoller *poller);

/* Has the next round take in the covered folders as well. */
void acre_poller_audit (AcrePoller *poller);
