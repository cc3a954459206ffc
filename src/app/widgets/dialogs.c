/* SPDX-License-Identifier: GPL-3.0-or-later */
/* File choosers, alerts, the About window and opening a URI. Later versions of GTK and libadwaita replace the
 * API for each of these, so it is wrapped here. */

#include "config.h"

#include "app/widgets/dialogs.h"

#include <glib/gi18n.h>

static GtkWindow *
window_of (GtkWidget *widget)
{
  return GTK_WINDOW (gtk_widget_get_root (widget));
}

static void
on_chooser_response (GtkFileChooserNative *chooser, int response, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  gboolean chosen = response == GTK_RESPONSE_ACCEPT && window_of (g_task_get_source_object (task)) != NULL;
  GFile *file = chosen ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser)) : NULL;

  g_task_return_pointer (task, file, file != NULL ? g_object_unref : NULL);
  g_object_unref (chooser);
}

void
acre_choose_file_async (GtkWidget *parent,
                        AcreChoice choice,
                        const char *title,
                        const char *name,
                        GAsyncReadyCallback callback,
                        gpointer user_data)
{
  static const GtkFileChooserAction actions[] = {
    [ACRE_CHOOSE_FOLDER] = GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
    [ACRE_CHOOSE_FILE] = GTK_FILE_CHOOSER_ACTION_OPEN,
    [ACRE_CHOOSE_SAVE] = GTK_FILE_CHOOSER_ACTION_SAVE,
  };
  GtkFileChooserNative *chooser =
      gtk_file_chooser_native_new (title, window_of (parent), actions[choice], NULL, NULL);

  if (choice == ACRE_CHOOSE_SAVE)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), name);
  g_signal_connect (chooser, "response", G_CALLBACK (on_chooser_response),
                    g_task_new (parent, NULL, callback, user_data));
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

GFile *
acre_choose_file_finish (GAsyncResult *result)
{
  return g_task_propagate_pointer (G_TASK (result), NULL);
}

static void
answer_alert (GObject *dialog, AcreAnswer answer)
{
  g_autoptr (GTask) task = g_object_steal_data (dialog, "acre-task");

  if (task != NULL)
    g_task_return_int (task, answer);
}

static void
on_alert_response (GObject *dialog, const char *response, gpointer user_data)
{
  if (g_str_equal (response, "accept"))
    answer_alert (dialog, ACRE_ANSWER_ACCEPT);
  else
    answer_alert (dialog, g_str_equal (response, "other") ? ACRE_ANSWER_OTHER : ACRE_ANSWER_DECLINE);
}

/* A dialog that is destroyed with its parent emits no response. */
static void
on_alert_destroy (GObject *dialog, gpointer user_data)
{
  answer_alert (dialog, ACRE_ANSWER_DECLINE);
}

/* A window that is still referenced is only hidden by gtk_window_destroy(), and emits no "destroy" yet. */
static void
decline_alert (GtkWindow *dialog)
{
  g_autoptr (GtkWindow) held = g_object_ref (dialog);

  gtk_window_destroy (dialog);
  answer_alert (G_OBJECT (held), ACRE_ANSWER_DECLINE);
}

static void
claim_click (GtkGesture *guard)
{
  gtk_gesture_set_state (guard, GTK_EVENT_SEQUENCE_CLAIMED);
}

static gboolean
remove_click_guard (gpointer guard)
{
  gtk_widget_remove_controller (gtk_event_controller_get_widget (guard), guard);
  return G_SOURCE_REMOVE;
}

/* A dialog can open under the pointer between the two clicks of a double click, and the second would answer
 * it unread. The timer has a low priority, so that a click which is already queued comes first. */
static void
add_click_guard (GtkWidget *dialog)
{
  GtkEventController *guard = g_object_new (GTK_TYPE_GESTURE_CLICK, "name", ACRE_ALERT_CLICK_GUARD,
                                            "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  g_autoptr (GSource) timer = NULL;
  int double_click_ms;

  g_signal_connect (guard, "pressed", G_CALLBACK (claim_click), NULL);
  gtk_widget_add_controller (dialog, guard);

  g_object_get (gtk_widget_get_settings (dialog), "gtk-double-click-time", &double_click_ms, NULL);
  timer = g_timeout_source_new (double_click_ms);
  g_source_set_priority (timer, G_PRIORITY_DEFAULT + 1);
  /* The source ends with the closure, and that with the guard. */
  g_source_set_closure (timer, g_cclosure_new_object (G_CALLBACK (remove_click_guard), G_OBJECT (guard)));
  g_source_attach (timer, NULL);
}

GtkWindow *
acre_alert_async (GtkWidget *parent, const AcreAlert *alert, GAsyncReadyCallback callback, gpointer user_data)
{
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (window_of (parent), alert->heading, alert->body));

  adw_message_dialog_add_response (dialog, "close", alert->accept != NULL ? _ ("_Cancel") : _ ("_Close"));
  if (alert->decline != NULL)
    adw_message_dialog_set_response_label (dialog, "close", alert->decline);
  if (alert->other != NULL)
    adw_message_dialog_add_response (dialog, "other", alert->other);
  if (alert->accept != NULL) {
    adw_message_dialog_add_response (dialog, "accept", alert->accept);
    adw_message_dialog_set_response_appearance (
        dialog, "accept", alert->destructive ? ADW_RESPONSE_DESTRUCTIVE : ADW_RESPONSE_SUGGESTED);
  }
  adw_message_dialog_set_default_response (dialog,
                                           alert->accept != NULL && !alert->destructive ? "accept" : "close");
  adw_message_dialog_set_extra_child (dialog, alert->extra);

  g_object_set_data (G_OBJECT (dialog), "acre-task", g_task_new (parent, NULL, callback, user_data));
  g_signal_connect (dialog, "response", G_CALLBACK (on_alert_response), NULL);
  g_signal_connect (dialog, "destroy", G_CALLBACK (on_alert_destroy), NULL);
  if (alert->cancellable != NULL)
    g_signal_connect_object (alert->cancellable, "cancelled", G_CALLBACK (decline_alert), dialog,
                             G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
  if (alert->destructive)
    add_click_guard (GTK_WIDGET (dialog));
  return GTK_WINDOW (dialog);
}

gboolean
acre_alert_finish (GAsyncResult *result)
{
  return acre_alert_finish_answer (result) == ACRE_ANSWER_ACCEPT;
}

AcreAnswer
acre_alert_finish_answer (GAsyncResult *result)
{
  return g_task_propagate_int (G_TASK (result), NULL);
}

void
acre_alert_update (GtkWindow *dialog, const char *body, gboolean can_accept)
{
  static const char *const responses[] = { "other", "accept" };

  adw_message_dialog_set_body (ADW_MESSAGE_DIALOG (dialog), body);
  for (gsize i = 0; i < G_N_ELEMENTS (responses); i++)
    if (adw_message_dialog_has_response (ADW_MESSAGE_DIALOG (dialog), responses[i]))
      adw_message_dialog_set_response_enabled (ADW_MESSAGE_DIALOG (dialog), responses[i], can_accept);
}

static void
on_uri_shown (GObject *window, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  GError *error = NULL;

  if (gtk_show_uri_full_finish (GTK_WINDOW (window), result, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

void
acre_show_uri_async (GtkWidget *parent, const char *uri, GAsyncReadyCallback callback, gpointer user_data)
{
  gtk_show_uri_full (window_of (parent), uri, GDK_CURRENT_TIME, NULL, on_uri_shown,
                     g_task_new (parent, NULL, callback, user_data));
}

gboolean
acre_show_uri_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}

void
acre_show_about (GtkWindow *parent)
{
  AdwAboutWindow *about = ADW_ABOUT_WINDOW (adw_about_window_new ());
  const char *layout[] = { "Yan-Chao Wang", "Feng Lin", "Hock-Soon Seah", NULL };
  const char *colors[] = { "Martijn Tennekes", "Edwin de Jonge", NULL };

  adw_about_window_set_application_name (about, "Acreage");
  adw_about_window_set_application_icon (about, ACRE_APP_ID);
  adw_about_window_set_version (about, ACRE_VERSION);
  adw_about_window_set_developer_name (about, _ ("The Acreage developers"));
  adw_about_window_set_comments (about, _ ("Shows where a disk’s space went, on a map that stays put."));
  adw_about_window_set_license_type (about, GTK_LICENSE_GPL_3_0);
  /* Translators: who made this translation, one a line. */
  adw_about_window_set_translator_credits (about, _ ("translator-credits"));
  adw_about_window_add_acknowledgement_section (about, "Orthogonal Voronoi Diagram and Treemap", layout);
  adw_about_window_add_acknowledgement_section (about, "Tree Colors", colors);
  gtk_window_set_transient_for (GTK_WINDOW (about), parent);
  gtk_window_present (GTK_WINDOW (about));
}
