/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Declarations shared by the steps of a search for duplicates. */

#pragma once

#include "cleanup/compare.h"
#include "cleanup/duplicates.h"
#include "query/subtree.h"

/* The flags of a node. */
typedef enum {
  ACRE_MARK_UNLISTED = 1 << 0, /* it is a program's */
  ACRE_MARK_IN_TWIN = 1 << 1,  /* a folder that is, or is in, one with the names and sizes of another */
} AcreMark;

/* The content number of every empty file. */
#define ACRE_EMPTY_CONTENT 1

struct _AcreDuplicateSearch {
  const AcreTree *tree;
  AcreDuplicateOptions options;
  AcreSubtree *subtree;
  AcreAddresses *addresses;
  guint8 *marks;      /* by node, for folders */
  GArray *candidates; /* the files to compare, longest first */

  _Atomic guint64 settled_bytes, total_bytes;
  /* By node: a number that equal entries share, or 0. Each class writes only those of its own files. */
  guint32 *contents;
  _Atomic guint32 last_content;

  GMutex lock; /* for these while it runs */
  GPtrArray *files, *small_files;
  GArray *unread;
  GHashTable *shared_bytes; /* AcreNode → guint64, of the files that share blocks */
  GHashTable *plain_disks;  /* set of the devices that cannot share blocks */

  GPtrArray *sorted_files, *folders, *finds;
};

/* equal-folders.c */

/* Sets ACRE_MARK_IN_TWIN from the tree alone. */
void acre_mark_twin_folders (AcreDuplicateSearch *search);
/* Once the files have their content numbers: fills `folders` and `finds`. */
void acre_find_equal_folders (AcreDuplicateSearch *search);

/* savings.c */

/* The files of one label, or a single one with several links. */
typedef struct {
  AcreComparedFile *const *files;
  guint n_files;
} AcreEqualFiles;

/* Both fill in what the group and its copies save. */
void acre_measure_file_saving (AcreDuplicateSearch *search, AcreCopies *group, AcreEqualFiles equal);
void acre_measure_folder_saving (AcreDuplicateSearch *search, AcreCopies *group);
