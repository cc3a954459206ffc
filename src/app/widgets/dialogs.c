/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Alerts: dialogs that ask a question or report something. */

#include "config.h"

#include "app/widgets/dialogs.h"

#include <glib/gi18n.h>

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

/* A closed dialog that is still referenced emits no "destroy" yet. */
static void
decline_alert (GtkWidget *dialog)
{
  g_autoptr (GtkWidget) held = g_object_ref (dialog);

  acre_dialog_close (dialog);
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

GtkWidget *
acre_alert_async (GtkWidget *parent, const AcreAlert *alert, GAsyncReadyCallback callback, gpointer user_data)
{
  GtkWidget *dialog = g_object_new (ACRE_TYPE_ALERT_DIALOG, "heading", alert->heading, "body",
                                    alert->body != NULL ? alert->body : "", NULL);

  ACRE_ALERT_CALL (add_response, dialog, "close", alert->accept != NULL ? _ ("_Cancel") : _ ("_Close"));
  if (alert->decline != NULL)
    ACRE_ALERT_CALL (set_response_label, dialog, "close", alert->decline);
  if (alert->other != NULL)
    ACRE_ALERT_CALL (add_response, dialog, "other", alert->other);
  if (alert->accept != NULL) {
    ACRE_ALERT_CALL (add_response, dialog, "accept", alert->accept);
    ACRE_ALERT_CALL (set_response_appearance, dialog, "accept",
                     alert->destructive ? ADW_RESPONSE_DESTRUCTIVE : ADW_RESPONSE_SUGGESTED);
  }
  ACRE_ALERT_CALL (set_default_response, dialog,
                   alert->accept != NULL && !alert->destructive ? "accept" : "close");
  ACRE_ALERT_CALL (set_extra_child, dialog, alert->extra);

  g_object_set_data (G_OBJECT (dialog), "acre-task", g_task_new (parent, NULL, callback, user_data));
  g_signal_connect (dialog, "response", G_CALLBACK (on_alert_response), NULL);
  g_signal_connect (dialog, "destroy", G_CALLBACK (on_alert_destroy), NULL);
  if (alert->cancellable != NULL)
    g_signal_connect_object (alert->cancellable, "cancelled", G_CALLBACK (decline_alert), dialog,
                             G_CONNECT_SWAPPED);
  acre_dialog_present (dialog, parent);
  if (alert->destructive)
    add_click_guard (dialog);
  return dialog;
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
acre_alert_update (GtkWidget *dialog, const char *body, gboolean can_accept)
{
  static const char *const responses[] = { "other", "accept" };

  ACRE_ALERT_CALL (set_body, dialog, body);
  for (gsize i = 0; i < G_N_ELEMENTS (responses); i++)
    if (ACRE_ALERT_CALL (has_response, dialog, responses[i]))
      ACRE_ALERT_CALL (set_response_enabled, dialog, responses[i], can_accept);
}
