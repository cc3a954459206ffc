/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens places on servers: an address that the user has typed, and a share in a server's list. */

#pragma once

#include "app/window.h"

/* An address without a path opens at its mount's default location, which is known only after mounting. */
void acre_connect (AcreWindow *window, const char *address);

/* Makes zooming into a share open it. */
void acre_connect_follow_shares (AcreWindow *window, AcreViewState *state);
