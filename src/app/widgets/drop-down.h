/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives a GtkDropDown an ellipsized button with an accessible name. */

#pragma once

#include <gtk/gtk.h>

/* For a drop-down of GtkStringObjects. Its button shortens a long choice instead of widening the window, and
 * tells screen readers the drop-down's name. The popup keeps GTK's own rows. */
void acre_drop_down_set_up (GtkDropDown *drop_down, PangoEllipsizeMode ellipsize);
