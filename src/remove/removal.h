/* One run of trashing, deleting or restoring, in a worker thread.
 *
 * It touches an item only if that is still the file that was shown. It follows no symbolic link below the
 * root, enters no mount, and never takes the root. A failure stops only the entry that it concerns. */

#pragma once

#include "remove/targets.h"

typedef enum {
  ACRE_REMOVAL_TRASH,
  ACRE_REMOVAL_DELETE,
  ACRE_REMOVAL_RESTORE,
} AcreRemovalKind;

typedef enum {
  ACRE_OUTCOME_UNTOUCHED, /* the run was cancelled before the item's turn */
  ACRE_OUTCOME_DONE,
  ACRE_OUTCOME_STALE,    /* left alone, since it is gone or is not what was shown; listed as a failure */
  ACRE_OUTCOME_FAILED,   /* or cancelled on the way: a folder may have lost some of its contents */
  ACRE_OUTCOME_NO_TRASH, /* left alone, since no Trash takes it; not listed as a failure */
} AcreOutcome;

typedef struct {
  char *path; /* bytes, in the form of acre_target_dup_path() */
  char *reason;
} AcreFailure;

#define ACRE_TYPE_REMOVAL (acre_removal_get_type ())
G_DECLARE_FINAL_TYPE (AcreRemoval, acre_removal, ACRE, REMOVAL, GObject)

/* The targets come from acre_targets_new_removable(). */
AcreRemoval *acre_removal_new_trash (AcreTargets *targets);
AcreRemoval *acre_removal_new_delete (AcreTargets *targets);

/* Puts back what a finished run has trashed, and replaces nothing. NULL if none of it can be put back. */
AcreRemoval *acre_removal_new_restore (AcreRemoval *trashing);

/* Once only. A cancelled run completes as soon as the worker has stopped, so its outcomes are true. */
void acre_removal_run_async (AcreRemoval *self,
                             GCancellable *cancellable,
                             GAsyncReadyCallback callback,
                             gpointer user_data);
/* FALSE if the run was cancelled. */
gboolean acre_removal_run_finish (AcreRemoval *self, GAsyncResult *result);

AcreRemovalKind acre_removal_get_kind (AcreRemoval *self);
AcreTargets *acre_removal_get_targets (AcreRemoval *self);

/* At any time. Deleting counts each file and folder, and the others count items. More than `n_expected` may
 * turn up. */
void acre_removal_get_progress (AcreRemoval *self, guint *n_handled, guint *n_expected);

/* After the run */

AcreOutcome acre_removal_get_outcome (AcreRemoval *self, guint position);
AcreTargets *acre_removal_dup_targets_with (AcreRemoval *self, AcreOutcome outcome);
const AcreFailure *acre_removal_get_failures (AcreRemoval *self, guint *n_failures);
/* What deleting gave back. A file that keeps another hard link gives nothing. */
guint64 acre_removal_get_freed_bytes (AcreRemoval *self);
