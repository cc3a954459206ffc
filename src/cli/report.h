/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the largest entries of a tree, with bars or as JSON. */

#pragma once

#include "cli/options.h"

/* Text takes at most `max_lines`, or two if that is more: what does not fit is summed up as if past --top. */
void acre_report_print (const AcreTree *tree, const AcreOptions *options, guint max_lines);
