/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making and dismissing a toast, with the workarounds that libadwaita 1.2 needs. */

#include "config.h"

#include "compat/toast.h"

#include <glib/gi18n.h>

#if ADW_CHECK_VERSION(1, 4, 0)

AdwToast *
acre_toast_new (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  return g_object_new (ADW_TYPE_TOAST, "use-markup", FALSE, "title", valid, NULL);
}

char *
acre_toast_dup_text (AdwToast *toast)
{
  return g_strdup (adw_toast_get_title (toast));
}

void
acre_toast_set_title_widget (AdwToast *toast, GtkWidget *title)
{
  adw_toast_set_custom_title (toast, title);
}

void
acre_toast_dismiss (AdwToast *toast)
{
  adw_toast_dismiss (toast);
}

#else

/* A little more than libadwaita takes to slide a toast in. */
#define ARRIVAL_US (550 * G_TIME_SPAN_MILLISECOND)

#define ARRIVAL_KEY "acre-arrival"
#define TEXT_KEY "acre-text"

/* The title is always markup. */
AdwToast *
acre_toast_new (const char *text)
{
  char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *markup = g_markup_escape_text (valid, -1);
  AdwToast *toast = adw_toast_new (markup);

  g_object_set_data_full (G_OBJECT (toast), TEXT_KEY, valid, g_free);
  return toast;
}

char *
acre_toast_dup_text (AdwToast *toast)
{
  return g_strdup (g_object_get_data (G_OBJECT (toast), TEXT_KEY));
}

/* The close button has no name for screen readers. */
static void
name_close_button (GtkWidget *title)
{
  GtkWidget *toast = title;

  while (!ADW_IS_TOAST_OVERLAY (gtk_widget_get_parent (toast)))
    toast = gtk_widget_get_parent (toast);
  gtk_accessible_update_property (GTK_ACCESSIBLE (gtk_widget_get_last_child (toast)),
                                  GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Dismiss"), -1);
}

static void
on_mapped (GtkWidget *title)
{
  gint64 arrival = g_get_monotonic_time () + ARRIVAL_US;

  g_object_set_data_full (G_OBJECT (title), ARRIVAL_KEY, g_memdup2 (&arrival, sizeof arrival), g_free);
  name_close_button (title);
}

void
acre_toast_set_title_widget (AdwToast *toast, GtkWidget *title)
{
  g_signal_connect (title, "map", G_CALLBACK (on_mapped), NULL);
  adw_toast_set_custom_title (toast, title);
}

static gboolean
dismiss_on_arrival (GtkWidget *title, GdkFrameClock *clock, gpointer toast)
{
  if (gdk_frame_clock_get_frame_time (clock) < *(gint64 *) g_object_get_data (G_OBJECT (title), ARRIVAL_KEY))
    return G_SOURCE_CONTINUE;
  adw_toast_dismiss (toast);
  return G_SOURCE_REMOVE;
}

/* libadwaita uses freed memory if a toast has slid out before it has slid in. */
void
acre_toast_dismiss (AdwToast *toast)
{
  GtkWidget *title = adw_toast_get_custom_title (toast);

  /* The toast outlives the title's frames, since it is freed only after the title has left the window. */
  if (title != NULL && gtk_widget_get_mapped (title) && adw_get_enable_animations (title))
    gtk_widget_add_tick_callback (title, dismiss_on_arrival, toast, NULL);
  else
    adw_toast_dismiss (toast);
}

#endif
