/* SPDX-License-Identifier: GPL-3.0-or-later */
/* File choosers, alerts, the About window and opening a URI. Later versions of GTK and libadwaita replace the
 * API for each of these, so it is wrapped here. */

#pragma once

#include <adwaita.h>

typedef enum {
  ACRE_CHOOSE_FOLDER,
  ACRE_CHOOSE_FILE,
  ACRE_CHOOSE_SAVE,
} AcreChoice;

/* `name` is suggested for ACRE_CHOOSE_SAVE. The task's source object is `parent`. */
void acre_choose_file_async (GtkWidget *parent,
                             AcreChoice choice,
                             const char *title,
                             const char *name,
                             GAsyncReadyCallback callback,
                             gpointer user_data);
/* NULL if the user chose nothing, or `parent` has left its window meanwhile. */
GFile *acre_choose_file_finish (GAsyncResult *result);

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

/* Returns the dialog, borrowed; gtk_window_close() declines it. `callback` may be NULL. The task's source
 * object is `parent`. */
GtkWindow *acre_alert_async (GtkWidget *parent,
                             const AcreAlert *alert,
                             GAsyncReadyCallback callback,
                             gpointer user_data);
/* Whether the user accepted. */
gboolean acre_alert_finish (GAsyncResult *result);
/* In its place, for an alert with three answers. */
AcreAnswer acre_alert_finish_answer (GAsyncResult *result);
/* Changes the body of an open alert, and whether it has any answer but to decline. */
void acre_alert_update (GtkWindow *dialog, const char *body, gboolean can_accept);

/* Opens the URI in the app that handles it. The task's source object is `parent`. */
void
acre_show_uri_async (GtkWidget *parent, const char *uri, GAsyncReadyCallback callback, gpointer user_data);
gboolean acre_show_uri_finish (GAsyncResult *result, GError **error);

void acre_show_about (GtkWindow *parent);
