/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Restores the hard links that an export of gdu does not mark. */

#pragma once

#include "tree/tree.h"

/* Files with the same key may be the same file. Totals do not depend on which of several is chosen. */
typedef struct {
  guint64 bytes, apparent_bytes, mtime;
} AcreFileKey;

AcreFileKey acre_file_key (const AcreTree *tree, AcreNode node);
/* It frees its keys. */
GHashTable *acre_file_key_table_new (GDestroyNotify free_value);

/* Joins each marked hard link with an unmarked file of the same key, if every one has such a file. */
void acre_repair_gdu_links (AcreTree *tree);

/* By how much the entries of a folder exceed the total that is stated for it. */
typedef struct {
  AcreNode folder;
  guint64 bytes, apparent_bytes;
} AcreExcess;

/* For a tree with no marked links. Joins files of the same key, as far as that accounts for each AcreExcess.
 */
void acre_infer_gdu_links (AcreTree *tree, const GArray *excesses);
