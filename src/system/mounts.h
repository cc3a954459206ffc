/* Knows from the kernel's mount table where a scan must stop, so that it never has to touch a mount to find
 * out: that could hang, or set off an automount. */

#pragma once

#include <glib.h>

#include "system/skip.h"

#define ACRE_MOUNT_TABLE "/proc/self/mountinfo"

/* A path that is a mount point or leads to one. Any other path has no place. */
typedef struct _AcreMountPlace AcreMountPlace;

struct _AcreMountPlace {
  GHashTable *children; /* name → AcreMountPlace, or NULL */
  AcreSkip skip;
  gboolean is_mount;
  gboolean is_remote;  /* of a mount or the root: files there can change without this kernel's knowing */
  gboolean automounts; /* opening any folder in it would mount something */
};

typedef struct _AcreMounts AcreMounts;

/* The text of ACRE_MOUNT_TABLE, which is empty if there is none. */
char *acre_mount_table_read (void);

/* The mount points that are in one table and not in the other. */
GStrv acre_mount_table_diff (const char *before, const char *after);

/* `real_root` is an absolute path without symbolic links. */
AcreMounts *acre_mounts_new (const char *table, const char *real_root, gboolean cross_mounts);
void acre_mounts_free (AcreMounts *mounts);

/* Never NULL. The places belong to `mounts`. */
const AcreMountPlace *acre_mounts_get_root (const AcreMounts *mounts);

/* NULL if the child has no place, as when `place` is NULL. */
static inline const AcreMountPlace *
acre_mount_place_child (const AcreMountPlace *place, const char *name)
{
  return place != NULL && place->children != NULL ? g_hash_table_lookup (place->children, name) : NULL;
}

/* What follows `folder` in `path`: empty, or starting with a slash. NULL if the path lies elsewhere. */
const char *acre_path_below (const char *path, const char *folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreMounts, acre_mounts_free)
