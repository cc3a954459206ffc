/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What files take on a disk that shares or compresses blocks. It is a table beside the tree's nodes, which
 * exists only once it has been enabled. Until a file is in it, its actual size is its disk usage.
 *
 * The table holds what was read of each file. Who is charged for shared blocks follows from that: see
 * sharing.h. */

#pragma once

#include "tree/tree.h"

/* The low bits of a run's area. The others tell disks apart. */
typedef enum {
  /* Its extents are freed only as a whole, as on btrfs, so runs that overlap stand or fall together. */
  ACRE_AREA_WHOLE_EXTENTS = 1 << 0,
  ACRE_AREA_UNCOMPRESSED = 1 << 1, /* made-up addresses, for compressed extents at their full length */
} AcreAreaFlags;

#define ACRE_AREA_FLAG_BITS 2

#define ACRE_HOLDERS_UNKNOWN 0
/* The top of the disk is a root of the scan. */
#define ACRE_HOLDERS_IN_SCAN G_MAXUINT32

/* Blocks in a row that the file system calls shared. */
typedef struct {
  guint64 start, bytes;
  guint32 area;      /* runs of different areas never overlap */
  guint32 n_holders; /* the files on the whole disk that have it, or one of the two values above */
} AcreRun;

typedef enum {
  ACRE_BLOCKS_UNCOMPRESSED = 1 << 0, /* some are compressed, and count at their full length */
  ACRE_BLOCKS_UNREADABLE = 1 << 1,   /* where they lie is not known, so any of them may be shared */
  ACRE_BLOCKS_ALL_FLAGS = (1 << 2) - 1,
} AcreBlocksFlags;

typedef struct {
  guint64 own_bytes; /* not shared */
  AcreBlocksFlags flags;
  guint32 n_runs;
  const AcreRun *runs;
} AcreBlocks;

gboolean acre_tree_has_actual (const AcreTree *tree);
void acre_tree_enable_actual (AcreTree *tree);
void acre_tree_disable_actual (AcreTree *tree);

/* Returns whether they say more than the entry's disk usage does. `blocks` is set in any case, and its runs
 * are borrowed until the next change. A hard link that is counted elsewhere has none. */
gboolean acre_tree_get_blocks (const AcreTree *tree, AcreNode node, AcreBlocks *blocks);
/* Not for a folder. Copies the runs. */
void acre_tree_set_blocks (AcreTree *tree, AcreNode node, const AcreBlocks *blocks);

/* A file's actual size as one number, which is 0 where there is nothing to say. It keeps no runs, so setting
 * it leaves it unknown which of the file's bytes are shared. Setting does nothing to a folder, or without the
 * table. */
guint64 acre_tree_get_actual_summary (const AcreTree *tree, AcreNode node);
void acre_tree_set_actual_summary (AcreTree *tree, AcreNode node, guint64 summary);

/* With each run in full. */
guint64 acre_blocks_sum (const AcreBlocks *blocks);

/* An entry is stale until it has been taken, and again after each update. It keeps its blocks meanwhile. */
void acre_tree_mark_stale (AcreTree *tree, AcreNode node);
/* The first stale entry from `node` on that has any disk usage and is no folder, or ACRE_NO_NODE. */
AcreNode acre_tree_next_stale (const AcreTree *tree, AcreNode node);
void acre_tree_take_stale (AcreTree *tree, AcreNode node);
