/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bar with the basket's total and its Review button. It shows while the basket holds something, and
 * during a drag, which it takes.
 *
 * Properties:
 *   state   AcreViewState, writable once */

#pragma once

#include <adwaita.h>

#define ACRE_TYPE_BASKET_BAR (acre_basket_bar_get_type ())
G_DECLARE_FINAL_TYPE (AcreBasketBar, acre_basket_bar, ACRE, BASKET_BAR, AdwBin)
