/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cells for sites that have no position yet. As in the paper, they start from a squarified treemap. */

#pragma once

#include "layout/diagram.h"
#include "layout/random.h"
#include "layout/squarify.h"

/* How the rows are laid. Zeroed, it is the plain way, with the smallest cells at the bottom right. */
typedef struct {
  gboolean ends_left, ends_top;
  AcreRandom *random; /* to vary the rows, or NULL */
} AcreRowStyle;

/* Appends cells that tile `region`, for sites that come heaviest first. Unlike Bruls, Huizing and van Wijk it
 * takes a corner where the last row would be a sliver. */
void acre_start_squarified (
    AcreDiagram *diagram, AcreRegion region, const AcreWeightedSite *sites, guint n, AcreRowStyle style);
