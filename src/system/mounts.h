/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Knows from the kernel's mount table where a scan must stop, so that it never has to touch a mount to find
 * out: that could hang, or set off an automount. */

#pragma once

#include <glib.h>

#include "system/skip.h"

#define ACRE_MOUNT_TABLE "/proc/self/mountinfo"

/* One line of the table. */
typedef struct {
  char *line; /* holds the strings that follow */
  const char *id;
  const char *parent_id;
  const char *device; /* "major:minor", the same for all mounts of one file system */
  const char *type;
  char *source; /* the folder of the file system that shows at `path` */
  char *path;
} AcreMount;

/* A node in a trie of paths: a mount point, or a folder on the way to one. Other paths have no node. */
typedef struct _AcreMountNode AcreMountNode;

struct _AcreMountNode {
  GHashTable *children; /* name → AcreMountNode, or NULL */
  AcreSkip skip;
  gboolean is_mount;
  gboolean is_remote;  /* of a mount or the root: files there can change without this kernel's knowing */
  gboolean automounts; /* opening any folder in it would mount something */
};

typedef struct _AcreMounts AcreMounts;

/* The text of ACRE_MOUNT_TABLE, which is empty if there is none. */
char *acre_mount_table_read (void);

/* An AcreMount for each line. */
GPtrArray *acre_mount_table_parse (const char *table);

/* The mount points that are in one table and not in the other. */
GStrv acre_mount_table_diff (const char *before, const char *after);

/* `real_root` is an absolute path without symbolic links. */
AcreMounts *acre_mounts_new (const char *table, const char *real_root, gboolean cross_mounts);
/* For one of several roots, whose real paths `all_roots` has. Of the mounts below them each is crossed once.
 */
AcreMounts *acre_mounts_new_among (const char *table,
                                   const char *real_root,
                                   gboolean cross_mounts,
                                   const char *const *all_roots);
void acre_mounts_free (AcreMounts *mounts);

/* Never NULL. The nodes belong to `mounts`. */
const AcreMountNode *acre_mounts_get_root (const AcreMounts *mounts);

/* The device of the file system that a path lies on, and then its path in that, without a final slash. It is
 * the same through any bind mount. */
char *acre_mounts_dup_position (const AcreMounts *mounts, const char *real_path);

/* The mount that the root lies on. NULL if the table has none, as in a chroot. */
const AcreMount *acre_mounts_get_holder (const AcreMounts *mounts);
/* Every AcreMount that no other hides. They belong to `mounts`. */
GPtrArray *acre_mounts_list_visible (const AcreMounts *mounts);

/* NULL if the child has no node, as when `node` is NULL. */
static inline const AcreMountNode *
acre_mount_node_child (const AcreMountNode *node, const char *name)
{
  return node != NULL && node->children != NULL ? g_hash_table_lookup (node->children, name) : NULL;
}

/* What follows `folder` in `path`: empty, or starting with a slash. NULL if the path lies elsewhere. */
const char *acre_path_below (const char *path, const char *folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreMounts, acre_mounts_free)
