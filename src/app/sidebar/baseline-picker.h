/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lets the user pick what to compare with: the start of this run, an earlier visit or a snapshot. It loads
 * the tree in a worker, and not before it is on screen.
 *
 * Signals:
 *   changed ()   anything that a getter below returns */

#pragma once

#include <gtk/gtk.h>

#include "snapshot/visits.h"

/* A tree that no longer changes. Atomically counted, so that a worker can hold on to it. */
typedef struct {
  AcreTree *tree;
  char *warning; /* why a snapshot may be wrong, or NULL */
} AcreBaseline;

AcreBaseline *acre_baseline_ref (AcreBaseline *baseline);
void acre_baseline_unref (AcreBaseline *baseline);

#define ACRE_TYPE_BASELINE_PICKER (acre_baseline_picker_get_type ())
G_DECLARE_FINAL_TYPE (AcreBaselinePicker, acre_baseline_picker, ACRE, BASELINE_PICKER, GtkWidget)

/* `location` is that of the tree on show, or NULL for a snapshot, which has neither a start nor visits. */
AcreBaselinePicker *acre_baseline_picker_new (const char *location);

/* Takes the tree. */
void acre_baseline_picker_set_start (AcreBaselinePicker *self, AcreTree *start);
/* Of AcreVisit, newest first. The newest becomes the pick. */
void acre_baseline_picker_set_visits (AcreBaselinePicker *self, GArray *visits);
void acre_baseline_picker_pick_snapshot (AcreBaselinePicker *self, GFile *file);
void acre_baseline_picker_pick_visit (AcreBaselinePicker *self, const AcreVisit *visit);
/* The time of the picked visit, or 0. */
gint64 acre_baseline_picker_get_visit (AcreBaselinePicker *self);

/* The past is compared with nothing until the user picks something, and no tree is held meanwhile. */
void acre_baseline_picker_set_in_past (AcreBaselinePicker *self, gboolean in_past);

/* Borrowed. NULL if nothing is picked, if it is not there yet, or after a failure. */
AcreBaseline *acre_baseline_picker_get_baseline (AcreBaselinePicker *self);
gboolean acre_baseline_picker_is_loading (AcreBaselinePicker *self);
const GError *acre_baseline_picker_get_error (AcreBaselinePicker *self);
