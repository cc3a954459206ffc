/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where Acreage's own records lie in a tree. They take space like any file, but their changes are no news. */

#pragma once

#include "tree/tree.h"

/* The folder that holds them, or ACRE_NO_HANDLE. Only for the tree's owner. */
AcreHandle acre_own_records_find (const AcreTree *tree);

/* Whether the entry is that folder, lies in it, or holds nothing else. FALSE if that folder is the root. */
gboolean acre_own_records_cover (const AcreTree *tree, AcreHandle records, AcreHandle entry);
