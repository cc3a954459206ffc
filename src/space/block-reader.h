/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a file's extents into the form that a tree keeps. All of this may block. */

#pragma once

#include "tree/actual.h"

/* What the readers of one scan know of its disks. Any thread may use it. */
typedef struct _AcreBlockDisks AcreBlockDisks;

AcreBlockDisks *acre_block_disks_new (void);
void acre_block_disks_free (AcreBlockDisks *disks);

/* Before any reading. Returns whether the file system of this folder or file can share or compress. */
gboolean acre_block_disks_add_root (AcreBlockDisks *disks, const char *path);

/* Whether a file system that may do so is mounted anywhere. */
gboolean acre_any_mount_may_share (void);

typedef enum {
  /* Each disk is synced first, so that all data has its place. Holders are counted only for blocks that are
   * met twice. */
  ACRE_READ_ALL_FILES,
  ACRE_READ_CHANGED_FILES,
} AcreBlockReading;

/* For one thread at a time. The disks outlive it. */
typedef struct _AcreBlockReader AcreBlockReader;

AcreBlockReader *acre_block_reader_new (AcreBlockDisks *disks, AcreBlockReading reading);
void acre_block_reader_free (AcreBlockReader *reader);

/* `folder` is opened for reading, and lies on `device`. Returns FALSE if there is no more to know than the
 * entry's disk usage, or it is gone. The runs are valid until the next call. */
gboolean acre_block_reader_read (AcreBlockReader *reader,
                                 int folder,
                                 guint64 device,
                                 const char *name,
                                 const AcreEntry *entry,
                                 AcreBlocks *blocks);

/* Whether the file that was read last has data that is not on the disk yet, and may be compressed later. */
gboolean acre_block_reader_saw_delayed (const AcreBlockReader *reader);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreBlockDisks, acre_block_disks_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreBlockReader, acre_block_reader_free)
