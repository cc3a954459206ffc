/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What each file type and extension takes up in the zoom root, and the files behind each figure. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_TYPES_PAGE (acre_types_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreTypesPage, acre_types_page, ACRE, TYPES_PAGE, AcrePage)

/* It lists the broad types unless this is called. */
void acre_types_page_list_extensions (AcreTypesPage *self);
