/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A row of a dialog's list: a whole path, wrapped, over a line of detail.
 *
 * Properties, all writable:
 *   path, detail         plain text
 *   checkable, checked   gboolean: whether it has a check box, and its state */

#pragma once

#include <gtk/gtk.h>

#define ACRE_TYPE_PATH_ROW (acre_path_row_get_type ())
G_DECLARE_FINAL_TYPE (AcrePathRow, acre_path_row, ACRE, PATH_ROW, GtkListBoxRow)

/* `path` is bytes. */
AcrePathRow *acre_path_row_new (const char *path, const char *detail);

gboolean acre_path_row_get_checked (AcrePathRow *self);
