/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes files in the order of their nodes, in which those of one folder mostly follow one another. */

#include "space/block-batch.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system/held-path.h"
#include "tree/roots.h"

/* More save trips to the main loop; fewer keep each of its turns short. */
#define BATCH_FILES 1024

#define FOLDER_FLAGS (O_DIRECTORY | O_CLOEXEC)

typedef struct {
  AcreHandle handle;
  const char *folder; /* a path; the same pointer for files that follow one another in a folder */
  const char *name;   /* NULL for a root, whose own path is in `folder` */
  guint64 bytes;
  AcreKind kind;

  gboolean was_read, is_delayed;
  AcreBlocks blocks; /* without its runs */
} Item;

struct _AcreBlockBatch {
  GArray *items;
  GArray *runs; /* of all items, in their order */
  GStringChunk *text;
};

/* NULL if the node's root is not local. */
static const char *
insert_path (AcreBlockBatch *batch, const AcreTree *tree, GHashTable *roots, AcreNode node)
{
  GFile *root = g_hash_table_lookup (roots, acre_tree_root_location (tree, acre_tree_root_of (tree, node)));
  g_autofree char *below = acre_tree_dup_path_in_root (tree, node);
  g_autofree char *path = NULL;

  if (root == NULL || !g_file_is_native (root))
    return NULL;
  path = g_build_filename (g_file_peek_path (root), below, NULL);
  return g_string_chunk_insert (batch->text, path);
}

AcreBlockBatch *
acre_block_batch_take (AcreTree *tree, GHashTable *roots, AcreNode *next)
{
  AcreNode last_parent = ACRE_NO_NODE;
  const char *folder = NULL;
  AcreBlockBatch *batch;

  *next = acre_tree_next_stale (tree, *next);
  if (*next == ACRE_NO_NODE)
    return NULL;

  batch = g_new (AcreBlockBatch, 1);
  *batch = (AcreBlockBatch){ g_array_new (FALSE, FALSE, sizeof (Item)),
                             g_array_new (FALSE, FALSE, sizeof (AcreRun)), g_string_chunk_new (4096) };
  for (; *next != ACRE_NO_NODE && batch->items->len < BATCH_FILES;
       *next = acre_tree_next_stale (tree, *next)) {
    AcreNode node = *next, parent = acre_tree_parent (tree, node);
    gboolean is_root = acre_tree_is_root (tree, node);
    Item item = { .handle = acre_tree_handle (tree, node),
                  .bytes = acre_tree_size (tree, node, ACRE_METRIC_BYTES),
                  .kind = acre_tree_kind (tree, node) };

    if (is_root || parent != last_parent)
      folder = insert_path (batch, tree, roots, is_root ? node : parent);
    last_parent = parent;
    item.folder = folder;
    item.name = is_root ? NULL : g_string_chunk_insert (batch->text, acre_tree_name (tree, node));
    g_array_append_val (batch->items, item);
    acre_tree_take_stale (tree, node);
  }
  return batch;
}

void
acre_block_batch_free (AcreBlockBatch *batch)
{
  g_array_unref (batch->items);
  g_array_unref (batch->runs);
  g_string_chunk_free (batch->text);
  g_free (batch);
}

/* Name by name if the path is longer than the kernel takes. */
static int
open_folder (const char *path)
{
  int folder = open (path, O_RDONLY | FOLDER_FLAGS);
  g_auto (GStrv) names = NULL;

  if (folder >= 0 || errno != ENAMETOOLONG)
    return folder;
  names = g_strsplit (path + 1, "/", -1);
  folder = open ("/", O_PATH | FOLDER_FLAGS);
  for (gsize i = 0; names[i] != NULL && folder >= 0; i++) {
    int above = folder;

    folder = openat (above, names[i], (names[i + 1] != NULL ? O_PATH : O_RDONLY) | FOLDER_FLAGS);
    close (above);
  }
  return folder;
}

/* The items are all in the folder. `name` stands in for a missing one. */
static void
read_items (AcreBlockBatch *batch,
            AcreBlockReader *reader,
            const char *path,
            const char *name,
            Item *items,
            guint n_items)
{
  int folder = open_folder (path);
  struct stat status;

  if (folder < 0)
    return;
  if (fstat (folder, &status) != 0)
    n_items = 0;
  for (Item *item = items; item < items + n_items; item++) {
    const AcreEntry entry = { .bytes = item->bytes, .kind = item->kind };

    item->was_read = acre_block_reader_read (reader, folder, status.st_dev,
                                             item->name != NULL ? item->name : name, &entry, &item->blocks);
    item->is_delayed = acre_block_reader_saw_delayed (reader);
    g_array_append_vals (batch->runs, item->blocks.runs, item->blocks.n_runs);
  }
  close (folder);
}

static void
read_root (AcreBlockBatch *batch, AcreBlockReader *reader, Item *item)
{
  g_autofree char *path = acre_path_dup_real (item->folder);
  g_autofree char *folder = path != NULL ? g_path_get_dirname (path) : NULL;
  g_autofree char *name = path != NULL ? g_path_get_basename (path) : NULL;

  if (path != NULL)
    read_items (batch, reader, folder, name, item, 1);
}

void
acre_block_batch_read (AcreBlockBatch *batch, AcreBlockReader *reader, GCancellable *cancellable)
{
  Item *items = (gpointer) batch->items->data;

  for (guint first = 0, end; first < batch->items->len && !g_cancellable_is_cancelled (cancellable);
       first = end) {
    for (end = first + 1; end < batch->items->len && items[end].folder == items[first].folder;)
      end++;
    if (items[first].folder != NULL && items[first].name == NULL)
      read_root (batch, reader, &items[first]);
    else if (items[first].folder != NULL)
      read_items (batch, reader, items[first].folder, NULL, &items[first], end - first);
  }
}

static guint64
shared_bytes (const AcreBlocks *blocks)
{
  return acre_blocks_sum (blocks) - blocks->own_bytes;
}

void
acre_block_batch_apply (const AcreBlockBatch *batch, AcreTree *tree, GArray *newly_shared, GArray *delayed)
{
  guint n_runs = 0;

  for (guint i = 0; i < batch->items->len; i++) {
    const Item *item = &g_array_index (batch->items, Item, i);
    AcreNode node = acre_tree_resolve (tree, item->handle);
    AcreBlocks blocks = item->blocks, old;

    blocks.runs = blocks.n_runs > 0 ? &g_array_index (batch->runs, AcreRun, n_runs) : NULL;
    n_runs += blocks.n_runs;
    if (node == ACRE_NO_NODE || !item->was_read)
      continue;
    acre_tree_get_blocks (tree, node, &old);
    if (newly_shared != NULL && shared_bytes (&blocks) > shared_bytes (&old))
      g_array_append_val (newly_shared, item->handle);
    if (item->is_delayed)
      g_array_append_val (delayed, item->handle);
    acre_tree_set_blocks (tree, node, &blocks);
  }
}
