/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists the folders that inotify does not cover, in rounds and at a limited rate. Each round begins by
 * reassigning the watches to the visible and the largest folders. */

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

/* Starts polling. Rounds continue until one finds that inotify covers every folder. */
void acre_poller_require (AcrePoller *poller);
gboolean acre_poller_is_required (const AcrePoller *poller);

/* Makes the next round an audit, which also lists the folders that inotify covers. */
void acre_poller_audit (AcrePoller *poller);
