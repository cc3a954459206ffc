/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the largest few of many nodes, without sorting them all. */

#pragma once

#include "tree/tree.h"

typedef struct _AcreRanking AcreRanking;

/* Of equal sizes, the lower node comes first. */
AcreRanking *acre_ranking_new (guint limit);
void acre_ranking_free (AcreRanking *ranking);

void acre_ranking_offer (AcreRanking *ranking, AcreNode node, guint64 size);

/* An array of AcreNode, largest first. */
GArray *acre_ranking_dup_nodes (AcreRanking *ranking);

/* An array of AcreNode: the folder's `limit` largest children, and equal sizes in the byte order of their
 * names. */
GArray *
acre_tree_list_largest_children (const AcreTree *tree, AcreNode folder, AcreMetric metric, guint limit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreRanking, acre_ranking_free)
