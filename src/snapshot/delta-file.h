/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file that holds the delta between two visits.
 *
 * A damaged file fails as G_IO_ERROR_INVALID_DATA, and one of a later version as G_IO_ERROR_NOT_SUPPORTED. */

#pragma once

#include "snapshot/visits.h"

/* `ends` are the earlier visit and the later. Atomic, and readable only by its owner. */
gboolean acre_delta_file_save (const char *path, const AcreVisit ends[2], GBytes *delta, GError **error);

gboolean acre_delta_file_peek (const char *path, AcreVisit ends[2], GError **error);
GBytes *acre_delta_file_load (const char *path, GError **error);
