/* Puts a folder's children in the order of a report: largest first, and equal sizes by name. */

#pragma once

#include "tree/tree.h"

/* The first `limit` of them, or all if there are fewer. Free with g_free(). */
AcreNode *acre_order_children (const AcreTree *tree, AcreNode folder, AcreMetric metric, guint32 limit);
