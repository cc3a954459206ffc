/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs an administrator's scan behind an alert, or gives the command for one. */

#include "config.h"

#include "app/account/admin-dialogs.h"

#include <glib/gi18n.h>

#include "app/model/disk-space.h"
#include "app/widgets/dialogs.h"
#include "app/widgets/message-pages.h"
#include "space/admin-gvfs.h"
#include "system/sandbox.h"
#include "text/text.h"

#define PROGRESS_MS 200

/* Shared with the worker. */
typedef struct {
  char *path;
  GMutex lock;
  gboolean started;
  guint64 n_files, bytes;
} Work;

typedef struct {
  GTask *worker;
  GtkWidget *dialog; /* NULL once it has closed */
  guint progress_source;
  gboolean uses_gvfs;
  gboolean wants_command;
} Run;

/* The command */

static void
on_command_answered (GObject *window, GAsyncResult *result, gpointer user_data)
{
  g_autofree char *command = user_data;

  if (acre_alert_finish (result))
    gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (window)), command);
}

/* Completes the task. */
static void
offer_command (GTask *task, const char *path)
{
  gboolean sandboxed = acre_sandbox_is_active ();
  char *command = acre_admin_scan_dup_command (path, sandboxed ? "flatpak run " ACRE_APP_ID " -"
                                                               : ACRE_PACKAGE_NAME " -");
  GtkLabel *label = g_object_new (GTK_TYPE_LABEL, "label", command, "wrap", TRUE, "wrap-mode",
                                  PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "max-width-chars", 44, NULL);
  const AcreAlert alert = {
    .heading = _ ("Scan From a Terminal"),
    .body =
        sandboxed
            ? _ ("The Flatpak sandbox hides some system folders and other programs’ open files, and cannot run pkexec. This command lists the names and sizes with sudo, and opens them in a new window.")
            : _ ("Acreage cannot ask for a password without pkexec. This command lists the names and sizes with sudo, and opens them in a new window."),
    .extra = GTK_WIDGET (label),
    .accept = _ ("Copy C_ommand"),
    .decline = _ ("_Close"),
  };

  acre_label_make_copyable (label);
  gtk_widget_set_focusable (GTK_WIDGET (label), FALSE);
  gtk_widget_add_css_class (GTK_WIDGET (label), "command");
  acre_alert_async (g_task_get_source_object (task), &alert, on_command_answered, command);
  g_task_return_pointer (task, NULL, NULL);
}

/* The scan */

static void
work_free (gpointer data)
{
  Work *work = data;

  g_free (work->path);
  g_mutex_clear (&work->lock);
  g_free (work);
}

static void
on_progress (guint64 n_files, guint64 bytes, gpointer data)
{
  Work *work = data;

  g_mutex_lock (&work->lock);
  work->started = TRUE;
  /* The count for the account starts over, and is not to look like a setback. */
  work->n_files = MAX (work->n_files, n_files);
  work->bytes = MAX (work->bytes, bytes);
  g_mutex_unlock (&work->lock);
}

static AcreAdminScan *
scan_folder (Work *work, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFile) folder = g_file_new_for_path (work->path);

  if (!acre_admin_scan_is_available ())
    return acre_admin_gvfs_run (work->path, on_progress, work, cancellable, error);
  return acre_admin_scan_run (work->path, acre_disk_space_query (folder, cancellable).whole, on_progress,
                              work, cancellable, error);
}

static void
scan_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  GError *error = NULL;
  AcreAdminScan *scan = scan_folder (data, cancellable, &error);

  if (scan != NULL)
    g_task_return_pointer (task, scan, (GDestroyNotify) acre_admin_scan_free);
  else
    g_task_return_error (task, error);
}

static gboolean
show_progress (gpointer user_data)
{
  Run *run = user_data;
  Work *work = g_task_get_task_data (run->worker);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&work->lock);
  g_autofree char *files = acre_text_from_size (work->n_files, ACRE_METRIC_FILES);
  g_autofree char *size = acre_text_from_bytes (work->bytes);
  /* Translators: as in "12 GB in 1,200 files". */
  g_autofree char *text = g_strdup_printf (_ ("%s in %s"), size, files);

  if (work->started)
    acre_alert_update (run->dialog, text, run->uses_gvfs);
  return G_SOURCE_CONTINUE;
}

static void
run_free (gpointer data)
{
  Run *run = data;

  g_object_unref (run->worker);
  g_free (run);
}

static void
forget_dialog (Run *run)
{
  g_clear_handle_id (&run->progress_source, g_source_remove);
  run->dialog = NULL;
}

static void
on_dialog_closed (GObject *window, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  Run *run = g_task_get_task_data (task);

  run->wants_command = acre_alert_finish (result);
  forget_dialog (run);
  g_cancellable_cancel (g_task_get_cancellable (run->worker));
}

static void
on_scanned (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GError) error = NULL;
  AcreAdminScan *scan = g_task_propagate_pointer (G_TASK (result), &error);
  Run *run = g_task_get_task_data (task);
  GtkWidget *dialog = run->dialog;

  forget_dialog (run);
  if (dialog != NULL)
    acre_dialog_close (dialog);
  if (error == NULL || (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED) && !run->wants_command)) {
    g_task_return_pointer (task, scan, (GDestroyNotify) acre_admin_scan_free);
  } else if (!run->uses_gvfs) {
    g_task_return_error (task, g_steal_pointer (&error));
  } else {
    g_debug ("admin:// failed: %s", error->message);
    offer_command (task, ((Work *) g_task_get_task_data (run->worker))->path);
  }
}

static void
start_scan (GTask *task, GtkWidget *window, const char *path)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  gboolean uses_gvfs = !acre_admin_scan_is_available ();
  /* A large folder takes admin:// far longer than the command. */
  const AcreAlert alert = { .accept = uses_gvfs ? _ ("Use a _Terminal") : NULL,
                            .heading = _ ("Scanning as Administrator"),
                            .body = _ ("Waiting for permission…"),
                            .decline = _ ("_Cancel") };
  Work *work = g_new0 (Work, 1);
  Run *run = g_new0 (Run, 1);

  run->uses_gvfs = uses_gvfs;
  work->path = g_strdup (path);
  g_mutex_init (&work->lock);
  g_task_set_task_data (task, run, run_free);
  run->worker = g_task_new (NULL, cancellable, on_scanned, g_object_ref (task));
  run->dialog = acre_alert_async (window, &alert, on_dialog_closed, g_object_ref (task));
  run->progress_source = g_timeout_add (PROGRESS_MS, show_progress, run);
  g_task_set_task_data (run->worker, work, work_free);
  g_task_set_return_on_cancel (run->worker, TRUE);
  g_task_run_in_thread (run->worker, scan_in_thread);
}

void
acre_admin_scan_async (GtkWidget *window, const char *path, GAsyncReadyCallback callback, gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (window, NULL, callback, user_data);

  g_return_if_fail (g_path_is_absolute (path));

  if (acre_admin_scan_is_available () || (acre_sandbox_is_active () && acre_admin_gvfs_is_available ()))
    start_scan (task, window, path);
  else
    offer_command (task, path);
}

AcreAdminScan *
acre_admin_scan_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
