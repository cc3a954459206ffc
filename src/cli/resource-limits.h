/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes do with a limit on memory or threads, and ends with one line and status 2 when that fails. */

#pragma once

/* Before any thread starts, and after the translations are bound. */
void acre_limits_init (void);
