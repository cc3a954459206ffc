/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One run of trashing, deleting, restoring or emptying the Trash, in a worker thread.
 *
 * It touches an item only if that is still the file that was shown. It follows no symbolic link below the
 * root, enters no mount, and never takes the root. A failure stops only the entry that it concerns. */

#pragma once

#include "remove/freed.h"
#include "remove/targets.h"
#include "remove/trash-contents.h"

typedef enum {
  ACRE_REMOVAL_TRASH,
  ACRE_REMOVAL_DELETE,
  ACRE_REMOVAL_RESTORE,
  ACRE_REMOVAL_EMPTY_TRASH,
} AcreRemovalKind;

typedef enum {
  ACRE_OUTCOME_UNTOUCHED, /* the run was cancelled before it reached the item */
  ACRE_OUTCOME_DONE,
  ACRE_OUTCOME_STALE,    /* left alone, since it is gone or is not what was shown; listed as a failure */
  ACRE_OUTCOME_FAILED,   /* or cancelled on the way: a folder may have lost some of its contents */
  ACRE_OUTCOME_NO_TRASH, /* left alone, since no Trash takes it; not listed as a failure */
} AcreOutcome;

/* Why an item has ACRE_OUTCOME_NO_TRASH. Deleting it permanently can work in each case. */
typedef enum {
  ACRE_NO_TRASH_NONE,          /* it has another outcome */
  ACRE_NO_TRASH_ON_DISK,       /* its disk, mount or server has no Trash */
  ACRE_NO_TRASH_ALREADY_THERE, /* it is a Trash, or lies in one */
  ACRE_NO_TRASH_SPACE,         /* no free block for its record */
  ACRE_NO_TRASH_INODES,        /* no free inode for its record */
  ACRE_NO_TRASH_QUOTA,
  ACRE_NO_TRASH_UNWRITABLE, /* the Trash folder cannot be made or written, for any other reason */
  ACRE_NO_TRASH_PORTAL,     /* the Trash portal refused it, and gives no reason */
} AcreNoTrash;

/* A whole sentence for people. NULL for ACRE_NO_TRASH_NONE. */
const char *acre_no_trash_describe (AcreNoTrash reason);

typedef struct {
  char *path; /* bytes, in the form of acre_target_dup_path() */
  char *reason;
} AcreFailure;

#define ACRE_TYPE_REMOVAL (acre_removal_get_type ())
G_DECLARE_FINAL_TYPE (AcreRemoval, acre_removal, ACRE, REMOVAL, GObject)

/* The targets come from acre_targets_new_removable(). A local item goes to the Trash only once its whole
 * record is on the disk. */
AcreRemoval *acre_removal_new_trash (AcreTargets *targets);
AcreRemoval *acre_removal_new_delete (AcreTargets *targets);

/* Puts back what a finished run has trashed, and replaces nothing. An item that has left the Trash since gets
 * ACRE_OUTCOME_STALE. Given a finished restore, it tries again the items that this left in the Trash. NULL if
 * there is nothing that could be put back. */
AcreRemoval *acre_removal_new_restore (AcreRemoval *earlier);

/* Deletes the items and leftovers in `contents`, in read-only folders too, and nothing that was trashed
 * since. Its targets are `contents->items`, which are in no tree. */
AcreRemoval *acre_removal_new_empty_trash (AcreTrashContents *contents);

/* Before a deletion runs: leaves the item alone, with ACRE_OUTCOME_STALE and this reason. */
void acre_removal_refuse (AcreRemoval *self, guint position, const char *reason);

/* Runs in the worker. Returns NULL if the item may go, or else why it stays. */
typedef char *(*AcreRemovalCheck) (gpointer data, guint position, GCancellable *cancellable);

/* Before a trashing or deletion runs: has each item checked just before it goes. One that fails is left
 * alone, with ACRE_OUTCOME_FAILED. */
void
acre_removal_set_check (AcreRemoval *self, AcreRemovalCheck check, gpointer data, GDestroyNotify free_data);

/* Call once. A cancelled run completes only after the worker has stopped, so its outcomes are accurate. */
void acre_removal_run_async (AcreRemoval *self,
                             GCancellable *cancellable,
                             GAsyncReadyCallback callback,
                             gpointer user_data);
/* FALSE if the run was cancelled. */
gboolean acre_removal_run_finish (AcreRemoval *self, GAsyncResult *result);

AcreRemovalKind acre_removal_get_kind (AcreRemoval *self);
AcreTargets *acre_removal_get_targets (AcreRemoval *self);

/* At any time. Deleting and emptying count each file and folder, and the others count items. More than
 * `n_expected` may turn up. */
void acre_removal_get_progress (AcreRemoval *self, guint *n_handled, guint *n_expected);

/* After the run */

AcreOutcome acre_removal_get_outcome (AcreRemoval *self, guint position);
AcreNoTrash acre_removal_get_no_trash (AcreRemoval *self, guint position);
AcreTargets *acre_removal_dup_targets_with (AcreRemoval *self, AcreOutcome outcome);
const AcreFailure *acre_removal_get_failures (AcreRemoval *self, guint *n_failures);
/* What deleting or emptying gave back to the disk, and what holds the rest. All zero for the other kinds. */
const AcreFreed *acre_removal_get_freed (AcreRemoval *self);
/* The `bytes` field of acre_removal_get_freed(). */
guint64 acre_removal_get_freed_bytes (AcreRemoval *self);
