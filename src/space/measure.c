/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts an account together from the file system's own figures and the sizes of its files. */

#include "config.h"

#include "space/measure-private.h"

#include <glib/gi18n.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "query/query.h"
#include "space/btrfs.h"
#include "space/xfs.h"
#include "system/name-text.h"
#include "system/sandbox.h"
#include "tree/trash-nodes.h"

static gboolean
fail_without_size (const char *location, GError **error)
{
  g_autofree char *name = acre_text_from_name (location);

  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
               _ ("The file system of “%s” does not tell its size"), name);
  return FALSE;
}

/* Sets the size, the reserve, and on btrfs the metadata. */
static gboolean
read_totals (AcreAccount *account, const AcreDisk *disk, GError **error)
{
  struct statvfs status;
  guint64 free_bytes, metadata_bytes;

  if (fstatvfs (disk->fd, &status) != 0 || status.f_blocks == 0)
    return fail_without_size (account->mount, error);
  account->size = (guint64) status.f_blocks * status.f_frsize;
  account->available = MIN ((guint64) status.f_bavail * status.f_frsize, account->size);
  free_bytes = CLAMP ((guint64) status.f_bfree * status.f_frsize, account->available, account->size);

  if ((account->flags & ACRE_ACCOUNT_BTRFS) != 0) {
    acre_btrfs_read_overhead (disk->fd, &metadata_bytes, &account->withheld_bytes);
    account->parts[ACRE_PART_METADATA].bytes =
        (gint64) (metadata_bytes - MIN (metadata_bytes, account->inline_bytes));
    account->withheld_bytes = MIN (account->withheld_bytes, account->size - free_bytes);
  }
  account->parts[ACRE_PART_RESERVED].bytes =
      (gint64) (free_bytes - account->available + account->withheld_bytes);
  return TRUE;
}

static AcreAccount *
start_account (const AcreDisk *disk, gboolean shares)
{
  g_autofree char *mount = acre_sandbox_dup_host_path (disk->mount);
  AcreAccount *account = acre_account_new (mount);

  account->flags = (geteuid () == 0 ? ACRE_ACCOUNT_PRIVILEGED : 0) |
                   (disk->partial ? ACRE_ACCOUNT_PARTIAL : 0) |
                   (acre_sandbox_is_active () ? ACRE_ACCOUNT_SANDBOXED : 0) |
                   (acre_is_btrfs (disk->fd) ? ACRE_ACCOUNT_BTRFS : 0) | (shares ? ACRE_ACCOUNT_SHARES : 0);
  return account;
}

static void
read_xfs_overhead (const AcreMeasurement *measurement)
{
  AcreAccount *account = measurement->account;
  guint64 metadata_bytes;

  acre_xfs_read_overhead (measurement->disk->fd, &metadata_bytes, &account->withheld_bytes,
                          measurement->cancellable);
  account->parts[ACRE_PART_METADATA].bytes = (gint64) metadata_bytes;
}

static gboolean
finish_account (const AcreMeasurement *measurement, GError **error)
{
  acre_measure_deleted_files (measurement);
  if (g_cancellable_set_error_if_cancelled (measurement->cancellable, error) ||
      !read_totals (measurement->account, measurement->disk, error))
    return FALSE;
  acre_account_balance (measurement->account);
  return TRUE;
}

AcreAccount *
acre_account_measure (const char *path,
                      AcreMeasureProgressFunc progress,
                      gpointer data,
                      GCancellable *cancellable,
                      GError **error)
{
  g_autoptr (AcreDisk) disk = acre_disk_open (path, error);
  g_autoptr (AcreExtentReader) reader = disk != NULL ? acre_extent_reader_new (disk->fd) : NULL;
  g_autoptr (AcreExtentSet) extents = acre_extent_set_new ();
  g_autoptr (AcreAccount) account = disk != NULL ? start_account (disk, reader != NULL) : NULL;
  const AcreMeasurement measurement = { disk, account, reader, extents, cancellable, progress, data };

  if (disk == NULL || !read_totals (account, disk, error))
    return NULL;
  /* Until data is written out it has no extents, and btrfs leaves it out of df. */
  if (reader != NULL)
    syncfs (disk->fd);
  acre_measure_named_files (&measurement);
  read_xfs_overhead (&measurement);
  return finish_account (&measurement, error) ? g_steal_pointer (&account) : NULL;
}

static gboolean
refresh_remote (AcreAccount *account, GFile *location, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFileInfo) info = g_file_query_filesystem_info (
      location, "filesystem::size,filesystem::free,filesystem::used", cancellable, error);
  guint64 taken, used;

  if (info == NULL)
    return FALSE;
  account->size = MIN (g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_SIZE), G_MAXINT64);
  if (account->size == 0)
    return fail_without_size (account->mount, error);
  account->available =
      MIN (g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_FREE), account->size);
  taken = account->size - account->available;
  used = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_USED);
  account->parts[ACRE_PART_RESERVED].bytes = used > 0 && used < taken ? (gint64) (taken - used) : 0;
  acre_account_balance (account);
  return TRUE;
}

gboolean
acre_account_refresh (AcreAccount *account, GFile *location, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreDisk) disk = NULL;
  g_autoptr (AcreExtentReader) reader = NULL;

  if (!g_file_is_native (location))
    return refresh_remote (account, location, cancellable, error);
  disk = acre_disk_open (g_file_peek_path (location), error);
  if (disk == NULL)
    return FALSE;
  reader = acre_extent_reader_new (disk->fd);
  acre_part_empty (&account->parts[ACRE_PART_DELETED_OPEN]);
  return finish_account (&(AcreMeasurement){ disk, account, reader, NULL, cancellable }, error);
}

static AcreAccount *
query_remote (GFile *location, GCancellable *cancellable, GError **error)
{
  g_autofree char *uri = g_file_get_uri (location);
  g_autoptr (AcreAccount) account = acre_account_new (uri);

  account->flags = ACRE_ACCOUNT_REMOTE;
  return refresh_remote (account, location, cancellable, error) ? g_steal_pointer (&account) : NULL;
}

static AcreAccount *
query_local (const char *path, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreDisk) disk = acre_disk_open (path, error);
  g_autoptr (AcreExtentReader) reader = disk != NULL ? acre_extent_reader_new (disk->fd) : NULL;
  g_autoptr (AcreAccount) account = disk != NULL ? start_account (disk, reader != NULL) : NULL;
  const AcreMeasurement measurement = { disk, account, reader, NULL, cancellable };

  if (disk == NULL)
    return NULL;
  read_xfs_overhead (&measurement);
  return finish_account (&measurement, error) ? g_steal_pointer (&account) : NULL;
}

AcreAccount *
acre_account_query (GFile *location, GCancellable *cancellable, GError **error)
{
  return g_file_is_native (location) ? query_local (g_file_peek_path (location), cancellable, error)
                                     : query_remote (location, cancellable, error);
}

void
acre_account_take_tree (AcreAccount *account, const AcreTree *tree)
{
  AcreTotals totals = acre_tree_totals (tree, ACRE_ROOT);
  g_autoptr (GArray) unreadable = acre_tree_list_unreadable (tree, ACRE_MAX_PART_ITEMS, NULL);
  AcrePart *parts = account->parts;
  guint n_trashes;
  const AcreHandle *trashes = acre_tree_get_trash_folders (tree, &n_trashes);

  acre_part_empty (&parts[ACRE_PART_TRASH]);
  for (guint i = 0; i < n_trashes; i++) {
    AcreNode node = acre_tree_resolve (tree, trashes[i]);
    g_autofree char *path = node != ACRE_NO_NODE ? acre_tree_dup_path (tree, node) : NULL;

    if (path != NULL && acre_tree_totals (tree, node).files > 0)
      acre_part_add (&parts[ACRE_PART_TRASH], path, acre_tree_totals (tree, node).bytes);
  }

  acre_part_empty (&parts[ACRE_PART_FILES]);
  acre_part_add (&parts[ACRE_PART_FILES], acre_tree_location (tree),
                 totals.bytes - MIN (totals.bytes, (guint64) parts[ACRE_PART_TRASH].bytes));

  acre_part_empty (&parts[ACRE_PART_UNREADABLE]);
  for (guint i = 0; i < unreadable->len; i++) {
    AcreNode node = g_array_index (unreadable, AcreNode, i);
    g_autofree char *path = acre_tree_dup_path (tree, node);

    acre_part_add (&parts[ACRE_PART_UNREADABLE], path, 0)->error = acre_tree_error (tree, node);
  }
  parts[ACRE_PART_UNREADABLE].n_omitted = totals.errors - unreadable->len;
  acre_account_balance (account);
}
