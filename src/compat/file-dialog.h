/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing files, and opening one in its app: by GtkFileDialog and GtkFileLauncher from GTK 4.10. */

#pragma once

#include <gtk/gtk.h>

typedef enum {
  ACRE_CHOOSE_FOLDER,
  ACRE_CHOOSE_FOLDERS,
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
/* Of GFile, and not empty. NULL if the user chose nothing, or `parent` has left its window meanwhile. */
GListModel *acre_choose_files_finish (GAsyncResult *result);
/* The first of those. */
GFile *acre_choose_file_finish (GAsyncResult *result);

/* The task's source object is `parent`. Fails with G_IO_ERROR_CANCELLED if the user picks no app. */
void
acre_launch_file_async (GtkWidget *parent, GFile *file, GAsyncReadyCallback callback, gpointer user_data);
gboolean acre_launch_file_finish (GAsyncResult *result, GError **error);
