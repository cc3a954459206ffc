/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the other names of files that have become hard links. A file with one link is not indexed by its
 * inode, and inotify does not tell its folder when it gains another. */

#pragma once

#include "watch/dirty-set.h"

typedef struct _AcreLinkFinder AcreLinkFinder;

/* Borrows the scanner and the dirty set. The names that it finds are added to the set. */
AcreLinkFinder *acre_link_finder_new (AcreScanner *scanner, AcreDirtySet *dirty_set);
void acre_link_finder_free (AcreLinkFinder *finder);

/* Without `urgent`, the search waits until the scans that are running now have ended. */
void acre_link_finder_add (AcreLinkFinder *finder, guint32 identity, gboolean urgent);

/* To be called every so often, for as long as the finder is busy. */
void acre_link_finder_advance (AcreLinkFinder *finder);
gboolean acre_link_finder_is_busy (const AcreLinkFinder *finder);
