/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Divides a page into parts, under a small switch. */

#pragma once

#include "app/sidebar/page.h"

/* Appends the switch and a stack to the page. Returns the stack. */
GtkStack *acre_page_add_parts (AcrePage *page);

/* The page's stack of parts, or NULL if it has none. */
GtkStack *acre_page_get_parts (AcrePage *page);

/* A page to be a part, which has the place if there is one. */
gpointer acre_page_new_part (GType type, AcreViewState *state, AcrePlace *place);
