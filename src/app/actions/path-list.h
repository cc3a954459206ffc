/* A list for a dialog, of any number of paths with a line of detail under each. */

#pragma once

#include <gtk/gtk.h>

/* Called for rows as they come into view. The path is bytes, the detail plain text; the list frees both. */
typedef void (*AcreDescribePath) (gpointer data, guint position, char **path, char **detail);

GtkWidget *
acre_path_list_new (guint n_rows, AcreDescribePath describe, gpointer data, GDestroyNotify free_data);
