/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The About dialog, and the list of keyboard shortcuts. */

#pragma once

#include <gtk/gtk.h>

void acre_show_about (GtkWidget *parent);
void acre_show_shortcuts (GtkWidget *parent);
