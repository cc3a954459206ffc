/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small calls on widgets and styles that differ between versions of GTK and libadwaita. */

#include "app/compat/widget.h"

GdkRGBA
acre_widget_get_color (GtkWidget *widget)
{
  GdkRGBA color;

#if GTK_CHECK_VERSION(4, 10, 0)
  gtk_widget_get_color (widget, &color);
#else
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &color);
#endif
  return color;
}

GtkWidget *
acre_spinner_new (void)
{
#if ADW_CHECK_VERSION(1, 6, 0)
  return adw_spinner_new ();
#else
  return g_object_new (GTK_TYPE_SPINNER, "spinning", TRUE, NULL);
#endif
}
