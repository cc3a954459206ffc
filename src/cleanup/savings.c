/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Works out what removing copies would really free, given their hard links and shared blocks. */

#include <fcntl.h>
#include <unistd.h>

#include "cleanup/duplicates-private.h"
#include "cleanup/share-blocks.h"
#include "query/reclaim.h"
#include "space/extents.h"
#include "tree/cursor.h"

/* One file, with all its names. */
typedef struct {
  const AcreComparedFile *file;
  AcreEntry entry;
  guint n_listed; /* of its names */
  gboolean can_share;
  guint64 shared_bytes; /* that other files or snapshots have too */
  guint64 shared_hash;  /* of where those lie */
  guint64 frees;
} Usage;

static gboolean
is_known_not_to_share (AcreDuplicateSearch *search, guint64 device)
{
  gboolean known;

  g_mutex_lock (&search->lock);
  known = g_hash_table_contains (search->plain_disks, &device);
  g_mutex_unlock (&search->lock);
  return known;
}

static void
add_shared_extents (Usage *usage, const AcreOpenFile *file)
{
  g_autofree char *path = g_path_get_dirname (usage->file->address);
  int folder = open (path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  g_autoptr (AcreExtentReader) reader = folder >= 0 ? acre_extent_reader_new (folder) : NULL;
  const GArray *extents =
      reader != NULL ? acre_extent_reader_read (reader, file->fd, file->stamp.inode, file->stamp.size) : NULL;
  guint64 own_bytes = 0;

  for (guint i = 0; extents != NULL && i < extents->len; i++) {
    const AcreExtent *extent = &g_array_index (extents, AcreExtent, i);

    if ((extent->flags & ACRE_EXTENT_SHARED) == 0) {
      own_bytes += extent->bytes;
      continue;
    }
    usage->shared_bytes += extent->bytes;
    /* Twice the sum of the addresses, however the extents are cut. */
    usage->shared_hash += extent->bytes * (2 * extent->start + extent->bytes);
  }
  if (usage->shared_bytes > 0)
    usage->shared_bytes = usage->entry.bytes - MIN (own_bytes, usage->entry.bytes);
  g_clear_pointer (&reader, acre_extent_reader_free);
  if (folder >= 0)
    close (folder);
}

static void
measure_sharing (AcreDuplicateSearch *search, Usage *usage)
{
  g_auto (AcreOpenFile) file = ACRE_CLOSED_FILE;
  guint64 device = usage->file->stamp.device;

  /* A file that was not opened, or is on a server, has no device. */
  if (device == 0 || is_known_not_to_share (search, device) ||
      acre_open_file (&file, usage->file->address, NULL) != 0)
    return;
  usage->can_share = acre_can_share_blocks (file.fd);
  if (usage->can_share)
    add_shared_extents (usage, &file);

  g_mutex_lock (&search->lock);
  if (!usage->can_share)
    g_hash_table_add (search->plain_disks, g_memdup2 (&device, sizeof device));
  else if (usage->shared_bytes > 0)
    g_hash_table_insert (search->shared_bytes, GUINT_TO_POINTER (usage->file->node),
                         g_memdup2 (&usage->shared_bytes, sizeof (guint64)));
  g_mutex_unlock (&search->lock);
}

static gboolean
is_removable (const Usage *usage)
{
  return usage->n_listed >= MAX (usage->entry.n_links, 1);
}

static int
compare_usages (const void *first, const void *second)
{
  const Usage *a = first, *b = second;

  return (a->shared_hash > b->shared_hash) - (a->shared_hash < b->shared_hash);
}

/* The file that frees least is the one to keep. Blocks that two of the others share with each other come back
 * once. Those that only one has, it shares with something outside the group. */
static guint64
sum_savings (Usage *usages, guint n_usages)
{
  const Usage *kept = NULL;
  guint64 sum = 0;

  qsort (usages, n_usages, sizeof (Usage), compare_usages);
  for (const Usage *usage = usages; usage < usages + n_usages; usage++)
    if (usage->n_listed > 0 && (kept == NULL || usage->frees < kept->frees))
      kept = usage;
  for (guint start = 0, end; kept != NULL && start < n_usages; start = end) {
    gboolean all_go = usages[start].shared_hash != kept->shared_hash;

    for (end = start; end < n_usages && compare_usages (&usages[start], &usages[end]) == 0; end++) {
      sum += &usages[end] != kept ? usages[end].frees : 0;
      all_go &= is_removable (&usages[end]);
    }
    if (all_go && end - start > 1)
      sum += usages[start].shared_bytes;
  }
  return sum;
}

void
acre_measure_file_saving (AcreDuplicateSearch *search, AcreCopies *group, AcreEqualFiles equal)
{
  const AcreTree *tree = search->tree;
  g_autofree Usage *usages = g_new0 (Usage, equal.n_files);
  g_autofree Usage **of_copy = g_new (Usage *, group->n_copies);
  g_autoptr (GHashTable) by_node = g_hash_table_new (NULL, NULL);
  guint n_can_share = 0;

  for (guint i = 0; i < equal.n_files; i++) {
    usages[i] = (Usage){ equal.files[i], acre_tree_entry (tree, equal.files[i]->node) };
    measure_sharing (search, &usages[i]);
    n_can_share += usages[i].can_share;
    g_hash_table_insert (by_node, GUINT_TO_POINTER (equal.files[i]->node), &usages[i]);
  }
  for (guint i = 0; i < group->n_copies; i++) {
    AcreNode node = acre_tree_counted_at (tree, acre_tree_resolve (tree, group->copies[i].handle));

    of_copy[i] = g_hash_table_lookup (by_node, GUINT_TO_POINTER (node));
    of_copy[i]->n_listed++;
    if (is_removable (of_copy[i]))
      group->copies[i].frees = of_copy[i]->frees = of_copy[i]->entry.bytes - of_copy[i]->shared_bytes;
    group->copies[i].is_hard_link = of_copy[i]->entry.n_links > 1;
    group->copies[i].shares_blocks = of_copy[i]->shared_bytes > 0;
  }
  group->reclaimable_bytes = sum_savings (usages, equal.n_files);
  group->can_share = n_can_share == equal.n_files && group->reclaimable_bytes > 0;
}

/* Returns the bytes that are not to count as freed: shared blocks, and the folders' own, so that a folder of
 * hard links saves 0. */
static guint64
describe_folder (AcreDuplicateSearch *search, AcreCopy *copy)
{
  const AcreTree *tree = search->tree;
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, acre_tree_resolve (tree, copy->handle));
  guint64 bytes = 0;

  while (acre_cursor_next (&cursor)) {
    AcreEntry entry = acre_tree_entry (tree, cursor.node);
    const guint64 *shared = g_hash_table_lookup (search->shared_bytes, GUINT_TO_POINTER (cursor.node));

    if (entry.kind != ACRE_KIND_FILE) {
      bytes += cursor.leaving ? 0 : entry.bytes;
      continue;
    }
    copy->is_hard_link |= entry.n_links > 1;
    copy->shares_blocks |= shared != NULL;
    bytes += shared != NULL ? *shared : 0;
  }
  return bytes;
}

static guint64
measure_without (const AcreTree *tree, const AcreHandle *folders, guint n_folders, guint64 uncounted)
{
  guint64 bytes = acre_tree_measure_reclaim (tree, folders, n_folders, NULL).bytes;

  return bytes - MIN (bytes, uncounted);
}

static gboolean
lies_on_sharing_disk (AcreDuplicateSearch *search, const AcreCopy *copy)
{
  g_autofree char *address =
      acre_addresses_dup (search->addresses, acre_tree_resolve (search->tree, copy->handle));
  int folder = acre_address_is_local (address) ? open (address, O_PATH | O_CLOEXEC) : -1;
  gboolean can_share = folder >= 0 && acre_can_share_blocks (folder);

  if (folder >= 0)
    close (folder);
  return can_share;
}

void
acre_measure_folder_saving (AcreDuplicateSearch *search, AcreCopies *group)
{
  g_autofree AcreHandle *going = g_new (AcreHandle, group->n_copies);
  guint64 all_uncounted = 0, kept_uncounted = 0;
  guint kept = 0;

  group->can_share = TRUE;
  for (guint i = 0; i < group->n_copies; i++) {
    AcreCopy *copy = &group->copies[i];
    guint64 uncounted = describe_folder (search, copy);

    going[i] = copy->handle;
    copy->frees = measure_without (search->tree, &copy->handle, 1, uncounted);
    group->can_share &= lies_on_sharing_disk (search, copy);
    all_uncounted += uncounted;
    if (i == 0 || copy->frees < group->copies[kept].frees) {
      kept = i;
      kept_uncounted = uncounted;
    }
  }
  going[kept] = ACRE_NO_HANDLE;
  group->reclaimable_bytes =
      measure_without (search->tree, going, group->n_copies, all_uncounted - kept_uncounted);
  group->can_share &= group->reclaimable_bytes > 0;
}
