/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Walks the entries at and below a node, depth first, without recursion. */

#include "tree/cursor.h"

AcreCursor
acre_cursor_start (const AcreTree *tree, AcreNode top)
{
  return (AcreCursor){ .node = top, .tree = tree };
}

gboolean
acre_cursor_next (AcreCursor *cursor)
{
  GArray *positions = cursor->positions;
  AcreNode folder = cursor->node;
  const AcreNode *children;
  guint32 n_children, *position;

  if (positions == NULL) {
    cursor->positions = g_array_new (FALSE, TRUE, sizeof (guint32));
    return TRUE;
  }

  if (!cursor->leaving && acre_tree_is_folder (cursor->tree, folder))
    g_array_set_size (positions, positions->len + 1);
  else if (positions->len > 0)
    folder = acre_tree_parent (cursor->tree, folder);
  else
    return FALSE;

  position = &g_array_index (positions, guint32, positions->len - 1);
  children = acre_tree_children (cursor->tree, folder, &n_children);
  cursor->leaving = *position == n_children;
  cursor->node = cursor->leaving ? folder : children[(*position)++];
  if (cursor->leaving)
    g_array_set_size (positions, positions->len - 1);
  return TRUE;
}

void
acre_cursor_clear (AcreCursor *cursor)
{
  g_clear_pointer (&cursor->positions, g_array_unref);
}
