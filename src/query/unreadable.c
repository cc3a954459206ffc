/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists the entries that could not be read. */

#include "query/query.h"

#include <string.h>

#include "compat/glib-names.h"

static int
compare_names_backwards (gconstpointer a, gconstpointer b, gpointer tree)
{
  return strcmp (acre_tree_name (tree, *(const AcreNode *) b), acre_tree_name (tree, *(const AcreNode *) a));
}

/* Only children with an error in or below them, and so that the first name comes off the stack first. */
static void
push_children (GArray *stack, const AcreTree *tree, AcreNode folder)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);
  guint first = stack->len;

  for (guint32 i = 0; i < n_children; i++)
    if (acre_tree_totals (tree, children[i]).errors > 0)
      g_array_append_val (stack, children[i]);
  g_sort_array (&g_array_index (stack, AcreNode, first), stack->len - first, sizeof (AcreNode),
                compare_names_backwards, (gpointer) tree);
}

GArray *
acre_tree_list_unreadable (const AcreTree *tree, guint max_listed, GCancellable *cancellable)
{
  g_autoptr (GArray) unreadable = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  AcreNode node = ACRE_ROOT;

  g_return_val_if_fail (tree != NULL, NULL);

  g_array_append_val (stack, node);
  while (stack->len > 0 && unreadable->len < max_listed) {
    if (g_cancellable_is_cancelled (cancellable))
      return NULL;
    node = g_array_index (stack, AcreNode, stack->len - 1);
    g_array_set_size (stack, stack->len - 1);
    if (acre_tree_error (tree, node) != 0)
      g_array_append_val (unreadable, node);
    push_children (stack, tree, node);
  }
  return g_steal_pointer (&unreadable);
}
