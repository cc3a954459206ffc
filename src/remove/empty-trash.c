/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Deletes what a Trash held when it was read, and nothing that came later. It needs no free space. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "remove/removal-private.h"

/* The same file can be restored and trashed again under the same name. Only its record shows that. */
static AcreOutcome
delete_item (AcreRemoval *self, const AcreTarget *item, const AcreRecordStamp *shown, GHashTable *gains)
{
  g_autofree char *path = acre_target_dup_path (self->targets, item);
  int info = acre_open_sibling_folder (self->targets, item, "info");
  AcreOutcome outcome = ACRE_OUTCOME_STALE;
  AcreRecordStamp stamp = { 0 };

  if (info >= 0)
    g_free (acre_trash_record_read (info, item->name, &stamp));
  if (stamp.digest != 0 && (stamp.digest != shown->digest || stamp.mtime_ns != shown->mtime_ns))
    acre_removal_fail (self, item, NULL, _ ("It was moved to the Trash after the question was asked"));
  else if (g_hash_table_contains (gains, path))
    acre_removal_fail (self, item, NULL, _ ("It gained content after the question was asked"));
  else
    outcome = acre_delete_local (self, item);

  if (outcome == ACRE_OUTCOME_DONE && info >= 0) {
    g_autofree char *record = g_strconcat (item->name, ACRE_TRASH_RECORD_SUFFIX, NULL);
    AcreFileStatus found;

    if (acre_stat_at (info, 0, record, &found) == 0 && unlinkat (info, record, 0) == 0)
      acre_freed_meter_count (self->meter, record, &found.entry);
  }
  if (info >= 0)
    close (info);
  return outcome;
}

/* A record is written before its item is moved, so one that had no item may have one by now. */
static gboolean
is_record_in_use (AcreRemoval *self, const AcreTarget *leftover)
{
  g_autofree char *name = NULL;
  AcreFileStatus found;
  gboolean in_use;
  int files;

  if (!g_str_has_suffix (leftover->folder, "/info"))
    return FALSE;
  name = g_strndup (leftover->name, strlen (leftover->name) - strlen (ACRE_TRASH_RECORD_SUFFIX));
  files = acre_open_sibling_folder (self->targets, leftover, "files");
  if (files < 0)
    return errno != ENOENT;
  in_use = acre_stat_at (files, 0, name, &found) != ENOENT;
  close (files);
  return in_use;
}

static void
delete_leftover (AcreRemoval *self, const AcreTarget *leftover)
{
  guint n_failures = self->failures->len;

  /* The user was not shown it, so it is no failure if it has gone or been replaced. */
  if (!is_record_in_use (self, leftover) && acre_delete_local (self, leftover) == ACRE_OUTCOME_STALE)
    g_array_set_size (self->failures, n_failures);
}

void
acre_empty_trash (AcreRemoval *self)
{
  const AcreTargets *leftovers = self->contents->leftovers;
  g_autoptr (GHashTable) gains = acre_trash_contents_find_gains (self->contents, self->cancellable);

  for (guint i = 0; i < self->targets->n_items && !g_cancellable_is_cancelled (self->cancellable); i++)
    self->outcomes[i] = delete_item (self, &self->targets->items[i], &self->contents->stamps[i], gains);
  for (guint i = 0; i < leftovers->n_items && !g_cancellable_is_cancelled (self->cancellable); i++)
    delete_leftover (self, &leftovers->items[i]);
}
