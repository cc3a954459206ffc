/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the baskets of the places that a window has left. */

#include "app/model/saved-baskets.h"

#include "remove/targets.h"
#include "tree/roots.h"

struct _AcreSavedBaskets {
  GHashTable *items; /* a tree's location → AcreTargets */
};

AcreSavedBaskets *
acre_saved_baskets_new (void)
{
  AcreSavedBaskets *saved = g_new (AcreSavedBaskets, 1);

  saved->items = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) acre_targets_unref);
  return saved;
}

void
acre_saved_baskets_free (AcreSavedBaskets *saved)
{
  g_hash_table_unref (saved->items);
  g_free (saved);
}

void
acre_saved_baskets_save (AcreSavedBaskets *saved, AcreViewState *state)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  g_autoptr (GArray) handles = acre_basket_dup_items (acre_view_state_get_basket (state));

  if (handles->len > 0)
    g_hash_table_insert (saved->items, g_strdup (acre_tree_location (tree)),
                         acre_targets_new (tree, NULL, (const AcreHandle *) handles->data, handles->len));
}

void
acre_saved_baskets_restore (AcreSavedBaskets *saved, AcreViewState *state)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  const AcreTargets *items = g_hash_table_lookup (saved->items, acre_tree_location (tree));
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  for (guint i = 0; items != NULL && i < items->n_items; i++) {
    g_autofree char *path = acre_target_dup_path (items, &items->items[i]);
    AcreNode node = acre_tree_find_full_path (tree, path);

    if (node != ACRE_NO_NODE && acre_tree_identity (tree, node) == items->items[i].entry.identity)
      g_array_append_vals (handles, &(AcreHandle){ acre_tree_handle (tree, node) }, 1);
  }
  acre_basket_add (acre_view_state_get_basket (state), (const AcreHandle *) handles->data, handles->len);
  g_hash_table_remove (saved->items, acre_tree_location (tree));
}
