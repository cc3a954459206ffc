/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Disk Space dialog: what takes the space of a disk, part by part. */

#pragma once

#include <adwaita.h>

#include "app/model/account-monitor.h"

#define ACRE_TYPE_ACCOUNT_VIEW (acre_account_view_get_type ())
G_DECLARE_FINAL_TYPE (AcreAccountView, acre_account_view, ACRE, ACCOUNT_VIEW, AdwBin)

/* Returns the dialog, borrowed. Its buttons close it, and activate "win.open-uri" or "win.scan-uri-as-admin"
 * on the window. */
GtkWidget *acre_account_view_present (GtkWidget *window, AcreAccountMonitor *monitor);
/* The same with a choice of roots, an array of GFile. `first` is the one to start with, or NULL. */
GtkWidget *acre_account_view_present_for_roots (GtkWidget *window, GPtrArray *roots, GFile *first);
