/* Keeps the largest few of many nodes, without sorting them all. */

#pragma once

#include "tree/tree.h"

typedef struct _AcreRanking AcreRanking;

AcreRanking *acre_ranking_new (guint limit);
void acre_ranking_free (AcreRanking *ranking);

void acre_ranking_offer (AcreRanking *ranking, AcreNode node, guint64 size);

/* An array of AcreNode, largest first; of equal sizes, the lower node first. */
GArray *acre_ranking_dup_nodes (AcreRanking *ranking);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreRanking, acre_ranking_free)
