/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeded random operations on a real folder. The same few names are used over and over, so that entries
 * replace each other and change their type. */

#pragma once

#include <glib.h>

typedef enum {
  STORM_HARD_LINKS = 1 << 0,
  STORM_PERMISSIONS = 1 << 1,
  STORM_OUTSIDE = 1 << 2, /* everything also happens in, to and from the folders that have left the root */
} StormFlags;

typedef struct _Storm Storm;

/* Entries also move to and from a scratch folder outside the root. */
Storm *storm_new (const char *root, guint32 seed, StormFlags flags);
/* Removes both folders, as many storms would fill a disk. */
void storm_free (Storm *storm);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Storm, storm_free)

/* Not while it runs in a thread. */
void storm_set_flags (Storm *storm, StormFlags flags);

void storm_run (Storm *storm, guint n_operations);

/* The same in a thread, in bursts with short breaks. */
void storm_start (Storm *storm, guint n_operations);
gboolean storm_is_over (Storm *storm);

/* As `rm -rf`. */
void remove_recursively (const char *path);
