/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One thread's part of a comparison: splits the sets of a class wherever some range of its files differs.
 * Private to the library. */

#pragma once

#include "cleanup/compare.h"

typedef struct _AcreSplitter AcreSplitter;

AcreSplitter *acre_splitter_new (GCancellable *cancellable);
void acre_splitter_free (AcreSplitter *splitter);

/* These two read and write the files of the class, so only one thread at a time may be in them. The first
 * copies the labels, and is FALSE if no two files can still be equal. The second merges its findings with
 * those that other threads have made since. */
gboolean acre_splitter_begin (AcreSplitter *splitter, AcreSizeClass *peers);
void acre_splitter_end (AcreSplitter *splitter);

/* In between. */
void acre_splitter_compare (AcreSplitter *splitter, guint64 offset, guint64 length);
void acre_splitter_close_files (AcreSplitter *splitter);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreSplitter, acre_splitter_free)
