/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens an address that the user has typed. */

#pragma once

#include "app/window.h"

/* An address without a path opens at its mount's default location, which is known only after mounting. */
void acre_connect (AcreWindow *window, const char *address);
