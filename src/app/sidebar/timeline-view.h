/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The top of the Changes page: the chart, its buttons, and what the trends say. It shows nothing until there
 * is an earlier visit. */

#pragma once

#include "app/model/place.h"
#include "app/sidebar/baseline-picker.h"

#define ACRE_TYPE_TIMELINE_VIEW (acre_timeline_view_get_type ())
G_DECLARE_FINAL_TYPE (AcreTimelineView, acre_timeline_view, ACRE, TIMELINE_VIEW, GtkWidget)

/* The place has a timeline. The point to compare with is the picker's. */
AcreTimelineView *acre_timeline_view_new (AcrePlace *place, AcreBaselinePicker *picker);

/* Takes the present's sizes again, if they have changed enough to see. */
void acre_timeline_view_follow_present (AcreTimelineView *self);
