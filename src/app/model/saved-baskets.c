/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the baskets of the places that a window has left. */

#include "app/model/saved-baskets.h"

#include "remove/targets.h"
#include "tree/roots.h"

struct _AcreSavedBaskets {
  GHashTable *items;  /* a tree's location → AcreTargets */
  GHashTable *copies; /* the same → the list of copies that guards them */
};

AcreSavedBaskets *
acre_saved_baskets_new (void)
{
  AcreSavedBaskets *saved = g_new (AcreSavedBaskets, 1);

  saved->items = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) acre_targets_unref);
  saved->copies = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  return saved;
}

void
acre_saved_baskets_free (AcreSavedBaskets *saved)
{
  g_hash_table_unref (saved->items);
  g_hash_table_unref (saved->copies);
  g_free (saved);
}

static GPtrArray *
dup_detached_copies (AcreBasket *basket)
{
  g_autoptr (GPtrArray) groups = acre_basket_dup_copies (basket, TRUE);
  GPtrArray *detached = acre_copies_list_new ();

  for (guint i = 0; i < groups->len; i++)
    g_ptr_array_add (detached, acre_copies_dup_detached (groups->pdata[i]));
  return detached;
}

void
acre_saved_baskets_save (AcreSavedBaskets *saved, AcreViewState *state)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  g_autoptr (GArray) handles = acre_basket_dup_items (acre_view_state_get_basket (state));

  if (handles->len == 0)
    return;
  g_hash_table_insert (saved->items, g_strdup (acre_tree_location (tree)),
                       acre_targets_new (tree, NULL, (const AcreHandle *) handles->data, handles->len));
  g_hash_table_insert (saved->copies, g_strdup (acre_tree_location (tree)),
                       dup_detached_copies (acre_view_state_get_basket (state)));
}

void
acre_saved_baskets_restore (AcreSavedBaskets *saved, AcreViewState *state)
{
  const AcreTree *tree = acre_view_state_get_tree (state);
  AcreBasket *basket = acre_view_state_get_basket (state);
  const AcreTargets *items = g_hash_table_lookup (saved->items, acre_tree_location (tree));
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  for (guint i = 0; items != NULL && i < items->n_items; i++) {
    g_autofree char *path = acre_target_dup_path (items, &items->items[i]);
    AcreNode node = acre_tree_find_full_path (tree, path);

    if (node != ACRE_NO_NODE && acre_tree_identity (tree, node) == items->items[i].entry.identity)
      g_array_append_vals (handles, &(AcreHandle){ acre_tree_handle (tree, node) }, 1);
  }
  if (acre_basket_add (basket, (const AcreHandle *) handles->data, handles->len) > 0) {
    acre_basket_add_copies (basket, g_hash_table_lookup (saved->copies, acre_tree_location (tree)));
    acre_basket_retire_copies (basket);
  }
  g_hash_table_remove (saved->copies, acre_tree_location (tree));
  g_hash_table_remove (saved->items, acre_tree_location (tree));
}
