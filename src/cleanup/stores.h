/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folders that a program manages by itself, such as Docker's. Deleting in them can break the program, so
 * each comes with that program's own command. Acreage only shows the command. */

#pragma once

#include "tree/tree.h"

typedef struct {
  const char *kind;
  const char *title;   /* translated when shown */
  const char *paths;   /* patterns for the end of the folder's path */
  const char *markers; /* patterns, of which one must be in it */
  const char *command;
  const char *effect; /* of the command; translated when shown */
} AcreStore;

const AcreStore *acre_stores_get (guint *n_stores);

/* The store that this folder is, or NULL. Both calls read only the tree, so they suit snapshots too. */
const AcreStore *acre_store_at (const AcreTree *tree, AcreNode folder);
/* The store that is or holds the entry, even if it starts above the tree's root, or NULL. */
const AcreStore *acre_store_around (const AcreTree *tree, AcreNode node);
