/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Clean Up page, with its parts "suggestions" and "duplicates". */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_CLEAN_UP_PAGE (acre_clean_up_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreCleanUpPage, acre_clean_up_page, ACRE, CLEAN_UP_PAGE, AcrePage)
