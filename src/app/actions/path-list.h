/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A list for a dialog, of any number of whole paths with a line of detail under each. */

#pragma once

#include "app/actions/path-row.h"

#define ACRE_TYPE_PATH_LIST (acre_path_list_get_type ())
G_DECLARE_FINAL_TYPE (AcrePathList, acre_path_list, ACRE, PATH_LIST, GtkWidget)

/* Called for rows as they come near the view. */
typedef AcrePathRow *(*AcreCreatePathRow) (gpointer data, guint position);

/* Its size suits a dialog over the window of `parent`. */
GtkWidget *acre_path_list_new (
    GtkWidget *parent, guint n_rows, AcreCreatePathRow create, gpointer data, GDestroyNotify free_data);
