/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Says which sizes are not known, and what stands in for them. */

#pragma once

#include "tree/tree.h"

/* A sentence about the entry's size in this metric, or NULL if none of it is an estimate. */
char *acre_text_from_estimates (const AcreTree *tree, AcreNode node, AcreMetric metric);
