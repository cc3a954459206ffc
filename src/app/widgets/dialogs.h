/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Alerts: dialogs that ask a question or report something. */

#pragma once

#include "compat/dialog.h"

typedef struct {
  const char *heading; /* plain text, as is the body */
  const char *body;
  GtkWidget *extra;          /* shown under the body, or NULL */
  const char *accept;        /* label of the accepting button; NULL leaves only Close */
  gboolean destructive;      /* the accepting button is red, and Cancel is the default */
  const char *decline;       /* label of the other button, if it is not to be Cancel or Close */
  const char *other;         /* label of a plain button between the two, or NULL */
  GCancellable *cancellable; /* declines and closes the dialog; may be NULL */
} AcreAlert;

/* A destructive alert ignores clicks for the time of a double click after it opens. Until then it has an
 * event controller of this name. */
#define ACRE_ALERT_CLICK_GUARD "acre-click-guard"

typedef enum {
  ACRE_ANSWER_DECLINE,
  ACRE_ANSWER_OTHER,
  ACRE_ANSWER_ACCEPT,
} AcreAnswer;

/* Returns the dialog, borrowed; acre_dialog_close() declines it. `callback` may be NULL. The task's source
 * object is `parent`. */
GtkWidget *acre_alert_async (GtkWidget *parent,
                             const AcreAlert *alert,
                             GAsyncReadyCallback callback,
                             gpointer user_data);
/* Whether the user accepted. */
gboolean acre_alert_finish (GAsyncResult *result);
/* In its place, for an alert with three answers. */
AcreAnswer acre_alert_finish_answer (GAsyncResult *result);
/* Changes the body of an open alert, and whether it has any answer but to decline. */
void acre_alert_update (GtkWidget *dialog, const char *body, gboolean can_accept);
