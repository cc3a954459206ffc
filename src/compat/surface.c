/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fractional scales and suspended windows, which GTK has from 4.12. */

#include "compat/surface.h"

#if GTK_CHECK_VERSION(4, 12, 0)
#define SCALE_SIGNAL "notify::scale"
#define HIDDEN_STATES (GDK_TOPLEVEL_STATE_MINIMIZED | GDK_TOPLEVEL_STATE_SUSPENDED)
#else
#define SCALE_SIGNAL "notify::scale-factor"
#define HIDDEN_STATES GDK_TOPLEVEL_STATE_MINIMIZED
#endif

static GdkSurface *
surface_of (GtkWidget *widget)
{
  GtkNative *native = gtk_widget_get_native (widget);

  return native != NULL ? gtk_native_get_surface (native) : NULL;
}

double
acre_surface_get_scale (GtkWidget *widget)
{
#if GTK_CHECK_VERSION(4, 12, 0)
  if (surface_of (widget) != NULL)
    return gdk_surface_get_scale (surface_of (widget));
#endif
  return gtk_widget_get_scale_factor (widget);
}

gboolean
acre_surface_is_shown (GtkWidget *widget)
{
  GdkSurface *surface = surface_of (widget);

  return gtk_widget_get_mapped (widget) &&
         (!GDK_IS_TOPLEVEL (surface) ||
          (gdk_toplevel_get_state (GDK_TOPLEVEL (surface)) & HIDDEN_STATES) == 0);
}

void
acre_surface_connect (GtkWidget *widget, GCallback changed, gpointer data)
{
  g_signal_connect_swapped (surface_of (widget), SCALE_SIGNAL, changed, data);
  g_signal_connect_swapped (surface_of (widget), "notify::state", changed, data);
}

void
acre_surface_disconnect (GtkWidget *widget, GCallback changed, gpointer data)
{
  if (surface_of (widget) != NULL)
    g_signal_handlers_disconnect_by_func (surface_of (widget), changed, data);
}
