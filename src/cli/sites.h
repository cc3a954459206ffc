/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file of `layout --sites`: an earlier output of `layout`, which may have been edited. */

#pragma once

#include "layout/layout.h"
#include "tree/tree.h"

/* The sites in the file's last line, an array of AcreGivenSite. */
GArray *acre_sites_load (const char *argument, GError **error);

/* Gives them to the layout, which is about to lay out this tree. */
void acre_sites_apply (GArray *sites, AcreLayout *layout, const AcreTree *tree);
