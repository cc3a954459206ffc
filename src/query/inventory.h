/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A record of what some folders hold, to tell later what they have gained. */

#pragma once

#include "tree/tree.h"

typedef struct _AcreInventory AcreInventory;

/* Both arrays are of AcreNode, and hold no folder that lies in another. */
AcreInventory *acre_inventory_new (const AcreTree *tree, const GArray *folders);
void acre_inventory_free (AcreInventory *inventory);

/* The entries in the folders that are new, moved in, replaced or longer, as AcreNode. A new folder stands for
 * all that it holds. */
GArray *
acre_inventory_list_gains (const AcreInventory *inventory, const AcreTree *tree, const GArray *folders);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreInventory, acre_inventory_free)
