/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the command line adds to the scanner's excludes: files of patterns, their effect on a snapshot, and
 * warnings. */

#pragma once

#include "cli/options.h"

/* Appends the lines of each file to the excludes, and sets the working folder and the unmatched ones. */
gboolean acre_excluding_prepare (AcreOptions *options, GError **error);

void acre_excluding_apply (const AcreOptions *options, AcreTree *snapshot);

/* Strikes from the unmatched excludes those that have matched in this tree. */
void acre_excluding_note_matches (const AcreOptions *options, const AcreTree *tree, gboolean is_snapshot);
/* Warns once of each exclude that is left. */
void acre_excluding_warn (const AcreOptions *options);
