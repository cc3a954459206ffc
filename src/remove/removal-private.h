/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Declarations shared by the kinds of removal. All of it runs in the removal's worker. */

#pragma once

#include "remove/freed-meter.h"
#include "remove/removal.h"
#include "remove/trash-bin.h"

/* Where an item lies in a Trash. */
typedef struct {
  const char *trash; /* the folder that holds "files" and "info" */
  const char *name;
  AcreEntry entry; /* as it was just after the move */
  guint32 record_digest;
} AcreTrashed;

struct _AcreRemoval {
  GObject parent_instance;

  AcreRemovalKind kind;
  AcreTargets *targets;
  AcreTrashContents *contents; /* for emptying, or NULL */
  gboolean makes_writable;     /* adds owner permissions to folders in order to empty them */
  AcreRemovalCheck check;      /* or NULL */
  gpointer check_data;
  GDestroyNotify free_check_data;
  GCancellable *cancellable;
  guint n_expected;
  guint n_handled; /* atomic */

  guint8 *outcomes;     /* an AcreOutcome for each target */
  guint8 *no_trash;     /* an AcreNoTrash for each target */
  AcreTrashed *trashed; /* for each target, or all zero where unknown */
  GStringChunk *strings;
  GArray *failures;
  GHashTable *listings; /* a folder's path or URI → its set of names, or NULL if it has no other spellings */
  AcreFreedMeter *meter;
};

/* removal.c */

/* `below` is a path inside the item, or NULL for the item itself. */
void acre_removal_fail (AcreRemoval *self, const AcreTarget *item, const char *below, const char *reason);
void acre_removal_count_deleted (AcreRemoval *self, const char *name, const AcreEntry *entry);
/* These set the outcome too, the first only if it returns FALSE. */
gboolean acre_removal_passes_check (AcreRemoval *self, guint position);
void acre_removal_set_no_trash (AcreRemoval *self, guint position, AcreNoTrash reason);
void acre_removal_set_trashed (AcreRemoval *self, guint position, const AcreTrashBin *bin, const char *name);

/* removal-log.c */

void acre_removal_log_start (const AcreRemoval *self);
void acre_removal_log_end (const AcreRemoval *self, gboolean complete);

/* targets.c */

/* The items of several lists, a GPtrArray of AcreTargets whose locations are paths, below the root "/".
 * Largest first, and without handles. */
AcreTargets *acre_targets_join (const GPtrArray *lists);
AcreTargets *acre_targets_new_single (GFile *root, const AcreTarget *item);

/* An order-independent digest of a set of names. Never 0. */
#define ACRE_EMPTY_NAMES_DIGEST 1
guint32 acre_names_digest_add (guint32 digest, const char *name);

/* locate.c */

/* An entry as it is on disk now. */
typedef struct {
  AcreEntry entry;
  gboolean is_mount;
  gboolean changed_since_birth; /* the birth time is known, and the mtime is not before it */
} AcreFileStatus;

/* Calls statx() on `name` in the folder `at`, whose device is given, or on `at` itself if the name is empty.
 * Follows no link. Returns an errno value or 0. */
int acre_stat_at (int at, guint64 device, const char *name, AcreFileStatus *found);
gboolean acre_stat_file (GFile *file, AcreFileStatus *found, GCancellable *cancellable, GError **error);

/* Opens the folder of a local item, name by name from the root. -1 with errno set if it is not there. */
int acre_open_folder_of (const AcreTargets *targets, const AcreTarget *item);
/* Likewise, opens the sibling `name` of the item's folder. */
int acre_open_sibling_folder (const AcreTargets *targets, const AcreTarget *item, const char *name);

/* These check that the item is in its place under the listed spelling, is what was shown, and is no mount. If
 * not, they report why and set `outcome`. The first returns a descriptor of the item's folder, or -1. */
int
acre_locate_local (AcreRemoval *self, const AcreTarget *item, AcreFileStatus *found, AcreOutcome *outcome);
GFile *
acre_locate_file (AcreRemoval *self, const AcreTarget *item, AcreFileStatus *found, AcreOutcome *outcome);

const char *acre_reason_mount (void);
const char *acre_reason_replaced (void);
const char *acre_reason_moved (void);

/* identity.c */

gboolean acre_is_same (const AcreEntry *shown, const AcreEntry *found);
/* Also allows for file systems on which an unchanged file can get a new identity. `found` is `name` in
 * `folder`, and `names_digest` is as in AcreTarget. */
gboolean acre_is_same_local (
    int folder, const char *name, const AcreEntry *shown, guint32 names_digest, const AcreFileStatus *found);

/* delete-local.c and delete-gio.c */

AcreOutcome acre_delete_local (AcreRemoval *self, const AcreTarget *item);
AcreOutcome acre_delete_by_gio (AcreRemoval *self, const AcreTarget *item);

/* no-trash.c. `folder` is any on the disk. */

AcreNoTrash acre_no_trash_for_full_disk (int folder);
AcreNoTrash acre_no_trash_from_errno (int number, int folder);

/* trash.c, trash-portal.c and empty-trash.c */

void acre_trash_all (AcreRemoval *self);
/* `positions` is a GArray of guint. */
void acre_trash_by_portal (AcreRemoval *self, const char *real_root, const GArray *positions);
void acre_empty_trash (AcreRemoval *self);

/* restore.c */

/* Returns an errno value or 0. */
int acre_move_without_replacing (int from, const char *name, int to, const char *new_name);
AcreOutcome acre_restore (AcreRemoval *self, const AcreTarget *item, const AcreTrashed *trashed);
