/* One inotify descriptor and its watches. Scanner workers add them, each just before it reads a folder, so
 * that no change falls in between. Everything else happens in the tree store's thread. */

#pragma once

#include "watch/agenda.h"

/* A folder that is watched, or being read, or both. It is also the ticket of each read. Only the tree store's
 * thread frees one, so there a pointer stays good until the next call that drops watches. */
typedef struct {
  /* Under the table's lock. */
  guint64 device;
  guint64 inode;
  int descriptor; /* or -1 */
  guint n_reads;  /* that have begun and are not yet in the tree */
  gboolean remote;
  gint exact;       /* atomic: as in AcreOpenFolder */
  gboolean refused; /* the last listing got no descriptor */

  /* The tree store's thread's. */
  guint32 identity;
  AcreHandle folder;   /* ACRE_NO_HANDLE until a listing has reached the tree */
  AcreChores chores;   /* from events; they wait here for as long as a read could overwrite their result */
  GHashTable *renamed; /* the names among them that took part in a rename, or NULL */
} AcreWatch;

#define ACRE_TYPE_WATCHES (acre_watches_get_type ())
G_DECLARE_FINAL_TYPE (AcreWatches, acre_watches, ACRE, WATCHES, GObject)

AcreWatches *acre_watches_new (void);

/* -1 if there is no inotify instance to be had; then no folder gets a watch. */
int acre_watches_get_fd (AcreWatches *self);
AcreReadHooks acre_watches_get_hooks (AcreWatches *self);

/* How many watches this table may hold, so that other programs are left their share. */
guint acre_watches_get_budget (AcreWatches *self);
guint acre_watches_count (AcreWatches *self);
/* Forgets that the system has run out. */
void acre_watches_reset_budget (AcreWatches *self);

/* May block. Has the root and the folders above it report when they are moved or deleted. */
void acre_watches_guard_root (AcreWatches *self, const char *real_path);

/* Whether the folder, which has been listed, can change without inotify's telling. */
gboolean acre_watches_fall_short (AcreWatches *self, const AcreWatch *watch);

/* The watch behind an event, or NULL. It is dirty from now on: acre_watches_collect() will look at it. */
AcreWatch *acre_watches_touch (AcreWatches *self, int descriptor);
/* The kernel has removed the descriptor, which a worker may have replaced already. */
void acre_watches_forget (AcreWatches *self, AcreWatch *watch, int descriptor);

/* The watch's folder, or ACRE_NO_NODE if the tree no longer has it. */
AcreNode acre_watch_resolve (const AcreWatch *watch, const AcreTree *tree);

/* Moves the chores of folders that are not being read to the agenda, and drops watches that lead nowhere. */
void acre_watches_collect (AcreWatches *self, const AcreTree *tree, AcreAgenda *agenda);
gboolean acre_watches_have_chores (AcreWatches *self);

typedef enum {
  ACRE_MARK_WANTED = 1 << 0,
  ACRE_MARK_COVERED = 1 << 1,
} AcreMark;

/* `marks` has a byte for each node. Drops watches of folders that are not wanted, and marks those that are
 * still covered. Returns whether there were too many to drop in one go. */
gboolean acre_watches_trim (AcreWatches *self, const AcreTree *tree, guint8 *marks);
