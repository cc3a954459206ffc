/* Gives the siblings that a plan lacks a first place in it. */

#pragma once

#include "layout/branch.h"

/* `before` is the census of the last roster. Returns TRUE if a sibling is really new, and not just one that
 * has come out of the merged cell or the merged cell itself. */
gboolean acre_branch_place_newcomers (AcreBranch *self, const AcreCensus *before, const AcreRoom *room);
