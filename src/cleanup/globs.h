/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The patterns of the tables of rules and stores. A pattern is a relative path in which "*" stands for any
 * part of one name, and a list has bars between its patterns. A NULL list matches nothing. */

#pragma once

#include "tree/tree.h"

gboolean acre_globs_match (const char *globs, const char *path);

/* The start of the last whole names of `path` that match, or NULL. */
const char *acre_globs_match_end (const char *globs, const char *path);

/* An entry below the folder that matches and is no symbolic link, or ACRE_NO_NODE. Earlier patterns go first.
 * Unlike acre_tree_find_path(), it suits any thread. */
AcreNode acre_globs_find (const char *globs, const AcreTree *tree, AcreNode folder);

/* Whether the name is that of a version control system's own folder or file, such as ".git". */
gboolean acre_name_is_repository (const char *name);
