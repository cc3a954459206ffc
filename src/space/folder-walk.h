/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Goes through a local folder depth first, in one thread, with a descriptor of the folder at hand for each
 * entry. It keeps no tree, works at any depth, follows no link and enters no mount. */

#pragma once

#include <gio/gio.h>

#include "system/mounts.h"
#include "tree/tree.h"

typedef struct {
  /* A mount has only its kind and `skip`. `error` is set for a folder that cannot be listed too. */
  AcreEntry entry;
  const char *name; /* empty for the top */
  const char *path; /* from the top */
  guint depth;      /* 0 for the start */
  int parent;       /* the folder that holds it; for the top, the top itself */
  int fd;           /* of a folder that could be opened, or else -1 */
} AcreWalkItem;

/* For a folder, returns whether to enter it. */
typedef gboolean (*AcreWalkFunc) (const AcreWalkItem *item, gpointer data);

/* Starts at `path` from the folder `top`; it may be empty, and may name a file. `mounts` is the node of
 * `top`, by which mounts are known without touching them, or NULL. */
void acre_walk_folder (int top,
                       const char *path,
                       const AcreMountNode *mounts,
                       AcreWalkFunc func,
                       gpointer data,
                       GCancellable *cancellable);
