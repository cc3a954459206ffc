/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A scan with a watcher on it, and the signals that the watcher has emitted. */

#pragma once

#include "scanning.h"
#include "watch/watcher.h"

typedef struct {
  Scan *scan;
  AcreWatcher *watcher;
  AcreScanOptions options; /* the excludes are borrowed */
  gint64 growth;           /* summed over all "touched" signals */
  AcreHandle touched;      /* the last one's */
  GError *lost;
} Live;

/* The first scan is the caller's to start. */
Live *live_new (const char *location, const AcreScanOptions *options);
/* With the first scan done. */
Live *live_start (const char *location, const AcreScanOptions *options);
void live_free (Live *live);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Live, live_free)

/* The disk is quiet. Waits until the tree equals a fresh scan, and fails with the difference if it never
 * does.
 */
void live_catch_up (Live *live);

/* Whether the main loop has nothing to do and no timer set, which is what costs no CPU. */
gboolean live_is_idle (Live *live);

/* Waits for that, and compares with a fresh scan. Where nothing is polled, it fails sooner than catching up.
 */
void live_expect_no_drift (Live *live);

/* Catches up, and expects no drift. */
void live_wait_until_idle (Live *live);
