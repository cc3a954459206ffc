/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trees with several roots.
 *
 * In a combined tree ACRE_ROOT is only the top, which is nothing on any disk, and the tree's location is only
 * a label. The top's children are the roots. Each is a folder or a file, and its name is its whole location,
 * so a path from the top is a full path. In any other tree ACRE_ROOT is the one root. */

#pragma once

#include "tree/tree.h"

/* In place of an errno value, for a root that is not there. */
#define ACRE_ERRNO_NO_ROOT 254

/* The tree has no entries yet. */
void acre_tree_set_combined (AcreTree *tree);
gboolean acre_tree_is_combined (const AcreTree *tree);

/* Whether a root of a combined tree can have this name: an absolute path or a URI. */
gboolean acre_name_is_location (const char *name);

/* The caller knows that the combined tree has no root of that location. */
AcreNode acre_tree_add_root (AcreTree *tree, const char *location, const AcreEntry *entry);

/* Whether it is a root or the top. Neither can be removed or excluded. */
gboolean acre_tree_is_root (const AcreTree *tree, AcreNode node);
/* The root that the node is, or lies in. The top for the top. */
AcreNode acre_tree_root_of (const AcreTree *tree, AcreNode node);
/* Of a root or the top. */
const char *acre_tree_root_location (const AcreTree *tree, AcreNode root);
/* The names from below the node's root down to the node, joined by slashes. */
char *acre_tree_dup_path_in_root (const AcreTree *tree, AcreNode node);

/* The node's label. For a root of a combined tree, its location without the folder that all roots lie in. */
const char *acre_tree_short_name (const AcreTree *tree, AcreNode node);

/* The node at a path from a folder, or at a path as acre_tree_dup_path() gives it. Only for the tree's owner.
 * Both return ACRE_NO_NODE for what is not there. */
AcreNode acre_tree_find_below (const AcreTree *tree, AcreNode folder, const char *relative_path);
AcreNode acre_tree_find_full_path (const AcreTree *tree, const char *path);

/* The name that the top of a combined tree with this location has: the last names of its roots. */
char *acre_combined_name (const char *location);
