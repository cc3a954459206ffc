/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one owner of a tree that changes. It lives on the main context where it was made, applies edits
 * there in short slices, and lends the tree to worker threads in between.
 *
 * Edits and reads run in the order they were asked for; consecutive reads run in parallel.
 *
 * Signals:
 *   changed ()   after a slice of edits that changed anything, with the tree committed */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

#define ACRE_TYPE_TREE_STORE (acre_tree_store_get_type ())
G_DECLARE_FINAL_TYPE (AcreTreeStore, acre_tree_store, ACRE, TREE_STORE, GObject)

/* Runs on the store's context, and should return within a few milliseconds. The tree is uncommitted and the
 * store's listeners have not seen the change, so an edit must not emit signals, complete tasks or call its
 * own listeners: it leaves that to acre_tree_store_after_commit(). */
typedef void (*AcreEditFunc) (AcreTree *tree, gpointer data);

typedef void (*AcreAfterCommitFunc) (gpointer data);

/* Runs in a worker. Returns its result, or sets the error. */
typedef gpointer (*AcreReadFunc) (const AcreTree *tree,
                                  gpointer data,
                                  GCancellable *cancellable,
                                  GError **error);

/* Takes the tree. */
AcreTreeStore *acre_tree_store_new (AcreTree *tree);

/* Only for the store's own thread, which may read at any time. The pointer never changes. */
const AcreTree *acre_tree_store_get_tree (AcreTreeStore *self);

/* From any thread. `free_data` runs after the edit, or in its place if the store goes first. */
void acre_tree_store_edit (AcreTreeStore *self, AcreEditFunc edit, gpointer data, GDestroyNotify free_data);
/* The same, but later reads may go first, so that a backlog of these does not keep the user waiting. */
void acre_tree_store_edit_in_background (AcreTreeStore *self,
                                         AcreEditFunc edit,
                                         gpointer data,
                                         GDestroyNotify free_data);

/* Only from inside an edit. Calls `func` once, after the current slice of edits has been committed and
 * "changed" emitted, and before any other edit or read starts. Calls keep their order. `func` may read the
 * tree, queue edits and drop the last reference to the store. */
void acre_tree_store_after_commit (AcreTreeStore *self, AcreAfterCommitFunc func, gpointer data);

/* From the store's thread. No edit runs from the start of `read` until `callback` has returned, so the
 * callback sees the very tree that was read. A read holds up live updates: for slow work, copy the tree. */
void acre_tree_store_read_async (AcreTreeStore *self,
                                 AcreReadFunc read,
                                 gpointer data,
                                 GDestroyNotify free_data,
                                 GDestroyNotify free_result,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);

/* The caller owns the result. Once the cancellable is cancelled this fails with G_IO_ERROR_CANCELLED,
 * whatever the read returned. */
gpointer acre_tree_store_read_finish (AcreTreeStore *self, GAsyncResult *result, GError **error);

/* A read that copies the tree, for work that takes long or must outlast changes. */
void acre_tree_store_copy_async (AcreTreeStore *self,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
/* The caller owns the copy. NULL if cancelled. */
AcreTree *acre_tree_store_copy_finish (AcreTreeStore *self, GAsyncResult *result);
