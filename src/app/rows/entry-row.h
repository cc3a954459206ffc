/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The widget that shows one AcreRow. */

#pragma once

#include "app/rows/entry-list.h"

#define ACRE_TYPE_ENTRY_ROW (acre_entry_row_get_type ())
G_DECLARE_FINAL_TYPE (AcreEntryRow, acre_entry_row, ACRE, ENTRY_ROW, GtkWidget)

GtkWidget *acre_entry_row_new (void);
/* `collected` marks the row as in the basket. */
void acre_entry_row_show (AcreEntryRow *self, const AcreRow *row, gboolean collected);
