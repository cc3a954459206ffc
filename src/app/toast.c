/* Toasts whose text wraps, and leaves room for their buttons. */

#include "app/toast.h"

/* Longer lines are hard to take in at a glance. */
#define MAX_LINE_CHARS 60

/* In a window too narrow for this, the buttons give way. */
#define MIN_LINE_CHARS 8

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
