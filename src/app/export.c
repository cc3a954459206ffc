/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Asks for a file name, and writes the place there as a snapshot, a picture or a table. */

#include "config.h"

#include "app/export.h"

#include <glib/gi18n.h>

#include "app/map/map-view.h"
#include "app/sidebar/list-page.h"
#include "app/window.h"
#include "compat/file-dialog.h"
#include "snapshot/snapshot.h"
#include "text/text.h"

/* The application is held for as long as a job lasts, so that quitting loses no file. */
typedef struct {
  AcreWindow *window;
  GApplication *application;
  GFile *file;
  gboolean errors_name_file;
} Job;

static void
finish_job (Job *job, GError *error)
{
  g_autofree char *basename = g_file_get_basename (job->file);
  g_autofree char *name = acre_text_from_name (basename);
  g_autofree char *message = NULL;

  if (error == NULL)
    message = g_strdup_printf (_ ("Saved “%s”"), name);
  else if (job->errors_name_file)
    message = g_strdup (error->message);
  else
    /* Translators: a file name, and the reason. */
    message = g_strdup_printf (_ ("Could not save “%s”: %s"), name, error->message);
  acre_window_show_toast (job->window, message);

  g_clear_error (&error);
  g_application_release (job->application);
  g_object_unref (job->window);
  g_object_unref (job->file);
  g_free (job);
}

static void
save_in_thread (GTask *task, gpointer file, gpointer tree, GCancellable *cancellable)
{
  GError *error = NULL;

  if (acre_snapshot_save (tree, file, NULL, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_snapshot_saved (GObject *file, GAsyncResult *result, gpointer job)
{
  GError *error = NULL;

  g_task_propagate_boolean (G_TASK (result), &error);
  finish_job (job, error);
}

static void
on_tree_copied (GObject *store, GAsyncResult *result, gpointer user_data)
{
  Job *job = user_data;
  g_autoptr (GTask) task = g_task_new (job->file, NULL, on_snapshot_saved, job);

  g_task_set_task_data (task, acre_tree_store_copy_finish (ACRE_TREE_STORE (store), result),
                        (GDestroyNotify) acre_tree_free);
  g_task_run_in_thread (task, save_in_thread);
}

static void
write_snapshot (AcreBrowser *browser, Job *job)
{
  job->errors_name_file = TRUE;
  acre_tree_store_copy_async (acre_view_state_get_tree_store (acre_browser_get_state (browser)), NULL,
                              on_tree_copied, job);
}

static void
on_picture_saved (GObject *map, GAsyncResult *result, gpointer job)
{
  GError *error = NULL;

  acre_map_view_export_finish (ACRE_MAP_VIEW (map), result, &error);
  finish_job (job, error);
}

static void
write_picture (AcreBrowser *browser, Job *job)
{
  acre_map_view_export_async (ACRE_MAP_VIEW (acre_browser_get_map (browser)), job->file, NULL,
                              on_picture_saved, job);
}

static void
on_table_saved (GObject *list, GAsyncResult *result, gpointer job)
{
  GError *error = NULL;

  acre_list_page_export_finish (ACRE_LIST_PAGE (list), result, &error);
  finish_job (job, error);
}

static void
write_table (AcreBrowser *browser, Job *job)
{
  acre_list_page_export_async (ACRE_LIST_PAGE (acre_browser_get_page (browser, "list")), job->file, NULL,
                               on_table_saved, job);
}

typedef struct {
  const char *name;
  const char *title;
  const char *suffix;
  gboolean whole; /* covers the place, and not only the folder on the map */
  void (*write) (AcreBrowser *browser, Job *job);
} Format;

static const Format formats[] = {
  { "snapshot", N_ ("Save Snapshot"), "json", TRUE, write_snapshot },
  { "png", N_ ("Export Map"), "png", FALSE, write_picture },
  { "svg", N_ ("Export Map"), "svg", FALSE, write_picture },
  { "csv", N_ ("Export List"), "csv", FALSE, write_table },
};

static const Format *
find_format (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (g_str_equal (formats[i].name, name))
      return &formats[i];
  return NULL;
}

void
acre_export_to (AcreBrowser *browser, const char *format_name, GFile *file)
{
  const Format *format = find_format (format_name);
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (browser)));
  Job *job;

  g_return_if_fail (format != NULL);

  job = g_new (Job, 1);
  *job = (Job){ g_object_ref (ACRE_WINDOW (window)), G_APPLICATION (gtk_window_get_application (window)),
                g_object_ref (file) };
  g_application_hold (job->application);
  format->write (browser, job);
}

static void
on_file_chosen (GObject *browser, GAsyncResult *result, gpointer format)
{
  g_autoptr (GFile) file = acre_choose_file_finish (result);

  if (file != NULL)
    acre_export_to (ACRE_BROWSER (browser), ((const Format *) format)->name, file);
}

static char *
suggest_name (AcreViewState *state, const Format *format)
{
  AcreNode folder = format->whole ? ACRE_ROOT : acre_view_state_get_zoom_root_node (state);
  g_autofree char *text = acre_text_from_name (acre_tree_name (acre_view_state_get_tree (state), folder));
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%F");
  /* A leading dot would hide the file. */
  const char *stem = text + strspn (text, "./");

  return g_strdelimit (g_strdup_printf ("%s-%s.%s", *stem != '\0' ? stem : "root", date, format->suffix), "/",
                       '-');
}

void
acre_export (AcreBrowser *browser, const char *format_name)
{
  const Format *format = find_format (format_name);
  g_autofree char *name = NULL;

  /* The name may come over D-Bus. */
  if (format == NULL)
    return;
  name = suggest_name (acre_browser_get_state (browser), format);
  acre_choose_file_async (GTK_WIDGET (browser), ACRE_CHOOSE_SAVE, _ (format->title), name, on_file_chosen,
                          (gpointer) format);
}
