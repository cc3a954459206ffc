/* What the ways of removing share. All of it runs in the removal's worker. */

#pragma once

#include "remove/removal.h"

/* Where an item lies in a Trash. */
typedef struct {
  const char *trash; /* the folder that holds "files" and "info" */
  const char *name;
  guint32 identity;
} AcreTrashed;

struct _AcreRemoval {
  GObject parent_instance;

  AcreRemovalKind kind;
  AcreTargets *targets;
  GCancellable *cancellable;
  guint n_expected;
  guint n_handled; /* atomic */

  guint8 *outcomes;     /* an AcreOutcome for each target */
  AcreTrashed *trashed; /* for each target, or all zero where unknown */
  GStringChunk *strings;
  GArray *failures;
  guint64 freed_bytes;
};

/* removal.c */

/* `below` is a path inside the item, or NULL for the item itself. */
void acre_removal_fail (AcreRemoval *self, const AcreTarget *item, const char *below, const char *reason);
void acre_removal_count_deleted (AcreRemoval *self, const AcreEntry *entry);

/* locate.c */

/* An entry as it is on disk now. */
typedef struct {
  AcreEntry entry;
  gboolean is_mount;
} AcreFound;

/* Of `name` in the folder `at`, whose device is given, or of `at` itself if the name is empty. Returns an
 * errno value or 0. */
int acre_look_at (int at, guint64 device, const char *name, AcreFound *found);
gboolean acre_look_at_file (GFile *file, AcreFound *found, GCancellable *cancellable, GError **error);

/* Opens the folder of a local item, name by name from the root. -1 with errno set if it is not there. */
int acre_open_folder_of (const AcreTargets *targets, const AcreTarget *item);

/* These check that the item is in its place, is what was shown, and is no mount. If not, they report why
 * and set `outcome`. The first returns a descriptor of the item's folder, or -1. */
int acre_locate_local (AcreRemoval *self, const AcreTarget *item, AcreFound *found, AcreOutcome *outcome);
GFile *acre_locate_file (AcreRemoval *self, const AcreTarget *item, AcreFound *found, AcreOutcome *outcome);

const char *acre_reason_mount (void);
const char *acre_reason_replaced (void);
const char *acre_reason_moved (void);

/* erase-local.c and erase-gio.c */

AcreOutcome acre_erase_local (AcreRemoval *self, const AcreTarget *item);
AcreOutcome acre_erase_by_gio (AcreRemoval *self, const AcreTarget *item);

/* trash.c */

void acre_trash_all (AcreRemoval *self);
AcreOutcome acre_restore (AcreRemoval *self, const AcreTarget *item, const AcreTrashed *trashed);
