/* SPDX-License-Identifier: GPL-3.0-or-later */
/* For widgets that hold their children directly. */

#pragma once

#include <gtk/gtk.h>

/* For a dispose function. */
static inline void
acre_unparent_children (gpointer widget)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (widget))) != NULL)
    gtk_widget_unparent (child);
}
