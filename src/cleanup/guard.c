/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds where the known copies are now, and which of them a removal's targets hold. */

#include <string.h>

#include "cleanup/guard-private.h"
#include "tree/roots.h"
#include "tree/trash-nodes.h"

typedef struct {
  const AcreTree *tree;
  AcreAddresses *addresses;
  GHashTable *positions;   /* a target's path → its position + 1 */
  GHashTable *by_identity; /* a copy's identity → GArray of the nodes that have it */
} Builder;

/* A copy keeps its identity where it loses its handle: in a later tree, or when it moves unwatched. */
static void
index_identities (Builder *builder, const GPtrArray *groups)
{
  for (guint i = 0; i < groups->len; i++) {
    const AcreCopies *group = groups->pdata[i];

    for (guint j = 0; j < group->n_copies; j++)
      if (group->copies[j].identity != 0)
        g_hash_table_insert (builder->by_identity, GUINT_TO_POINTER (group->copies[j].identity),
                             g_array_new (FALSE, FALSE, sizeof (AcreNode)));
  }
  for (AcreNode node = ACRE_ROOT; node < acre_tree_node_limit (builder->tree); node++) {
    GArray *nodes = acre_tree_exists (builder->tree, node)
                        ? g_hash_table_lookup (builder->by_identity,
                                               GUINT_TO_POINTER (acre_tree_identity (builder->tree, node)))
                        : NULL;

    if (nodes != NULL)
      g_array_append_val (nodes, node);
  }
}

/* An identity is a short hash, so another entry can have it by chance. */
static gboolean
could_be_copy (const AcreTree *tree, AcreNode node, const AcreCopies *group, const AcreCopy *copy)
{
  if (group->is_folder)
    return acre_tree_is_folder (tree, node) && acre_tree_mtime (tree, node) == copy->mtime;
  return acre_tree_entry (tree, node).apparent_bytes == group->bytes;
}

/* What has taken a copy's place counts as that copy, since the user may take it for one. */
static void
locate_copy (const Builder *builder, const AcreCopies *group, const AcreCopy *copy, GHashTable *nodes)
{
  const GArray *same = g_hash_table_lookup (builder->by_identity, GUINT_TO_POINTER (copy->identity));
  AcreNode by_handle = acre_tree_resolve (builder->tree, copy->handle);

  g_hash_table_add (nodes, GUINT_TO_POINTER (by_handle));
  g_hash_table_add (nodes, GUINT_TO_POINTER (acre_tree_find_full_path (builder->tree, copy->path)));
  for (guint i = 0; same != NULL && i < same->len; i++)
    if (could_be_copy (builder->tree, g_array_index (same, AcreNode, i), group, copy))
      g_hash_table_add (nodes, GUINT_TO_POINTER (g_array_index (same, AcreNode, i)));
}

static guint
find_target (const Builder *builder, AcreNode node)
{
  g_autofree char *path = acre_tree_dup_path (builder->tree, node);

  for (char *end = path + strlen (path); end != NULL; end = strrchr (path, '/')) {
    guint found;

    *end = '\0';
    found = GPOINTER_TO_UINT (g_hash_table_lookup (builder->positions, path));
    if (found > 0)
      return found - 1;
  }
  return ACRE_NO_TARGET;
}

static void
copy_clear (gpointer data)
{
  g_free (((AcreGuardedCopy *) data)->address);
}

/* Of AcreGuardedCopy. A copy in the Trash is as good as gone. */
static GArray *
locate_group (const Builder *builder, const AcreCopies *group)
{
  g_autoptr (GHashTable) nodes = g_hash_table_new (NULL, NULL);
  GArray *copies = g_array_new (FALSE, FALSE, sizeof (AcreGuardedCopy));
  GHashTableIter iter;
  gpointer key;

  g_array_set_clear_func (copies, copy_clear);
  for (guint i = 0; i < group->n_copies; i++)
    locate_copy (builder, group, &group->copies[i], nodes);
  g_hash_table_iter_init (&iter, nodes);
  while (g_hash_table_iter_next (&iter, &key, NULL)) {
    AcreNode node = GPOINTER_TO_UINT (key);

    if (node != ACRE_NO_NODE && acre_tree_find_trash (builder->tree, node) == ACRE_NO_NODE)
      g_array_append_vals (
          copies,
          &(AcreGuardedCopy){ acre_addresses_dup (builder->addresses, node), find_target (builder, node) },
          1);
  }
  return copies;
}

static void
add_group (AcreGuard *guard, const Builder *builder, const AcreCopies *group)
{
  g_autoptr (GArray) copies = locate_group (builder, group);
  guint n_going = 0;

  for (guint i = 0; i < copies->len; i++) {
    guint position = g_array_index (copies, AcreGuardedCopy, i).target;
    AcreGuardedTarget *target;

    if (position == ACRE_NO_TARGET)
      continue;
    target = &guard->targets[position];
    if (target->copies == NULL)
      target->copies = g_array_new (FALSE, FALSE, sizeof (AcreGoingCopy));
    g_array_insert_vals (target->copies, group->is_folder ? 0 : target->copies->len,
                         &(AcreGoingCopy){ copies, i, group->is_folder }, 1);
    n_going++;
  }
  if (n_going == 0)
    return;
  guard->n_last_copies += n_going == copies->len;
  g_ptr_array_add (guard->groups, g_steal_pointer (&copies));
}

AcreGuard *
acre_guard_new (const GPtrArray *groups, const AcreTree *tree, const char *const *targets)
{
  g_autoptr (AcreAddresses) addresses = NULL;
  g_autoptr (GHashTable) positions = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) by_identity =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  g_autoptr (AcreGuard) guard = NULL;
  Builder builder = { tree, NULL, positions, by_identity };

  if (groups == NULL || groups->len == 0)
    return NULL;

  builder.addresses = addresses = acre_addresses_new (tree);
  guard = g_new0 (AcreGuard, 1);
  guard->groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  guard->n_targets = g_strv_length ((GStrv) targets);
  guard->targets = g_new0 (AcreGuardedTarget, guard->n_targets);
  for (guint i = 0; i < guard->n_targets; i++) {
    AcreNode node = acre_tree_find_full_path (tree, targets[i]);

    g_hash_table_insert (positions, (gpointer) targets[i], GUINT_TO_POINTER (i + 1));
    guard->targets[i].address = node != ACRE_NO_NODE ? acre_addresses_dup (addresses, node) : NULL;
  }
  index_identities (&builder, groups);
  for (guint i = 0; i < groups->len; i++)
    add_group (guard, &builder, groups->pdata[i]);
  return guard->groups->len > 0 ? g_steal_pointer (&guard) : NULL;
}

void
acre_guard_free (AcreGuard *guard)
{
  for (guint i = 0; i < guard->n_targets; i++) {
    g_free (guard->targets[i].address);
    g_clear_pointer (&guard->targets[i].copies, g_array_unref);
  }
  g_free (guard->targets);
  g_ptr_array_unref (guard->groups);
  g_clear_pointer (&guard->real_targets, g_hash_table_unref);
  g_free (guard);
}

guint
acre_guard_count_last_copies (const AcreGuard *guard)
{
  return guard->n_last_copies;
}
