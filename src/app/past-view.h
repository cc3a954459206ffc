/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What takes the place of the map and its bars while the timeline is in the past: that day's map, a bar that
 * says so, and details for the sidebar. */

#pragma once

#include "app/model/timeline.h"

#define ACRE_TYPE_PAST_VIEW (acre_past_view_get_type ())
G_DECLARE_FINAL_TYPE (AcrePastView, acre_past_view, ACRE, PAST_VIEW, GtkBox)

/* The timeline is in the past. The view hides `page`, which holds `map`, and `details`, and puts its own
 * beside them in their boxes. */
AcrePastView *
acre_past_view_new (AcreTimeline *timeline, GtkWidget *page, GtkWidget *map, GtkWidget *details);
/* Undoes that, which destroys it. */
void acre_past_view_close (AcrePastView *self);

GtkWidget *acre_past_view_get_map (AcrePastView *self);
