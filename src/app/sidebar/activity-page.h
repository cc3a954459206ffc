/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sidebar's page of what is growing fastest just now. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_ACTIVITY_PAGE (acre_activity_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreActivityPage, acre_activity_page, ACRE, ACTIVITY_PAGE, AcrePage)
