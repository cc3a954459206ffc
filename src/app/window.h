/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A window that shows the start page, or one place. */

#pragma once

#include <adwaita.h>

#include "app/model/place.h"

#define ACRE_TYPE_WINDOW (acre_window_get_type ())
G_DECLARE_FINAL_TYPE (AcreWindow, acre_window, ACRE, WINDOW, AdwApplicationWindow)

/* The window is empty until it is told what to show. */
AcreWindow *acre_window_new (GtkApplication *application);

/* Opens a new place, and closes the one before. NULL shows the start page. */
void acre_window_show_place (AcreWindow *self, AcrePlace *place);
void acre_window_open (AcreWindow *self, GFile *file);

/* NULL on the start page. For tests. */
AcrePlace *acre_window_get_place (AcreWindow *self);

/* Shows plain text in a toast. */
void acre_window_show_toast (AcreWindow *self, const char *message);
