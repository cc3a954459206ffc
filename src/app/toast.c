/* Toasts whose text wraps, and leaves room for their buttons. */

#include "app/toast.h"

/* Longer lines are hard to take in at a glance. */
#define MAX_LINE_CHARS 60

/* In a window too narrow for this, the buttons give way. */
#define MIN_LINE_CHARS 8

#define PENDING_KEY "acre-pending-toasts"

static int
natural_width (GtkWidget *widget)
{
  int width;

  gtk_widget_measure (widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &width, NULL, NULL);
  return width;
}

/* As GtkLabel reckons it. */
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
  int room = gtk_widget_get_width (overlay);

  if (room == 0)
    gtk_window_get_default_size (GTK_WINDOW (gtk_widget_get_root (label)), &room, NULL);
  while (gtk_widget_get_parent (toast) != overlay)
    toast = gtk_widget_get_parent (toast);
  room -= natural_width (toast) - natural_width (label);
  gtk_label_set_max_width_chars (
      GTK_LABEL (label), CLAMP (room * PANGO_SCALE / char_width (label), MIN_LINE_CHARS, MAX_LINE_CHARS));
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
  g_signal_connect (label, "map", G_CALLBACK (fit_to_window), NULL);
  adw_toast_set_custom_title (toast, label);
  return toast;
}

/* The overlay's toasts that are on show or waiting, oldest first. */
static GPtrArray *
get_pending (AdwToastOverlay *overlay)
{
  if (g_object_get_data (G_OBJECT (overlay), PENDING_KEY) == NULL)
    g_object_set_data_full (G_OBJECT (overlay), PENDING_KEY, g_ptr_array_new_with_free_func (g_object_unref),
                            (GDestroyNotify) g_ptr_array_unref);
  return g_object_get_data (G_OBJECT (overlay), PENDING_KEY);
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

  while (pending->len > 0) {
    g_autoptr (AdwToast) earlier = g_ptr_array_steal_index (pending, pending->len - 1);

    adw_toast_dismiss (earlier);
  }
  acre_toast_queue (overlay, toast);
}
