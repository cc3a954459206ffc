/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A hierarchy in memory, with seeded trees and histories, for the layout's tests and benchmarks. */

#pragma once

#include "layout/layout.h"
#include "layout/squarify.h"

#define MODEL_ROOT 0

typedef struct {
  char *name;
  GArray *children; /* NULL for a file */
  guint64 weight;
  guint32 parent, n_leaves, stamp;
  gboolean is_gone;
} ModelNode;

/* A node's index is never used again, so it names the same entry throughout a history. */
typedef struct {
  GArray *nodes;
  GRand *random;
  guint64 first_key;
  guint32 stamp;
} Model;

typedef enum {
  MODEL_EDITS,   /* a source tree over a few commits: some files change a little, and a few come or go */
  MODEL_DISK,    /* a disk in use: a download grows, a build fills a folder, and folders are deleted */
  MODEL_GROWTH,  /* a young project over a month: many files change, a tenth are new, and folders move */
  MODEL_CLEANUP, /* a home folder in which huge files are downloaded, moved and deleted */
  MODEL_N_HISTORIES,
} ModelHistory;

Model *model_new (guint32 seed);
void model_free (Model *self);

static inline ModelNode *
model_node (const Model *self, guint32 node)
{
  return &g_array_index (self->nodes, ModelNode, node);
}

static inline guint32
model_node_of (const Model *self, const AcreCell *cell)
{
  return (guint32) (cell->key - self->first_key);
}

guint32 model_add_file (Model *self, guint32 parent, guint64 size);
guint32 model_add_folder (Model *self, guint32 parent);
void model_resize (Model *self, guint32 file, guint64 size);
void model_rename (Model *self, guint32 node, const char *name);
void model_remove (Model *self, guint32 node);
/* Brings back a file that was removed. */
void model_restore (Model *self, guint32 file);
/* Gives every node a new key and lists children in another order, as a new scan would. */
void model_rescan (Model *self);

/* Adds files in nested folders. Sizes are log-normal about `median`; `spread` is the deviation of their log.
 */
void model_grow (Model *self, guint32 folder, guint n_files, double median, double spread);
guint32 model_pick (Model *self, gboolean is_folder);
/* One of the few heaviest files. */
guint32 model_pick_large (Model *self);
Model *model_start_history (ModelHistory history, guint32 seed);
void model_step_history (Model *self, ModelHistory history);

/* The paper's random values, heaviest first: 30% of them up to 10, and the rest up to 1. */
void model_paper_weights (GRand *random, AcreWeightedSite *weighted, guint n);

/* The names from the root down to a node. */
GStrv model_path (const Model *self, guint32 node);

AcreHierarchy model_hierarchy (const Model *self);
/* At 1920 × 1080, from the root. */
AcreMap *model_lay_out (const Model *self, AcreLayout *layout, double min_area);
AcreMap *model_lay_out_in (const Model *self, AcreLayout *layout, AcreViewport viewport);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Model, model_free)
