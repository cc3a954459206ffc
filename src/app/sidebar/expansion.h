/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which folders of the List are expanded. Those opened only to show an entry selected on the map close again
 * at the next such entry, so that clicking about the map does not unfold the whole tree. */

#pragma once

#include "tree/tree.h"

typedef struct _AcreExpansion AcreExpansion;

/* The tree must outlive it. */
AcreExpansion *acre_expansion_new (const AcreTree *tree);
void acre_expansion_free (AcreExpansion *expansion);

gboolean acre_expansion_has (const AcreExpansion *expansion, AcreNode folder);

/* The user's choice, after which the folders that were opened to show an entry stay open too. */
void acre_expansion_set (AcreExpansion *expansion, AcreNode folder, gboolean expanded, gboolean all_below);

/* Opens the folders between `top` and an entry below it. Returns whether anything opened or closed. */
gboolean acre_expansion_open_to (AcreExpansion *expansion, AcreNode top, AcreNode entry);

/* An array of AcreHandle. */
GArray *acre_expansion_dup_handles (const AcreExpansion *expansion);
