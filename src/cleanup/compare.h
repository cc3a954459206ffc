/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts files of one size into sets with the same bytes. Private to the library.
 *
 * It reads the files side by side and compares the bytes themselves, so no hash can mislead it, and it leaves
 * a file at its first difference from all others. */

#pragma once

#include <stdatomic.h>

#include "cleanup/address.h"

typedef struct {
  char *address;
  AcreNode node;
  guint32 label; /* afterwards the same for equal files, and 0 for one that equals no other */
  int error;     /* an errno value: ESTALE if it changed meanwhile */
  AcreFileStamp stamp;
} AcreComparedFile;

typedef struct {
  guint64 size; /* more than 0 */
  AcreComparedFile *files;
  guint n_files;
} AcreSizeClass;

typedef struct {
  AcreSizeClass *classes; /* started in this order */
  guint n_classes;
  /* Called once for each class that is finished, in any thread. */
  void (*finished) (AcreSizeClass *peers, gpointer data);
  gpointer data;
  _Atomic guint64 *settled_bytes; /* grows by size × n_files for each class, as the work goes on */
  GCancellable *cancellable;
} AcreComparison;

/* Blocks, and uses several threads. */
void acre_comparison_run (const AcreComparison *comparison);
