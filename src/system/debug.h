/* SPDX-License-Identifier: GPL-3.0-or-later */
/* For g_debug() messages whose arguments are costly to build. */

#pragma once

#include <glib.h>

/* Whether G_MESSAGES_DEBUG selects the log domain of the calling file. */
#define ACRE_DEBUG_ENABLED() (!g_log_writer_default_would_drop (G_LOG_LEVEL_DEBUG, G_LOG_DOMAIN))
