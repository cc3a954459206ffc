/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The mark of what is in the basket, on the map and in the lists: a red disc with the basket's icon. */

#pragma once

#include <gtk/gtk.h>

extern const GdkRGBA acre_basket_color;

/* Centred on the point. A disc too small for the icon is plain. */
void acre_basket_draw_badge (GtkWidget *widget, GtkSnapshot *snapshot, int x, int y, int diameter);
