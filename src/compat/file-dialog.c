/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing files, and opening one in its app: by GtkFileDialog and GtkFileLauncher from GTK 4.10. */

#include "compat/file-dialog.h"

static GtkWindow *
window_of (GtkWidget *widget)
{
  return GTK_WINDOW (gtk_widget_get_root (widget));
}

static void
return_files (GTask *task, GListModel *files)
{
  if (files != NULL && g_list_model_get_n_items (files) > 0 &&
      window_of (g_task_get_source_object (task)) != NULL)
    g_task_return_pointer (task, g_object_ref (files), g_object_unref);
  else
    g_task_return_pointer (task, NULL, NULL);
}

GListModel *
acre_choose_files_finish (GAsyncResult *result)
{
  return g_task_propagate_pointer (G_TASK (result), NULL);
}

GFile *
acre_choose_file_finish (GAsyncResult *result)
{
  g_autoptr (GListModel) files = acre_choose_files_finish (result);

  return files != NULL ? g_list_model_get_item (files, 0) : NULL;
}

gboolean
acre_launch_file_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}

#if GTK_CHECK_VERSION(4, 10, 0)

static const struct {
  void (*begin) (GtkFileDialog *, GtkWindow *, GCancellable *, GAsyncReadyCallback, gpointer);
  GFile *(*finish) (GtkFileDialog *, GAsyncResult *, GError **); /* NULL where the result is a list */
} calls[] = {
  [ACRE_CHOOSE_FOLDER] = { gtk_file_dialog_select_folder, gtk_file_dialog_select_folder_finish },
  [ACRE_CHOOSE_FOLDERS] = { gtk_file_dialog_select_multiple_folders },
  [ACRE_CHOOSE_FILE] = { gtk_file_dialog_open, gtk_file_dialog_open_finish },
  [ACRE_CHOOSE_SAVE] = { gtk_file_dialog_save, gtk_file_dialog_save_finish },
};

static GListModel *
dup_chosen (GtkFileDialog *dialog, AcreChoice choice, GAsyncResult *result)
{
  g_autoptr (GFile) file = NULL;
  GListStore *files;

  if (calls[choice].finish == NULL)
    return gtk_file_dialog_select_multiple_folders_finish (dialog, result, NULL);

  file = calls[choice].finish (dialog, result, NULL);
  files = g_list_store_new (G_TYPE_FILE);
  if (file != NULL)
    g_list_store_append (files, file);
  return G_LIST_MODEL (files);
}

static void
on_chosen (GObject *dialog, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GListModel) files =
      dup_chosen (GTK_FILE_DIALOG (dialog), GPOINTER_TO_INT (g_task_get_task_data (task)), result);

  return_files (task, files);
}

void
acre_choose_file_async (GtkWidget *parent,
                        AcreChoice choice,
                        const char *title,
                        const char *name,
                        GAsyncReadyCallback callback,
                        gpointer user_data)
{
  g_autoptr (GtkFileDialog) dialog =
      g_object_new (GTK_TYPE_FILE_DIALOG, "title", title, "initial-name", name, NULL);
  GTask *task = g_task_new (parent, NULL, callback, user_data);

  g_task_set_task_data (task, GINT_TO_POINTER (choice), NULL);
  calls[choice].begin (dialog, window_of (parent), NULL, on_chosen, task);
}

static void
on_launched (GObject *launcher, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GError) error = NULL;

  if (gtk_file_launcher_launch_finish (GTK_FILE_LAUNCHER (launcher), result, &error))
    g_task_return_boolean (task, TRUE);
  else if (g_error_matches (error, GTK_DIALOG_ERROR, GTK_DIALOG_ERROR_DISMISSED))
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_CANCELLED, "%s", error->message);
  else
    g_task_return_error (task, g_steal_pointer (&error));
}

void
acre_launch_file_async (GtkWidget *parent, GFile *file, GAsyncReadyCallback callback, gpointer user_data)
{
  g_autoptr (GtkFileLauncher) launcher = gtk_file_launcher_new (file);

  gtk_file_launcher_launch (launcher, window_of (parent), NULL, on_launched,
                            g_task_new (parent, NULL, callback, user_data));
}

#else

static void
on_response (GtkFileChooser *chooser, int response, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GListModel) files =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files (chooser) : NULL;

  return_files (task, files);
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
    [ACRE_CHOOSE_FOLDERS] = GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
    [ACRE_CHOOSE_FILE] = GTK_FILE_CHOOSER_ACTION_OPEN,
    [ACRE_CHOOSE_SAVE] = GTK_FILE_CHOOSER_ACTION_SAVE,
  };
  GtkFileChooserNative *chooser =
      gtk_file_chooser_native_new (title, window_of (parent), actions[choice], NULL, NULL);

  gtk_file_chooser_set_select_multiple (GTK_FILE_CHOOSER (chooser), choice == ACRE_CHOOSE_FOLDERS);
  if (choice == ACRE_CHOOSE_SAVE)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), name);
  g_signal_connect (chooser, "response", G_CALLBACK (on_response),
                    g_task_new (parent, NULL, callback, user_data));
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

static void
on_launched (GObject *window, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  GError *error = NULL;

  if (gtk_show_uri_full_finish (GTK_WINDOW (window), result, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

void
acre_launch_file_async (GtkWidget *parent, GFile *file, GAsyncReadyCallback callback, gpointer user_data)
{
  g_autofree char *uri = g_file_get_uri (file);

  gtk_show_uri_full (window_of (parent), uri, GDK_CURRENT_TIME, NULL, on_launched,
                     g_task_new (parent, NULL, callback, user_data));
}

#endif
