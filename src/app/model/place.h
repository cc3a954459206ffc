/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A folder, a set of roots or a snapshot that is open in a window: its tree, and the scanner and watcher that
 * keep it up to date.
 *
 * Properties, notified only on change:
 *   paused   gboolean
 *
 * Signals:
 *   changed ()                     anything that a getter below returns
 *   scanned ()                     the first scan of the whole place is complete
 *   warning (const char *message)  something failed, and the place goes on */

#pragma once

#include "app/model/account-monitor.h"
#include "app/model/actual-size.h"
#include "app/model/timeline.h"
#include "app/model/trash-monitor.h"
#include "app/model/view-state.h"
#include "remove/targets.h"
#include "space/admin-scan.h"
#include "watch/watcher.h"

typedef enum {
  ACRE_PHASE_OPENING, /* there is no tree yet */
  ACRE_PHASE_SCANNING,
  ACRE_PHASE_REFRESHING, /* scanning over the tree of an earlier visit */
  ACRE_PHASE_READY,
  ACRE_PHASE_STOPPED, /* a scan was cancelled, so the tree may be incomplete */
  ACRE_PHASE_FAILED,
} AcrePhase;

#define ACRE_TYPE_PLACE (acre_place_get_type ())
G_DECLARE_FINAL_TYPE (AcrePlace, acre_place, ACRE, PLACE, GObject)

/* `file` is the location as the user knows it. NULL stands for a snapshot on standard input. */
AcrePlace *acre_place_new (GFile *file);

/* Takes the tree of an administrator's scan of the folder. Like a snapshot, the place has no root and is
 * never remembered. If `before` is a place of the same folder, the map starts from its sites; it may be NULL.
 */
AcrePlace *acre_place_new_as_admin (GFile *folder, AcreAdminScan *scan, AcrePlace *before);
gboolean acre_place_is_admin (AcrePlace *self);
/* Whether it is the user's own scan of a local folder. */
gboolean acre_place_can_scan_as_admin (AcrePlace *self);

/* A place may be opened before it has a window. The window calls this again, to receive any warning that came
 * before. */
void acre_place_open (AcrePlace *self, GMountOperation *operation);
/* Stops all work, and remembers the place as it is now. */
void acre_place_close (AcrePlace *self);

GFile *acre_place_get_file (AcrePlace *self);
/* The folder that is scanned, or a set of roots from system/root-set.h. NULL for a snapshot, and while
 * opening. */
GFile *acre_place_get_root (AcrePlace *self);
/* NULL while opening. */
AcreViewState *acre_place_get_state (AcrePlace *self);
/* Both are NULL unless there is a root, and once the place is closed. */
AcreScanner *acre_place_get_scanner (AcrePlace *self);
AcreTrashMonitor *acre_place_get_trash_monitor (AcrePlace *self);
/* NULL for a snapshot and for several roots. */
AcreAccountMonitor *acre_place_get_account_monitor (AcrePlace *self);
/* NULL while opening. */
AcreActualSize *acre_place_get_actual_size (AcrePlace *self);
AcrePhase acre_place_get_phase (AcrePlace *self);
gboolean acre_place_is_scanning (AcrePlace *self);
/* Set in ACRE_PHASE_FAILED. */
const GError *acre_place_get_error (AcrePlace *self);
/* Of AcreVisit: those before this one, newest first. May be NULL. */
GArray *acre_place_get_visits (AcrePlace *self);
/* NULL unless there is a root. */
AcreTimeline *acre_place_get_timeline (AcrePlace *self);
/* The folder that the scan read last, or ACRE_NO_HANDLE. */
AcreHandle acre_place_get_current_folder (AcrePlace *self);
AcreCoverage acre_place_get_coverage (AcrePlace *self);

gboolean acre_place_get_paused (AcrePlace *self);
void acre_place_set_paused (AcrePlace *self, gboolean paused);

void acre_place_rescan (AcrePlace *self, AcreHandle folder);
/* The scan, or else the measurement of actual sizes. */
void acre_place_stop (AcrePlace *self);

/* Adds the items to the excludes, and returns the globs that it added. */
GStrv acre_place_exclude (AcrePlace *self, const AcreTargets *items);
