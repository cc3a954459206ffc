/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The model of the context menu for some items. */

#pragma once

#include "app/model/view-state.h"
#include "remove/targets.h"

GMenuModel *acre_item_menu_new (AcreViewState *state, const AcreTargets *items);
