/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trashes from a sandbox what only the host can move, through the Trash portal.
 *
 * The portal does not say where an item went, and the host's GLib may move one without its record. So no item
 * goes while the disk is full, and afterwards each is looked up and has its record checked. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "remove/removal-private.h"
#include "remove/trash-folders.h"
#include "system/sandbox.h"

/* The items trashed between two searches. More mean fewer listings of the Trash, and later checks. */
#define BATCH_ITEMS 64

typedef struct {
  guint position;
  char *path;
  AcreEntry entry; /* just before it was trashed */
} Sent;

typedef struct {
  AcreRemoval *removal;
  const char *real_root;
  GHashTable *trashes; /* the path of each Trash that items may have gone to → its disk's top, or NULL */
  GHashTable *known;   /* the paths of the items in those that have been seen already */
  GArray *sent;        /* and not yet found */
} Sender;

static void
sent_clear (gpointer data)
{
  g_free (((Sent *) data)->path);
}

/* The names in the Trash that were not there at the last call. */
static GPtrArray *
list_new_names (Sender *sender, const char *trash)
{
  g_autofree char *files = g_build_filename (trash, "files", NULL);
  g_autoptr (GDir) folder = g_dir_open (files, 0, NULL);
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL)
    if (g_hash_table_add (sender->known, g_build_filename (files, name, NULL)))
      g_ptr_array_add (names, g_strdup (name));
  return names;
}

/* Takes the path. */
static void
add_candidate_trash (Sender *sender, char *trash, const char *top)
{
  if (g_hash_table_replace (sender->trashes, trash, g_strdup (top)))
    g_ptr_array_unref (list_new_names (sender, trash));
}

static void
add_candidate_trashes_of_disk (Sender *sender, const char *path, int folder)
{
  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *top = NULL;
  AcreFileStatus own;

  acre_stat_at (folder, 0, "", &own);
  top = acre_trash_dup_top (parent, own.entry.device);
  for (AcreDiskTrash which = 0; which < ACRE_N_DISK_TRASHES; which++)
    add_candidate_trash (sender, acre_trash_dup_disk_folder (top, which), top);
}

static gboolean
is_read_only (int folder)
{
  struct statvfs status;

  return fstatvfs (folder, &status) == 0 && (status.f_flag & ST_RDONLY) != 0;
}

static void
send_item (Sender *sender, guint position)
{
  AcreRemoval *self = sender->removal;
  const AcreTarget *item = &self->targets->items[position];
  g_autofree char *scanned = g_build_filename (sender->real_root, item->folder, item->name, NULL);
  g_autofree char *path = acre_sandbox_dup_usual_path (scanned);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreNoTrash refusal;
  AcreFileStatus found;
  int folder = acre_locate_local (self, item, &found, &outcome);

  if (folder < 0) {
    self->outcomes[position] = outcome;
    return;
  }
  /* Deleting would fail too, so it is not offered instead. */
  if (is_read_only (folder)) {
    acre_removal_fail (self, item, NULL, g_strerror (EROFS));
    self->outcomes[position] = ACRE_OUTCOME_FAILED;
    close (folder);
    return;
  }
  add_candidate_trashes_of_disk (sender, path, folder);
  refusal = acre_no_trash_for_full_disk (folder);
  close (folder);

  /* Not cancellable: it would be unknown whether the item went. */
  if (refusal == ACRE_NO_TRASH_NONE && g_file_trash (file, NULL, NULL)) {
    Sent sent = { position, g_steal_pointer (&path), found.entry };

    g_array_append_val (sender->sent, sent);
    self->outcomes[position] = ACRE_OUTCOME_DONE;
  } else {
    acre_removal_set_no_trash (self, position,
                               refusal != ACRE_NO_TRASH_NONE ? refusal : ACRE_NO_TRASH_PORTAL);
  }
}

/* Writes the item's record if it is missing, and syncs it. If that fails, the item is restored. */
static void
ensure_record (
    AcreRemoval *self, const Sent *sent, const AcreTrashBin *bin, const char *name, gboolean has_record)
{
  const AcreTarget *item = &self->targets->items[sent->position];
  g_autofree char *origin = acre_trash_bin_dup_origin (bin, sent->path);
  int failure = has_record ? 0 : acre_trash_record_replace (bin->info, name, origin);
  AcreNoTrash refusal;

  if (failure == 0)
    failure = acre_trash_record_sync (bin->info, name);
  if (failure == 0)
    failure = acre_trash_record_sync (bin->info, NULL);
  acre_removal_set_trashed (self, sent->position, bin, name);
  if (failure == 0)
    return;

  refusal = acre_no_trash_from_errno (failure, bin->info);
  if (acre_restore (self, item, &self->trashed[sent->position]) == ACRE_OUTCOME_DONE) {
    self->trashed[sent->position] = (AcreTrashed){ 0 };
    acre_removal_set_no_trash (self, sent->position, refusal);
  } else {
    acre_removal_fail (self, item, NULL,
                       _ ("It is in the Trash, but where it came from could not be recorded"));
  }
}

/* Hard links share an identity, so the record's origin must match too, if there is one. */
static gboolean
is_sent_item (const Sent *sent, const AcreTrashBin *bin, const char *name, const char *origin)
{
  g_autofree char *expected = acre_trash_bin_dup_origin (bin, sent->path);
  AcreFileStatus found;

  return (origin == NULL || g_str_equal (origin, expected)) &&
         acre_stat_at (bin->files, 0, name, &found) == 0 &&
         acre_is_same_local (bin->files, name, &sent->entry, 0, &found);
}

static void
search_trash (Sender *sender, const char *trash, const char *top)
{
  g_autoptr (GPtrArray) names = list_new_names (sender, trash);
  g_autoptr (AcreTrashBin) bin = acre_trash_bin_open_existing (trash, top);

  for (guint i = 0; i < names->len && bin->error == 0; i++) {
    g_autofree char *origin = acre_trash_record_read (bin->info, names->pdata[i], NULL);

    for (guint j = 0; j < sender->sent->len; j++) {
      const Sent *sent = &g_array_index (sender->sent, Sent, j);

      if (is_sent_item (sent, bin, names->pdata[i], origin)) {
        ensure_record (sender->removal, sent, bin, names->pdata[i], origin != NULL);
        g_array_remove_index (sender->sent, j);
        break;
      }
    }
  }
}

/* An item that is not found is in a Trash that the sandbox hides. */
static void
find_sent (Sender *sender)
{
  GHashTableIter iter;
  gpointer trash, top;

  g_hash_table_iter_init (&iter, sender->trashes);
  while (sender->sent->len > 0 && g_hash_table_iter_next (&iter, &trash, &top))
    search_trash (sender, trash, top);
  g_array_set_size (sender->sent, 0);
}

void
acre_trash_by_portal (AcreRemoval *self, const char *real_root, const GArray *positions)
{
  g_autoptr (GHashTable) trashes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GHashTable) known = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GArray) sent = g_array_new (FALSE, FALSE, sizeof (Sent));
  Sender sender = { self, real_root, trashes, known, sent };

  g_array_set_clear_func (sent, sent_clear);
  add_candidate_trash (&sender, acre_trash_dup_home_folder (), NULL);
  for (guint i = 0; i < positions->len && !g_cancellable_is_cancelled (self->cancellable); i++) {
    if (acre_removal_passes_check (self, g_array_index (positions, guint, i)))
      send_item (&sender, g_array_index (positions, guint, i));
    g_atomic_int_inc (&self->n_handled);
    if (sent->len == BATCH_ITEMS)
      find_sent (&sender);
  }
  find_sent (&sender);
}
