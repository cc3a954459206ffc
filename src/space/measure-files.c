/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts every file of a disk that has a name: first those in plain sight, and then those in a Trash, under a
 * mount or in a snapshot. So a block that several have counts where it is most in use. */

#include "space/measure-private.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "space/btrfs.h"
#include "space/folder-walk.h"
#include "system/sandbox.h"

/* OPEN_TREE_CLONE, whose header clashes with the C library's. */
#define CLONE_MOUNT 1

#define STEPS_PER_REPORT 1024

typedef struct {
  guint64 device, inode;
  guint32 n_unseen; /* of its hard links */
} FileId;

/* A mount of the disk. */
typedef struct {
  char *host_path;
  int fd;
  int bare; /* a copy of the mount with no other on it; -1 until needed, and without the privilege */
  AcreMounts *mounts;
} Top;

/* A folder that is counted later. */
typedef struct {
  Top *top;
  char *path; /* from the top */
  guint64 subvolume;
} Deferred;

typedef struct {
  const AcreMeasurement *measurement;
  AcreAccount *account;
  GPtrArray *tops;
  GHashTable *top_ids, *linked; /* sets of FileId */
  GHashTable *walked;           /* the IDs of subvolumes */
  GArray *deferred[ACRE_N_PARTS];
  FileId home_trash;
  AcreBtrfsSearch *search;
  guint64 n_steps, n_files, total;

  /* The walk that is under way. */
  AcrePartKind kind;
  Top *top;
  guint64 bytes, n_found;
} Counter;

static guint
file_id_hash (gconstpointer data)
{
  const FileId *id = data;

  return acre_identity (id->device, id->inode, 0);
}

static gboolean
file_id_equal (gconstpointer a, gconstpointer b)
{
  const FileId *first = a, *second = b;

  return first->device == second->device && first->inode == second->inode;
}

static void
top_free (gpointer data)
{
  Top *top = data;

  close (top->fd);
  if (top->bare >= 0)
    close (top->bare);
  acre_mounts_free (top->mounts);
  g_free (top->host_path);
  g_free (top);
}

static void
deferred_clear (gpointer data)
{
  g_free (((Deferred *) data)->path);
}

static void
add_bytes (Counter *counter, guint64 bytes)
{
  const AcreMeasurement *measurement = counter->measurement;

  counter->bytes += bytes;
  counter->total += bytes;
  if (++counter->n_steps % STEPS_PER_REPORT == 0 && measurement->progress != NULL)
    measurement->progress (counter->n_files, counter->total, measurement->progress_data);
}

static void
add_unreadable (Counter *counter, const char *host_path, const char *relative, int error)
{
  AcrePart *part = &counter->account->parts[ACRE_PART_UNREADABLE];
  g_autofree char *path = g_build_filename (host_path, relative, NULL);

  if (part->items->len < ACRE_MAX_PART_ITEMS)
    acre_part_add (part, path, 0)->error = MIN (error, ACRE_ERRNO_UNKNOWN);
  else
    part->n_omitted++;
}

/* Files */

/* A file is forgotten once all its links have been seen. */
static gboolean
is_first_link (Counter *counter, const AcreEntry *entry)
{
  FileId id = { entry->device, entry->inode, entry->n_links - 1 };
  FileId *known = g_hash_table_lookup (counter->linked, &id);

  if (known == NULL)
    g_hash_table_add (counter->linked, g_memdup2 (&id, sizeof id));
  else if (--known->n_unseen == 0)
    g_hash_table_remove (counter->linked, &id);
  return known == NULL;
}

/* Nothing tells whether a snapshot shares the metadata that holds a small file, so that stays metadata. */
static guint64
count_extent (Counter *counter, const AcreExtent *extent)
{
  if ((extent->flags & ACRE_EXTENT_INLINE) != 0) {
    if (counter->kind == ACRE_PART_SNAPSHOTS)
      return 0;
    counter->account->inline_bytes += extent->bytes;
  } else if ((extent->flags & ACRE_EXTENT_ESTIMATED) != 0) {
    counter->account->flags |= ACRE_ACCOUNT_COMPRESSED;
  }
  return acre_extent_set_add (counter->measurement->extents, extent);
}

static guint64
measure_entry (Counter *counter, const AcreWalkItem *item)
{
  AcreExtentReader *reader = counter->measurement->reader;
  const AcreEntry *entry = &item->entry;
  const GArray *extents;
  guint64 bytes;

  if (entry->bytes == 0 ||
      (entry->kind != ACRE_KIND_FOLDER && entry->n_links > 1 && !is_first_link (counter, entry)))
    return 0;
  /* btrfs keeps folders and links in its metadata, and may report blocks for them all the same. */
  if (entry->kind != ACRE_KIND_FILE)
    return (counter->account->flags & ACRE_ACCOUNT_BTRFS) != 0 ? 0 : entry->bytes;
  if (reader == NULL)
    return entry->bytes;

  extents = acre_extent_reader_read_at (reader, item->parent, item->name, entry->inode);
  /* Most of a snapshot is shared, so there a file that may not be opened is better left out. */
  if (extents == NULL)
    return counter->kind == ACRE_PART_SNAPSHOTS ? 0 : entry->bytes;
  bytes = acre_extent_reader_get_overhead (reader, extents, entry->bytes);
  for (guint i = 0; i < extents->len; i++)
    bytes += count_extent (counter, &g_array_index (extents, AcreExtent, i));
  return bytes;
}

/* Folders */

static void
defer (Counter *counter, AcrePartKind kind, const char *path, guint64 subvolume)
{
  Deferred deferred = { counter->top, g_strdup (path), subvolume };

  g_array_append_val (counter->deferred[kind], deferred);
}

/* Of any user: the specification's folders at the top of a disk, and the usual place in a home folder. */
static gboolean
is_trash (const Counter *counter, const AcreWalkItem *item)
{
  const FileId id = { item->entry.device, item->entry.inode };

  if (item->depth == 1 && g_str_has_prefix (item->name, ".Trash")) {
    const char *rest = item->name + strlen (".Trash");

    return *rest == '\0' ||
           (*rest == '-' && g_ascii_string_to_unsigned (rest + 1, 10, 0, G_MAXUINT32, NULL, NULL));
  }
  return file_id_equal (&id, &counter->home_trash) || g_str_equal (item->path, ".local/share/Trash") ||
         g_str_has_suffix (item->path, "/.local/share/Trash");
}

/* A snapshot that is mounted by itself is in use, as after a rollback, and holds ordinary files. */
static gboolean
enter_subvolume (Counter *counter, const AcreWalkItem *item)
{
  AcreSubvolume subvolume;

  if (item->fd < 0 || !acre_btrfs_find_subvolume (item->fd, &subvolume))
    return TRUE;
  if (subvolume.is_snapshot && item->depth > 0) {
    defer (counter, ACRE_PART_SNAPSHOTS, item->path, subvolume.id);
    return FALSE;
  }
  g_hash_table_add (counter->walked, g_memdup2 (&subvolume.id, sizeof subvolume.id));
  return TRUE;
}

static gboolean
enter_folder (Counter *counter, const AcreWalkItem *item)
{
  const FileId id = { item->entry.device, item->entry.inode };

  /* It is mounted elsewhere too, and counts there. */
  if (*item->path != '\0' && g_hash_table_contains (counter->top_ids, &id))
    return FALSE;
  if (counter->kind == ACRE_PART_FILES && item->depth > 0 && is_trash (counter, item)) {
    defer (counter, ACRE_PART_TRASH, item->path, 0);
    return FALSE;
  }
  return (counter->account->flags & ACRE_ACCOUNT_BTRFS) == 0 ||
         (item->depth > 0 && id.inode != ACRE_BTRFS_TOP_INODE) || enter_subvolume (counter, item);
}

static gboolean
on_item (const AcreWalkItem *item, gpointer data)
{
  Counter *counter = data;
  gboolean is_folder = item->entry.kind == ACRE_KIND_FOLDER;

  if (item->entry.skip != ACRE_SKIP_NONE) {
    defer (counter, ACRE_PART_UNDER_MOUNT, item->path, 0);
    return FALSE;
  }
  if (is_folder && !enter_folder (counter, item))
    return FALSE;
  if (item->entry.error != 0)
    add_unreadable (counter, counter->top->host_path, item->path, item->entry.error);
  counter->n_files += !is_folder;
  counter->n_found += !is_folder;
  add_bytes (counter, measure_entry (counter, item));
  return TRUE;
}

static void
start_item (Counter *counter, AcrePartKind kind, Top *top)
{
  counter->kind = kind;
  counter->top = top;
  counter->bytes = counter->n_found = 0;
}

/* Only root can see under mounts, through a copy of the mount that is attached nowhere. */
static int
ensure_bare (Top *top)
{
  if (top->bare < 0)
    top->bare = syscall (SYS_open_tree, top->fd, "", AT_EMPTY_PATH | CLONE_MOUNT | O_CLOEXEC);
  return top->bare;
}

/* An empty Trash, and the folder that a mount covers, are not worth an item. */
static void
count_folder (Counter *counter, AcrePartKind kind, Top *top, const char *relative)
{
  gboolean bare = kind == ACRE_PART_UNDER_MOUNT;
  g_autofree char *path = g_build_filename (top->host_path, relative, NULL);

  if (bare && ensure_bare (top) < 0)
    return;
  start_item (counter, kind, top);
  acre_walk_folder (bare ? top->bare : top->fd, relative, bare ? NULL : acre_mounts_get_root (top->mounts),
                    on_item, counter, counter->measurement->cancellable);
  if (kind == ACRE_PART_SNAPSHOTS || (counter->n_found > 0 && counter->bytes > 0))
    acre_part_add (&counter->account->parts[kind], path, counter->bytes);
  else
    counter->account->parts[ACRE_PART_FILES].bytes += (gint64) counter->bytes;
}

/* Counting may defer more. */
static void
count_deferred (Counter *counter, AcrePartKind kind)
{
  for (guint i = 0;
       i < counter->deferred[kind]->len && !g_cancellable_is_cancelled (counter->measurement->cancellable);
       i++) {
    Deferred deferred = g_array_index (counter->deferred[kind], Deferred, i);

    count_folder (counter, kind, deferred.top, deferred.path);
  }
}

/* Subvolumes, from their trees */

static gboolean
on_subvolume_extent (const AcreExtent *found, guint64 offset, gpointer data)
{
  Counter *counter = data;
  AcreExtent extent = *found;

  extent.flags |= ACRE_EXTENT_SHARED;
  add_bytes (counter, count_extent (counter, &extent));
  return !g_cancellable_is_cancelled (counter->measurement->cancellable);
}

static char *
dup_subvolume_path (Counter *counter, guint64 id)
{
  const GArray *seen = counter->deferred[ACRE_PART_SNAPSHOTS];

  for (guint i = 0; i < seen->len; i++) {
    const Deferred *snapshot = &g_array_index (seen, Deferred, i);

    if (snapshot->subvolume == id)
      return g_build_filename (snapshot->top->host_path, snapshot->path, NULL);
  }
  return acre_btrfs_dup_subvolume_path (counter->search, counter->measurement->disk->fd, id);
}

/* Those that no walk has reached: the snapshots, or the others. */
static void
count_subvolumes (Counter *counter, AcrePartKind kind)
{
  int folder = counter->measurement->disk->fd;
  g_autoptr (GArray) subvolumes = acre_btrfs_list_subvolumes (counter->search, folder);

  for (guint i = 0; i < subvolumes->len && !g_cancellable_is_cancelled (counter->measurement->cancellable);
       i++) {
    const AcreSubvolume *subvolume = &g_array_index (subvolumes, AcreSubvolume, i);
    g_autofree char *path = NULL;

    if (subvolume->is_snapshot != (kind == ACRE_PART_SNAPSHOTS) ||
        g_hash_table_contains (counter->walked, &subvolume->id))
      continue;
    path = dup_subvolume_path (counter, subvolume->id);
    start_item (counter, kind, NULL);
    if (!acre_btrfs_read_subvolume (counter->search, folder, subvolume->id, on_subvolume_extent, counter) &&
        errno != ENOENT)
      add_unreadable (counter, path, "", errno);
    if (subvolume->is_snapshot || counter->bytes > 0)
      acre_part_add (&counter->account->parts[kind], path, counter->bytes);
  }
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const Deferred *first = a, *second = b;

  return (first->subvolume < second->subvolume) - (first->subvolume > second->subvolume);
}

/* The newest first, so that each gets what deleting it frees once all older ones are gone. */
static void
count_snapshots (Counter *counter)
{
  if (counter->search != NULL) {
    count_subvolumes (counter, ACRE_PART_FILES);
    count_subvolumes (counter, ACRE_PART_SNAPSHOTS);
  } else {
    g_array_sort (counter->deferred[ACRE_PART_SNAPSHOTS], compare_newest_first);
    count_deferred (counter, ACRE_PART_SNAPSHOTS);
  }
}

/* The whole */

static void
open_top (Counter *counter, const char *path)
{
  int fd = open (path, O_PATH | O_DIRECTORY | O_CLOEXEC), failure = errno;
  g_autofree char *host_path = acre_sandbox_dup_host_path (path);
  struct stat status;
  Top *top;

  if (fd < 0) {
    if (failure == EACCES)
      add_unreadable (counter, host_path, "", failure);
    return;
  }
  if (fstat (fd, &status) != 0 ||
      !g_hash_table_add (counter->top_ids,
                         g_memdup2 (&(FileId){ status.st_dev, status.st_ino }, sizeof (FileId)))) {
    close (fd);
    return;
  }
  top = g_new (Top, 1);
  *top = (Top){ g_steal_pointer (&host_path), fd, -1,
                acre_mounts_new (counter->measurement->disk->table, path, FALSE) };
  g_ptr_array_add (counter->tops, top);
}

static FileId
find_home_trash (void)
{
  g_autofree char *data = acre_sandbox_dup_host_data_dir ();
  g_autofree char *path = g_build_filename (data, "Trash", NULL);
  struct stat status;

  return stat (path, &status) == 0 ? (FileId){ status.st_dev, status.st_ino } : (FileId){ G_MAXUINT64 };
}

static void
count_all (Counter *counter)
{
  for (GStrv path = counter->measurement->disk->tops; *path != NULL; path++)
    open_top (counter, *path);
  for (guint i = 0; i < counter->tops->len; i++)
    count_folder (counter, ACRE_PART_FILES, counter->tops->pdata[i], "");
  count_deferred (counter, ACRE_PART_TRASH);
  count_deferred (counter, ACRE_PART_UNDER_MOUNT);
  count_snapshots (counter);
}

void
acre_measure_named_files (const AcreMeasurement *measurement)
{
  g_autoptr (GPtrArray) tops = g_ptr_array_new_with_free_func (top_free);
  g_autoptr (GHashTable) top_ids = g_hash_table_new_full (file_id_hash, file_id_equal, g_free, NULL);
  g_autoptr (GHashTable) linked = g_hash_table_new_full (file_id_hash, file_id_equal, g_free, NULL);
  g_autoptr (GHashTable) walked = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autofree AcreBtrfsSearch *search = (measurement->account->flags & ACRE_ACCOUNT_BTRFS) != 0
                                           ? acre_btrfs_search_new (measurement->disk->fd)
                                           : NULL;
  Counter counter = {
    measurement,     measurement->account, tops, top_ids, linked, walked, .home_trash = find_home_trash (),
    .search = search
  };

  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    counter.deferred[kind] = g_array_new (FALSE, FALSE, sizeof (Deferred));
    g_array_set_clear_func (counter.deferred[kind], deferred_clear);
  }
  count_all (&counter);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++)
    g_array_unref (counter.deferred[kind]);
}
