/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes an AcreEntry of what statx or GIO says about a file. Both give a local file the same identity. */

#pragma once

#include <gio/gio.h>
#include <sys/stat.h>

#include "tree/tree.h"

/* What to ask for. */
#define ACRE_ENTRY_STATX_MASK                                                                                \
  (STATX_TYPE | STATX_NLINK | STATX_UID | STATX_MTIME | STATX_INO | STATX_SIZE | STATX_BLOCKS | STATX_BTIME)
#define ACRE_ENTRY_ATTRIBUTES                                                                                \
  "standard::name,standard::type,standard::size,standard::allocated-size,standard::is-symlink,"              \
  "time::modified,time::modified-usec,time::created,time::created-nsec,"                                     \
  "unix::device,unix::inode,unix::nlink,unix::uid"

AcreKind acre_kind_from_mode (mode_t mode);
AcreEntry acre_entry_from_statx (const struct statx *status);

/* `native` is g_file_is_native(). Other files have no identity, owner or hard links. */
AcreEntry acre_entry_from_info (GFileInfo *info, gboolean native);
