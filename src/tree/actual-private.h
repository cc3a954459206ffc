/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The memory layout of the table of actual sizes, and its hooks for the rest of the tree. */

#pragma once

#include "tree/sharing.h"
#include "tree/tree-private.h"

typedef struct {
  guint32 value : 27; /* the file's own bytes, or an index into `records` */
  guint32 flags : 2;  /* AcreBlocksFlags */
  guint32 has_record : 1;
  guint32 known : 1;
  guint32 fresh : 1;
} Slot;

#define SLOT_VALUE_MAX ((1 << 27) - 1)

/* For a file that shares blocks, or is too large for a slot. */
typedef struct {
  guint64 own_bytes;
  guint64 charged_bytes; /* of its runs, those that count here */
  AcreRun *runs;
  guint32 n_runs;
  AcreNode node; /* ACRE_NO_NODE in a free record */
} Record;

typedef struct {
  guint64 bytes;
  guint32 estimates;
} FolderSum;

struct _AcreActualTable {
  GArray *slots;        /* of Slot, by node; those past its end are zero */
  GArray *folders;      /* of FolderSum, by folder index */
  GArray *records;      /* of Record */
  GArray *free_records; /* of guint32 */
  GArray *released;     /* of AcreRun: given up by a file, and not yet seen by a sharing */
  AcreSharing *sharing; /* the latest, or NULL */
};

static inline Slot
acre_actual_slot (const AcreTree *tree, AcreNode node)
{
  const GArray *slots = tree->actual->slots;

  return node < slots->len ? g_array_index (slots, Slot, node) : (Slot){ 0 };
}

static inline Record *
acre_actual_record (const AcreTree *tree, guint32 index)
{
  return &g_array_index (tree->actual->records, Record, index);
}

void acre_actual_set_charge (AcreTree *tree, Record *record, guint64 charged_bytes);

/* The rest needs a tree that has the table. */

/* Of a folder with its contents, or of any other entry. */
void acre_actual_get_totals (const AcreTree *tree, AcreNode node, AcreTotals *totals);
/* Adds a non-folder to its parent's pending change, or with a sign of -1 takes it away. */
void acre_actual_count (AcreTree *tree, AcreNode node, int sign);
void acre_actual_add_to_folder (AcreTree *tree, AcreNode folder, const AcreTotals *change);
/* Before the node is freed. */
void acre_actual_forget (AcreTree *tree, AcreNode node);
AcreActualTable *acre_actual_copy (const AcreActualTable *table);
void acre_actual_free (AcreActualTable *table);
