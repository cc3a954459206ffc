/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The scanner's interface for the watcher: hooks into every read, and refreshes of single folders or
 * names. */

#pragma once

#include "scan/scanner.h"

typedef enum {
  ACRE_SCOPE_NAMES,   /* some entries of a folder */
  ACRE_SCOPE_FOLDER,  /* all its entries, without entering folders */
  ACRE_SCOPE_SUBTREE, /* everything below it */
} AcreReadScope;

typedef struct {
  AcreNode folder;
  AcreReadScope scope;
  const char *const *names; /* for ACRE_SCOPE_NAMES */
} AcreRequest;

/* A local folder that a worker has opened and is about to read. */
typedef struct {
  int fd;
  guint64 device;
  guint64 inode;
  gboolean in_full;     /* it will be listed */
  gboolean remote;      /* on a network or FUSE mount */
  gboolean exact_names; /* a file opens only under its listed name; see spelling.h */
} AcreOpenFolder;

/* Called in any thread, and possibly after the observer has been unset. */
typedef struct {
  GObject *instance; /* the scanner keeps a reference for as long as it may call these */

  /* Returns a token that identifies the read in later hooks. */
  gpointer (*begin_read) (GObject *instance, const AcreOpenFolder *folder);
  /* The result of the read has been merged into the tree, or dropped. */
  void (*end_read) (GObject *instance, gpointer token);
  /* The read has excluded this subfolder for its CACHEDIR.TAG. `fd` is the folder that is being read. */
  void (*watch_tag) (GObject *instance, gpointer token, int fd, const char *cache);
} AcreReadHooks;

/* Called in the store's thread, inside an edit. The observer may only update its own state here: anything
 * that reaches its listeners goes through acre_tree_store_after_commit(). */
typedef struct {
  AcreReadHooks reads;

  /* A batch is about to be merged. This is the only hook that may change the tree. */
  void (*will_merge) (gpointer data, AcreTree *tree);
  /* The read with this token is a full listing of this folder. */
  void (*listed) (gpointer data, gpointer token, AcreNode folder);
  /* Whether a rename from or to this name has happened since the read was requested. */
  gboolean (*was_renamed) (gpointer data, gpointer token, const char *name);

  /* The folder has to be read, and the scanner will not do so unless the observer requests it. */
  void (*needs_read) (gpointer data, AcreNode folder, AcreReadScope scope);
  /* The entry may be out of date, and there may be no inotify event for it. */
  void (*invalidated) (gpointer data, AcreNode node);
  /* The file has just become known as a hard link. */
  void (*linked) (gpointer data, AcreNode file, gboolean is_refresh);
  /* A refresh has changed the entry, or added to or removed from the folder. */
  void (*touched) (gpointer data, AcreNode node, gint64 growth);

  /* A scan of a root has opened it. `real_path` is NULL unless descriptors are used. */
  void (*root_scanned) (gpointer data, AcreNode root, const char *real_path);
  /* A scan has measured a root that is no folder. `real_path` is NULL unless it is local. */
  void (*file_root_scanned) (gpointer data, AcreNode root, const char *real_path);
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

/* Whether a scan or refresh failed because the root was deleted, moved or unmounted. `error` may be NULL. */
gboolean acre_error_means_root_is_lost (const GError *error);

/* Like a scan, and ended by acre_scanner_scan_finish(), but it tells the observer what changed, and marks
 * only new folders as unread. With no requests it just checks that the root is still there. A request for
 * the top of a combined tree does that for the roots that it names, or for all if it names none. */
void acre_scanner_refresh_async (AcreScanner *self,
                                 const AcreRequest *requests,
                                 guint n_requests,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
