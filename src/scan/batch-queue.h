/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Collects the workers' chunks into batches, and queues those as edits of a tree store, in order. It blocks
 * workers that get too far ahead of the tree. */

#pragma once

#include "scan/folder-job.h"

typedef struct _AcreBatchQueue AcreBatchQueue;

typedef struct {
  AcreChunk *chunks; /* a list */
  gboolean is_final;
  GError *error; /* only in the final batch: why the root could not be read; may be stolen */
} AcreBatch;

/* Runs as an edit of the tree store. */
typedef void (*AcreBatchFunc) (AcreTree *tree, AcreBatch *batch, gpointer data);

/* The store and `data` are borrowed until acre_batch_queue_close(). Calls the `end_read` hook when a job's
 * last chunk has been merged or dropped. */
AcreBatchQueue *acre_batch_queue_new (
    const AcreReadHooks *hooks, guint read_ahead, AcreTreeStore *store, AcreBatchFunc func, gpointer data);
AcreBatchQueue *acre_batch_queue_ref (AcreBatchQueue *queue);
void acre_batch_queue_unref (AcreBatchQueue *queue);

/* A job produces one chunk, plus one for each call of this function. */
void acre_batch_queue_expect_chunk (AcreBatchQueue *queue, AcreFolderJob *job);

/* Makes a chunk of the records from `start` on. Returns whether it was the job's last. */
gboolean
acre_batch_queue_push (AcreBatchQueue *queue, AcreFolderJob *job, AcreScanListing *listing, guint start);

/* Blocks while `read_ahead` or more entries are waiting to be merged. Returns whether it blocked. */
gboolean acre_batch_queue_wait_for_capacity (AcreBatchQueue *queue);

/* Sends the partly filled batch, if there is one. */
void acre_batch_queue_flush (AcreBatchQueue *queue);

/* Sends the final batch. Takes the error, which may be NULL. */
void acre_batch_queue_finish (AcreBatchQueue *queue, GError *error);

/* Call in the tree store's thread. No batch is delivered afterwards, and later chunks are dropped. */
void acre_batch_queue_close (AcreBatchQueue *queue);
