/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dialogs: inside their window from libadwaita 1.5, and modal windows of their own before. */

#include "compat/dialog.h"

#include "compat/widget.h"

static void
focus_default (GObject *dialog)
{
  g_autoptr (GtkWidget) button = NULL;

  g_object_get (dialog, "default-widget", &button, NULL);
  if (button != NULL)
    g_object_set (dialog, "focus-widget", button, NULL);
}

void
acre_dialog_focus_default (GtkWidget *dialog)
{
  focus_default (G_OBJECT (dialog));
  g_signal_connect (dialog, "notify::default-widget", G_CALLBACK (focus_default), NULL);
}

#if ADW_CHECK_VERSION(1, 5, 0)

GtkWidget *
acre_dialog_new (const char *title, GtkWidget *content, int width, int height)
{
  return g_object_new (ADW_TYPE_DIALOG, "title", title, "content-width", width, "content-height", height,
                       "child", acre_toolbar_view_new (adw_header_bar_new (), content), NULL);
}

GtkWidget *
acre_preferences_dialog_new (AdwPreferencesPage *page)
{
  AdwDialog *dialog = adw_preferences_dialog_new ();

  adw_preferences_dialog_add (ADW_PREFERENCES_DIALOG (dialog), page);
  return GTK_WIDGET (dialog);
}

void
acre_preferences_dialog_add_toast (GtkWidget *dialog, AdwToast *toast)
{
  adw_preferences_dialog_add_toast (ADW_PREFERENCES_DIALOG (dialog), toast);
}

/* libadwaita 1.7 measures an alert's large heading for a width that it cannot have, which GTK warns about. It
 * shows the small heading whenever the large one does not fit, so nothing is cut off. */
static void
let_heading_shrink (GtkWidget *dialog)
{
#if !ADW_CHECK_VERSION(1, 8, 0)
  GObject *label = ADW_IS_ALERT_DIALOG (dialog)
                       ? gtk_widget_get_template_child (dialog, ADW_TYPE_ALERT_DIALOG, "heading_label")
                       : NULL;

  if (GTK_IS_LABEL (label) && !gtk_label_get_wrap (GTK_LABEL (label)))
    gtk_label_set_ellipsize (GTK_LABEL (label), PANGO_ELLIPSIZE_END);
#endif
}

void
acre_dialog_present (GtkWidget *dialog, GtkWidget *parent)
{
  let_heading_shrink (dialog);
  adw_dialog_present (ADW_DIALOG (dialog), parent);
}

/* Of AdwDialog: those that have not begun to close. NULL for a window that cannot hold any. */
static GListModel *
dup_dialogs (gpointer window)
{
  GListModel *dialogs = NULL;

  if (ADW_IS_APPLICATION_WINDOW (window) || ADW_IS_WINDOW (window))
    g_object_get (window, "dialogs", &dialogs, NULL);
  return dialogs;
}

void
acre_dialog_close (GtkWidget *dialog)
{
  if (gtk_widget_get_root (dialog) != NULL)
    adw_dialog_force_close (ADW_DIALOG (dialog));
}

GtkWidget *
acre_widget_get_dialog (GtkWidget *widget)
{
  return gtk_widget_get_ancestor (widget, ADW_TYPE_DIALOG);
}

gboolean
acre_window_has_dialog (GtkWindow *window)
{
  g_autoptr (GListModel) dialogs = dup_dialogs (window);

  return dialogs != NULL && g_list_model_get_n_items (dialogs) > 0;
}

void
acre_window_close_dialogs (GtkWindow *window)
{
  g_autoptr (GListModel) dialogs = dup_dialogs (window);

  for (guint i = dialogs != NULL ? g_list_model_get_n_items (dialogs) : 0; i-- > 0;) {
    g_autoptr (GtkWidget) dialog = g_list_model_get_item (dialogs, i);

    if (dialog != NULL)
      acre_dialog_close (dialog);
  }
}

#else

#define PREFERENCES_HEIGHT 640

GtkWidget *
acre_dialog_new (const char *title, GtkWidget *content, int width, int height)
{
  GtkWidget *dialog =
      g_object_new (ADW_TYPE_WINDOW, "title", title, "default-width", width, "default-height", height,
                    "content", acre_toolbar_view_new (adw_header_bar_new (), content), NULL);
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0), gtk_named_action_new ("window.close")));
  gtk_widget_add_controller (dialog, keys);
  return dialog;
}

GtkWidget *
acre_preferences_dialog_new (AdwPreferencesPage *page)
{
  GtkWidget *dialog = g_object_new (ADW_TYPE_PREFERENCES_WINDOW, "search-enabled", FALSE, "default-height",
                                    PREFERENCES_HEIGHT, NULL);

  adw_preferences_window_add (ADW_PREFERENCES_WINDOW (dialog), page);
  return dialog;
}

void
acre_preferences_dialog_add_toast (GtkWidget *dialog, AdwToast *toast)
{
  adw_preferences_window_add_toast (ADW_PREFERENCES_WINDOW (dialog), toast);
}

void
acre_dialog_present (GtkWidget *dialog, GtkWidget *parent)
{
  GtkWidget *window = GTK_WIDGET (gtk_widget_get_root (parent));
  int width, height;

  gtk_window_get_default_size (GTK_WINDOW (dialog), &width, &height);
  if (window != NULL && gtk_widget_get_width (window) > 0 && width > gtk_widget_get_width (window))
    gtk_window_set_default_size (GTK_WINDOW (dialog), gtk_widget_get_width (window), height);
  g_object_set (dialog, "transient-for", window, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
acre_dialog_close (GtkWidget *dialog)
{
  gtk_window_destroy (GTK_WINDOW (dialog));
}

GtkWidget *
acre_widget_get_dialog (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);

  return root != NULL && gtk_window_get_modal (GTK_WINDOW (root)) ? GTK_WIDGET (root) : NULL;
}

gboolean
acre_window_has_dialog (GtkWindow *window)
{
  return FALSE;
}

void
acre_window_close_dialogs (GtkWindow *window)
{
}

#endif
