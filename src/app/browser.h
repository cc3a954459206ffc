/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The page of an open place: the sidebar and the map, side by side or, when narrow, one over the other.
 *
 * Properties:
 *   place             AcrePlace
 *   state             AcreViewState
 *   searching         gboolean, writable
 *   narrow            gboolean
 *   sidebar-visible   gboolean, writable: the setting or, when narrow, whether the sidebar lies over the map
 */

#pragma once

#include <adwaita.h>

#include "app/model/place.h"
#include "app/sidebar/page.h"

#define ACRE_TYPE_BROWSER (acre_browser_get_type ())
G_DECLARE_FINAL_TYPE (AcreBrowser, acre_browser, ACRE, BROWSER, GtkWidget)

/* The place has a tree. */
AcreBrowser *acre_browser_new (AcrePlace *place);

/* Those on show, which are the past's while the timeline is there. */
AcreViewState *acre_browser_get_state (AcreBrowser *self);
GtkWidget *acre_browser_get_map (AcreBrowser *self);

/* The map, or the sidebar's pages while they cover it. It changes only when sidebar-visible is notified. */
GtkWidget *acre_browser_get_main_view (AcreBrowser *self);

/* Uncovers it too. */
void acre_browser_focus_map (AcreBrowser *self);

/* See sidebar.h. */
AcrePage *acre_browser_get_page (AcreBrowser *self, const char *name);
void acre_browser_show_page (AcreBrowser *self, const char *name);

/* Also closes a sidebar that covers the map, and moves the focus to the map. Returns FALSE if there is
 * neither. */
gboolean acre_browser_close_transient_page (AcreBrowser *self);
