/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dialog with a spinner, for work that mostly ends too soon to need one. */

#include "config.h"

#include "app/widgets/wait-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets/dialogs.h"
#include "compat/widget.h"

/* Work that ends sooner shows no dialog, which would only flash. */
#define DELAY_MS 400

#define SPINNER_SIZE 32

typedef struct {
  GtkWidget *parent;
  const char *heading;
  GCancellable *work;
} Wait;

static void
wait_free (gpointer data)
{
  Wait *wait = data;

  g_object_unref (wait->parent);
  g_object_unref (wait->work);
  g_free (wait);
}

static void
on_closed (GObject *parent, GAsyncResult *result, gpointer work)
{
  g_cancellable_cancel (work);
  g_object_unref (work);
}

static gboolean
show (gpointer data)
{
  const Wait *wait = data;
  AcreAlert alert = { .heading = wait->heading, .decline = _ ("_Cancel"), .cancellable = wait->work };

  if (g_cancellable_is_cancelled (wait->work))
    return G_SOURCE_REMOVE;
  alert.extra = acre_spinner_new ();
  gtk_widget_set_size_request (alert.extra, -1, SPINNER_SIZE);
  acre_alert_async (wait->parent, &alert, on_closed, g_object_ref (wait->work));
  return G_SOURCE_REMOVE;
}

GCancellable *
acre_show_wait_dialog (GtkWidget *parent, const char *heading, GCancellable *outer)
{
  GCancellable *work = g_cancellable_new ();
  Wait wait = { g_object_ref (parent), heading, g_object_ref (work) };

  g_signal_connect_object (outer, "cancelled", G_CALLBACK (g_cancellable_cancel), work, G_CONNECT_SWAPPED);
  g_timeout_add_full (G_PRIORITY_DEFAULT, DELAY_MS, show, g_memdup2 (&wait, sizeof wait), wait_free);
  return work;
}
