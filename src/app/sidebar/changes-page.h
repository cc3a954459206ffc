/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Changes page: what grew, shrank, came and went in the zoom root since an earlier time. While it is
 * on screen it sets the view state's diff, which colours the map by growth. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_CHANGES_PAGE (acre_changes_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreChangesPage, acre_changes_page, ACRE, CHANGES_PAGE, AcrePage)
