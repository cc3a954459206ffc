/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small calls on widgets and styles that differ between versions of GTK and libadwaita. */

#pragma once

#include <adwaita.h>

/* The foreground colour that the style sheet gives the widget. */
GdkRGBA acre_widget_get_color (GtkWidget *widget);

/* Turns for as long as it is on screen. */
GtkWidget *acre_spinner_new (void);

/* The header bar over the content. */
GtkWidget *acre_toolbar_view_new (GtkWidget *header_bar, GtkWidget *content);
/* Whether the header bar is set off from the content. Before libadwaita 1.4 it always is. */
void acre_toolbar_view_set_raised (GtkWidget *view, gboolean raised);
