/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes, copies and changes a tree. */

#include "tree/actual-private.h"

#include <string.h>

#define NO_FOLDER G_MAXUINT32

guint32
acre_identity (guint64 device, guint64 inode, guint64 birth_ns)
{
  const guint64 parts[] = { device, inode, birth_ns };
  guint64 hash = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++) {
    hash = (hash ^ parts[i]) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
    hash ^= hash >> 32;
  }
  return MAX ((guint32) hash, 1);
}

/* Counted across trees, so that a handle of one tree resolves in no other. */
static guint32
next_serial (void)
{
  static gint counter;
  guint32 serial;

  do
    serial = (guint32) g_atomic_int_add (&counter, 1) + 1;
  while (serial == 0);
  return serial;
}

/* Doubling costs no memory and no copy: large blocks are remapped, and untouched pages stay virtual. */
static gpointer
ensure_capacity (gpointer array, gsize element_size, guint32 length, guint32 *capacity)
{
  if (length < *capacity)
    return array;
  if (length >= G_MAXUINT32 / 2)
    g_error ("A tree exceeds 2^31 entries");
  *capacity = MAX (64, 2 * length);
  return g_realloc_n (array, *capacity, element_size);
}

static guint32
new_folder (AcreTree *tree)
{
  guint32 index = tree->free_folder;

  if (index != NO_FOLDER) {
    tree->free_folder = tree->folders[index].delta;
  } else {
    tree->folders =
        ensure_capacity (tree->folders, sizeof (Folder), tree->n_folders, &tree->folders_capacity);
    index = tree->n_folders++;
  }
  tree->folders[index] = (Folder){ .serial = next_serial () };
  return index;
}

static AcreNode
new_node (AcreTree *tree, const char *name, AcreKind kind)
{
  AcreNode node = tree->free_node;

  if (node != ACRE_NO_NODE) {
    tree->free_node = tree->nodes[node].parent;
  } else {
    tree->nodes = ensure_capacity (tree->nodes, sizeof (Node), tree->n_nodes, &tree->nodes_capacity);
    node = tree->n_nodes++;
  }
  tree->nodes[node] = (Node){
    .parent = ACRE_NO_NODE,
    .name = acre_name_pool_add (&tree->names, name),
    .serial = kind == ACRE_KIND_FOLDER ? new_folder (tree) : next_serial (),
    .kind = kind,
  };
  return node;
}

static void
free_node (AcreTree *tree, AcreNode node)
{
  Node *record = &tree->nodes[node];

  if (tree->actual != NULL)
    acre_actual_forget (tree, node);
  if (record->kind == ACRE_KIND_FOLDER) {
    Folder *folder = acre_tree_folder (tree, node);

    acre_children_drop_index (tree, node);
    g_free (folder->children);
    *folder = (Folder){ .delta = tree->free_folder };
    tree->free_folder = record->folder;
  }
  if (record->bytes == LARGE_SIZE)
    g_hash_table_remove (tree->large_sizes, GUINT_TO_POINTER (node));
  acre_links_remove (tree, node);
  acre_labels_remove (tree, node);
  acre_name_pool_remove (&tree->names, record->name);
  *record = (Node){ .parent = tree->free_node };
  tree->free_node = node;
}

/* Owners past the 65,535th are stored as unknown. */
static guint16
intern_owner (AcreTree *tree, guint32 owner)
{
  gpointer index;

  if (g_array_index (tree->owners, guint32, tree->last_owner) == owner)
    return tree->last_owner;

  if (!g_hash_table_lookup_extended (tree->owner_indexes, GUINT_TO_POINTER (owner), NULL, &index)) {
    if (tree->owners->len > G_MAXUINT16)
      return 0;
    index = GUINT_TO_POINTER (tree->owners->len);
    g_hash_table_insert (tree->owner_indexes, GUINT_TO_POINTER (owner), index);
    g_array_append_val (tree->owners, owner);
  }
  return tree->last_owner = GPOINTER_TO_UINT (index);
}

static AcreTree *
new_without_nodes (const char *location)
{
  AcreTree *tree = g_new0 (AcreTree, 1);
  guint32 nobody = ACRE_NO_OWNER;

  tree->location = g_strdup (location);
  tree->owners = g_array_new (FALSE, FALSE, sizeof (guint32));
  tree->owner_indexes = g_hash_table_new (NULL, NULL);
  g_array_append_val (tree->owners, nobody);
  g_hash_table_insert (tree->owner_indexes, GUINT_TO_POINTER (nobody), GUINT_TO_POINTER (0));
  tree->large_sizes = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  tree->deltas = g_array_new (FALSE, FALSE, sizeof (Delta));
  acre_children_init (tree);
  acre_links_init (tree);
  return tree;
}

AcreTree *
acre_tree_new (const char *location)
{
  g_autofree char *name = NULL;
  AcreTree *tree;

  g_return_val_if_fail (location != NULL, NULL);

  tree = new_without_nodes (location);
  tree->free_node = ACRE_NO_NODE;
  tree->free_folder = NO_FOLDER;
  acre_name_pool_init (&tree->names);
  name = g_path_get_basename (location);
  new_node (tree, name, ACRE_KIND_FOLDER);
  return tree;
}

static void
copy_large_size (gpointer node, gpointer sizes, gpointer table)
{
  g_hash_table_insert (table, node, g_memdup2 (sizes, sizeof (Sizes)));
}

AcreTree *
acre_tree_copy (const AcreTree *tree)
{
  AcreTree *copy;

  g_return_val_if_fail (tree != NULL && tree->deltas->len == 0, NULL);

  copy = new_without_nodes (tree->location);
  copy->time = tree->time;
  copy->combined = tree->combined;
  copy->common_length = tree->common_length;
  copy->nodes = g_memdup2 (tree->nodes, tree->n_nodes * sizeof (Node));
  copy->n_nodes = copy->nodes_capacity = tree->n_nodes;
  copy->free_node = tree->free_node;
  copy->folders = g_memdup2 (tree->folders, tree->n_folders * sizeof (Folder));
  copy->n_folders = copy->folders_capacity = tree->n_folders;
  copy->free_folder = tree->free_folder;
  for (guint32 i = 0; i < copy->n_folders; i++) {
    Folder *folder = &copy->folders[i];
    const AcreNode *children = g_steal_pointer (&folder->children);

    if (folder->n_children > 0) {
      folder->children = g_new (AcreNode, (gsize) 1 << g_bit_storage (folder->n_children - 1));
      memcpy (folder->children, children, folder->n_children * sizeof (AcreNode));
    }
  }
  acre_name_pool_init_copy (&copy->names, &tree->names);
  g_hash_table_foreach (tree->large_sizes, copy_large_size, copy->large_sizes);
  for (guint i = 1; i < tree->owners->len; i++)
    intern_owner (copy, g_array_index (tree->owners, guint32, i));
  acre_links_copy (copy, tree);
  acre_labels_copy (copy, tree);
  copy->actual = tree->actual != NULL ? acre_actual_copy (tree->actual) : NULL;
  return copy;
}

void
acre_tree_free (AcreTree *tree)
{
  if (tree == NULL)
    return;

  for (guint32 i = 0; i < tree->n_folders; i++)
    g_free (tree->folders[i].children);
  g_free (tree->folders);
  g_free (tree->nodes);
  g_free (tree->location);
  g_free (tree->title);
  acre_name_pool_clear (&tree->names);
  g_hash_table_unref (tree->large_sizes);
  g_clear_pointer (&tree->labels, g_hash_table_unref);
  g_clear_pointer (&tree->actual, acre_actual_free);
  g_array_unref (tree->owners);
  g_hash_table_unref (tree->owner_indexes);
  g_array_unref (tree->deltas);
  g_hash_table_unref (tree->child_indexes);
  g_hash_table_unref (tree->unlinked_inodes);
  g_hash_table_unref (tree->uncounted_inodes);
  g_hash_table_unref (tree->node_inodes);
  g_hash_table_unref (tree->inodes);
  g_free (tree);
}

void
acre_tree_set_time (AcreTree *tree, gint64 seconds)
{
  tree->time = seconds;
}

/* The pending change of the folder whose totals and stamp cover the node. */
static AcreTotals *
touch (AcreTree *tree, AcreNode node)
{
  return acre_totals_touch (tree, acre_tree_is_folder (tree, node) ? node : tree->nodes[node].parent);
}

/* Not for a skipped entry, unless with ACRE_ESTIMATE_NONE. */
static void
set_estimate (AcreTree *tree, AcreNode node, AcreEstimate estimate)
{
  Node *record = &tree->nodes[node];
  AcreEstimate old = acre_node_estimate (record);
  AcreTotals *change;

  if (old == estimate)
    return;
  record->state = estimate != ACRE_ESTIMATE_NONE ? LAST_SKIP + estimate : ACRE_SKIP_NONE;
  change = touch (tree, node);
  change->usage_estimates += (estimate == ACRE_ESTIMATE_USAGE) - (old == ACRE_ESTIMATE_USAGE);
  change->length_estimates += (estimate == ACRE_ESTIMATE_LENGTH) - (old == ACRE_ESTIMATE_LENGTH);
}

static void
set_skip (AcreTree *tree, AcreNode node, AcreSkip skip)
{
  Node *record = &tree->nodes[node];
  int counted = (acre_node_skip (record) == ACRE_SKIP_EXCLUDED) - (skip == ACRE_SKIP_EXCLUDED);
  AcreTotals *change;

  if (acre_node_skip (record) == skip || node == ACRE_ROOT)
    return;

  set_estimate (tree, node, ACRE_ESTIMATE_NONE);
  record->state = skip;
  touch (tree, node);
  change = acre_totals_touch (tree, record->parent);
  if (record->kind != ACRE_KIND_FOLDER) {
    change->files += counted;
    return;
  }

  change->folders += counted;
  if (skip != ACRE_SKIP_NONE) {
    acre_tree_begin_listing (tree, node);
    acre_tree_end_listing (tree, node);
  }
}

void
acre_tree_update (AcreTree *tree, AcreNode node, const AcreEntry *entry)
{
  gboolean measured = entry->skip == ACRE_SKIP_NONE;
  guint16 owner = intern_owner (tree, entry->owner);
  Node *record = &tree->nodes[node];

  g_return_if_fail ((entry->kind == ACRE_KIND_FOLDER) == (record->kind == ACRE_KIND_FOLDER));

  /* A write can change which blocks a file has, and leave all else as it was. */
  if (tree->actual != NULL && acre_tree_counted_at (tree, node) != ACRE_NO_NODE)
    acre_tree_mark_stale (tree, acre_tree_counted_at (tree, node));
  record->unseen = FALSE;
  if (record->mtime != entry->mtime || record->owner != owner || record->identity != entry->identity ||
      record->kind != entry->kind) {
    record->mtime = entry->mtime;
    record->owner = owner;
    record->identity = entry->identity;
    record->kind = entry->kind;
    touch (tree, node);
  }
  set_skip (tree, node, entry->skip);
  if (measured)
    set_estimate (tree, node, entry->estimate);
  acre_tree_set_error (tree, node, entry->error);

  if (entry->kind != ACRE_KIND_FOLDER && measured && entry->n_links > 1) {
    acre_links_update (tree, node, entry);
  } else {
    acre_links_remove (tree, node);
    acre_totals_set_size (tree, node, measured ? acre_entry_sizes (entry) : (Sizes){ 0 });
  }
}

/* A short cut for the new nodes that make up nearly all of a scan. */
static void
fill_plain_file (AcreTree *tree, AcreNode node, const AcreEntry *entry)
{
  Node *record = &tree->nodes[node];
  AcreTotals *change = acre_totals_touch (tree, record->parent);

  record->bytes = entry->bytes;
  record->apparent_bytes = entry->apparent_bytes;
  record->mtime = entry->mtime;
  record->identity = entry->identity;
  record->owner = intern_owner (tree, entry->owner);
  change->bytes += entry->bytes;
  change->apparent_bytes += entry->apparent_bytes;
  change->actual_bytes += entry->bytes;
  change->files++;
}

AcreNode
acre_tree_add (AcreTree *tree, AcreNode folder, const char *name, const AcreEntry *entry)
{
  AcreNode node;

  g_return_val_if_fail (acre_tree_is_folder (tree, folder), ACRE_NO_NODE);

  node = new_node (tree, name, entry->kind);
  acre_children_attach (tree, folder, node);
  if (entry->kind != ACRE_KIND_FOLDER && entry->skip == ACRE_SKIP_NONE && entry->error == 0 &&
      entry->estimate == ACRE_ESTIMATE_NONE && entry->n_links <= 1 &&
      MAX (entry->bytes, entry->apparent_bytes) < LARGE_SIZE) {
    fill_plain_file (tree, node, entry);
  } else {
    acre_totals_count (tree, node, +1);
    acre_tree_update (tree, node, entry);
  }
  return node;
}

static void
detach (AcreTree *tree, AcreNode node)
{
  /* A folder's totals are subtracted as a whole, so pending changes must be in them first. */
  if (acre_tree_is_folder (tree, node))
    acre_totals_flush (tree);
  acre_totals_count (tree, node, -1);
  acre_children_detach (tree, node);
}

/* Visits the node and all below it, each after its children have been noted, so `visit` may free it. */
static void
for_each_below (AcreTree *tree, AcreNode top, void (*visit) (AcreTree *, AcreNode))
{
  g_autoptr (GArray) stack = NULL;

  if (!acre_tree_is_folder (tree, top)) {
    visit (tree, top);
    return;
  }

  stack = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_array_append_val (stack, top);
  while (stack->len > 0) {
    AcreNode node = g_array_index (stack, AcreNode, stack->len - 1);
    guint32 n_children;
    const AcreNode *children = acre_tree_children (tree, node, &n_children);

    g_array_set_size (stack, stack->len - 1);
    g_array_append_vals (stack, children, n_children);
    visit (tree, node);
  }
}

void
acre_tree_remove (AcreTree *tree, AcreNode node)
{
  g_return_if_fail (node != ACRE_ROOT && acre_tree_exists (tree, node));

  detach (tree, node);
  for_each_below (tree, node, free_node);
}

gboolean
acre_tree_move (AcreTree *tree, AcreNode node, AcreNode folder, const char *name)
{
  g_autofree char *new_name = g_strdup (name);
  AcreNode replaced;

  g_return_val_if_fail (acre_tree_is_folder (tree, folder), FALSE);

  replaced = acre_tree_find_child (tree, folder, new_name);
  if (replaced == node)
    return TRUE;
  if (acre_tree_contains (tree, node, folder))
    return FALSE;
  if (replaced != ACRE_NO_NODE) {
    if (acre_tree_contains (tree, replaced, node))
      return FALSE;
    acre_tree_remove (tree, replaced);
  }

  detach (tree, node);
  acre_name_pool_remove (&tree->names, tree->nodes[node].name);
  tree->nodes[node].name = acre_name_pool_add (&tree->names, new_name);
  tree->nodes[node].unseen = FALSE;
  acre_labels_remove (tree, node);
  acre_children_attach (tree, folder, node);
  acre_totals_count (tree, node, +1);
  if (g_hash_table_size (tree->inodes) > 0)
    for_each_below (tree, node, acre_links_moved);
  return TRUE;
}

void
acre_tree_set_error (AcreTree *tree, AcreNode node, guint8 error)
{
  Node *record = &tree->nodes[node];

  if (record->error == error)
    return;
  touch (tree, node)->errors += (error != 0) - (record->error != 0);
  record->error = error;
}

void
acre_tree_set_unread (AcreTree *tree, AcreNode folder, gboolean unread)
{
  if (tree->nodes[folder].unread == !!unread)
    return;
  tree->nodes[folder].unread = !!unread;
  touch (tree, folder);
}

void
acre_tree_begin_listing (AcreTree *tree, AcreNode folder)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++)
    tree->nodes[children[i]].unseen = TRUE;
}

void
acre_tree_end_listing (AcreTree *tree, AcreNode folder)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  /* Backwards, because a removal fills its gap with the last child. */
  for (guint32 i = n_children; i-- > 0;)
    if (tree->nodes[children[i]].unseen)
      acre_tree_remove (tree, children[i]);
  acre_children_drop_index (tree, folder);
  acre_tree_set_unread (tree, folder, FALSE);
}

void
acre_tree_commit (AcreTree *tree)
{
  acre_links_commit (tree);
  acre_totals_flush (tree);
}
