/* The page of an open place: the sidebar and the map, side by side or, when narrow, one above the other.
 *
 * Properties:
 *   searching   gboolean, writable
 *   narrow      gboolean */

#pragma once

#include <adwaita.h>

#include "app/model/place.h"

#define ACRE_TYPE_BROWSER (acre_browser_get_type ())
G_DECLARE_FINAL_TYPE (AcreBrowser, acre_browser, ACRE, BROWSER, GtkWidget)

/* The place has a tree. */
AcreBrowser *acre_browser_new (AcrePlace *place);

AcreViewState *acre_browser_get_state (AcreBrowser *self);
GtkWidget *acre_browser_get_map (AcreBrowser *self);
GtkWidget *acre_browser_get_list (AcreBrowser *self);

void acre_browser_focus_map (AcreBrowser *self);

/* Shows a page of the sidebar, and gives it the keyboard: "list", "largest", "types", "changes" or
 * "activity", or one of the detours "search" and "problems". */
void acre_browser_show_page (AcreBrowser *self, const char *name);

/* Returns FALSE if no detour is showing. */
gboolean acre_browser_leave_detour (AcreBrowser *self);
