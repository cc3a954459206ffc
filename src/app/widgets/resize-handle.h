/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The edge of a sidebar, which is dragged or, after F8, moved with the arrow keys.
 *
 * Signals:
 *   resized (int width)   the width that the user asks for */

#pragma once

#include <gtk/gtk.h>

#define ACRE_TYPE_RESIZE_HANDLE (acre_resize_handle_get_type ())
G_DECLARE_FINAL_TYPE (AcreResizeHandle, acre_resize_handle, ACRE, RESIZE_HANDLE, GtkWidget)

/* It goes in an overlay on the widget that follows the sidebar. */
GtkWidget *acre_resize_handle_new (GtkWidget *sidebar);
