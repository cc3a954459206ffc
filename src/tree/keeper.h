/* The one owner of a tree that changes. It lives on the main context where it was made, applies edits
 * there in short slices, and lends the tree to worker threads in between.
 *
 * Edits and reads take turns in the order they were asked for; neighbouring reads run side by side.
 *
 * Signals:
 *   changed ()   after a slice of edits that changed anything, with the tree committed */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

#define ACRE_TYPE_KEEPER (acre_keeper_get_type ())
G_DECLARE_FINAL_TYPE (AcreKeeper, acre_keeper, ACRE, KEEPER, GObject)

/* Runs on the keeper's context, and should return within a few milliseconds. One that reads totals, or calls
 * out to code that may, commits first. */
typedef void (*AcreEditFunc) (AcreTree *tree, gpointer data);

/* Runs in a worker. Returns its result, or sets the error. */
typedef gpointer (*AcreReadFunc) (const AcreTree *tree,
                                  gpointer data,
                                  GCancellable *cancellable,
                                  GError **error);

/* Takes the tree. */
AcreKeeper *acre_keeper_new (AcreTree *tree);

/* Only for the keeper's own thread, which may read at any time. The pointer never changes. */
const AcreTree *acre_keeper_get_tree (AcreKeeper *self);

/* From any thread. `free_data` runs after the edit, or in its place if the keeper goes first. */
void acre_keeper_edit (AcreKeeper *self, AcreEditFunc edit, gpointer data, GDestroyNotify free_data);
/* The same, but later reads may go first, so that a backlog of these does not keep the user waiting. */
void
acre_keeper_edit_in_background (AcreKeeper *self, AcreEditFunc edit, gpointer data, GDestroyNotify free_data);

/* From the keeper's thread. No edit runs from the start of `read` until `callback` has returned, so the
 * callback sees the very tree that was read. A read holds up live updates: for slow work, copy the tree. */
void acre_keeper_read_async (AcreKeeper *self,
                             AcreReadFunc read,
                             gpointer data,
                             GDestroyNotify free_data,
                             GDestroyNotify free_result,
                             GCancellable *cancellable,
                             GAsyncReadyCallback callback,
                             gpointer user_data);

/* The caller owns the result. Once the cancellable is cancelled this fails with G_IO_ERROR_CANCELLED,
 * whatever the read returned. */
gpointer acre_keeper_read_finish (AcreKeeper *self, GAsyncResult *result, GError **error);

/* A read that copies the tree, for work that takes long or must outlast changes. */
void acre_keeper_copy_async (AcreKeeper *self,
                             GCancellable *cancellable,
                             GAsyncReadyCallback callback,
                             gpointer user_data);
/* The caller owns the copy. NULL if cancelled. */
AcreTree *acre_keeper_copy_finish (AcreKeeper *self, GAsyncResult *result);
