/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which of the List's columns show. Names come first: Items, and then Modified, give way to them. */

#pragma once

#include <gtk/gtk.h>

#include "query/listing.h"

/* What the rows of one folder ask for. */
typedef struct {
  AcreHandle folder;
  int name_width; /* of the column, for the longest name */
  gboolean has_folders;
} AcreColumnNeeds;

/* Needs only grow while the folder stays the same, so that columns do not come and go with each update. */
void acre_column_needs_update (AcreColumnNeeds *needs,
                               GtkWidget *list,
                               const AcreTree *tree,
                               const AcreListing *listing);

/* Returns a bit for each AcreSort whose column shows. The one that is sorted by always does. `titles` has the
 * contents of each column's header. */
guint acre_column_needs_choose (const AcreColumnNeeds *needs,
                                GtkWidget *list,
                                GtkWidget *const titles[ACRE_N_SORTS],
                                const AcreTree *tree,
                                AcreSort sort);
