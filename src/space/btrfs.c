/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The ioctls of btrfs. Items in its trees are little-endian, and not aligned. */

#include "space/btrfs.h"

#include <linux/btrfs.h>
#include <linux/btrfs_tree.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>

/* The kernel touches all of the buffer at each call, so a larger one is slower. An item is at most a tree's
 * node, which has at most 64 KiB. */
#define SEARCH_BYTES (64 * 1024)
#define MAX_SMALL_ITEM_BYTES 4096

/* One for each combination of content and RAID profile, of which there are fewer. */
#define MAX_SPACES 64

/* Guards against a loop in a damaged file system. */
#define MAX_NESTING 4096

/* For the references to an extent. The kernel clears and copies the whole buffer, so a small one comes first.
 */
#define FEW_REFERENCES_BYTES 1024
#define MAX_REFERENCES_BYTES (16 * 1024 * 1024)

#define INLINE_HEADER_BYTES offsetof (struct btrfs_file_extent_item, disk_bytenr)

struct _AcreBtrfsSearch {
  struct btrfs_ioctl_search_key key;
  guint64 buffer_size;
  char buffer[SEARCH_BYTES];
};

G_STATIC_ASSERT (offsetof (AcreBtrfsSearch, buffer) == sizeof (struct btrfs_ioctl_search_args_v2));

/* Returns FALSE to stop. */
typedef gboolean (*ItemFunc) (const struct btrfs_ioctl_search_header *header,
                              const char *item,
                              gpointer data);

gboolean
acre_is_btrfs (int folder)
{
  struct statfs status;

  return fstatfs (folder, &status) == 0 && (guint32) status.f_type == BTRFS_SUPER_MAGIC;
}

gboolean
acre_btrfs_read_uuid (int fd, guint64 uuid[2])
{
  struct btrfs_ioctl_fs_info_args info = { 0 };

  if (!acre_is_btrfs (fd) || ioctl (fd, BTRFS_IOC_FS_INFO, &info) != 0)
    return FALSE;
  memcpy (uuid, info.fsid, sizeof info.fsid);
  return TRUE;
}

/* As statfs() counts them, which leaves parity out. */
static guint
count_copies (guint64 flags)
{
  if ((flags & BTRFS_BLOCK_GROUP_RAID1C4) != 0)
    return 4;
  if ((flags & BTRFS_BLOCK_GROUP_RAID1C3) != 0)
    return 3;
  return (flags & (BTRFS_BLOCK_GROUP_DUP | BTRFS_BLOCK_GROUP_RAID1 | BTRFS_BLOCK_GROUP_RAID10)) != 0 ? 2 : 1;
}

void
acre_btrfs_read_overhead (int folder, guint64 *metadata_bytes, guint64 *reserved_bytes)
{
  g_autofree struct btrfs_ioctl_space_args *request =
      g_malloc0 (sizeof *request + MAX_SPACES * sizeof (struct btrfs_ioctl_space_info));
  guint data_copies = 1;

  *metadata_bytes = *reserved_bytes = 0;
  request->space_slots = MAX_SPACES;
  if (ioctl (folder, BTRFS_IOC_SPACE_INFO, request) != 0)
    return;
  for (guint64 i = 0; i < request->total_spaces; i++) {
    const struct btrfs_ioctl_space_info *space = &request->spaces[i];

    if ((space->flags & BTRFS_SPACE_INFO_GLOBAL_RSV) != 0)
      *reserved_bytes = space->total_bytes;
    else if ((space->flags & BTRFS_BLOCK_GROUP_DATA) != 0)
      data_copies = count_copies (space->flags);
    else
      *metadata_bytes += space->used_bytes * count_copies (space->flags);
  }
  *metadata_bytes /= data_copies;
}

static gboolean
is_set (const guint8 uuid[BTRFS_UUID_SIZE])
{
  static const guint8 none[BTRFS_UUID_SIZE];

  return memcmp (uuid, none, sizeof none) != 0;
}

gboolean
acre_btrfs_find_subvolume (int folder, AcreSubvolume *subvolume)
{
  struct btrfs_ioctl_get_subvol_info_args info = { 0 };

  /* It may return 1 on success. */
  if (ioctl (folder, BTRFS_IOC_GET_SUBVOL_INFO, &info) < 0)
    return FALSE;
  *subvolume = (AcreSubvolume){ info.treeid, is_set (info.parent_uuid) || is_set (info.received_uuid) };
  return TRUE;
}

/* References */

typedef struct {
  guint64 inode, offset, subvolume;
} Reference;

static int
compare_holders (gconstpointer a, gconstpointer b)
{
  const Reference *first = a, *second = b;

  if (first->subvolume != second->subvolume)
    return first->subvolume < second->subvolume ? -1 : 1;
  return (first->inode > second->inode) - (first->inode < second->inode);
}

static struct btrfs_data_container *
read_references (int fd, guint64 start, gsize size)
{
  g_autofree struct btrfs_data_container *found = g_malloc0 (size);
  struct btrfs_ioctl_logical_ino_args request = {
    .logical = start, .size = size, .flags = BTRFS_LOGICAL_INO_ARGS_IGNORE_OFFSET, .inodes = (guintptr) found
  };

  return ioctl (fd, BTRFS_IOC_LOGICAL_INO_V2, &request) == 0 ? g_steal_pointer (&found) : NULL;
}

guint32
acre_btrfs_count_holders (int fd, guint64 start)
{
  g_autofree struct btrfs_data_container *found = read_references (fd, start, FEW_REFERENCES_BYTES);
  Reference *references;
  guint32 n_references, n_holders = 0;

  if (found != NULL && found->elem_missed > 0) {
    gsize size = MIN ((gsize) 2 * FEW_REFERENCES_BYTES + found->bytes_missing, MAX_REFERENCES_BYTES);

    g_free (found);
    found = read_references (fd, start, size);
  }
  if (found == NULL || found->elem_missed > 0)
    return 0;

  references = (gpointer) found->val;
  n_references = found->elem_cnt / (sizeof (Reference) / sizeof (guint64));
  qsort (references, n_references, sizeof (Reference), compare_holders);
  for (guint32 i = 0; i < n_references; i++)
    n_holders += i == 0 || compare_holders (&references[i - 1], &references[i]) != 0;
  return n_holders;
}

/* Searching */

/* A key is ordered as one number, so the items in between have other types too. Tree 0 is that of `fd`. */
static void
set_range (AcreBtrfsSearch *search, guint64 tree, guint64 first_object, guint64 last_object, guint32 type)
{
  search->buffer_size = sizeof search->buffer;
  search->key = (struct btrfs_ioctl_search_key){
    .tree_id = tree,
    .min_objectid = first_object,
    .max_objectid = last_object,
    .min_type = type,
    .max_type = type,
    .max_offset = G_MAXUINT64,
    .max_transid = G_MAXUINT64,
  };
}

/* Goes on after this item, past any of other types that are known to follow. */
static void
advance (struct btrfs_ioctl_search_key *key, const struct btrfs_ioctl_search_header *last)
{
  gboolean object_is_done =
      last->type > key->max_type || (last->type == key->max_type && last->offset == G_MAXUINT64);

  key->min_objectid = last->objectid + object_is_done;
  key->min_offset = last->type == key->max_type ? last->offset + 1 : 0;
}

/* Calls `func` for the items of the range's type. Unless the kernel has been asked for few, it goes through
 * all the rest of the tree's leaf, which takes longer than the search. So the first call asks for
 * `n_expected`. */
static gboolean
run_expecting (AcreBtrfsSearch *search, int fd, guint32 n_expected, ItemFunc func, gpointer data)
{
  struct btrfs_ioctl_search_key *key = &search->key;
  gboolean one_object = key->min_objectid == key->max_objectid;

  while (key->min_objectid <= key->max_objectid) {
    struct btrfs_ioctl_search_header header;
    const char *next = search->buffer;

    key->nr_items = n_expected;
    if (ioctl (fd, BTRFS_IOC_TREE_SEARCH_V2, search) != 0)
      return FALSE;
    if (key->nr_items == 0)
      break;
    for (guint32 i = 0; i < key->nr_items; i++) {
      memcpy (&header, next, sizeof header);
      next += sizeof header;
      if (header.type == key->max_type && !func (&header, next, data))
        return TRUE;
      next += header.len;
    }
    /* Only a file's first extent can be large, so room for another means that there is none. */
    if (one_object && key->nr_items < n_expected &&
        next + MAX_SMALL_ITEM_BYTES < search->buffer + sizeof search->buffer)
      break;
    advance (key, &header);
    n_expected = G_MAXUINT32;
  }
  return TRUE;
}

static gboolean
run (AcreBtrfsSearch *search, int fd, ItemFunc func, gpointer data)
{
  return run_expecting (search, fd, G_MAXUINT32, func, data);
}

static gboolean
stop_at_once (const struct btrfs_ioctl_search_header *header, const char *item, gpointer data)
{
  return FALSE;
}

AcreBtrfsSearch *
acre_btrfs_search_new (int folder)
{
  g_autofree AcreBtrfsSearch *search = g_new0 (AcreBtrfsSearch, 1);

  set_range (search, BTRFS_ROOT_TREE_OBJECTID, BTRFS_FS_TREE_OBJECTID, BTRFS_FS_TREE_OBJECTID,
             BTRFS_ROOT_ITEM_KEY);
  return run (search, folder, stop_at_once, NULL) ? g_steal_pointer (&search) : NULL;
}

typedef struct {
  AcreBtrfsExtentFunc func;
  gpointer data;
  guint64 end; /* of the file's data, or 0 if that is not known */
} Callback;

static gboolean
on_extent_item (const struct btrfs_ioctl_search_header *header, const char *item, gpointer data)
{
  const Callback *callback = data;
  struct btrfs_file_extent_item stored = { 0 };
  AcreExtent extent;

  if (header->len < INLINE_HEADER_BYTES)
    return TRUE;
  memcpy (&stored, item, MIN (header->len, sizeof stored));
  if (stored.type == BTRFS_FILE_EXTENT_INLINE)
    extent = (AcreExtent){ 0, header->len - INLINE_HEADER_BYTES, ACRE_EXTENT_INLINE };
  else if (stored.disk_bytenr != 0)
    extent = (AcreExtent){ GUINT64_FROM_LE (stored.disk_bytenr), GUINT64_FROM_LE (stored.disk_num_bytes), 0 };
  else
    return TRUE; /* a hole */
  if (stored.compression != 0)
    extent.flags |= ACRE_EXTENT_COMPRESSED;
  return callback->func (&extent, header->offset, callback->data) &&
         (callback->end == 0 || stored.type == BTRFS_FILE_EXTENT_INLINE ||
          header->offset + GUINT64_FROM_LE (stored.num_bytes) < callback->end);
}

gboolean
acre_btrfs_read_file (
    AcreBtrfsSearch *search, int file, guint64 inode, guint64 end, AcreBtrfsExtentFunc func, gpointer data)
{
  set_range (search, 0, inode, inode, BTRFS_EXTENT_DATA_KEY);
  return run_expecting (search, file, end != 0 ? 1 : G_MAXUINT32, on_extent_item,
                        &(Callback){ func, data, end });
}

gboolean
acre_btrfs_read_subvolume (
    AcreBtrfsSearch *search, int folder, guint64 id, AcreBtrfsExtentFunc func, gpointer data)
{
  set_range (search, id, BTRFS_FIRST_FREE_OBJECTID, BTRFS_LAST_FREE_OBJECTID, BTRFS_EXTENT_DATA_KEY);
  return run (search, folder, on_extent_item, &(Callback){ func, data });
}

static gboolean
on_root_item (const struct btrfs_ioctl_search_header *header, const char *item, gpointer subvolumes)
{
  struct btrfs_root_item stored = { 0 };
  AcreSubvolume subvolume;

  memcpy (&stored, item, MIN (header->len, sizeof stored));
  subvolume =
      (AcreSubvolume){ header->objectid, is_set (stored.parent_uuid) || is_set (stored.received_uuid) };
  if (stored.refs != 0 &&
      (subvolume.id == BTRFS_FS_TREE_OBJECTID || subvolume.id >= BTRFS_FIRST_FREE_OBJECTID))
    g_array_append_val (subvolumes, subvolume);
  return TRUE;
}

static int
compare_ids_descending (gconstpointer a, gconstpointer b)
{
  const AcreSubvolume *first = a, *second = b;

  return (first->id < second->id) - (first->id > second->id);
}

GArray *
acre_btrfs_list_subvolumes (AcreBtrfsSearch *search, int folder)
{
  GArray *subvolumes = g_array_new (FALSE, FALSE, sizeof (AcreSubvolume));

  set_range (search, BTRFS_ROOT_TREE_OBJECTID, BTRFS_FS_TREE_OBJECTID, BTRFS_LAST_FREE_OBJECTID,
             BTRFS_ROOT_ITEM_KEY);
  run (search, folder, on_root_item, subvolumes);
  g_array_sort (subvolumes, compare_ids_descending);
  return subvolumes;
}

typedef struct {
  int folder;
  guint64 parent; /* 0 until it is found */
  GString *path;
} Ascent;

static gboolean
on_back_reference (const struct btrfs_ioctl_search_header *header, const char *item, gpointer data)
{
  Ascent *ascent = data;
  struct btrfs_ioctl_ino_lookup_args lookup = { .treeid = header->offset };
  struct btrfs_root_ref reference;

  if (header->len < sizeof reference)
    return FALSE;
  memcpy (&reference, item, sizeof reference);
  if (ascent->path->len > 0)
    g_string_prepend_c (ascent->path, '/');
  g_string_prepend_len (ascent->path, item + sizeof reference, header->len - sizeof reference);
  lookup.objectid = GUINT64_FROM_LE (reference.dirid);
  if (ioctl (ascent->folder, BTRFS_IOC_INO_LOOKUP, &lookup) == 0)
    g_string_prepend (ascent->path, lookup.name);
  ascent->parent = header->offset;
  return FALSE;
}

char *
acre_btrfs_dup_subvolume_path (AcreBtrfsSearch *search, int folder, guint64 id)
{
  Ascent ascent = { folder, id, g_string_new (NULL) };

  for (guint i = 0; i < MAX_NESTING && ascent.parent >= BTRFS_FIRST_FREE_OBJECTID; i++) {
    set_range (search, BTRFS_ROOT_TREE_OBJECTID, ascent.parent, ascent.parent, BTRFS_ROOT_BACKREF_KEY);
    ascent.parent = 0;
    run (search, folder, on_back_reference, &ascent);
  }
  if (ascent.path->len == 0)
    g_string_assign (ascent.path, "<FS_TREE>");
  return g_string_free (ascent.path, FALSE);
}

/* Pairs */

static gboolean
on_snapshot_item (const struct btrfs_ioctl_search_header *header, const char *item, gpointer data)
{
  struct btrfs_root_item stored = { 0 };
  guint64 *latest = data;

  memcpy (&stored, item, MIN (header->len, sizeof stored));
  *latest = MAX (*latest, GUINT64_FROM_LE (stored.last_snapshot));
  return TRUE;
}

guint64
acre_btrfs_read_last_snapshot (AcreBtrfsSearch *search, int folder)
{
  guint64 latest = 0;

  set_range (search, BTRFS_ROOT_TREE_OBJECTID, BTRFS_FS_TREE_OBJECTID, BTRFS_LAST_FREE_OBJECTID,
             BTRFS_ROOT_ITEM_KEY);
  return run (search, folder, on_snapshot_item, &latest) ? latest : G_MAXUINT64;
}

static gboolean
copy_extent_item (const struct btrfs_ioctl_search_header *header, const char *item, gpointer data)
{
  memcpy (data, item, MIN (header->len, sizeof (struct btrfs_extent_item)));
  return FALSE;
}

/* A snapshot shares the leaves that refer to an extent, and adds no reference to the extent itself. So the
 * count holds only for an extent that is newer than all snapshots. */
gboolean
acre_btrfs_has_two_references (AcreBtrfsSearch *search, int fd, guint64 start, guint64 last_snapshot)
{
  struct btrfs_extent_item stored = { 0 };

  set_range (search, BTRFS_EXTENT_TREE_OBJECTID, start, start, BTRFS_EXTENT_ITEM_KEY);
  return run_expecting (search, fd, 1, copy_extent_item, &stored) && GUINT64_FROM_LE (stored.refs) == 2 &&
         GUINT64_FROM_LE (stored.generation) > last_snapshot;
}
