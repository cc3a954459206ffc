/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Toasts whose text wraps, and leaves room for their buttons. */

#include "config.h"

#include "app/widgets/toast.h"

#include <glib/gi18n.h>

/* Longer lines are hard to take in at a glance. */
#define MAX_LINE_CHARS 60

/* In a window too narrow for this, the text takes room from the buttons. */
#define MIN_LINE_CHARS 8

/* A little more than libadwaita takes to slide a toast in. */
#define ARRIVAL_US (550 * G_TIME_SPAN_MILLISECOND)

#define PENDING_KEY "acre-pending-toasts"
#define ARRIVAL_KEY "acre-arrival"

static int
natural_width (GtkWidget *widget)
{
  int width;

  gtk_widget_measure (widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &width, NULL, NULL);
  return width;
}

/* Computed as GtkLabel does. */
static int
char_width (GtkWidget *label)
{
  PangoFontMetrics *metrics = pango_context_get_metrics (gtk_widget_get_pango_context (label), NULL, NULL);
  int width = MAX (pango_font_metrics_get_approximate_char_width (metrics),
                   pango_font_metrics_get_approximate_digit_width (metrics));

  pango_font_metrics_unref (metrics);
  return MAX (width, 1);
}

/* libadwaita 1.2 takes a toast's height before its width, so a label never wraps further than it asks to. */
static void
fit_to_window (GtkWidget *label)
{
  GtkWidget *overlay = gtk_widget_get_ancestor (label, ADW_TYPE_TOAST_OVERLAY);
  GtkWidget *toast = label;
  int room = gtk_widget_get_width (overlay), height;

  /* GTK 4.8 writes through both pointers. */
  if (room == 0)
    gtk_window_get_default_size (GTK_WINDOW (gtk_widget_get_root (label)), &room, &height);
  while (gtk_widget_get_parent (toast) != overlay)
    toast = gtk_widget_get_parent (toast);
  room -= natural_width (toast) - natural_width (label);
  gtk_label_set_max_width_chars (
      GTK_LABEL (label), CLAMP (room * PANGO_SCALE / char_width (label), MIN_LINE_CHARS, MAX_LINE_CHARS));
}

/* libadwaita 1.2 gives the close button no name for screen readers. */
static void
name_close_button (GtkWidget *label)
{
  GtkWidget *toast = label;

  while (!ADW_IS_TOAST_OVERLAY (gtk_widget_get_parent (toast)))
    toast = gtk_widget_get_parent (toast);
  gtk_accessible_update_property (GTK_ACCESSIBLE (gtk_widget_get_last_child (toast)),
                                  GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Dismiss"), -1);
}

static void
on_shown (GtkWidget *label)
{
  gint64 arrival = g_get_monotonic_time () + ARRIVAL_US;

  g_object_set_data_full (G_OBJECT (label), ARRIVAL_KEY, g_memdup2 (&arrival, sizeof arrival), g_free);
  fit_to_window (label);
  name_close_button (label);
}

AdwToast *
acre_toast_new (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  AdwToast *toast = adw_toast_new ("");
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", valid, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign",
                    0.0, "margin-top", 3, "margin-bottom", 3, NULL);

  gtk_widget_add_css_class (label, "heading");
  g_signal_connect (label, "map", G_CALLBACK (on_shown), NULL);
  adw_toast_set_custom_title (toast, label);
  return toast;
}

static gboolean
dismiss_on_arrival (GtkWidget *label, GdkFrameClock *clock, gpointer toast)
{
  if (gdk_frame_clock_get_frame_time (clock) < *(gint64 *) g_object_get_data (G_OBJECT (label), ARRIVAL_KEY))
    return G_SOURCE_CONTINUE;
  adw_toast_dismiss (toast);
  return G_SOURCE_REMOVE;
}

/* libadwaita 1.2 uses freed memory if a toast has slid out before it has slid in. */
void
acre_toast_dismiss (AdwToast *toast)
{
  GtkWidget *label = adw_toast_get_custom_title (toast);

  /* The toast outlives the label's frames, since it is freed only after the label has left the window. */
  if (gtk_widget_get_mapped (label) && adw_get_enable_animations (label))
    gtk_widget_add_tick_callback (label, dismiss_on_arrival, toast, NULL);
  else
    adw_toast_dismiss (toast);
}

/* Takes the place of the overlay's own shortcut, which would not wait for the toast to arrive. */
static gboolean
on_escape (GtkWidget *overlay, GVariant *arguments, gpointer data)
{
  GPtrArray *pending = data;

  if (pending->len == 0)
    return FALSE;
  acre_toast_dismiss (pending->pdata[0]);
  return TRUE;
}

/* The overlay's toasts that are on show or waiting, oldest first. */
static GPtrArray *
get_pending (AdwToastOverlay *overlay)
{
  GPtrArray *pending = g_object_get_data (G_OBJECT (overlay), PENDING_KEY);
  GtkEventController *keys;

  if (pending != NULL)
    return pending;

  pending = g_ptr_array_new_with_free_func (g_object_unref);
  g_object_set_data_full (G_OBJECT (overlay), PENDING_KEY, pending, (GDestroyNotify) g_ptr_array_unref);
  keys = gtk_shortcut_controller_new ();
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys), gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                                                        gtk_callback_action_new (on_escape, pending, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (overlay), keys);
  return pending;
}

static void
on_dismissed (AdwToast *toast, AdwToastOverlay *overlay)
{
  g_ptr_array_remove (get_pending (overlay), toast);
}

void
acre_toast_queue (AdwToastOverlay *overlay, AdwToast *toast)
{
  g_ptr_array_add (get_pending (overlay), g_object_ref (toast));
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (on_dismissed), overlay, 0);
  adw_toast_overlay_add_toast (overlay, toast);
}

/* Not by ADW_TOAST_PRIORITY_HIGH: libadwaita 1.2 aborts if such a toast is dismissed while the one that it
 * displaced is still sliding out. */
void
acre_toast_show_now (AdwToastOverlay *overlay, AdwToast *toast)
{
  GPtrArray *pending = get_pending (overlay);

  for (guint i = pending->len; i-- > 0;)
    acre_toast_dismiss (pending->pdata[i]);
  acre_toast_queue (overlay, toast);
}
