/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The page of an open place: the sidebar and the map, side by side or, when narrow, one above the other.
 *
 * Properties:
 *   place       AcrePlace
 *   state       AcreViewState
 *   searching   gboolean, writable
 *   narrow      gboolean */

#pragma once

#include <adwaita.h>

#include "app/model/place.h"
#include "app/sidebar/page.h"

#define ACRE_TYPE_BROWSER (acre_browser_get_type ())
G_DECLARE_FINAL_TYPE (AcreBrowser, acre_browser, ACRE, BROWSER, GtkWidget)

/* The place has a tree. */
AcreBrowser *acre_browser_new (AcrePlace *place);

AcreViewState *acre_browser_get_state (AcreBrowser *self);
GtkWidget *acre_browser_get_map (AcreBrowser *self);

void acre_browser_focus_map (AcreBrowser *self);

/* See sidebar.h. */
AcrePage *acre_browser_get_page (AcreBrowser *self, const char *name);
void acre_browser_show_page (AcreBrowser *self, const char *name);

/* Moves the focus to the map. Returns FALSE if no transient page is showing. */
gboolean acre_browser_close_transient_page (AcreBrowser *self);
