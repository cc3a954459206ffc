/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first page of a window: Home, volumes with their usage, and recent places. A row activates
 * "win.open-uri" or "win.forget-uri".
 *
 * Signals:
 *   warning (const char *message) */

#pragma once

#include <adwaita.h>

#define ACRE_TYPE_START_PAGE (acre_start_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreStartPage, acre_start_page, ACRE, START_PAGE, AdwBin)

GtkWidget *acre_start_page_new (void);
