/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lights the entries of a list's rows on the map, for as long as the list is on screen. */

#pragma once

#include "app/rows/entry-list.h"

/* acre_entry_list_set_rows(), and lights them. */
void acre_entry_list_set_lit_rows (AcreEntryList *list, AcreViewState *state, GArray *rows, gboolean reset);
