/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A chart of a place's size over time, and of one folder's, along which the pointer and the keys move the
 * timeline.
 *
 * Signals:
 *   marked (gint64 time)   the user wants to compare with that visit */

#pragma once

#include "app/model/timeline.h"

#define ACRE_TYPE_TIMELINE_CHART (acre_timeline_chart_get_type ())
G_DECLARE_FINAL_TYPE (AcreTimelineChart, acre_timeline_chart, ACRE, TIMELINE_CHART, GtkWidget)

AcreTimelineChart *acre_timeline_chart_new (AcreTimeline *timeline);

/* Both are of AcreVisit, oldest first, and end with the present. `folder` may be NULL. */
void acre_timeline_chart_set_series (AcreTimelineChart *self, GArray *place, GArray *folder);

/* The visit that is compared with, or 0. */
void acre_timeline_chart_set_mark (AcreTimelineChart *self, gint64 time);
