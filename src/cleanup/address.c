/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds and reads the files that a tree's entries stand for, here or on a server. */

#include "cleanup/address.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scan/entries.h"
#include "system/mounts.h"
#include "system/sandbox.h"
#include "tree/roots.h"

#define NS_PER_SECOND G_GINT64_CONSTANT (1000000000)

typedef struct {
  char *address;
  const AcreMountNode *mount_node; /* or NULL */
  gboolean is_remote;
} Folder;

struct _AcreAddresses {
  const AcreTree *tree;
  AcreMounts *mounts;
  GHashTable *folders; /* AcreNode → Folder */
};

GFile *
acre_address_dup_file (const char *address)
{
  return acre_address_is_local (address) ? g_vfs_get_file_for_path (g_vfs_get_local (), address)
                                         : g_file_new_for_uri (address);
}

char *
acre_address_dup_child (const char *address, const char *name)
{
  g_autoptr (GFile) folder = NULL, child = NULL;

  if (acre_address_is_local (address))
    return g_strconcat (address, address[1] != '\0' ? "/" : "", name, NULL);
  folder = g_file_new_for_uri (address);
  child = g_file_get_child (folder, name);
  return g_file_get_uri (child);
}

char *
acre_dup_resolved_path (const char *path)
{
  return realpath (path, NULL);
}

/* The addresses of a tree */

static void
folder_free (gpointer data)
{
  g_free (((Folder *) data)->address);
  g_free (data);
}

AcreAddresses *
acre_addresses_new (const AcreTree *tree)
{
  AcreAddresses *addresses = g_new (AcreAddresses, 1);
  g_autofree char *table = acre_mount_table_read ();

  addresses->tree = tree;
  addresses->mounts = acre_mounts_new (table, "/", FALSE);
  addresses->folders = g_hash_table_new_full (NULL, NULL, NULL, folder_free);
  return addresses;
}

void
acre_addresses_free (AcreAddresses *addresses)
{
  acre_mounts_free (addresses->mounts);
  g_hash_table_unref (addresses->folders);
  g_free (addresses);
}

static void
follow_mounts (Folder *folder, const char *name)
{
  folder->mount_node = acre_mount_node_child (folder->mount_node, name);
  if (folder->mount_node != NULL && folder->mount_node->is_mount)
    folder->is_remote = folder->mount_node->is_remote;
}

static char *
dup_readable_path (const char *path)
{
  g_autoptr (GFile) named = acre_address_dup_file (path);
  g_autoptr (GFile) inside = acre_sandbox_resolve (named, NULL);

  return g_file_get_path (inside != NULL ? inside : named);
}

static Folder
describe_root (const AcreAddresses *addresses, AcreNode root)
{
  g_autofree char *location = acre_tree_dup_path (addresses->tree, root);
  const AcreMountNode *top = acre_mounts_get_root (addresses->mounts);
  g_autofree char *real = NULL;
  g_auto (GStrv) names = NULL;
  Folder folder;

  if (!acre_address_is_local (location))
    return (Folder){ g_steal_pointer (&location), NULL, TRUE };

  folder = (Folder){ dup_readable_path (location), top, top->is_remote };
  real = acre_dup_resolved_path (folder.address);
  names = g_strsplit ((real != NULL ? real : folder.address) + 1, "/", -1);
  for (gsize i = 0; names[i] != NULL; i++)
    follow_mounts (&folder, names[i]);
  return folder;
}

static const Folder *
remember (AcreAddresses *addresses, AcreNode node, Folder folder)
{
  Folder *copy = g_memdup2 (&folder, sizeof folder);

  g_hash_table_insert (addresses->folders, GUINT_TO_POINTER (node), copy);
  return copy;
}

static const Folder *
get_folder (AcreAddresses *addresses, AcreNode node)
{
  const Folder *known = g_hash_table_lookup (addresses->folders, GUINT_TO_POINTER (node));
  g_autoptr (GArray) below = NULL;

  if (known != NULL)
    return known;

  below = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  while (known == NULL && !acre_tree_is_root (addresses->tree, node)) {
    g_array_append_val (below, node);
    node = acre_tree_parent (addresses->tree, node);
    known = g_hash_table_lookup (addresses->folders, GUINT_TO_POINTER (node));
  }
  if (known == NULL)
    known = remember (addresses, node, describe_root (addresses, node));
  for (guint i = below->len; i-- > 0;) {
    const char *name = acre_tree_name (addresses->tree, g_array_index (below, AcreNode, i));
    Folder folder = { acre_address_dup_child (known->address, name), known->mount_node, known->is_remote };

    follow_mounts (&folder, name);
    known = remember (addresses, g_array_index (below, AcreNode, i), folder);
  }
  return known;
}

char *
acre_addresses_dup (AcreAddresses *addresses, AcreNode node)
{
  if (acre_tree_is_root (addresses->tree, node))
    return g_strdup (get_folder (addresses, node)->address);
  return acre_address_dup_child (get_folder (addresses, acre_tree_parent (addresses->tree, node))->address,
                                 acre_tree_name (addresses->tree, node));
}

gboolean
acre_addresses_is_remote (AcreAddresses *addresses, AcreNode file)
{
  const AcreTree *tree = addresses->tree;

  return get_folder (addresses, acre_tree_is_root (tree, file) ? file : acre_tree_parent (tree, file))
      ->is_remote;
}

/* Files */

gboolean
acre_file_stamp_equal (const AcreFileStamp *a, const AcreFileStamp *b)
{
  return a->device == b->device && a->inode == b->inode && a->size == b->size && a->mtime_ns == b->mtime_ns &&
         a->ctime_ns == b->ctime_ns;
}

static AcreFileStamp
stamp_of (const struct stat *status)
{
  return (AcreFileStamp){
    status->st_dev,
    status->st_ino,
    status->st_size,
    (gint64) ((guint64) status->st_mtim.tv_sec * NS_PER_SECOND + status->st_mtim.tv_nsec),
    (gint64) ((guint64) status->st_ctim.tv_sec * NS_PER_SECOND + status->st_ctim.tv_nsec),
  };
}

/* Opens a path of any length, in parts that the kernel takes. */
static int
open_long_path (const char *path, int flags)
{
  int at = AT_FDCWD, fd, failure;

  while (strlen (path) >= PATH_MAX) {
    const char *end = memrchr (path, '/', PATH_MAX - 1);
    g_autofree char *part = NULL;

    if (end == NULL)
      break;
    part = g_strndup (path, end - path);
    fd = openat (at, part, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
      break;
    if (at >= 0)
      close (at);
    at = fd;
    path = end + 1;
  }
  fd = TEMP_FAILURE_RETRY (openat (at, path, flags | O_NOFOLLOW | O_CLOEXEC));
  failure = errno;
  if (at >= 0)
    close (at);
  errno = failure;
  return fd;
}

static gboolean
stat_remote (const char *address, AcreKind *kind, AcreFileStamp *stamp, GCancellable *cancellable)
{
  g_autoptr (GFile) file = g_file_new_for_uri (address);
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, ACRE_ENTRY_ATTRIBUTES, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, NULL);
  AcreEntry entry;

  if (info == NULL)
    return FALSE;
  entry = acre_entry_from_info (info, FALSE);
  *kind = entry.kind;
  *stamp = (AcreFileStamp){ .size = entry.apparent_bytes, .mtime_ns = entry.mtime * NS_PER_SECOND };
  return TRUE;
}

gboolean
acre_address_stat (const char *address, AcreKind *kind, AcreFileStamp *stamp)
{
  struct stat status;
  gboolean found;
  int fd;

  if (!acre_address_is_local (address))
    return stat_remote (address, kind, stamp, NULL);

  fd = open_long_path (address, O_PATH);
  if (fd < 0)
    return FALSE;
  found = fstat (fd, &status) == 0;
  close (fd);
  if (found) {
    *kind = acre_kind_from_mode (status.st_mode);
    *stamp = stamp_of (&status);
  }
  return found;
}

static int
open_remote (AcreOpenFile *file, const char *address, GCancellable *cancellable)
{
  g_autoptr (GFile) remote = g_file_new_for_uri (address);
  g_autoptr (GError) error = NULL;
  AcreKind kind;

  if (!stat_remote (address, &kind, &file->stamp, cancellable) || kind != ACRE_KIND_FILE)
    return ESTALE;
  file->stream = g_file_read (remote, cancellable, &error);
  if (file->stream != NULL)
    return 0;
  return g_error_matches (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED) ? EACCES : EIO;
}

int
acre_open_file (AcreOpenFile *file, const char *address, GCancellable *cancellable)
{
  /* A FIFO that has taken the file's name must not block. */
  const int flags = O_RDONLY | O_NONBLOCK | O_NOCTTY;
  struct stat status;

  *file = ACRE_CLOSED_FILE;
  if (!acre_address_is_local (address))
    return open_remote (file, address, cancellable);

  file->fd = open_long_path (address, flags | O_NOATIME);
  if (file->fd < 0 && errno == EPERM)
    file->fd = open_long_path (address, flags);
  if (file->fd < 0)
    return errno == ELOOP ? ESTALE : errno;
  if (fstat (file->fd, &status) != 0 || !S_ISREG (status.st_mode)) {
    acre_open_file_close (file);
    return ESTALE;
  }
  file->stamp = stamp_of (&status);
  return 0;
}

/* Some servers cannot seek, and then only skip forward. */
static int
read_remote (
    GFileInputStream *stream, guint64 offset, guint8 *buffer, gsize length, GCancellable *cancellable)
{
  GSeekable *seekable = G_SEEKABLE (stream);
  gsize n_read;

  if ((guint64) g_seekable_tell (seekable) != offset)
    g_seekable_seek (seekable, offset, G_SEEK_SET, cancellable, NULL);
  while ((guint64) g_seekable_tell (seekable) < offset)
    if (g_input_stream_read (G_INPUT_STREAM (stream), buffer,
                             MIN (length, offset - g_seekable_tell (seekable)), cancellable, NULL) <= 0)
      return EIO;
  if ((guint64) g_seekable_tell (seekable) != offset ||
      !g_input_stream_read_all (G_INPUT_STREAM (stream), buffer, length, &n_read, cancellable, NULL))
    return EIO;
  return n_read == length ? 0 : ESTALE;
}

int
acre_open_file_read (
    AcreOpenFile *file, guint64 offset, guint8 *buffer, gsize length, GCancellable *cancellable)
{
  if (file->stream != NULL)
    return read_remote (file->stream, offset, buffer, length, cancellable);

  for (gsize done = 0; done < length;) {
    ssize_t n_read = TEMP_FAILURE_RETRY (pread (file->fd, buffer + done, length - done, offset + done));

    if (n_read <= 0)
      return n_read < 0 ? errno : ESTALE;
    done += n_read;
  }
  return 0;
}

void
acre_open_file_close (AcreOpenFile *file)
{
  if (file->fd >= 0)
    close (file->fd);
  file->fd = -1;
  g_clear_object (&file->stream);
}

char *
acre_read_whole_file (const char *folder, const char *name, gsize limit, gsize *length)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *text = NULL;
  AcreOpenFile file;
  int failure = acre_open_file (&file, path, NULL);

  if (failure == 0 && file.stamp.size > limit)
    failure = EFBIG;
  if (failure == 0) {
    text = g_malloc (file.stamp.size + 1);
    text[file.stamp.size] = '\0';
    failure = acre_open_file_read (&file, 0, (guint8 *) text, file.stamp.size, NULL);
  }
  acre_open_file_close (&file);
  if (length != NULL)
    *length = file.stamp.size;
  errno = failure;
  return failure == 0 ? g_steal_pointer (&text) : NULL;
}
