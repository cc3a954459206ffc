/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folders of a tree that go by another name than their own: each Trash, and the root if it has a title. A
 * copy of the tree, or a snapshot, has none. */

#pragma once

#include "tree/tree.h"

/* `folders` is an array of AcreHandle. This is a change, to be made in an edit. */
void acre_tree_set_trash_folders (AcreTree *tree, const GArray *folders);

/* Borrowed. Some may no longer resolve. */
const AcreHandle *acre_tree_get_trash_folders (const AcreTree *tree, guint *n_folders);

gboolean acre_tree_is_trash (const AcreTree *tree, AcreNode node);
/* The Trash that is or holds the node, or ACRE_NO_NODE. */
AcreNode acre_tree_find_trash (const AcreTree *tree, AcreNode node);

/* What the root is called, such as "Home", as bytes, or NULL. To be set before the tree is shown. */
void acre_tree_set_title (AcreTree *tree, const char *title);

/* The name to show, as bytes: the root's title, "Trash", translated, or else the entry's own. */
const char *acre_tree_display_name (const AcreTree *tree, AcreNode node);
