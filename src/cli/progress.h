/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A line on standard error that counts along with a long scan, if a person is there to see it. */

#pragma once

#include "tree/tree.h"

typedef struct {
  /* private */
  const AcreTree *tree;
  guint timer, n_ticks;
  gint64 ticked_at;
  gboolean shown;
} AcreProgress;

/* It counts while the main context runs. Stopping erases the line. */
void acre_progress_start (AcreProgress *progress, const AcreTree *tree);
void acre_progress_stop (AcreProgress *progress);

/* For work that has no tree, and so starts with NULL. `data` is the AcreProgress. */
void acre_progress_report (guint64 n_files, guint64 bytes, gpointer data);
