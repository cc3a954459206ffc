/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folders and names that have to be read again, coalesced. */

#include "watch/dirty-set.h"

/* With more changed names than this, a folder is listed whole. That bounds memory during a pause. */
#define MAX_NAMES 4096

/* The most folders in one refresh. Building their paths blocks the main loop. */
#define MAX_REQUESTS 1024

typedef struct {
  AcreHandle folder; /* first, to serve as the key */
  AcrePendingChanges changes;
} Item;

struct _AcreDirtySet {
  const AcreTree *tree;
  GHashTable *items;
};

void
acre_pending_changes_clear (AcrePendingChanges *changes)
{
  g_clear_pointer (&changes->names, g_hash_table_unref);
  changes->scope = ACRE_SCOPE_NAMES;
}

void
acre_pending_changes_widen (AcrePendingChanges *changes, AcreReadScope scope)
{
  if (scope > changes->scope) {
    acre_pending_changes_clear (changes);
    changes->scope = scope;
  }
}

void
acre_pending_changes_add_name (AcrePendingChanges *changes, const char *name)
{
  if (changes->scope != ACRE_SCOPE_NAMES)
    return;
  if (changes->names == NULL)
    changes->names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (!g_hash_table_contains (changes->names, name))
    g_hash_table_add (changes->names, g_strdup (name));
  if (g_hash_table_size (changes->names) > MAX_NAMES)
    acre_pending_changes_widen (changes, ACRE_SCOPE_FOLDER);
}

static void
item_free (gpointer data)
{
  Item *item = data;

  acre_pending_changes_clear (&item->changes);
  g_free (item);
}

AcreDirtySet *
acre_dirty_set_new (const AcreTree *tree)
{
  AcreDirtySet *dirty_set = g_new (AcreDirtySet, 1);

  dirty_set->tree = tree;
  dirty_set->items = g_hash_table_new_full (g_int64_hash, g_int64_equal, item_free, NULL);
  return dirty_set;
}

void
acre_dirty_set_free (AcreDirtySet *dirty_set)
{
  g_hash_table_unref (dirty_set->items);
  g_free (dirty_set);
}

gboolean
acre_dirty_set_is_empty (const AcreDirtySet *dirty_set)
{
  return g_hash_table_size (dirty_set->items) == 0;
}

static AcrePendingChanges *
changes_of (AcreDirtySet *dirty_set, AcreNode folder)
{
  AcreHandle handle = acre_tree_handle (dirty_set->tree, folder);
  Item *item = g_hash_table_lookup (dirty_set->items, &handle);

  if (item == NULL) {
    item = g_new0 (Item, 1);
    item->folder = handle;
    g_hash_table_add (dirty_set->items, item);
  }
  return &item->changes;
}

void
acre_dirty_set_add_folder (AcreDirtySet *dirty_set, AcreNode folder, AcreReadScope scope)
{
  acre_pending_changes_widen (changes_of (dirty_set, folder), scope);
}

void
acre_dirty_set_add_entry (AcreDirtySet *dirty_set, AcreNode node)
{
  if (node != ACRE_ROOT)
    acre_pending_changes_add_name (changes_of (dirty_set, acre_tree_parent (dirty_set->tree, node)),
                                   acre_tree_name (dirty_set->tree, node));
}

void
acre_dirty_set_take_changes (AcreDirtySet *dirty_set, AcreNode folder, AcrePendingChanges *changes)
{
  AcrePendingChanges *sum = changes_of (dirty_set, folder);
  GHashTableIter iter;
  gpointer name;

  acre_pending_changes_widen (sum, changes->scope);
  if (sum->scope == ACRE_SCOPE_NAMES && sum->names == NULL) {
    sum->names = g_steal_pointer (&changes->names);
  } else if (changes->names != NULL) {
    g_hash_table_iter_init (&iter, changes->names);
    while (g_hash_table_iter_next (&iter, &name, NULL))
      acre_pending_changes_add_name (sum, name);
  }
  acre_pending_changes_clear (changes);
}

void
acre_dirty_set_take_all (AcreDirtySet *dirty_set, AcreDirtySet *source)
{
  GHashTableIter iter;
  Item *item;

  g_hash_table_iter_init (&iter, source->items);
  while (g_hash_table_iter_next (&iter, (gpointer *) &item, NULL)) {
    AcreNode folder = acre_tree_resolve (dirty_set->tree, item->folder);

    if (folder != ACRE_NO_NODE)
      acre_dirty_set_take_changes (dirty_set, folder, &item->changes);
  }
  g_hash_table_remove_all (source->items);
}

static void
request_clear (gpointer data)
{
  g_strfreev ((GStrv) ((AcreRequest *) data)->names);
}

static GStrv
steal_names (AcrePendingChanges *changes)
{
  GStrv names;

  if (changes->names == NULL)
    return g_new0 (char *, 1);
  names = (GStrv) g_hash_table_get_keys_as_array (changes->names, NULL);
  g_hash_table_steal_all (changes->names);
  return names;
}

GArray *
acre_dirty_set_steal_requests (AcreDirtySet *dirty_set, AcreReadScope scope)
{
  GArray *requests = g_array_new (FALSE, FALSE, sizeof (AcreRequest));
  GHashTableIter iter;
  Item *item;

  g_array_set_clear_func (requests, request_clear);
  g_hash_table_iter_init (&iter, dirty_set->items);
  while (requests->len < MAX_REQUESTS && g_hash_table_iter_next (&iter, (gpointer *) &item, NULL)) {
    AcreRequest request = { acre_tree_resolve (dirty_set->tree, item->folder), scope };

    if (item->changes.scope != scope)
      continue;
    if (request.folder != ACRE_NO_NODE &&
        acre_tree_skip (dirty_set->tree, request.folder) == ACRE_SKIP_NONE) {
      request.names = (const char *const *) steal_names (&item->changes);
      g_array_append_val (requests, request);
    }
    g_hash_table_iter_remove (&iter);
  }
  return requests;
}
