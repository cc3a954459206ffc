/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies from a tree what is needed to find entries on disk and to verify their identity. */

#include "remove/targets.h"

#include <stdlib.h>

#include "remove/removal-private.h"
#include "system/root-set.h"
#include "system/sandbox.h"
#include "tree/cursor.h"
#include "tree/roots.h"

#define STRING_CHUNK_BYTES 4096

static AcreTargets *
targets_new (GFile *root, const char *location, guint capacity)
{
  AcreTargets *targets = g_atomic_rc_box_new0 (AcreTargets);

  g_set_object (&targets->root, root);
  targets->location = g_strdup (location);
  targets->items = g_new0 (AcreTarget, MAX (capacity, 1));
  targets->strings = g_string_chunk_new (STRING_CHUNK_BYTES);
  return targets;
}

static AcreTargets *
targets_new_for_tree (const AcreTree *tree, GFile *root, guint capacity)
{
  AcreTargets *targets = targets_new (root, acre_tree_location (tree), capacity);

  if (root != NULL && acre_tree_is_combined (tree))
    targets->roots = acre_root_set_index (root);
  return targets;
}

/* A name in a remembered tree comes from a file, so it only picks among the roots that the place has. NULL if
 * it picks none. */
static GFile *
find_root (const AcreTargets *targets, const AcreTree *tree, AcreNode node)
{
  AcreNode root = acre_tree_root_of (tree, node);

  return root != ACRE_ROOT && targets->roots != NULL
             ? g_hash_table_lookup (targets->roots, acre_tree_name (tree, root))
             : targets->root;
}

/* Consecutive items usually have the same folder, and then share its path. */
static const char *
folder_of_last (const AcreTargets *targets, AcreHandle parent)
{
  const AcreTarget *last = targets->n_items > 0 ? &targets->items[targets->n_items - 1] : NULL;

  return last != NULL && last->parent == parent ? last->folder : NULL;
}

static void
add (AcreTargets *targets, const AcreTree *tree, AcreNode node)
{
  AcreTarget item = {
    acre_tree_handle (tree, node), ACRE_NO_HANDLE, "", "", acre_tree_entry (tree, node),
    acre_tree_totals (tree, node),
  };

  item.root = find_root (targets, tree, node);
  item.location = g_string_chunk_insert_const (
      targets->strings, acre_tree_root_location (tree, acre_tree_root_of (tree, node)));
  if (node != ACRE_ROOT)
    item.parent = acre_tree_handle (tree, acre_tree_parent (tree, node));
  if (!acre_tree_is_root (tree, node)) {
    item.name = g_string_chunk_insert (targets->strings, acre_tree_name (tree, node));
    item.folder = folder_of_last (targets, item.parent);
  }
  if (item.folder == NULL) {
    g_autofree char *folder = acre_tree_dup_path_in_root (tree, acre_tree_parent (tree, node));

    item.folder = g_string_chunk_insert_const (targets->strings, folder);
  }
  targets->items[targets->n_items++] = item;
}

static gboolean
can_add (const AcreTargets *targets, const AcreTree *tree, AcreNode node)
{
  return node != ACRE_NO_NODE && (targets->root == NULL || find_root (targets, tree, node) != NULL);
}

AcreTargets *
acre_targets_new (const AcreTree *tree, GFile *root, const AcreHandle *handles, guint n_handles)
{
  AcreTargets *targets = targets_new_for_tree (tree, root, n_handles);

  for (guint i = 0; i < n_handles; i++) {
    AcreNode node = acre_tree_resolve (tree, handles[i]);

    if (can_add (targets, tree, node))
      add (targets, tree, node);
  }
  return targets;
}

static gboolean
is_inside_any (const AcreTree *tree, AcreNode node, GHashTable *folders)
{
  while ((node = acre_tree_parent (tree, node)) != ACRE_ROOT)
    if (g_hash_table_contains (folders, GUINT_TO_POINTER (node)))
      return TRUE;
  return FALSE;
}

static gboolean
contains_unmeasured (const AcreTree *tree, const AcreTargets *targets)
{
  g_autoptr (GArray) pending = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  for (guint i = 0; i < targets->n_items; i++) {
    AcreNode node = acre_tree_resolve (tree, targets->items[i].handle);

    g_array_append_val (pending, node);
  }
  while (pending->len > 0) {
    AcreNode node = g_array_index (pending, AcreNode, --pending->len);
    const AcreNode *children;
    guint32 n_children;

    if (acre_tree_skip (tree, node) == ACRE_SKIP_EXCLUDED || acre_tree_error (tree, node) != 0)
      return TRUE;
    if (!acre_tree_is_folder (tree, node))
      continue;
    if (acre_tree_is_unread (tree, node))
      return TRUE;
    children = acre_tree_children (tree, node, &n_children);
    g_array_append_vals (pending, children, n_children);
  }
  return FALSE;
}

static gboolean
contains_repeat (const AcreTree *tree, AcreNode node)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, node);

  while (acre_cursor_next (&cursor))
    if (acre_tree_skip (tree, cursor.node) == ACRE_SKIP_REPEAT)
      return TRUE;
  return FALSE;
}

guint32
acre_names_digest_add (guint32 digest, const char *name)
{
  /* Adding an even number keeps the digest odd, and so never 0. */
  return digest + (acre_identity (g_str_hash (name), strlen (name), 0) << 1);
}

static guint32
digest_names (const AcreTree *tree, AcreNode node)
{
  guint32 digest = ACRE_EMPTY_NAMES_DIGEST, n_children;
  const AcreNode *children = acre_tree_children (tree, node, &n_children);

  if (!acre_tree_is_folder (tree, node) || acre_tree_is_unread (tree, node) ||
      acre_tree_error (tree, node) != 0 || acre_tree_skip (tree, node) != ACRE_SKIP_NONE)
    return 0;
  for (guint32 i = 0; i < n_children; i++)
    digest = acre_names_digest_add (digest, acre_tree_name (tree, children[i]));
  return digest;
}

static int
compare_sizes (const void *a, const void *b)
{
  const AcreTarget *first = a, *second = b;

  if (first->totals.bytes != second->totals.bytes)
    return first->totals.bytes < second->totals.bytes ? 1 : -1;
  return strcmp (first->name, second->name);
}

AcreTargets *
acre_targets_new_removable (const AcreTree *tree, GFile *root, const AcreHandle *handles, guint n_handles)
{
  AcreTargets *targets = targets_new_for_tree (tree, root, n_handles);
  g_autoptr (GHashTable) folders = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < n_handles; i++) {
    AcreNode node = acre_tree_resolve (tree, handles[i]);

    if (node != ACRE_NO_NODE && acre_tree_is_folder (tree, node) && !acre_tree_is_root (tree, node))
      g_hash_table_add (folders, GUINT_TO_POINTER (node));
  }
  for (guint i = 0; i < n_handles; i++) {
    AcreNode node = acre_tree_resolve (tree, handles[i]);

    if (can_add (targets, tree, node) && !acre_tree_is_root (tree, node) &&
        !is_inside_any (tree, node, folders)) {
      add (targets, tree, node);
      targets->items[targets->n_items - 1].names_digest = digest_names (tree, node);
      targets->items[targets->n_items - 1].has_repeat =
          acre_tree_is_folder (tree, node) && contains_repeat (tree, node);
    }
  }
  qsort (targets->items, targets->n_items, sizeof (AcreTarget), compare_sizes);
  targets->incomplete = contains_unmeasured (tree, targets);
  return targets;
}

/* A list without a table of roots has one root for all its items. */
static void
add_copy (AcreTargets *targets, AcreTarget item)
{
  if (targets->roots == NULL)
    item.root = targets->root;
  item.location = g_string_chunk_insert_const (targets->strings, item.location);
  item.folder = g_string_chunk_insert_const (targets->strings, item.folder);
  item.name = g_string_chunk_insert (targets->strings, item.name);
  targets->items[targets->n_items++] = item;
}

AcreTargets *
acre_targets_new_single (GFile *root, const AcreTarget *item)
{
  AcreTargets *targets = targets_new (root, g_file_peek_path (root), 1);
  AcreTarget copy = *item;

  copy.location = targets->location;
  add_copy (targets, copy);
  return targets;
}

AcreTargets *
acre_targets_join (const GPtrArray *lists)
{
  g_autoptr (GFile) root = g_file_new_for_path ("/");
  AcreTargets *joined;
  guint n_items = 0;

  for (guint i = 0; i < lists->len; i++)
    n_items += ((const AcreTargets *) lists->pdata[i])->n_items;
  joined = targets_new (root, "/", n_items);

  for (guint i = 0; i < lists->len; i++) {
    const AcreTargets *list = lists->pdata[i];

    joined->incomplete |= list->incomplete;
    for (guint j = 0; j < list->n_items; j++) {
      AcreTarget item = list->items[j];
      g_autofree char *folder = g_build_path ("/", item.location + 1, item.folder, NULL);

      item.handle = item.parent = ACRE_NO_HANDLE;
      item.folder = folder;
      item.location = joined->location;
      add_copy (joined, item);
    }
  }
  qsort (joined->items, joined->n_items, sizeof (AcreTarget), compare_sizes);
  return joined;
}

AcreTargets *
acre_targets_pick (const AcreTargets *targets, const GArray *positions)
{
  AcreTargets *picked = targets_new (targets->root, targets->location, positions->len);

  picked->roots = targets->roots != NULL ? g_hash_table_ref (targets->roots) : NULL;
  picked->incomplete = targets->incomplete;
  for (guint i = 0; i < positions->len; i++)
    add_copy (picked, targets->items[g_array_index (positions, guint, i)]);
  return picked;
}

AcreTargets *
acre_targets_ref (AcreTargets *targets)
{
  return g_atomic_rc_box_acquire (targets);
}

static void
targets_clear (gpointer data)
{
  AcreTargets *targets = data;

  g_clear_object (&targets->root);
  g_clear_pointer (&targets->roots, g_hash_table_unref);
  g_free (targets->location);
  g_free (targets->items);
  g_string_chunk_free (targets->strings);
}

void
acre_targets_unref (AcreTargets *targets)
{
  g_atomic_rc_box_release_full (targets, targets_clear);
}

AcreTotals
acre_targets_sum (const AcreTargets *targets)
{
  AcreTotals sum = { 0 };

  for (guint i = 0; i < targets->n_items; i++) {
    const AcreTarget *item = &targets->items[i];

    acre_totals_add (&sum, &item->totals, +1);
    sum.folders += item->entry.kind == ACRE_KIND_FOLDER;
  }
  return sum;
}

char *
acre_target_dup_path (const AcreTargets *targets, const AcreTarget *item)
{
  return g_build_path ("/", item->location, item->folder, item->name, NULL);
}

GFile *
acre_target_dup_file (const AcreTargets *targets, const AcreTarget *item)
{
  g_autofree char *relative = g_build_path ("/", item->folder, item->name, NULL);
  g_autoptr (GFile) file =
      *relative != '\0' ? g_file_resolve_relative_path (item->root, relative) : g_object_ref (item->root);

  return acre_sandbox_dup_usual_file (file);
}

AcreNode
acre_target_find (const AcreTarget *item, const AcreTree *tree)
{
  AcreNode node = acre_tree_resolve (tree, item->handle);

  if (node == ACRE_NO_NODE || acre_tree_is_root (tree, node))
    return node;
  if (acre_tree_handle (tree, acre_tree_parent (tree, node)) != item->parent ||
      !g_str_equal (acre_tree_name (tree, node), item->name))
    return ACRE_NO_NODE;
  return node;
}

AcreHandle
acre_targets_common_folder (const AcreTargets *targets, const AcreTree *tree, gboolean or_itself)
{
  AcreNode common = ACRE_NO_NODE;

  for (guint i = 0; i < targets->n_items && common != ACRE_ROOT; i++) {
    const AcreTarget *item = &targets->items[i];
    gboolean itself = or_itself && item->entry.kind == ACRE_KIND_FOLDER;
    AcreNode folder = itself ? acre_target_find (item, tree) : ACRE_NO_NODE;

    if (folder == ACRE_NO_NODE)
      folder = acre_tree_resolve (tree, item->parent);
    if (folder == ACRE_NO_NODE)
      folder = ACRE_ROOT;
    if (common == ACRE_NO_NODE)
      common = folder;
    while (!acre_tree_contains (tree, common, folder))
      common = acre_tree_parent (tree, common);
  }
  return acre_tree_handle (tree, common != ACRE_NO_NODE ? common : ACRE_ROOT);
}
