/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The roots of a combined tree, and their nodes. Everything here runs in the tree store's thread.
 *
 * A root that the scan of another has reached is *covered*, and gets no node of its own. Asking the tree, not
 * the paths, keeps a root that lies behind a mount, an exclude or an unreadable folder. */

#pragma once

#include "scan/root-survey.h"
#include "scan/scanner-private.h"

typedef struct {
  AcreScanRoot scan;
  AcreRootStatus status;
  guint64 surveyed_by; /* the number of the job that the status is from */
  gboolean was_placed; /* it has had its turn in a scan, so without a node it is covered */
  GError *failure;     /* why it could not be read, until it is scanned again; or NULL */
} AcreGroupRoot;

typedef struct {
  AcreScanner *scanner;
  AcreTreeStore *store;
  const AcreTree *tree;
  GPtrArray *roots;        /* in the order of their positions */
  GHashTable *by_location; /* → AcreGroupRoot */
  GHashTable *by_position; /* → the first AcreGroupRoot there */
  GStrv real_paths;        /* a cache, or NULL */
  guint64 latest_job;
} AcreRootGroup;

/* The scanner owns the group. */
AcreRootGroup *acre_root_group_new (AcreScanner *scanner, GFile *set, AcreBackend backend);
void acre_root_group_free (AcreRootGroup *group);

/* ACRE_NO_NODE if the root has none. */
AcreNode acre_root_group_find_node (const AcreRootGroup *group, const AcreGroupRoot *root);
/* The root that a node belongs to. NULL for the top, and for a root that only a remembered tree has. */
AcreGroupRoot *acre_root_group_find_root (const AcreRootGroup *group, AcreNode node);

/* For an array of pointers. A root comes after each root that holds it. */
int acre_group_roots_compare (gconstpointer a, gconstpointer b);
/* Call this after changing a status. */
void acre_root_group_index_positions (AcreRootGroup *group);
gboolean acre_root_group_covers (const AcreRootGroup *group, const AcreGroupRoot *root);

/* Extra nodes are the children of the top that are covered, or are no root of the group. */
gboolean acre_root_group_has_extra_nodes (const AcreRootGroup *group);
void acre_root_group_remove_extra_nodes (const AcreRootGroup *group, AcreTree *tree);

/* These add the root's node if it has none. `number` is an errno value. */
AcreNode acre_root_group_put_entry (const AcreRootGroup *group,
                                    AcreTree *tree,
                                    const AcreGroupRoot *root,
                                    const AcreEntry *entry);
void acre_root_group_put_failure (const AcreRootGroup *group,
                                  AcreTree *tree,
                                  const AcreGroupRoot *root,
                                  int number);

/* The real paths of the local roots that lie in no other, as far as they are known. */
GStrv acre_root_group_dup_real_paths (AcreRootGroup *group);
