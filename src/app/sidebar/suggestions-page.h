/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the whole place can do without, and why. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_SUGGESTIONS_PAGE (acre_suggestions_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreSuggestionsPage, acre_suggestions_page, ACRE, SUGGESTIONS_PAGE, AcrePage)
