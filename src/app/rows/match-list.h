/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The largest entries in the zoom root that meet a query, under a line with their number and total.
 *
 * Signals:
 *   shown ()   a result has been shown */

#pragma once

#include "app/rows/entry-list.h"

#define ACRE_TYPE_MATCH_LIST (acre_match_list_get_type ())
G_DECLARE_FINAL_TYPE (AcreMatchList, acre_match_list, ACRE, MATCH_LIST, GtkWidget)

/* With `highlights_map`, the matches are those of the view state for as long as the list is on screen. */
AcreMatchList *acre_match_list_new (AcreViewState *state, const char *label, gboolean highlights_map);

/* Copies the query, whose `metric` follows the view's. NULL, as at first, leaves the list empty. */
void acre_match_list_set_query (AcreMatchList *self, const AcreQuery *query);

AcreEntryList *acre_match_list_get_entries (AcreMatchList *self);
