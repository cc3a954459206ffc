/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a scanner's tree in line with the disk as files change. Make it before the first scan, so that it
 * misses nothing. Dropping the last reference stops it.
 *
 * Properties:
 *   paused     gboolean, writable: the tree stays as it is, and catches up afterwards
 *   coverage   guint, an AcreCoverage
 *
 * Signals:
 *   touched (guint64 handle, gint64 growth)
 *       An entry changed on disk, by so many bytes. For one that went, and for the contents of a new folder,
 *       the handle is the folder's. The entry may have been removed again since.
 *   root-lost (GError *reason)
 *       The root was deleted, moved or unmounted. Watching resumes with the next scan that finds it. Of
 * several roots one that is lost is marked as unreadable, and this is emitted for the last.
 *
 * No signal is emitted inside an edit: the store has committed the change and emitted "changed" first. A
 * listener may read the tree, queue edits, start scans and drop the last reference to the watcher. */

#pragma once

#include "scan/scanner.h"

typedef enum {
  ACRE_COVERAGE_FULL,    /* every folder reports its changes */
  ACRE_COVERAGE_PARTIAL, /* watches ran out, and the smaller folders are polled */
  ACRE_COVERAGE_POLLED,  /* the location reports no changes */
} AcreCoverage;

#define ACRE_TYPE_WATCHER (acre_watcher_get_type ())
G_DECLARE_FINAL_TYPE (AcreWatcher, acre_watcher, ACRE, WATCHER, GObject)

AcreWatcher *acre_watcher_new (AcreScanner *scanner);

void acre_watcher_set_paused (AcreWatcher *self, gboolean paused);
AcreCoverage acre_watcher_get_coverage (AcreWatcher *self);

/* The folder on screen. When watches run short, it and the largest folders below it come first. */
void acre_watcher_set_visible_folder (AcreWatcher *self, AcreHandle folder);
