/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One inotify descriptor and its watches. Scanner workers add them, each just before it reads a folder, so
 * that no change falls in between. Everything else happens in the tree store's thread. */

#pragma once

#include "watch/dirty-set.h"

/* A folder that is watched, being read, or both. It is also the token of each read. Only the tree store's
 * thread frees one, so in that thread a pointer is valid until the next call that drops watches. */
typedef struct {
  /* Under the table's lock. */
  guint64 device;
  guint64 inode;
  int descriptor; /* or -1 */
  guint n_reads;  /* that have begun and are not yet in the tree */
  gboolean remote;
  gint exact_names; /* atomic: as in AcreOpenFolder */
  gboolean refused; /* the last listing got no descriptor */

  /* Only for the tree store's thread. */
  guint32 identity;
  AcreHandle folder;          /* ACRE_NO_HANDLE until a listing has reached the tree */
  AcrePendingChanges changes; /* from events; held here while a running read could overwrite their result */
  GHashTable *renamed;        /* the pending names that took part in a rename, or NULL */
} AcreWatch;

#define ACRE_TYPE_WATCHES (acre_watches_get_type ())
G_DECLARE_FINAL_TYPE (AcreWatches, acre_watches, ACRE, WATCHES, GObject)

AcreWatches *acre_watches_new (void);

/* -1 if no inotify instance could be created; then no folder gets a watch. */
int acre_watches_get_fd (AcreWatches *self);
AcreReadHooks acre_watches_get_hooks (AcreWatches *self);

/* How many watches this table may hold, so that other programs are left their share. */
guint acre_watches_get_budget (AcreWatches *self);
guint acre_watches_count (AcreWatches *self);
/* Reads the system's limits again, and undoes any reduction after ENOSPC. */
void acre_watches_reset_budget (AcreWatches *self);

/* May block. Watches the root and its ancestors for being moved or deleted. */
void acre_watches_add_root_path (AcreWatches *self, const char *real_path);

/* Whether the folder, which has been listed, can change without an inotify event. */
gboolean acre_watches_needs_polling (AcreWatches *self, const AcreWatch *watch);

/* Returns the watch of an event's descriptor, or NULL, and marks it for acre_watches_collect(). */
AcreWatch *acre_watches_mark_dirty (AcreWatches *self, int descriptor);
/* If the descriptor is that of an excluded cache's tag, has the folder around that cache listed again, and
 * returns TRUE. `is_last` says that the kernel has removed the descriptor. */
gboolean acre_watches_note_tag_event (AcreWatches *self, int descriptor, gboolean is_last);
/* The kernel has removed the descriptor, which a worker may have replaced already. */
void acre_watches_forget (AcreWatches *self, AcreWatch *watch, int descriptor);

/* The watch's folder, or ACRE_NO_NODE if the tree no longer has it. */
AcreNode acre_watch_resolve (const AcreWatch *watch, const AcreTree *tree);

/* Moves the pending changes of folders that are not being read to the dirty set, and drops the watches of
 * folders that have left the tree. */
void acre_watches_collect (AcreWatches *self, const AcreTree *tree, AcreDirtySet *dirty_set);
gboolean acre_watches_have_pending_work (AcreWatches *self);

typedef enum {
  ACRE_WATCH_WANTED = 1 << 0,
  ACRE_WATCH_COVERED = 1 << 1,
} AcreWatchMark;

/* `marks` has a byte for each node. Drops watches of folders that are not wanted, and marks those that are
 * still covered. Returns whether there were too many to drop in one go. */
gboolean acre_watches_trim (AcreWatches *self, const AcreTree *tree, guint8 *marks);
