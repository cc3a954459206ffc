/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a folder and the Trash should hold, kept beside the real ones and changed with them.
 *
 * Paths are relative to the current folder, which has "root" to act on and "outside" to be left alone. */

#pragma once

#include "removing.h"

typedef struct {
  guint id;   /* hard links share one */
  char *text; /* "folder", a file's contents, or "link " and the target */
} ModelEntry;

typedef struct {
  guint serial; /* counts all trashings of items */
  guint batch;
  char *origin;
  GTree *entries; /* by their paths before the trashing */
} ModelTrashed;

typedef struct {
  char *top;        /* the current folder */
  GTree *entries;   /* path → ModelEntry */
  GPtrArray *trash; /* ModelTrashed */
  guint last_id, last_serial;
} Model;

/* Enters a new folder. The home Trash must be empty. */
Model *model_new (void);
void model_free (Model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Model, model_free)

/* 0 if there is no such entry. */
guint model_id (const Model *model, const char *path);
gboolean model_is_folder (const Model *model, const char *path);
/* Any entry in "root", or NULL if it is empty. */
char *model_pick (const Model *model, GRand *rand);

/* These change the disk and the model alike, as another program would. */

void model_change_at_random (Model *model, GRand *rand);
/* Moves to "outside" whatever is at the path or is no folder on the way to it, and makes missing folders. */
void model_clear_way (Model *model, const char *path);

/* These change only the model. */

void model_delete (Model *model, const char *path);
void model_trash (Model *model, const char *path, guint batch);
/* NULL if it is no longer in the Trash. */
ModelTrashed *model_find_trashed (const Model *model, const char *origin, guint batch);
void model_restore (Model *model, ModelTrashed *trashed);
void model_empty_trash (Model *model, guint last_serial);

/* Reads the folder and the Trash without Acreage's code, and compares. */
void model_assert_matches_disk (const Model *model);
