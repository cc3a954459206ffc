/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How much space removing some entries would free. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

typedef struct {
  guint n_items;        /* leaves out those inside another one */
  guint64 bytes;        /* would come back */
  guint64 linked_bytes; /* would stay, since their files have hard links elsewhere */
  gboolean incomplete;  /* something in them is excluded, unreadable or not yet read */

  /* Only where actual sizes have been measured. */
  guint64 shared_bytes;       /* would stay, since other files or snapshots have the same blocks */
  gboolean may_share_outside; /* some of those may come back after all: no other file in the tree has them */
  gboolean uncompressed;      /* compressed files count at their full length, so less may come back */
} AcreReclaim;

/* Passes over the root, repeats and handles that do not resolve. Only reads the tree. The result of a
 * cancelled call means nothing. */
AcreReclaim acre_tree_measure_reclaim (const AcreTree *tree,
                                       const AcreHandle *handles,
                                       guint n_handles,
                                       GCancellable *cancellable);

/* The same for entries that are only looked at, so it takes roots too. */
AcreReclaim acre_tree_measure_ownership (const AcreTree *tree,
                                         const AcreHandle *handles,
                                         guint n_handles,
                                         GCancellable *cancellable);
