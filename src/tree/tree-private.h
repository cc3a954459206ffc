/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The memory layout of AcreTree, shared by the files that implement it. */

#pragma once

#include "tree/name-pool.h"
#include "tree/tree.h"

/* In place of both sizes of a node, if either does not fit. They are then in `large_sizes`. */
#define LARGE_SIZE G_MAXUINT32

typedef struct {
  guint64 bytes;
  guint64 apparent_bytes;
} Sizes;

typedef struct {
  guint32 bytes; /* without a folder's contents */
  guint32 apparent_bytes;
  AcreNode parent; /* of a free node: the next free node */
  guint32 name;    /* 0 marks a free node */
  guint32 mtime;
  guint32 identity;
  union {
    guint32 folder; /* index into `folders`, which holds the serial */
    guint32 serial;
  };
  guint16 owner; /* index into `owners` */
  guint8 error;
  guint8 kind : 2;
  guint8 state : 3; /* an AcreSkip, or LAST_SKIP plus an AcreEstimate: a skipped entry has no sizes */
  guint8 linked : 1;
  guint8 unread : 1;
  guint8 unseen : 1; /* not listed since acre_tree_begin_listing() */
} Node;

G_STATIC_ASSERT (sizeof (Node) == 32);

#define LAST_SKIP ACRE_SKIP_REPEAT

static inline AcreSkip
acre_node_skip (const Node *record)
{
  return record->state <= LAST_SKIP ? record->state : ACRE_SKIP_NONE;
}

static inline AcreEstimate
acre_node_estimate (const Node *record)
{
  return record->state > LAST_SKIP ? record->state - LAST_SKIP : ACRE_ESTIMATE_NONE;
}

typedef struct {
  AcreNode *children; /* its capacity is the next power of two */
  Sizes total;
  guint32 n_children;
  guint32 files;
  guint32 folders;
  guint32 errors;
  guint32 usage_estimates;
  guint32 length_estimates;
  guint32 stamp;
  guint32 serial;
  guint32 delta; /* 1 + index into `deltas`, or 0; of a free record: the next free record */
} Folder;

/* A change to a folder's totals that is not yet added to its ancestors. A decrease wraps around. */
typedef struct {
  AcreNode folder;
  AcreTotals change;
} Delta;

typedef struct _AcreActualTable AcreActualTable;

struct _AcreTree {
  char *location;
  gint64 time;
  gboolean combined;
  gsize common_length; /* of the folder that all roots of a combined tree lie in */

  Node *nodes;
  guint32 n_nodes, nodes_capacity;
  AcreNode free_node;

  Folder *folders;
  guint32 n_folders, folders_capacity;
  guint32 free_folder;

  AcreNamePool names;
  GHashTable *large_sizes; /* AcreNode → Sizes */
  GHashTable *labels;      /* AcreNode → its display name; or NULL */
  AcreActualTable *actual; /* or NULL */

  GArray *owners;            /* of guint32 */
  GHashTable *owner_indexes; /* uid → index */
  guint16 last_owner;

  GArray *deltas; /* of Delta; a folder comes after its parent */

  char *title;                  /* shown for the root in place of its name; may be NULL */
  AcreHandle trash_folders[16]; /* a disk has up to three, and a scan may enter several disks */
  guint n_trash_folders;

  GHashTable *child_indexes; /* AcreNode → ChildIndex */

  GHashTable *inodes;           /* set of Inode, by device and number */
  GHashTable *node_inodes;      /* AcreNode → Inode */
  GHashTable *uncounted_inodes; /* set of Inode that are counted at no link until the next commit */
  GHashTable *unlinked_inodes; /* set of Inode that have lost a link since acre_tree_take_remaining_links() */
};

static inline Folder *
acre_tree_folder (const AcreTree *tree, AcreNode node)
{
  return &tree->folders[tree->nodes[node].folder];
}

static inline Sizes
acre_tree_own_sizes (const AcreTree *tree, AcreNode node)
{
  const Node *record = &tree->nodes[node];

  if (record->bytes == LARGE_SIZE)
    return *(const Sizes *) g_hash_table_lookup (tree->large_sizes, GUINT_TO_POINTER (node));
  return (Sizes){ record->bytes, record->apparent_bytes };
}

static inline Sizes
acre_entry_sizes (const AcreEntry *entry)
{
  return (Sizes){ entry->bytes, entry->apparent_bytes };
}

/* remote-nodes.c */
void acre_labels_remove (AcreTree *tree, AcreNode node);
void acre_labels_copy (AcreTree *copy, const AcreTree *tree);

/* totals.c */
AcreTotals *acre_totals_touch (AcreTree *tree, AcreNode folder);
void acre_totals_count (AcreTree *tree, AcreNode node, int sign);
void acre_totals_set_size (AcreTree *tree, AcreNode node, Sizes sizes);
void acre_totals_flush (AcreTree *tree);

/* children.c */
void acre_children_init (AcreTree *tree);
void acre_children_attach (AcreTree *tree, AcreNode folder, AcreNode child);
void acre_children_detach (AcreTree *tree, AcreNode child);
void acre_children_drop_index (AcreTree *tree, AcreNode folder);

/* hard-links.c */
void acre_links_init (AcreTree *tree);
void acre_links_copy (AcreTree *copy, const AcreTree *tree);
void acre_links_update (AcreTree *tree, AcreNode node, const AcreEntry *entry);
void acre_links_remove (AcreTree *tree, AcreNode node);
void acre_links_moved (AcreTree *tree, AcreNode node);
void acre_links_commit (AcreTree *tree);
void acre_links_describe (const AcreTree *tree, AcreNode node, AcreEntry *entry);
