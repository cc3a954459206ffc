/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts the parts of a whole disk's account on its map. */

#pragma once

#include "app/model/account-monitor.h"
#include "app/model/view-state.h"

/* From now on the state's extra cells follow the monitor, and the setting for free space. */
void acre_account_cells_bind (AcreViewState *state, AcreAccountMonitor *monitor);
