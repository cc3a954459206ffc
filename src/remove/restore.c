/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts a trashed item back in its place, and replaces nothing. */

#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <unistd.h>

#include "remove/copy-tree.h"
#include "remove/removal-private.h"
#include "remove/trash-folders.h"
#include "system/sandbox.h"

static int
rename_without_replacing (int from, const char *name, int to, const char *new_name)
{
  AcreFileStatus found;

  if (renameat2 (from, name, to, new_name, RENAME_NOREPLACE) == 0)
    return 0;
  if (errno != EINVAL && errno != ENOSYS)
    return errno;

  /* NFS and some FUSE file systems do not know the flag. */
  if (acre_stat_at (to, 0, new_name, &found) == 0)
    return EEXIST;
  return renameat (from, name, to, new_name) == 0 ? 0 : errno;
}

/* Two mounts of a sandbox may be one on the host. */
static int
rename_in_host_root (int from, const char *name, int to, const char *new_name)
{
  int host_from = acre_sandbox_open_in_host_root (from), host_to = acre_sandbox_open_in_host_root (to);
  int failure =
      host_from >= 0 && host_to >= 0 ? rename_without_replacing (host_from, name, host_to, new_name) : EXDEV;

  if (host_from >= 0)
    close (host_from);
  if (host_to >= 0)
    close (host_to);
  return failure;
}

int
acre_move_without_replacing (int from, const char *name, int to, const char *new_name)
{
  int failure = rename_without_replacing (from, name, to, new_name);

  return failure == EXDEV ? rename_in_host_root (from, name, to, new_name) : failure;
}

/* The Trash may have been emptied, and the name given to another item. */
static gboolean
is_in_trash (const AcreTrashBin *bin, const AcreTrashed *trashed)
{
  AcreRecordStamp stamp;
  AcreFileStatus found;

  if (bin->error != 0 || acre_stat_at (bin->files, 0, trashed->name, &found) != 0)
    return FALSE;
  g_free (acre_trash_record_read (bin->info, trashed->name, &stamp));
  if (stamp.digest != trashed->record_digest)
    return stamp.digest == 0 && found.entry.identity == trashed->entry.identity;
  return acre_is_same_local (bin->files, trashed->name, &trashed->entry, 0, &found);
}

/* The item as GVfs shows it, or NULL. It escapes a name that starts like those of other disks' items. */
static GFile *
find_in_gvfs (const char *path, const char *name)
{
  g_autoptr (GFile) trash = g_file_new_for_uri ("trash:///");
  g_autofree char *escaped = g_strconcat (*name == '\\' || *name == '`' ? "`" : "", name, NULL);
  g_autoptr (GFile) file = g_file_get_child (trash, escaped);
  g_autoptr (GFileInfo) info = g_file_query_info (file, G_FILE_ATTRIBUTE_STANDARD_TARGET_URI,
                                                  G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, NULL, NULL);
  const char *uri =
      info != NULL ? g_file_info_get_attribute_string (info, G_FILE_ATTRIBUTE_STANDARD_TARGET_URI) : NULL;
  g_autofree char *target = uri != NULL ? g_filename_from_uri (uri, NULL, NULL) : NULL;
  g_autofree char *folder = target != NULL ? g_path_get_dirname (target) : NULL;
  g_autofree char *real_folder = folder != NULL ? acre_dup_real_path (folder) : NULL;
  g_autofree char *real = real_folder != NULL ? g_build_filename (real_folder, name, NULL) : NULL;

  return g_strcmp0 (real, path) == 0 ? g_steal_pointer (&file) : NULL;
}

/* GVfs runs on the host, where the two places are on one mount. */
static gboolean
move_on_host (AcreRemoval *self, const AcreTarget *item, const char *path, const char *name)
{
  g_autoptr (GFile) source = find_in_gvfs (path, name);
  g_autofree char *host_path = acre_target_dup_path (self->targets, item);
  g_autoptr (GFile) destination = g_file_new_for_path (host_path);

  return source != NULL &&
         g_file_move (source, destination, G_FILE_COPY_NOFOLLOW_SYMLINKS | G_FILE_COPY_NO_FALLBACK_FOR_MOVE,
                      NULL, NULL, NULL, NULL);
}

/* Deletes a temporary copy, or an original that has been copied, in a separate removal. */
static gboolean
discard (const char *folder, const char *name)
{
  g_autoptr (GFile) root = g_file_new_for_path (folder);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  AcreTarget item = { .folder = "", .name = name };
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreRemoval) removal = NULL;
  AcreFileStatus found;

  if (acre_stat_at (AT_FDCWD, 0, path, &found) != 0)
    return TRUE;
  item.entry = found.entry;
  targets = acre_targets_new_single (root, &item);
  removal = acre_removal_new_delete (targets);
  removal->makes_writable = TRUE;
  return acre_delete_local (removal, &targets->items[0]) == ACRE_OUTCOME_DONE;
}

/* The copy gets the item's name only when it is whole and on the disk. */
static gboolean
copy_back (AcreRemoval *self, const char *source, int folder, const char *name, GError **error)
{
  g_autofree char *folder_path = g_strdup_printf ("/proc/self/fd/%d", folder);
  g_autofree char *temporary = g_strdup_printf (".acreage-restoring-%08x", g_random_int ());
  g_autofree char *copy = g_build_filename (folder_path, temporary, NULL);
  int failure;

  if (acre_copy_tree (source, copy, self->cancellable, error)) {
    failure = acre_move_without_replacing (folder, temporary, folder, name);
    if (failure == 0)
      return TRUE;
    g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (failure), g_strerror (failure));
  }
  discard (folder_path, temporary);
  return FALSE;
}

/* A sandbox has a mount for each shared folder, and rename() cannot cross mounts. Returns the reason for a
 * failure, or NULL. */
static char *
move_across_mounts (AcreRemoval *self, const AcreTarget *item, const AcreTrashed *trashed, int folder)
{
  g_autofree char *files = g_build_filename (trashed->trash, "files", NULL);
  g_autofree char *path = g_build_filename (files, trashed->name, NULL);
  g_autoptr (GError) error = NULL;

  if (acre_sandbox_is_active () && move_on_host (self, item, path, trashed->name))
    return NULL;
  if (!copy_back (self, path, folder, item->name, &error))
    /* Translators: the argument is the reason. */
    return g_strdup_printf (_ ("It could not be copied back, so it stays in the Trash: %s"), error->message);
  if (!discard (files, trashed->name))
    acre_removal_fail (self, item, NULL, _ ("It was copied back, but part of it also stays in the Trash"));
  return NULL;
}

/* Returns the reason for a failure, or NULL. */
static char *
put_back (AcreRemoval *self, const AcreTarget *item, const AcreTrashed *trashed, const AcreTrashBin *bin)
{
  int folder = acre_open_folder_of (self->targets, item);
  int failure =
      folder < 0 ? errno : acre_move_without_replacing (bin->files, trashed->name, folder, item->name);
  char *reason = NULL;
  AcreFileStatus found;

  if (folder < 0)
    return g_strdup (failure == ENOENT || failure == ENOTDIR
                         ? _ ("Its folder is gone, so it stays in the Trash")
                         : g_strerror (failure));
  if (failure == EEXIST || (failure == EXDEV && acre_stat_at (folder, 0, item->name, &found) == 0))
    reason = g_strdup (_ ("Another item has taken its name, so it stays in the Trash"));
  else if (failure == EXDEV)
    reason = move_across_mounts (self, item, trashed, folder);
  else if (failure != 0)
    reason = g_strdup (g_strerror (failure));
  close (folder);
  return reason;
}

AcreOutcome
acre_restore (AcreRemoval *self, const AcreTarget *item, const AcreTrashed *trashed)
{
  g_autoptr (AcreTrashBin) bin =
      trashed->name != NULL ? acre_trash_bin_open_existing (trashed->trash, NULL) : NULL;
  g_autofree char *reason = NULL;
  AcreFileStatus found;

  if (bin == NULL || !is_in_trash (bin, trashed)) {
    acre_removal_fail (self, item, NULL, _ ("It was not found in the Trash"));
    return ACRE_OUTCOME_STALE;
  }
  reason = put_back (self, item, trashed, bin);
  if (reason != NULL) {
    if (!g_cancellable_is_cancelled (self->cancellable))
      acre_removal_fail (self, item, NULL, reason);
    return ACRE_OUTCOME_FAILED;
  }
  if (acre_stat_at (bin->files, 0, trashed->name, &found) == ENOENT)
    acre_trash_record_remove (bin->info, trashed->name);
  return ACRE_OUTCOME_DONE;
}
