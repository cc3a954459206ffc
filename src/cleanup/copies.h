/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A group of files with the same bytes, or of folders with the same names and bytes, as a search found them.
 * It needs no tree, is atomically counted, and does not change. */

#pragma once

#include "tree/tree.h"

typedef struct {
  AcreHandle handle;
  char *path; /* as from acre_tree_dup_path() */
  guint32 identity, mtime;
  guint64 frees;          /* what removing this copy, with its hard links in the group, would free */
  gboolean is_hard_link;  /* its file has other names; of a folder, one of its files has */
  gboolean shares_blocks; /* with a copy or a snapshot */
} AcreCopy;

typedef struct {
  gboolean is_folder;
  guint64 bytes;             /* the length of one copy's contents */
  guint64 reclaimable_bytes; /* what the disk gets back if only one is kept */
  guint64 overlap_bytes;     /* how much of that a group of equal folders around some of them counts too */
  gboolean can_share;        /* they lie on a file system that can share blocks, and that would save some */
  guint n_copies;
  AcreCopy copies[]; /* in the order of their paths */
} AcreCopies;

/* The savings are left at 0. */
AcreCopies *acre_copies_new (const AcreTree *tree, const AcreNode *nodes, guint n_nodes, guint64 bytes);
/* A new group, which the caller may change until it shares it. */
AcreCopies *acre_copies_dup (const AcreCopies *group);
/* The same without handles, for another tree of the place. */
AcreCopies *acre_copies_dup_detached (const AcreCopies *group);
/* The same as it is once its copies share their blocks. */
AcreCopies *acre_copies_dup_shared (const AcreCopies *group);
AcreCopies *acre_copies_ref (AcreCopies *group);
void acre_copies_unref (AcreCopies *group);

/* A GPtrArray that holds a reference to each of its groups. */
GPtrArray *acre_copies_list_new (void);
void acre_copies_list_extend (GPtrArray *list, const GPtrArray *more);
/* Largest saving first. */
void acre_copies_list_sort (GPtrArray *list);

/* "3 equal files of 1.2 MB", with that number of them. */
char *acre_copies_dup_title (const AcreCopies *group, guint n_copies);
/* Why a group saves less than its size suggests, as a phrase; or NULL. */
const char *acre_copies_describe_sharing (const AcreCopies *group);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreCopies, acre_copies_unref)
