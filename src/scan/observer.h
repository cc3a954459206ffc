/* What a watcher needs of a scanner beyond scanner.h: to follow every read, and to ask for small ones. */

#pragma once

#include "scan/scanner.h"

typedef enum {
  ACRE_REACH_NAMES,   /* some entries of a folder */
  ACRE_REACH_FOLDER,  /* all its entries, without entering folders */
  ACRE_REACH_SUBTREE, /* everything below it */
} AcreReach;

typedef struct {
  AcreNode folder;
  AcreReach reach;
  const char *const *names; /* for ACRE_REACH_NAMES */
} AcreRequest;

/* A local folder that a worker has opened and is about to read. */
typedef struct {
  int fd;
  guint64 device;
  guint64 inode;
  gboolean in_full; /* it will be listed */
  gboolean remote;  /* on a network or FUSE mount */
  gboolean exact;   /* its files have no other spellings than the listed ones */
} AcreOpenFolder;

/* Called in any thread, and possibly after the observer has been unset. */
typedef struct {
  GObject *registry; /* the scanner keeps a reference for as long as it may call these */

  /* Returns a ticket for the read. */
  gpointer (*begin_read) (GObject *registry, const AcreOpenFolder *folder);
  /* What was read is in the tree, or will never be. */
  void (*end_read) (GObject *registry, gpointer ticket);
} AcreReadHooks;

/* Called in the store's thread, inside an edit. The observer may only update its own state here: anything
 * that reaches its listeners goes through acre_tree_store_after_commit(). */
typedef struct {
  AcreReadHooks reads;

  /* Results are about to go into the tree. This is the only hook that may change it. */
  void (*will_merge) (gpointer data, AcreTree *tree);
  /* The read with this ticket is the listing of this folder. */
  void (*listed) (gpointer data, gpointer ticket, AcreNode folder);
  /* Whether the name was renamed, or renamed to, since it was asked for. */
  gboolean (*is_overtaken) (gpointer data, gpointer ticket, const char *name);

  /* The folder needs a read that the scanner leaves to the observer. */
  void (*wants_read) (gpointer data, AcreNode folder, AcreReach reach);
  /* What the tree says of the entry may be out of date, though no event need tell of it. */
  void (*doubted) (gpointer data, AcreNode node);
  /* The file is new to the tree as a hard link. `live` tells a refresh from a scan. */
  void (*linked) (gpointer data, AcreNode file, gboolean live);
  /* A refresh has changed the entry, or added to or removed from the folder. */
  void (*touched) (gpointer data, AcreNode node, gint64 growth);

  /* A scan of the root has opened it. `real_path` is NULL unless descriptors are used. */
  void (*root_scanned) (gpointer data, const char *real_path);
} AcreObserver;

/* A scanner has at most one observer, which is copied; NULL unsets it. */
void acre_scanner_set_observer (AcreScanner *self, const AcreObserver *observer, gpointer data);

AcreTreeStore *acre_scanner_get_tree_store (AcreScanner *self);

/* Whether renaming a folder can change what is excluded below it. */
gboolean acre_scanner_excludes_paths (AcreScanner *self);

/* Scans and refreshes are numbered from 1 as they start. These give the number of the latest one, and
 * whether all up to a number have ended. */
guint64 acre_scanner_get_latest_run (AcreScanner *self);
gboolean acre_scanner_has_finished_run (AcreScanner *self, guint64 number);

/* Like a scan, and ended by acre_scanner_scan_finish(), but it tells the observer what changed, and marks
 * only new folders as unread. With no requests it just checks that the root is still there. */
void acre_scanner_refresh_async (AcreScanner *self,
                                 const AcreRequest *requests,
                                 guint n_requests,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
