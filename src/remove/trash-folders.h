/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where the freedesktop.org Trash specification puts this user's Trash folders: one in the home folder, which
 * in a Flatpak is the host's, and .Trash/$uid and .Trash-$uid at the top of each disk. A Trash folder holds
 * "files" and "info". Paths are bytes, and have no symbolic links in them. */

#pragma once

#include <gio/gio.h>

/* Those that exist on the disk that holds the location, or each of a set of roots. None if that is not local.
 * May block. */
GStrv acre_trash_list_folders (GFile *location);

/* Every place in `root` that is a Trash folder or would become one, as a path for acre_tree_find_path(). It
 * is empty for a root that is a Trash folder itself. May block. */
GStrv acre_trash_list_folders_below (GFile *root);

/* The home Trash, which need not exist. The first returns the path as the environment gives it; the second
 * resolves links, and may block. */
char *acre_trash_dup_home_unresolved (void);
char *acre_trash_dup_home_folder (void);

typedef enum {
  ACRE_DISK_TRASH_SHARED, /* .Trash/$uid, which is preferred */
  ACRE_DISK_TRASH_OWN,    /* .Trash-$uid */
  ACRE_N_DISK_TRASHES
} AcreDiskTrash;

char *acre_trash_dup_disk_folder (const char *top, AcreDiskTrash which);

/* Whether the specification's conditions hold: it is this user's, no link, and in a sticky folder if shared.
 * With `create` it is made if it is missing. Returns an errno value or 0. */
int acre_trash_check_disk_folder (const char *top, AcreDiskTrash which, gboolean create);

/* The highest folder on the way to `folder` that has its device number. */
char *acre_trash_dup_top (const char *folder, guint64 device);

/* As realpath(), but the end of the path need not exist. */
char *acre_dup_real_path (const char *path);
