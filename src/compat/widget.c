/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small calls on widgets and styles that differ between versions of GTK and libadwaita. */

#include "compat/widget.h"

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

GtkWidget *
acre_toolbar_view_new (GtkWidget *header_bar, GtkWidget *content)
{
#if ADW_CHECK_VERSION(1, 4, 0)
  GtkWidget *view = g_object_new (ADW_TYPE_TOOLBAR_VIEW, "content", content, NULL);

  adw_toolbar_view_add_top_bar (ADW_TOOLBAR_VIEW (view), header_bar);
#else
  GtkWidget *view = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  gtk_widget_set_vexpand (content, TRUE);
  gtk_box_append (GTK_BOX (view), header_bar);
  gtk_box_append (GTK_BOX (view), content);
#endif
  return view;
}

void
acre_toolbar_view_set_raised (GtkWidget *view, gboolean raised)
{
#if ADW_CHECK_VERSION(1, 4, 0)
  adw_toolbar_view_set_top_bar_style (ADW_TOOLBAR_VIEW (view),
                                      raised ? ADW_TOOLBAR_RAISED_BORDER : ADW_TOOLBAR_FLAT);
#endif
}
