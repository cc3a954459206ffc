/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sites that come from a file have no outlines. These follow from the sites, from the root down. */

#pragma once

#include "layout/branch.h"

/* Gives each set the cell that its parent's sites draw, and the size of the map. Sets that do not tile that
 * cell get their own bounds, and are marked as rough if they do not tile those either. `are_given` is for
 * sites from outside, whose edges may differ by rounding, and some of which may be missing. */
void acre_branch_find_outlines (AcreBranch *root, AcreBox map, gboolean are_given);
