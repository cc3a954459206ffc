/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shares blocks through FIDEDUPERANGE. FICLONE would not compare, and could undo a write. */

#include "config.h"

#include "cleanup/share-blocks.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>

#include "cleanup/address.h"
#include "system/name-text.h"

/* The most that every kernel takes in one call. It shortens a longer request, at times without saying so. */
#define STEP_BYTES (16 * 1024 * 1024)

gboolean
acre_can_share_blocks (int fd)
{
  struct statfs status;

  return fstatfs (fd, &status) == 0 &&
         ((guint32) status.f_type == BTRFS_SUPER_MAGIC || status.f_type == XFS_SUPER_MAGIC);
}

/* Returns an errno value, which is ESTALE if the bytes differ, or 0. */
static int
share_open_files (const AcreOpenFile *source, const AcreOpenFile *copy, GCancellable *cancellable)
{
  g_autofree struct file_dedupe_range *range = g_malloc (sizeof *range + sizeof range->info[0]);
  guint64 size = source->stamp.size;

  if (copy->stamp.size != size)
    return ESTALE;
  if (copy->stamp.device == source->stamp.device && copy->stamp.inode == source->stamp.inode)
    return 0;
  for (guint64 offset = 0; offset < size; offset += range->info[0].bytes_deduped) {
    if (g_cancellable_is_cancelled (cancellable))
      return ECANCELED;
    *range = (struct file_dedupe_range){ offset, MIN (size - offset, STEP_BYTES), 1 };
    range->info[0] = (struct file_dedupe_range_info){ copy->fd, offset };
    if (ioctl (source->fd, FIDEDUPERANGE, range) != 0)
      return errno;
    if (range->info[0].status != FILE_DEDUPE_RANGE_SAME)
      return range->info[0].status < 0 ? -range->info[0].status : ESTALE;
    if (range->info[0].bytes_deduped == 0)
      return EOPNOTSUPP;
  }
  return 0;
}

static const char *
describe (int failure)
{
  switch (failure) {
  case ESTALE:
  case ENOENT:
    return _ ("It is no longer the same as its copy");
  case EXDEV:
    return _ ("Its copy is on another file system");
  case EOPNOTSUPP:
  case ENOTTY:
  case EINVAL:
    return _ ("Its file system cannot share blocks between these files");
  default:
    return g_strerror (failure);
  }
}

static void
fail (const char *path, int failure, GError **first)
{
  g_autofree char *name = acre_text_from_name (path);

  if (*first == NULL)
    /* Translators: a path, and a sentence with the reason. */
    g_set_error (first, G_IO_ERROR, g_io_error_from_errno (failure), _ ("Could not share “%1$s”: %2$s"), name,
                 describe (failure));
}

static void
share_file (const char *source_path, const char *path, GCancellable *cancellable, GError **first)
{
  g_auto (AcreOpenFile) source = ACRE_CLOSED_FILE;
  g_auto (AcreOpenFile) copy = ACRE_CLOSED_FILE;
  int failure = acre_open_file (&source, source_path, NULL);

  if (failure == 0)
    failure = acre_open_file (&copy, path, NULL);
  if (failure == 0)
    failure = share_open_files (&source, &copy, cancellable);
  if (failure != 0)
    fail (path, failure, first);
}

/* Queues the pairs of paths in a pair of folders. */
static void
queue_children (const char *source, const char *path, GQueue *pending, GError **first)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);

  if (folder == NULL)
    fail (path, errno, first);
  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;) {
    g_queue_push_tail (pending, acre_address_dup_child (source, name));
    g_queue_push_tail (pending, acre_address_dup_child (path, name));
  }
}

gboolean
acre_share_blocks (const char *const *paths, GCancellable *cancellable, GError **error)
{
  GQueue pending = G_QUEUE_INIT;
  GError *first = NULL;

  for (gsize i = 1; paths[i] != NULL; i++) {
    g_queue_push_tail (&pending, g_strdup (paths[0]));
    g_queue_push_tail (&pending, g_strdup (paths[i]));
  }
  while (pending.length > 0) {
    g_autofree char *source = g_queue_pop_head (&pending), *path = g_queue_pop_head (&pending);
    AcreFileStamp stamp;
    AcreKind kind;

    if (g_cancellable_is_cancelled (cancellable))
      fail (path, ECANCELED, &first);
    else if (!acre_address_stat (path, &kind, &stamp))
      fail (path, ENOENT, &first);
    else if (kind == ACRE_KIND_FOLDER)
      queue_children (source, path, &pending, &first);
    else if (kind == ACRE_KIND_FILE)
      share_file (source, path, cancellable, &first);
  }
  if (first != NULL)
    g_propagate_error (error, first);
  return first == NULL;
}
