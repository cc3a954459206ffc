/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One part of an account in a list: its size, its sentence, and its items behind an expander. */

#pragma once

#include <gtk/gtk.h>

#include "space/account.h"

#define ACRE_TYPE_PART_ROW (acre_part_row_get_type ())
G_DECLARE_FINAL_TYPE (AcrePartRow, acre_part_row, ACRE, PART_ROW, GtkListBoxRow)

AcrePartRow *acre_part_row_new (AcrePartKind kind);
void acre_part_row_update (AcrePartRow *self, const AcreAccount *account);

/* Of a part, here and in the dialog's bar. */
void acre_part_set_source_color (cairo_t *cr, AcrePartKind kind);
