/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Holds a page, and shows toasts at the bottom of one widget in it, clear of the bars and figures around
 * that. */

#pragma once

#include <adwaita.h>

#define ACRE_TYPE_TOAST_AREA (acre_toast_area_get_type ())
G_DECLARE_FINAL_TYPE (AcreToastArea, acre_toast_area, ACRE, TOAST_AREA, GtkWidget)

/* It has no child, and is only as large as its toast. */
AdwToastOverlay *acre_toast_area_get_overlay (AcreToastArea *self);

/* Also makes the page the anchor. */
void acre_toast_area_set_page (AcreToastArea *self, GtkWidget *page);
void acre_toast_area_set_anchor (AcreToastArea *self, GtkWidget *anchor);

/* The width that a toast may take. 0 before the first allocation. */
int acre_toast_area_get_room (AcreToastArea *self);
