/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parses the line that describes one entry in a cache file of QDirStat or KDirStat. */

#pragma once

#include "snapshot/input.h"
#include "tree/tree.h"

/* What the top of a file tells about its lines. */
typedef struct {
  gboolean has_owners;       /* uid, gid and permissions follow the size */
  gboolean may_divide_sizes; /* a size may be a link's share of the file, or of a sparse file's blocks */
} AcreCacheDialect;

/* Sets the disk usage from the length. */
void acre_cache_estimate_usage (AcreEntry *entry);

/* Sets all of the entry but its inode. `path` then points into the text, which is modified, and is still
 * escaped. The input is at the end of that line, and records a failure. */
gboolean acre_cache_parse_line (
    AcreInput *input, const AcreCacheDialect *dialect, char *text, const char **path, AcreEntry *entry);
