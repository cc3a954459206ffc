/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Has a changed file measured again once it has been quiet, because its disk usage can change with no event:
 * ZFS knows it only some seconds after a write, and XFS takes back its preallocation minutes later. */

#pragma once

#include "watch/dirty-set.h"
#include "watch/timer.h"

typedef struct _AcreSettler AcreSettler;

/* Borrows the scanner and the dirty set. Calls `added` after it has added to that. */
AcreSettler *
acre_settler_new (AcreScanner *scanner, AcreDirtySet *dirty_set, AcreTimerFunc added, gpointer data);
void acre_settler_free (AcreSettler *settler);

/* A refresh has changed or added the entry. */
void acre_settler_note_change (AcreSettler *settler, AcreNode node);
/* A listing of the folder is about to be merged. */
void acre_settler_note_listing (AcreSettler *settler, AcreNode folder);
/* A scan has begun, which may find files that were written just before. */
void acre_settler_note_scan (AcreSettler *settler);

/* For tests: how long a second lasts for every settler. With 0 nothing is measured again. */
void acre_settler_set_second (GTimeSpan length);
