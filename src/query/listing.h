/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A folder's contents as the rows of a table: sorted, with each expanded folder followed by its own rows. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

typedef enum {
  ACRE_SORT_NAME, /* see query/node-sort.h */
  ACRE_SORT_SIZE,
  ACRE_SORT_ITEMS,
  ACRE_SORT_MODIFIED,
  ACRE_N_SORTS,
} AcreSort;

/* Entries that tie go by ascending name. */
typedef struct {
  AcreSort sort;
  gboolean descending;
  AcreMetric metric; /* what ACRE_SORT_SIZE compares */
} AcreOrder;

typedef struct {
  guint32 depth : 31; /* 0 for a child of the listed folder */
  guint32 expanded : 1;
  guint32 modified; /* the newest time in or below the entry; 0 is unknown */
} AcreListingRow;

typedef struct {
  AcreHandle folder;
  GArray *handles; /* of AcreHandle */
  GArray *rows;    /* of AcreListingRow, one for each handle */
} AcreListing;

/* `expanded` is an array of AcreHandle, in which those that are gone do no harm. Only reads the tree, and
 * returns NULL when cancelled. */
AcreListing *acre_listing_new (const AcreTree *tree,
                               AcreNode folder,
                               const GArray *expanded,
                               AcreOrder order,
                               GCancellable *cancellable);
void acre_listing_free (AcreListing *listing);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreListing, acre_listing_free)
