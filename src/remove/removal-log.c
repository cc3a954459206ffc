/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The debug messages of a removal: its items before it starts, and their outcomes afterwards. */

#include "remove/removal-private.h"
#include "system/debug.h"
#include "system/name-text.h"

static const char *const kind_names[] = {
  [ACRE_REMOVAL_TRASH] = "Trash",
  [ACRE_REMOVAL_DELETE] = "Delete",
  [ACRE_REMOVAL_RESTORE] = "Restore",
  [ACRE_REMOVAL_EMPTY_TRASH] = "Empty Trash",
};

static const char *const outcome_names[] = {
  [ACRE_OUTCOME_UNTOUCHED] = "untouched", [ACRE_OUTCOME_DONE] = "done",
  [ACRE_OUTCOME_STALE] = "stale",         [ACRE_OUTCOME_FAILED] = "failed",
  [ACRE_OUTCOME_NO_TRASH] = "no Trash",
};

/* `detail` may be a GIO error message, which can quote a file name. */
static void
log_path (const char *label, const char *path, const char *detail)
{
  g_autofree char *name = acre_text_from_name (path);
  g_autofree char *text = acre_text_from_name (detail);

  g_debug ("%s '%s': %s", label, name, text);
}

static void
log_item (const AcreRemoval *self, guint position, const char *label, const char *detail)
{
  g_autofree char *path = acre_target_dup_path (self->targets, &self->targets->items[position]);

  log_path (label, path, detail);
}

void
acre_removal_log_start (const AcreRemoval *self)
{
  if (!ACRE_DEBUG_ENABLED ())
    return;

  g_debug ("%s started: items=%u", kind_names[self->kind], self->targets->n_items);
  for (guint i = 0; i < self->targets->n_items; i++)
    log_item (self, i, "Item", "queued");
}

void
acre_removal_log_end (const AcreRemoval *self, gboolean complete)
{
  const AcreFreed *freed = acre_freed_meter_get_result (self->meter);

  if (!ACRE_DEBUG_ENABLED ())
    return;

  for (guint i = 0; i < self->targets->n_items; i++) {
    log_item (self, i, "Item", outcome_names[self->outcomes[i]]);
    if (self->outcomes[i] == ACRE_OUTCOME_NO_TRASH)
      log_item (self, i, "Refused", acre_no_trash_describe (self->no_trash[i]));
  }
  for (guint i = 0; i < self->failures->len; i++) {
    const AcreFailure *failure = &g_array_index (self->failures, AcreFailure, i);

    log_path ("Failure at", failure->path, failure->reason);
  }
  g_debug ("%s %s: failures=%u, bytes deleted=%" G_GUINT64_FORMAT " freed=%" G_GUINT64_FORMAT
           " open=%" G_GUINT64_FORMAT " linked=%" G_GUINT64_FORMAT " unexplained=%" G_GUINT64_FORMAT,
           kind_names[self->kind], complete ? "ended" : "cancelled", self->failures->len,
           freed->deleted_bytes, freed->bytes, freed->open_bytes, freed->linked_bytes,
           freed->unexplained_bytes);
}
