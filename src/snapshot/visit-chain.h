/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Brings a place's files into their lasting form: a delta between each visit and the next, and the oldest and
 * the newest whole. Every visit can then be reached from two sides, so no single file is needed for any. */

#pragma once

#include "snapshot/visit-folder.h"

/* Only with the store's lock. `dropped` holds the times, as gint64, of visits to remove. `newest` may be
 * NULL, and saves loading the visit at `time`.
 *
 * It removes nothing before all that replaces it is on disk, so a failure or a kill loses no visit. */
gboolean acre_visit_chain_rebuild (
    AcreVisitFolder *folder, const GArray *dropped, const AcreTree *newest, gint64 time, GError **error);
