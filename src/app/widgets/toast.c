/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Toasts whose text wraps, and leaves room for their buttons. */

#include "app/widgets/toast.h"

#include "app/widgets/toast-area.h"

/* Longer lines are hard to take in at a glance. */
#define MAX_LINE_CHARS 60

/* In a window too narrow for this, the text takes room from the buttons. */
#define MIN_LINE_CHARS 8

#define PENDING_KEY "acre-pending-toasts"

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

static int
room_for_toast (GtkWidget *overlay)
{
  GtkWidget *parent = gtk_widget_get_parent (overlay);
  int room = ACRE_IS_TOAST_AREA (parent) ? acre_toast_area_get_room (ACRE_TOAST_AREA (parent))
                                         : gtk_widget_get_width (overlay);
  int height;

  /* GTK 4.8 writes through both pointers. */
  if (room == 0)
    gtk_window_get_default_size (GTK_WINDOW (gtk_widget_get_root (overlay)), &room, &height);
  return room;
}

/* libadwaita takes a toast's height before its width, so a label never wraps further than it asks to. */
static void
fit_to_window (GtkWidget *label)
{
  GtkWidget *overlay = gtk_widget_get_ancestor (label, ADW_TYPE_TOAST_OVERLAY);
  GtkWidget *toast = label;
  int room = room_for_toast (overlay);

  while (gtk_widget_get_parent (toast) != overlay)
    toast = gtk_widget_get_parent (toast);
  room -= natural_width (toast) - natural_width (label);
  gtk_label_set_max_width_chars (
      GTK_LABEL (label), CLAMP (room * PANGO_SCALE / char_width (label), MIN_LINE_CHARS, MAX_LINE_CHARS));
}

/* The overlay reads a toast's title out as it shows it, but says nothing of a custom title. So the label that
 * wraps takes the title's place only afterwards. */
static void
wrap_title (AdwToast *toast)
{
  g_autofree char *text = NULL;
  GtkWidget *label;

  if (adw_toast_get_custom_title (toast) != NULL)
    return;
  text = acre_toast_dup_text (toast);
  label = g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                        "xalign", 0.0, "margin-top", 3, "margin-bottom", 3, NULL);
  gtk_widget_add_css_class (label, "heading");
  g_signal_connect (label, "map", G_CALLBACK (fit_to_window), NULL);
  acre_toast_set_title_widget (toast, label);
}

static gboolean
on_escape (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  GPtrArray *pending = data;

  if (pending->len == 0)
    return FALSE;
  acre_toast_dismiss (pending->pdata[0]);
  return TRUE;
}

/* It comes before the overlay's own shortcut, which would not go through acre_toast_dismiss(). */
static void
add_escape_key (GtkWidget *widget, GPtrArray *pending)
{
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                        gtk_callback_action_new (on_escape, g_ptr_array_ref (pending),
                                                 (GDestroyNotify) g_ptr_array_unref)));
  gtk_widget_add_controller (widget, keys);
}

/* The overlay's toasts that are on show or waiting, oldest first. */
static GPtrArray *
get_pending (AdwToastOverlay *overlay)
{
  GPtrArray *pending = g_object_get_data (G_OBJECT (overlay), PENDING_KEY);
  GtkWidget *parent = gtk_widget_get_parent (GTK_WIDGET (overlay));

  if (pending != NULL)
    return pending;

  pending = g_ptr_array_new_with_free_func (g_object_unref);
  g_object_set_data_full (G_OBJECT (overlay), PENDING_KEY, pending, (GDestroyNotify) g_ptr_array_unref);
  add_escape_key (GTK_WIDGET (overlay), pending);
  if (ACRE_IS_TOAST_AREA (parent))
    add_escape_key (parent, pending);
  return pending;
}

static void
on_dismissed (AdwToast *toast, AdwToastOverlay *overlay)
{
  GPtrArray *pending = get_pending (overlay);

  g_ptr_array_remove (pending, toast);
  if (pending->len > 0)
    wrap_title (pending->pdata[0]);
}

void
acre_toast_queue (AdwToastOverlay *overlay, AdwToast *toast)
{
  GPtrArray *pending = get_pending (overlay);

  g_ptr_array_add (pending, g_object_ref (toast));
  adw_toast_overlay_add_toast (overlay, toast);
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (on_dismissed), overlay, G_CONNECT_AFTER);
  wrap_title (pending->pdata[0]);
}

/* Not by ADW_TOAST_PRIORITY_HIGH, which would bring the earlier ones back afterwards. */
void
acre_toast_show_now (AdwToastOverlay *overlay, AdwToast *toast)
{
  GPtrArray *pending = get_pending (overlay);

  for (guint i = pending->len; i-- > 0;)
    acre_toast_dismiss (pending->pdata[i]);
  acre_toast_queue (overlay, toast);
}

void
acre_toast_dismiss_offers (AdwToastOverlay *overlay)
{
  GPtrArray *pending = get_pending (overlay);

  for (guint i = pending->len; i-- > 0;)
    if (adw_toast_get_button_label (pending->pdata[i]) != NULL)
      acre_toast_dismiss (pending->pdata[i]);
}
