/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sidebar beside the content or, when collapsed, over it: AdwOverlaySplitView from libadwaita 1.4, and
 * AdwFlap before. */

#pragma once

#include <adwaita.h>

/* The view's boolean property for whether the sidebar shows. The user can dismiss a collapsed one. */
#if ADW_CHECK_VERSION(1, 4, 0)
#define ACRE_SPLIT_VIEW_SHOW_SIDEBAR "show-sidebar"
#else
#define ACRE_SPLIT_VIEW_SHOW_SIDEBAR "reveal-flap"
#endif

GtkWidget *acre_split_view_new (GtkWidget *sidebar, GtkWidget *content);

/* Does not change whether the sidebar shows. */
void acre_split_view_set_collapsed (GtkWidget *view, gboolean collapsed);
/* The sidebar gets that many pixels, but beside the content no more than `max_share` of the view. Its minimum
 * size overrides both. */
void acre_split_view_set_sidebar_width (GtkWidget *view, int width, double max_share);
