/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Several roots as one GFile, so that a place has a single address however many roots it has. Its URI lists
 * the roots, and nothing can be read from it. Any thread may call these. */

#pragma once

#include <gio/gio.h>

/* Between the roots in the location of a set. */
#define ACRE_ROOT_SEPARATOR " + "
/* Starts the last part of a location that leaves roots out. */
#define ACRE_MORE_ROOTS "…"

typedef enum {
  ACRE_ROOT_SET_CHOSEN,
  ACRE_ROOT_SET_ALL_DISKS,
} AcreRootSetKind;

/* `roots` holds at least one GFile, for a folder or a file. Their order makes no difference. */
GFile *acre_root_set_new (const GPtrArray *roots, AcreRootSetKind kind);
GFile *acre_root_set_new_for_file (GFile *file);
/* What the user means by choosing these at once: the file itself if there is one, and else their set. */
GFile *acre_file_for_choice (const GPtrArray *files);

gboolean acre_is_root_set (GFile *file);
AcreRootSetKind acre_root_set_get_kind (GFile *set);

/* Of GFile, and never empty. A file that is no set is its own only root. */
GPtrArray *acre_root_set_list (GFile *file);

/* Whether any of those is native. */
gboolean acre_root_set_has_local (GFile *file);

/* Maps each root's location to its GFile. */
GHashTable *acre_root_set_index (GFile *file);

/* As acre_sandbox_resolve(), for each root. May block. */
GFile *acre_root_set_resolve (GFile *file, GError **error);

/* As acre_sandbox_describe_hidden(), a line for each root that has something to say. */
char *acre_root_set_describe_hidden (GFile *file);

/* The path on the host of a native file, and else the URI. For a set it is a label that no other set has:
 * that of its root if it has just one. */
char *acre_root_dup_location (GFile *file);
