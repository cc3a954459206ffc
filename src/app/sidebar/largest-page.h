/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is largest in and below the zoom root, in the parts "largest" for files, "types" and "extensions". */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_LARGEST_PAGE (acre_largest_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreLargestPage, acre_largest_page, ACRE, LARGEST_PAGE, AcrePage)
