/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves items to the Trash, each only once its whole record is on the disk.
 *
 * g_file_trash() is left to servers and the portal: it does not say where an item went, and before GLib 2.76
 * it moves the item even if the record could not be written. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "remove/removal-private.h"
#include "remove/trash-bin.h"
#include "remove/trash-folders.h"
#include "system/mounts.h"
#include "system/sandbox.h"

/* The items whose records are written before any of them moves. More share one wait for the disk; fewer leave
 * fewer unused records behind after a crash. */
#define BATCH_ITEMS 64

typedef struct {
  AcreRemoval *removal;
  char *real_root;
  char *home_trash;
  guint64 home_device;
  GStrv trash_ancestors;
  AcreMounts *mounts;
  GHashTable *bins; /* the top of a disk, or "" for home → AcreTrashBin */
  gboolean in_sandbox;
  GArray *for_portal; /* positions */
} Trasher;

/* An item that has its record, and has yet to move. */
typedef struct {
  guint position;
  const AcreTrashBin *bin;
  char *name;
} Prepared;

/* The real path of each component of the home Trash's path, and its target if it is a link. */
static GStrv
dup_trash_ancestors (void)
{
  g_autofree char *trash = acre_trash_dup_home_unresolved ();
  g_auto (GStrv) names = g_strsplit (trash, "/", -1);
  g_autoptr (GStrvBuilder) ancestors = g_strv_builder_new ();
  g_autofree char *folder = g_strdup ("/");

  for (gsize i = 0; names[i] != NULL; i++) {
    g_autofree char *path = g_build_filename (folder, names[i], NULL);

    g_free (folder);
    folder = acre_dup_real_path (path);
    g_strv_builder_add_many (ancestors, path, folder, NULL);
  }
  return g_strv_builder_end (ancestors);
}

static gboolean
is_in_trash (const Trasher *trasher, const char *path)
{
  g_autofree char *closed = g_strconcat (path, "/", NULL);

  for (AcreDiskTrash which = 0; which < ACRE_N_DISK_TRASHES; which++) {
    g_autofree char *folder = acre_trash_dup_disk_folder ("/", which);
    g_autofree char *part = g_strconcat (folder, "/", NULL);

    if (strstr (closed, part) != NULL)
      return TRUE;
  }
  return acre_path_below (path, trasher->home_trash) != NULL;
}

static gboolean
is_trash_ancestor (const Trasher *trasher, const char *path)
{
  for (gsize i = 0; trasher->trash_ancestors[i] != NULL; i++)
    if (acre_path_below (trasher->trash_ancestors[i], path) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
contains_mount (const Trasher *trasher, const AcreTarget *item)
{
  g_auto (GStrv) names = g_strsplit (item->folder, "/", -1);
  const AcreMountNode *place = acre_mounts_get_root (trasher->mounts);

  for (gsize i = 0; names[i] != NULL; i++)
    place = acre_mount_node_child (place, names[i]);
  return acre_mount_node_child (place, item->name) != NULL;
}

static void
fail (AcreRemoval *self, guint position, const char *reason)
{
  acre_removal_fail (self, &self->targets->items[position], NULL, reason);
  self->outcomes[position] = ACRE_OUTCOME_FAILED;
}

/* Records the reason if it returns FALSE. */
static gboolean
may_be_trashed (const Trasher *trasher, guint position, const char *path)
{
  AcreRemoval *self = trasher->removal;
  g_autofree char *host_path = acre_sandbox_dup_host_path (path);

  /* The mount would move with it, and lose its files when the Trash is emptied. */
  if (contains_mount (trasher, &self->targets->items[position]))
    fail (self, position, _ ("Another file system is mounted inside it"));
  else if (is_in_trash (trasher, host_path))
    acre_removal_set_no_trash (self, position, ACRE_NO_TRASH_ALREADY_THERE);
  else if (is_trash_ancestor (trasher, host_path))
    fail (self, position, _ ("The Trash itself lies inside it"));
  else
    return TRUE;
  return FALSE;
}

/* The Trash for a path on this device. NULL in a sandbox for any but the home Trash, since the mounts there
 * are not the host's. */
static const AcreTrashBin *
find_bin (Trasher *trasher, const char *path, guint64 device)
{
  gboolean is_home = device == trasher->home_device;
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *top = NULL;
  AcreTrashBin *bin;

  if (!is_home && trasher->in_sandbox)
    return NULL;
  top = is_home ? g_strdup ("") : acre_trash_dup_top (folder, device);
  bin = g_hash_table_lookup (trasher->bins, top);
  if (bin == NULL) {
    bin = is_home ? acre_trash_bin_open_home () : acre_trash_bin_open_on_disk (top);
    g_hash_table_insert (trasher->bins, g_steal_pointer (&top), bin);
  }
  return bin;
}

/* The Trash could not be made or written. `folder` is any on the same disk. */
static void
refuse_for_bin (AcreRemoval *self, guint position, int failure, int folder)
{
  /* Deleting would fail too. */
  if (failure == EROFS)
    fail (self, position, g_strerror (failure));
  else
    acre_removal_set_no_trash (self, position, acre_no_trash_from_errno (failure, folder));
}

static void
write_record (Trasher *trasher, Prepared *prepared, const char *path, int folder)
{
  g_autofree char *origin = NULL;
  AcreFileStatus own;
  int failure;

  acre_stat_at (folder, 0, "", &own);
  prepared->bin = find_bin (trasher, path, own.entry.device);
  if (prepared->bin == NULL) {
    g_array_append_val (trasher->for_portal, prepared->position);
    return;
  }
  failure = prepared->bin->error;
  if (failure == 0) {
    origin = acre_trash_bin_dup_origin (prepared->bin, path);
    failure = acre_trash_record_create (prepared->bin->info, prepared->bin->files, origin, &prepared->name);
  }
  if (failure != 0)
    refuse_for_bin (trasher->removal, prepared->position, failure, folder);
}

/* The result has no name if the item is not to be moved. */
static Prepared
prepare (Trasher *trasher, guint position)
{
  AcreRemoval *self = trasher->removal;
  const AcreTarget *item = &self->targets->items[position];
  g_autofree char *path = g_build_filename (trasher->real_root, item->folder, item->name, NULL);
  Prepared prepared = { position };
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFileStatus found;
  int folder = acre_locate_local (self, item, &found, &outcome);

  if (folder < 0) {
    self->outcomes[position] = outcome;
    return prepared;
  }
  if (may_be_trashed (trasher, position, path))
    write_record (trasher, &prepared, path, folder);
  close (folder);
  return prepared;
}

static void
discard_record (Prepared *prepared)
{
  acre_trash_record_remove (prepared->bin->info, prepared->name);
  g_clear_pointer (&prepared->name, g_free);
}

static void
sync_records (AcreRemoval *self, Prepared *batch, guint length)
{
  const AcreTrashBin *synced = NULL;

  for (Prepared *prepared = batch; prepared < batch + length; prepared++) {
    int failure;

    if (prepared->name == NULL)
      continue;
    failure = acre_trash_record_sync (prepared->bin->info, prepared->name);
    if (failure == 0 && prepared->bin != synced)
      failure = acre_trash_record_sync (prepared->bin->info, NULL);
    if (failure == 0) {
      synced = prepared->bin;
    } else {
      refuse_for_bin (self, prepared->position, failure, prepared->bin->info);
      discard_record (prepared);
    }
  }
}

/* Checks the item again, since syncing the records may have taken long. */
static void
move (Trasher *trasher, const Prepared *prepared)
{
  AcreRemoval *self = trasher->removal;
  const AcreTarget *item = &self->targets->items[prepared->position];
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFileStatus found;
  int folder = acre_locate_local (self, item, &found, &outcome), failure;

  if (folder < 0) {
    self->outcomes[prepared->position] = outcome;
    return;
  }
  failure = acre_move_without_replacing (folder, item->name, prepared->bin->files, prepared->name);
  if (failure == 0)
    acre_removal_set_trashed (self, prepared->position, prepared->bin, prepared->name);
  else if (failure == EXDEV && trasher->in_sandbox)
    g_array_append_val (trasher->for_portal, prepared->position);
  else if (failure == EXDEV || failure == ENOSPC || failure == EDQUOT)
    refuse_for_bin (self, prepared->position, failure, folder);
  else
    fail (self, prepared->position, g_strerror (failure));
  close (folder);
}

static void
trash_batch (Trasher *trasher, const guint *positions, guint length)
{
  AcreRemoval *self = trasher->removal;
  Prepared batch[BATCH_ITEMS] = { 0 };

  for (guint i = 0; i < length && !g_cancellable_is_cancelled (self->cancellable); i++)
    batch[i] = prepare (trasher, positions[i]);
  sync_records (self, batch, length);

  for (guint i = 0; i < length; i++) {
    if (batch[i].name != NULL && !g_cancellable_is_cancelled (self->cancellable) &&
        acre_removal_passes_check (self, batch[i].position))
      move (trasher, &batch[i]);
    if (batch[i].name != NULL && self->outcomes[positions[i]] != ACRE_OUTCOME_DONE)
      discard_record (&batch[i]);
    if (self->outcomes[positions[i]] != ACRE_OUTCOME_UNTOUCHED)
      g_atomic_int_inc (&self->n_handled);
    g_free (batch[i].name);
  }
}

/* `positions` has those of the root's items. */
static void
trash_local (AcreRemoval *self, GFile *root, const GArray *positions)
{
  g_autofree char *real_root = acre_dup_real_path (g_file_peek_path (root));
  g_autofree char *home_trash = acre_trash_dup_home_folder ();
  g_auto (GStrv) trash_ancestors = dup_trash_ancestors ();
  g_autofree char *table = acre_mount_table_read ();
  g_autoptr (AcreMounts) mounts = acre_mounts_new (table, real_root, TRUE);
  g_autoptr (GHashTable) bins =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) acre_trash_bin_free);
  g_autoptr (GArray) for_portal = g_array_new (FALSE, FALSE, sizeof (guint));
  Trasher trasher = {
    self,
    real_root,
    home_trash,
    acre_trash_bin_get_home_device (),
    trash_ancestors,
    mounts,
    bins,
    acre_sandbox_is_active (),
    for_portal,
  };

  for (guint start = 0; start < positions->len; start += BATCH_ITEMS)
    trash_batch (&trasher, &g_array_index (positions, guint, start),
                 MIN (positions->len - start, BATCH_ITEMS));
  if (for_portal->len > 0)
    acre_trash_by_portal (self, real_root, for_portal);
}

static void
trash_remote (AcreRemoval *self, guint position)
{
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFileStatus found;
  g_autoptr (GFile) file = acre_locate_file (self, &self->targets->items[position], &found, &outcome);
  g_autoptr (GError) error = NULL;

  if (file == NULL)
    self->outcomes[position] = outcome;
  /* Not cancellable: it would be unknown whether the item went. */
  else if (g_file_trash (file, NULL, &error))
    self->outcomes[position] = ACRE_OUTCOME_DONE;
  else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED))
    acre_removal_set_no_trash (self, position, ACRE_NO_TRASH_ON_DISK);
  else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE))
    acre_removal_set_no_trash (self, position, ACRE_NO_TRASH_SPACE);
  else
    fail (self, position, error->message);
  g_atomic_int_inc (&self->n_handled);
}

static void
trash_in_root (AcreRemoval *self, GFile *root)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < self->targets->n_items; i++)
    if (self->targets->items[i].root == root)
      g_array_append_val (positions, i);

  if (g_file_is_native (root))
    trash_local (self, root, positions);
  else
    for (guint i = 0; i < positions->len && !g_cancellable_is_cancelled (self->cancellable); i++)
      if (acre_removal_passes_check (self, g_array_index (positions, guint, i)))
        trash_remote (self, g_array_index (positions, guint, i));
}

void
acre_trash_all (AcreRemoval *self)
{
  g_autoptr (GHashTable) roots = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < self->targets->n_items; i++)
    if (g_hash_table_add (roots, self->targets->items[i].root))
      trash_in_root (self, self->targets->items[i].root);
}
