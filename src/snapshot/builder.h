/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds a tree from the entries in a snapshot, and checks them against the limits that every format shares.
 * Failures are recorded in the input. */

#pragma once

#include "snapshot/input.h"
#include "tree/actual.h"

#define ACRE_SNAPSHOT_DEPTH_MAX 100000
#define ACRE_SNAPSHOT_ENTRIES_MAX 250000000

typedef struct {
  AcreTree *tree;      /* NULL until the root is set */
  const char *warning; /* a reader's translated sentence on why the tree may be wrong, or NULL */

  /* private */
  AcreInput *input;
  guint64 bytes, apparent_bytes, actual_bytes; /* over every entry, so that no total is larger */
  guint64 name_bytes;
  guint32 max_entries, n_repeated;
} AcreBuilder;

/* Sets the input's size limit, which from here on grows with the entries. */
void acre_builder_init (AcreBuilder *builder, AcreInput *input);
void acre_builder_clear (AcreBuilder *builder);

/* Names come with their length, since a NUL byte in one has to be refused. */
gboolean acre_builder_set_root (AcreBuilder *builder, const GString *location, const AcreEntry *entry);

/* `depth` is 1 for a child of the root. A name that the folder has already gets a number. Returns
 * ACRE_NO_NODE on failure. */
AcreNode acre_builder_add (
    AcreBuilder *builder, AcreNode folder, guint depth, const GString *name, const AcreEntry *entry);
/* Adds a root, and so makes the tree a combined one. Its top can have no other children. */
AcreNode acre_builder_add_root (AcreBuilder *builder, const GString *location, const AcreEntry *entry);
gboolean acre_builder_update (AcreBuilder *builder, AcreNode node, const AcreEntry *entry);
/* Gives the tree actual sizes, if it has none yet. */
gboolean acre_builder_set_blocks (AcreBuilder *builder, AcreNode node, const AcreBlocks *blocks);
/* The same from an array of guint64: own bytes and flags, then start, bytes, area and holders of each run. */
gboolean acre_builder_set_block_numbers (AcreBuilder *builder, AcreNode node, const GArray *numbers);
/* Writes those numbers, each after `separator` but the first, which comes after `before`. */
void acre_append_block_numbers (GString *text,
                                const char *before,
                                const char *separator,
                                const AcreBlocks *blocks);

/* The committed tree, or NULL if the input has failed. */
AcreTree *acre_builder_finish (AcreBuilder *builder);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreBuilder, acre_builder_clear)
