/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Walks the entries at and below a node, depth first, without recursion. The tree must keep its shape
 * meanwhile, except below the node that was just reached. */

#pragma once

#include "tree/tree.h"

/* Stops at each entry, and at each folder once more, with `leaving` set, after its contents. */
typedef struct {
  AcreNode node;
  gboolean leaving;

  /* private */
  const AcreTree *tree;
  GArray *positions; /* of guint32: for each open folder, how many children are done; NULL at first */
} AcreCursor;

AcreCursor acre_cursor_start (const AcreTree *tree, AcreNode top);
gboolean acre_cursor_next (AcreCursor *cursor);
void acre_cursor_clear (AcreCursor *cursor);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreCursor, acre_cursor_clear)
