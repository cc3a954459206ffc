/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dialogs: inside their window from libadwaita 1.5, and modal windows of their own before. */

#pragma once

#include <adwaita.h>

#if ADW_CHECK_VERSION(1, 5, 0)
#define ACRE_DIALOGS_ARE_IN_WINDOW TRUE
#define ACRE_TYPE_ABOUT_DIALOG ADW_TYPE_ABOUT_DIALOG
#define ACRE_TYPE_ALERT_DIALOG ADW_TYPE_ALERT_DIALOG
#define ACRE_ABOUT_CALL(method, dialog, ...)                                                                 \
  adw_about_dialog_##method (ADW_ABOUT_DIALOG (dialog), __VA_ARGS__)
#define ACRE_ALERT_CALL(method, dialog, ...)                                                                 \
  adw_alert_dialog_##method (ADW_ALERT_DIALOG (dialog), ##__VA_ARGS__)
#else
/* The old types have the same properties, signals and methods as those that replace them. */
#define ACRE_DIALOGS_ARE_IN_WINDOW FALSE
#define ACRE_TYPE_ABOUT_DIALOG ADW_TYPE_ABOUT_WINDOW
#define ACRE_TYPE_ALERT_DIALOG ADW_TYPE_MESSAGE_DIALOG
#define ACRE_ABOUT_CALL(method, dialog, ...)                                                                 \
  adw_about_window_##method (ADW_ABOUT_WINDOW (dialog), __VA_ARGS__)
#define ACRE_ALERT_CALL(method, dialog, ...)                                                                 \
  adw_message_dialog_##method (ADW_MESSAGE_DIALOG (dialog), ##__VA_ARGS__)
#endif

/* A header bar over the content. It has that size where the window has room, and Escape closes it. */
GtkWidget *acre_dialog_new (const char *title, GtkWidget *content, int width, int height);

GtkWidget *acre_preferences_dialog_new (AdwPreferencesPage *page);
/* Takes the toast. */
void acre_preferences_dialog_add_toast (GtkWidget *dialog, AdwToast *toast);

/* These take any kind of dialog. `parent` is any widget of the window, or of another dialog. */
void acre_dialog_present (GtkWidget *dialog, GtkWidget *parent);
void acre_dialog_close (GtkWidget *dialog);
/* Gives the keyboard to the default button, now and whenever the dialog swaps that for another. */
void acre_dialog_focus_default (GtkWidget *dialog);

/* The dialog that the widget is, or is in. NULL if there is none. */
GtkWidget *acre_widget_get_dialog (GtkWidget *widget);

/* Both are about dialogs inside the window. Keys that such a dialog has no use for can reach the window, and
 * closing the window only closes the topmost of them. */
gboolean acre_window_has_dialog (GtkWindow *window);
void acre_window_close_dialogs (GtkWindow *window);
