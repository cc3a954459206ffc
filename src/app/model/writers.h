/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which programs have some files of a tree open for writing, as far as /proc shows it.
 *
 * Signals:
 *   found ()   a search has ended, and may have new names */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

#define ACRE_TYPE_WRITERS (acre_writers_get_type ())
G_DECLARE_FINAL_TYPE (AcreWriters, acre_writers, ACRE, WRITERS, GObject)

AcreWriters *acre_writers_new (void);

/* Forgets all other files, and the programs that have closed theirs. Starts a search in a worker if one is
 * due, which it seldom is: call this whenever the names are about to be shown. */
void acre_writers_follow (AcreWriters *self, const AcreTree *tree, const AcreNode *files, guint n_files);

/* As text, joined by commas. NULL if none is known. */
char *acre_writers_dup_names (AcreWriters *self, const AcreTree *tree, AcreNode node);
