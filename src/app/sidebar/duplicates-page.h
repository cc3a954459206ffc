/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Equal files and folders in the whole place, searched for on request. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_DUPLICATES_PAGE (acre_duplicates_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreDuplicatesPage, acre_duplicates_page, ACRE, DUPLICATES_PAGE, AcrePage)
