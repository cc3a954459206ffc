/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows a place as it was at an earlier visit. The past has a view state of its own, which is not live, with
 * its own tree and sites: nothing in it can be acted on, and the present is left as it was.
 *
 * Signals:
 *   changed ()                     anything that a getter below returns
 *   switched ()                    between the present and the past, so there is another state; before
 * changed warning (const char *message)  a visit could not be shown, or a file was damaged */

#pragma once

#include "app/model/view-state.h"

/* In place of a visit's time. */
#define ACRE_NOW ((gint64) 0)

#define ACRE_TYPE_TIMELINE (acre_timeline_get_type ())
G_DECLARE_FINAL_TYPE (AcreTimeline, acre_timeline, ACRE, TIMELINE, GObject)

AcreTimeline *acre_timeline_new (AcreViewState *present);

/* This run's own visit, and the stamp that the root had then. The present stands for it among the visits. */
void acre_timeline_set_own_visit (AcreTimeline *self, gint64 time, guint stamp);

/* Lists the visits again, in the background. */
void acre_timeline_refresh (AcreTimeline *self);
/* Of AcreVisit, oldest first. Another array after each change. */
GArray *acre_timeline_get_visits (AcreTimeline *self);

/* The one on show. The past's lasts through every step, until the present is back. */
AcreViewState *acre_timeline_get_state (AcreTimeline *self);
gboolean acre_timeline_is_in_past (AcreTimeline *self);

/* The time that the state has, and the one that it is on its way to. */
gint64 acre_timeline_get_time (AcreTimeline *self);
gint64 acre_timeline_get_target (AcreTimeline *self);
/* Both stop playing. A step back is negative, and the present follows the last visit. */
void acre_timeline_go_to (AcreTimeline *self, gint64 time);
void acre_timeline_step (AcreTimeline *self, int n_steps);

/* Plays up to the present: from the visit on show, or from the oldest. */
gboolean acre_timeline_is_playing (AcreTimeline *self);
void acre_timeline_set_playing (AcreTimeline *self, gboolean playing);
