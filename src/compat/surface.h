/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The surface that a widget is on: its scale, its visibility, and what draws it. */

#pragma once

#include <gtk/gtk.h>

/* The environment variable that keeps the running GTK from using a graphics card. */
#define ACRE_NO_GL_VARIABLE (gtk_get_minor_version () >= 16 ? "GDK_DISABLE" : "GDK_DEBUG")
#define ACRE_NO_GL_VALUE (gtk_get_minor_version () >= 16 ? "gl,vulkan" : "gl-disable")

/* The screen's pixels to one of the widget's. Before GTK 4.12 that is always a whole number. */
double acre_surface_get_scale (GtkWidget *widget);

/* Whether the widget is mapped, in a window that is not known to be minimized or out of sight. */
gboolean acre_surface_is_shown (GtkWidget *widget);

/* Calls `changed (data)` when either may have changed. Connect once the widget is mapped, and disconnect when
 * it is unmapped. */
void acre_surface_connect (GtkWidget *widget, GCallback changed, gpointer data);
void acre_surface_disconnect (GtkWidget *widget, GCallback changed, gpointer data);
