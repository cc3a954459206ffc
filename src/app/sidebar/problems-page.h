/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The entries that could not be read, each with its reason. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_PROBLEMS_PAGE (acre_problems_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreProblemsPage, acre_problems_page, ACRE, PROBLEMS_PAGE, AcrePage)
