/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds entries in the zoom root as the user types, and highlights them on the map while it is shown.
 * Opening a folder that was found stops the search, by the entry's "stop-search" signal. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_SEARCH_PAGE (acre_search_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreSearchPage, acre_search_page, ACRE, SEARCH_PAGE, AcrePage)

GtkSearchEntry *acre_search_page_get_entry (AcreSearchPage *self);

/* Empties the entry and resets the filters. */
void acre_search_page_clear (AcreSearchPage *self);
