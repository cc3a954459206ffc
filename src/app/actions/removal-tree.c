/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Maps the targets of a removal to the tree and the view state, and updates those after the removal. */

#include "app/actions/removal-tree.h"

#include "tree/roots.h"
#include "tree/trash-nodes.h"

/* Entries that leave the tree in one edit. More hold the window up for longer. */
#define REMOVALS_PER_EDIT 2000

GArray *
acre_targets_dup_handles (const AcreTargets *targets)
{
  GArray *handles = g_array_sized_new (FALSE, FALSE, sizeof (AcreHandle), targets->n_items);

  for (guint i = 0; i < targets->n_items; i++)
    g_array_append_val (handles, targets->items[i].handle);
  return handles;
}

AcreNode
acre_target_find_same (const AcreTarget *item, const AcreTree *tree)
{
  AcreNode node = acre_target_find (item, tree);

  return node != ACRE_NO_NODE && acre_tree_identity (tree, node) == item->entry.identity ? node
                                                                                         : ACRE_NO_NODE;
}

gboolean
acre_targets_are_trash (const AcreTargets *targets, const AcreTree *tree)
{
  AcreNode node = targets->n_items == 1 ? acre_target_find (&targets->items[0], tree) : ACRE_NO_NODE;

  if (node == ACRE_NO_NODE || !acre_tree_is_folder (tree, node))
    return FALSE;
  return acre_tree_is_trash (tree, node) ||
         (node != ACRE_ROOT && acre_tree_is_trash (tree, acre_tree_parent (tree, node)));
}

AcreReclaim
acre_targets_measure_reclaim (const AcreTargets *targets, const AcreTree *tree)
{
  g_autoptr (GArray) handles = acre_targets_dup_handles (targets);

  return acre_tree_measure_reclaim (tree, (const AcreHandle *) handles->data, handles->len, NULL);
}

AcreGuard *
acre_targets_new_guard (const AcreTargets *targets, AcreViewState *state, gboolean is_from_basket)
{
  g_autoptr (GPtrArray) groups = acre_basket_dup_copies (acre_view_state_get_basket (state), is_from_basket);
  g_auto (GStrv) paths = g_new0 (char *, targets->n_items + 1);

  for (guint i = 0; groups->len > 0 && i < targets->n_items; i++)
    paths[i] = acre_target_dup_path (targets, &targets->items[i]);
  return acre_guard_new (groups, acre_view_state_get_tree (state), (const char *const *) paths);
}

typedef struct {
  AcreTargets *gone;
  guint start;
} Batch;

static void
batch_free (gpointer data)
{
  acre_targets_unref (((Batch *) data)->gone);
  g_free (data);
}

/* The watcher may already have moved the entry into the Trash, or replaced it with another of that name. */
static void
remove_batch (AcreTree *tree, gpointer data)
{
  const Batch *batch = data;

  for (guint i = batch->start; i < MIN (batch->start + REMOVALS_PER_EDIT, batch->gone->n_items); i++) {
    AcreNode node = acre_target_find_same (&batch->gone->items[i], tree);

    if (node != ACRE_NO_NODE)
      acre_tree_remove (tree, node);
  }
}

void
acre_targets_drop_from_view (AcreTargets *gone, AcreViewState *state)
{
  g_autoptr (GArray) handles = acre_targets_dup_handles (gone);

  acre_basket_remove_with_contents (acre_view_state_get_basket (state), (const AcreHandle *) handles->data,
                                    handles->len);
  for (guint start = 0; start < gone->n_items; start += REMOVALS_PER_EDIT) {
    Batch batch = { acre_targets_ref (gone), start };

    acre_tree_store_edit (acre_view_state_get_tree_store (state), remove_batch,
                          g_memdup2 (&batch, sizeof batch), batch_free);
  }
}

void
acre_targets_move_view_away (const AcreTargets *targets, AcreViewState *state)
{
  const AcreTree *tree = acre_view_state_get_tree (state);

  acre_view_state_set_selection (state, NULL, 0);
  for (guint i = 0; i < targets->n_items; i++) {
    const AcreTarget *item = &targets->items[i];
    AcreNode node = item->entry.kind == ACRE_KIND_FOLDER ? acre_target_find (item, tree) : ACRE_NO_NODE;

    if (node != ACRE_NO_NODE && acre_tree_contains (tree, node, acre_view_state_get_zoom_root_node (state)))
      acre_view_state_set_zoom_root (state, item->parent);
  }
}

AcreHandle
acre_targets_locate_folder (const AcreTargets *targets, const AcreTree *tree)
{
  AcreNode common = ACRE_NO_NODE;

  for (guint i = 0; i < targets->n_items && common != ACRE_ROOT; i++) {
    g_autofree char *path = g_build_path ("/", targets->items[i].location, targets->items[i].folder, NULL);
    AcreNode folder = acre_tree_find_full_path (tree, path);

    if (folder == ACRE_NO_NODE)
      continue;
    if (common == ACRE_NO_NODE)
      common = folder;
    while (!acre_tree_contains (tree, common, folder))
      common = acre_tree_parent (tree, common);
  }
  return common != ACRE_NO_NODE ? acre_tree_handle (tree, common) : ACRE_NO_HANDLE;
}
