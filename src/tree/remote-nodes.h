/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is particular to entries on a server: display names, and shares. */

#pragma once

#include "tree/tree.h"

/* The entry's display name, or else its name. On Google Drive names are IDs. A label is for showing, sorting
 * and searching, and never part of a path. Borrowed until the next change. */
const char *acre_tree_label (const AcreTree *tree, AcreNode node);

/* NULL removes it, as does a move. This is a change, to be made in an edit. */
void acre_tree_set_label (AcreTree *tree, AcreNode node, const char *label);

/* Whether it is a share in the list of a file server, which is a mount of its own. */
gboolean acre_tree_is_share (const AcreTree *tree, AcreNode node);
