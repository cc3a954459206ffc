/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Collects the workers' chunks into batches, and queues those as edits of a tree store, in order. */

#include "scan/batch-queue.h"

/* The capacity of a batch: about a thousand entries. Each batch wakes the tree store's thread, and occupies
 * it for up to a microsecond per entry. */
#define BATCH_BYTES (96 * 1024)

/* Enough for one batch to fill while another is merged. */
#define MIN_READ_AHEAD 3072

/* Empty buffers kept for reuse. Allocating each one anew would grow every worker's malloc arena. */
#define MAX_SPARES 4

/* A batch, followed by the storage for its chunks. */
typedef struct {
  AcreBatch batch;
  AcreChunk **end; /* of the list */
  AcreBatchQueue *queue;
  gint length; /* in entries */
  gsize used, size;
  _Alignas(AcreChunk) char storage[];
} BatchBuffer;

struct _AcreBatchQueue {
  AcreReadHooks hooks;
  gint read_ahead;
  AcreBatchFunc func;
  gpointer data;

  gint backlog; /* atomic: entries that were pushed and are not yet in the tree */

  GMutex lock; /* guards all below */
  GCond has_capacity;
  BatchBuffer *filling; /* or NULL */
  BatchBuffer *spares[MAX_SPARES];
  guint n_spares;

  GMutex send_lock;     /* taken after `lock` */
  AcreTreeStore *store; /* NULL once closed; changed under both locks */
};

AcreBatchQueue *
acre_batch_queue_new (
    const AcreReadHooks *hooks, guint read_ahead, AcreTreeStore *store, AcreBatchFunc func, gpointer data)
{
  AcreBatchQueue *queue = g_atomic_rc_box_new0 (AcreBatchQueue);

  queue->hooks = *hooks;
  if (hooks->instance != NULL)
    g_object_ref (hooks->instance);
  queue->read_ahead = CLAMP (read_ahead, MIN_READ_AHEAD, G_MAXINT / 2);
  queue->func = func;
  queue->data = data;
  queue->store = store;
  g_mutex_init (&queue->lock);
  g_mutex_init (&queue->send_lock);
  g_cond_init (&queue->has_capacity);
  return queue;
}

AcreBatchQueue *
acre_batch_queue_ref (AcreBatchQueue *queue)
{
  return g_atomic_rc_box_acquire (queue);
}

static void
queue_clear (gpointer data)
{
  AcreBatchQueue *queue = data;

  g_clear_object (&queue->hooks.instance);
  while (queue->n_spares > 0)
    g_free (queue->spares[--queue->n_spares]);
  g_mutex_clear (&queue->lock);
  g_mutex_clear (&queue->send_lock);
  g_cond_clear (&queue->has_capacity);
}

void
acre_batch_queue_unref (AcreBatchQueue *queue)
{
  g_atomic_rc_box_release_full (queue, queue_clear);
}

static BatchBuffer *
buffer_new_locked (AcreBatchQueue *queue, gsize needed)
{
  gsize size = MAX (needed, BATCH_BYTES);
  BatchBuffer *buffer = size == BATCH_BYTES && queue->n_spares > 0 ? queue->spares[--queue->n_spares]
                                                                   : g_malloc (sizeof (BatchBuffer) + size);

  *buffer =
      (BatchBuffer){ .end = &buffer->batch.chunks, .queue = acre_batch_queue_ref (queue), .size = size };
  return buffer;
}

static void
buffer_free (gpointer data)
{
  BatchBuffer *buffer = data;
  AcreBatchQueue *queue = buffer->queue;
  gboolean was_full;

  for (AcreChunk *chunk = buffer->batch.chunks; chunk != NULL; chunk = chunk->next) {
    if (chunk->last && chunk->job->token != NULL)
      queue->hooks.end_read (queue->hooks.instance, chunk->job->token);
    acre_chunk_clear (chunk);
  }
  g_clear_error (&buffer->batch.error);

  g_mutex_lock (&queue->lock);
  was_full = g_atomic_int_add (&queue->backlog, -buffer->length) >= queue->read_ahead;
  if (queue->n_spares < MAX_SPARES && buffer->size == BATCH_BYTES)
    queue->spares[queue->n_spares++] = g_steal_pointer (&buffer);
  g_mutex_unlock (&queue->lock);

  if (was_full)
    g_cond_broadcast (&queue->has_capacity);
  g_free (buffer);
  acre_batch_queue_unref (queue);
}

static void
deliver_batch (AcreTree *tree, gpointer data)
{
  BatchBuffer *buffer = data;

  /* Only this thread closes the queue, so it can read `store` without a lock. */
  if (buffer->queue->store != NULL)
    buffer->queue->func (tree, &buffer->batch, buffer->queue->data);
}

/* Waking the tree store's thread often preempts the caller. `lock` is released first, or all other workers
 * would block meanwhile; `send_lock` keeps the batches in order. `buffer` may be NULL. */
static void
unlock_and_send (AcreBatchQueue *queue, BatchBuffer *buffer)
{
  if (buffer == NULL || queue->store == NULL) {
    g_mutex_unlock (&queue->lock);
    g_clear_pointer (&buffer, buffer_free);
    return;
  }

  g_mutex_lock (&queue->send_lock);
  g_mutex_unlock (&queue->lock);
  acre_tree_store_edit_in_background (queue->store, deliver_batch, buffer, buffer_free);
  g_mutex_unlock (&queue->send_lock);
}

void
acre_batch_queue_expect_chunk (AcreBatchQueue *queue, AcreFolderJob *job)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&queue->lock);

  job->n_chunks++;
}

gboolean
acre_batch_queue_push (AcreBatchQueue *queue, AcreFolderJob *job, AcreScanListing *listing, guint start)
{
  gsize size = acre_chunk_size (listing, start);
  BatchBuffer *buffer, *full = NULL;
  AcreChunk *chunk;
  gboolean last;

  g_mutex_lock (&queue->lock);
  if (queue->filling != NULL && size > queue->filling->size - queue->filling->used)
    full = g_steal_pointer (&queue->filling);
  if (queue->filling == NULL)
    queue->filling = buffer_new_locked (queue, size);
  buffer = queue->filling;

  chunk = (AcreChunk *) (buffer->storage + buffer->used);
  acre_chunk_init (chunk, job, listing, start);
  chunk->first = !job->delivered;
  chunk->last = last = --job->n_chunks == 0;
  job->delivered = TRUE;

  *buffer->end = chunk;
  buffer->end = &chunk->next;
  buffer->used += size;
  buffer->length += chunk->n_records + 1;
  g_atomic_int_add (&queue->backlog, chunk->n_records + 1);

  unlock_and_send (queue, queue->store != NULL ? full : g_steal_pointer (&queue->filling));
  return last;
}

gboolean
acre_batch_queue_wait_for_capacity (AcreBatchQueue *queue)
{
  if (g_atomic_int_get (&queue->backlog) < queue->read_ahead)
    return FALSE;

  g_mutex_lock (&queue->lock);
  while (queue->store != NULL && g_atomic_int_get (&queue->backlog) >= queue->read_ahead) {
    /* If the unsent batch alone reaches the limit, send it: waiting would deadlock. */
    if (queue->filling != NULL && queue->filling->length >= queue->read_ahead) {
      unlock_and_send (queue, g_steal_pointer (&queue->filling));
      g_mutex_lock (&queue->lock);
    } else {
      g_cond_wait (&queue->has_capacity, &queue->lock);
    }
  }
  g_mutex_unlock (&queue->lock);
  return TRUE;
}

void
acre_batch_queue_flush (AcreBatchQueue *queue)
{
  g_mutex_lock (&queue->lock);
  unlock_and_send (queue, g_steal_pointer (&queue->filling));
}

void
acre_batch_queue_finish (AcreBatchQueue *queue, GError *error)
{
  BatchBuffer *buffer;

  g_mutex_lock (&queue->lock);
  buffer = queue->filling != NULL ? g_steal_pointer (&queue->filling) : buffer_new_locked (queue, 0);
  buffer->batch.is_final = TRUE;
  buffer->batch.error = error;
  unlock_and_send (queue, buffer);
}

void
acre_batch_queue_close (AcreBatchQueue *queue)
{
  g_mutex_lock (&queue->lock);
  g_mutex_lock (&queue->send_lock);
  queue->store = NULL;
  g_mutex_unlock (&queue->send_lock);
  g_cond_broadcast (&queue->has_capacity);
  unlock_and_send (queue, g_steal_pointer (&queue->filling));
}
